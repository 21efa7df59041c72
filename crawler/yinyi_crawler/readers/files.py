"""Files, folders and standard input."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from yinyi_crawler.readers.faults import HIDDEN, NOT_A_PAGE, Items, UnreadableError
from yinyi_crawler.readers.formats import is_asset, read_stream
from yinyi_crawler.readers.stream import BLOCK, Stream
from yinyi_pipeline.records import Skipped
from yinyi_pipeline.text.decoding import decode

_UNREADABLE = "unreadable file"


def list_files(location: str) -> Iterator[Path | Skipped]:
    """In a stable order. A file that is asked for by name is never passed over."""
    path = Path(location)
    try:
        is_folder = path.is_dir()
    except (OSError, ValueError):
        is_folder = False
    return _walk(path) if is_folder else iter([path])


def read_file(path: Path) -> Items:
    where = shown(path)
    try:
        with opened(path) as stream:
            if stream.peek(4) == b"PK\x03\x04" and path.suffix.lower() in (".zip", ".epub"):
                from yinyi_crawler.readers.bundles import read_zip

                yield from read_zip(path, where)
            else:
                yield from read_stream(stream, where)
    except UnreadableError as error:
        yield error.at(where)


@contextmanager
def opened(path: Path) -> Iterator[Stream]:
    """`-` is standard input."""
    if str(path) == "-":
        yield Stream(_chunks(sys.stdin.buffer.read))
        return
    try:
        file = path.open("rb", buffering=0)
    except (OSError, ValueError) as error:
        raise UnreadableError(_UNREADABLE, _cause(error)) from error
    with file:
        yield Stream(_chunks(file.read))


def shown(path: Path | str) -> str:
    """A name in a legacy encoding reaches Python as surrogates, which cannot be stored."""
    return (
        "/".join(decode(part) for part in os.fsencode(path).split(b"/"))
        if not str(path).isascii()
        else str(path)
    )


def passed_over(name: str) -> str | None:
    """Why a file that was only found in a folder is not read."""
    if name.startswith(".") or name in ("__MACOSX", "desktop.ini"):
        return HIDDEN
    return NOT_A_PAGE if is_asset(name) else None


def _chunks(read: Callable[[int], bytes]) -> Iterator[bytes]:
    try:
        while chunk := read(BLOCK):
            yield chunk
    except OSError as error:
        raise UnreadableError(_UNREADABLE, _cause(error)) from error


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _walk(top: Path) -> Iterator[Path | Skipped]:
    seen = set()  # Links may lead back to a folder already walked.
    folders = [top]
    while folders:
        folder = folders.pop()
        try:
            status = folder.stat()
            if (status.st_dev, status.st_ino) in seen:
                continue
            seen.add((status.st_dev, status.st_ino))
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError as error:
            yield Skipped(shown(folder), "unreadable folder", _cause(error))
            continue
        inner = []
        for entry in entries:
            path = folder / entry.name
            reason = passed_over(entry.name)
            try:
                if reason != HIDDEN and entry.is_dir():
                    inner.append(path)
                elif reason:
                    yield Skipped(shown(path), reason)
                elif entry.is_file():
                    yield path
                else:
                    yield Skipped(shown(path), _UNREADABLE, "a broken link, pipe or device")
            except OSError as error:
                yield Skipped(shown(path), _UNREADABLE, _cause(error))
        folders += reversed(inner)
