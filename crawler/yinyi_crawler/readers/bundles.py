"""Folders packed as tar or zip files."""

import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from yinyi_crawler.readers.compression import within_ratio
from yinyi_crawler.readers.faults import CORRUPT, TRUNCATED, Items, UnreadableError
from yinyi_crawler.readers.files import passed_over, shown
from yinyi_crawler.readers.formats import read_stream
from yinyi_crawler.readers.stream import BLOCK, Stream
from yinyi_pipeline.records import Skipped

# zipfile raises RuntimeError for a password and NotImplementedError for an unknown method.
_FAULTS = (
    ValueError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
)
_UTF8_NAME = 0x800


def read_tar(stream: Stream, where: str, depth: int) -> Items:
    try:
        with tarfile.open(fileobj=cast("IO[bytes]", stream), mode="r|") as archive:
            while member := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # tarfile would keep every header.
                if member.isfile() and not member.issparse():
                    opening = cast("Callable[[], IO[bytes]]", partial(archive.extractfile, member))
                    for item in _member(_blocks(opening), where, member.name, depth):
                        if not isinstance(item, Skipped) or item.reason != TRUNCATED or stream.peek(1):
                            yield item
            # tarfile takes a file that stops between two members for a whole one.
            if stream.position < archive.offset + tarfile.BLOCKSIZE:
                raise tarfile.ReadError("no end mark")
    except tarfile.TarError as error:
        raise UnreadableError(CORRUPT if stream.read(1) else TRUNCATED, str(error)) from error


def read_zip(path: Path, where: str) -> Items:
    try:
        archive = zipfile.ZipFile(path)
    except _FAULTS as error:
        raise UnreadableError(CORRUPT, str(error)) from error
    with archive:
        for member in archive.infolist():
            if member.is_dir():
                continue
            name = member.filename
            if not member.flag_bits & _UTF8_NAME:
                name = name.encode("cp437", "replace").decode(errors="surrogateescape")
            blocks = within_ratio(_blocks(partial(archive.open, member)), partial(int, member.compress_size))
            yield from _member(blocks, where, name, 1)


def _member(blocks: Iterator[bytes], where: str, name: str, depth: int) -> Items:
    parts = PurePosixPath(shown(name).lstrip("/")).parts
    place = "/".join([where, *parts])
    if reason := next(filter(None, (passed_over(part) for part in parts if part != "..")), None):
        yield Skipped(place, reason)
    else:
        yield from read_stream(Stream(blocks), place, depth=depth)


def _blocks(open_member: Callable[[], IO[bytes]]) -> Iterator[bytes]:
    try:
        with open_member() as file:
            yield from iter(lambda: file.read(BLOCK), b"")
    except _FAULTS as error:
        raise UnreadableError(
            TRUNCATED if isinstance(error, tarfile.ReadError) else CORRUPT, str(error)
        ) from error
