"""Log lines on standard error, as text or as JSON, with no password in them."""

import json
import logging
import re
import sys
from datetime import UTC, datetime

from yinyi_lexicon.db.passwords import hide_passwords

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class _Handler(logging.Handler):
    def __init__(self, log_format: str, stamped: bool) -> None:
        super().__init__()
        self.log_format, self.stamped = log_format, stamped

    def emit(self, record: logging.LogRecord) -> None:
        message = _CONTROLS.sub(" ", hide_passwords(self.format(record)))
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="seconds")
        if self.log_format == "json":
            head = {"time": time, "level": record.levelname.lower(), "logger": record.name}
            fields = {**head, "process": record.process, "message": message, **getattr(record, "fields", {})}
            line = json.dumps(fields, ensure_ascii=False)
        else:
            line = f"{time} {record.levelname} {message}" if self.stamped else f"yinyi: {message}"
        # Looked up for each line, since a progress bar puts its own stream in this place.
        sys.stderr.write(line + "\n")
        sys.stderr.flush()


def configure_logging(log_format: str, *, service: bool = False) -> None:
    """A command shows warnings and progress. A service also logs each batch and job, with the time."""
    root = logging.getLogger()
    root.handlers = [handler for handler in root.handlers if not isinstance(handler, _Handler)]
    root.addHandler(_Handler(log_format, stamped=service))
    root.setLevel(logging.WARNING)
    logging.getLogger("yinyi").setLevel(logging.INFO if service else logging.WARNING)
    logging.getLogger("yinyi.kernels").setLevel(logging.INFO)
    logging.getLogger("yinyi.progress").setLevel(logging.INFO)
    logging.captureWarnings(True)
