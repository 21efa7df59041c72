"""What an operator can set about a crawl."""

import math
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from yinyi_crawler.web.addresses import is_loopback
from yinyi_crawler.web.urls import seed_url
from yinyi_pipeline.errors import InputError, SettingsError
from yinyi_pipeline.text.decoding import decode

POLITE_DELAY = 1.0


@dataclass(frozen=True, slots=True)
class CrawlOptions:
    max_pages: int = 100_000
    depth: int | None = None
    delay: float | None = None
    follow_outside: bool = False
    max_hosts: int = 100
    contact: str = ""
    timeout: float = 30.0

    def __post_init__(self) -> None:
        for name, least in (("max_pages", 1), ("depth", 0), ("delay", 0), ("max_hosts", 0), ("timeout", 0.1)):
            value = getattr(self, name)
            if value is not None and not least <= value < math.inf:
                raise SettingsError(f"{name.replace('_', '-')} is {value}; expected a number from {least} up")
        user_agent(self.contact)

    def delay_for(self, host: str) -> float:
        if self.delay is not None:
            return self.delay
        return 0.0 if is_loopback(host) else POLITE_DELAY


def user_agent(contact: str) -> str:
    if not (contact.isascii() and contact.isprintable()):
        raise SettingsError(f"contact is {contact!r}; expected an e-mail address or a URL in ASCII")
    return f"yinyi/{version('yinyi')}" + (f" (+{contact})" if contact else "")


def read_seeds(path: Path) -> list[str]:
    """One URL a line. Empty lines and lines that start with # are passed over."""
    try:
        lines = decode(path.read_bytes()).splitlines()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    seeds = []
    for number, line in enumerate(lines, 1):
        # A spreadsheet quotes a cell that has a comma in it.
        if (url := line.strip().strip('"')) and not url.startswith("#"):
            try:
                seeds.append(seed_url(url))
            except InputError as error:
                raise InputError(f"{path}, line {number}: {error}") from error
    if not seeds:
        raise InputError(f"{path} has no URL in it")
    return seeds
