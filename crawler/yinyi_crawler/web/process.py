"""The spider's subprocess, from outside. Twisted's reactor starts only once, so each crawl has its own."""

import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, cast

from yinyi_crawler.web.options import CrawlOptions
from yinyi_crawler.web.visits import Outcome, Visit
from yinyi_pipeline.errors import YinyiError

# -P: a file in the user's folder must not stand in for a module.
COMMAND = [sys.executable, "-P", "-m", "yinyi_crawler.web"]
# How long the first outcome of a batch waits for others, so that they share one transaction.
_GATHER_SECONDS = 0.25


class SpiderProcess:
    def __init__(self, options: CrawlOptions) -> None:
        self.ended = False
        self._opened = False
        self._outcomes: queue.SimpleQueue[Outcome | None] = queue.SimpleQueue()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        # In its own session, so that Ctrl-C reaches only the parent, which then ends it.
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,
        )
        self._inbox = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._listen, daemon=True).start()
        self.send(options)

    def send(self, message: CrawlOptions | Sequence[Visit]) -> None:
        with suppress(OSError):  # If it has died, `gather` says so.
            pickle.dump(message, self._inbox)
            self._inbox.flush()

    def gather(self, enough: int, seconds: float) -> list[Outcome]:
        outcomes: list[Outcome] = []
        deadline = time.monotonic() + seconds
        with suppress(queue.Empty):
            while len(outcomes) < enough or not self._outcomes.empty():
                outcome = self._outcomes.get(timeout=max(0.0, deadline - time.monotonic()))
                if outcome is None:
                    self._note_end()
                    break
                if not outcomes:
                    deadline = time.monotonic() + _GATHER_SECONDS
                outcomes.append(outcome)
        return outcomes

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._errors.close()
        with suppress(OSError):
            self._inbox.close()

    def _listen(self) -> None:
        with cast(IO[bytes], self._process.stdout) as outbox, suppress(EOFError, pickle.UnpicklingError):
            pickle.load(outbox)
            self._opened = True
            while True:
                self._outcomes.put(pickle.load(outbox))
        self._outcomes.put(None)

    def _note_end(self) -> None:
        self.ended = True
        # A negative status is a signal from outside, after which a new process may well start.
        if not self._opened and self._process.wait() >= 0:
            self._errors.seek(0)
            cause = self._errors.read().decode("utf-8", "replace").strip().rpartition("\n")[2]
            raise YinyiError(f"the spider's process did not start: {cause or 'it gave no reason'}")
