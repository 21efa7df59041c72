"""PDF files."""

import json
import math
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from yinyi_crawler.readers.dates import parse_date
from yinyi_crawler.readers.documents import pdf_lines
from yinyi_crawler.readers.documents.printed import Line, paragraphs
from yinyi_crawler.readers.faults import CORRUPT, LOCKED, PAGE_TOO_LARGE, Items, UnreadableError
from yinyi_crawler.readers.source import Source
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Document, Skipped
from yinyi_pipeline.text.limits import MAX_PAGE_BYTES, MAX_PDF_MEMORY, MAX_PDF_SECONDS_PER_PAGE, over

SCAN = "scan with no text"

_OCR = "put it through OCR first"
# PDFium's mark for the hyphen of a word that runs on to the next line.
_SOFT_HYPHEN = deferred("[\x02\ufffe]")
# What a font gives when the file does not say which character each of its glyphs is.
_NO_CHARACTER = deferred("[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
_DAY = re.compile(r"\d{8}")


def read_pdf(source: Source) -> Items:
    pages: list[list[Line]] = []
    scans = size = 0
    date = fault = None
    with source.on_disk() as path:
        try:
            for record in _records(path):
                if "created" in record:
                    date = parse_date(day[0]) if (day := _DAY.search(record["created"])) else None
                    continue
                pages.append([_line(text, box) for text, *box in record["lines"]])
                scans += record["is_scan"]
                size += sum(len(line.text.encode()) for line in pages[-1])
                if size > MAX_PAGE_BYTES:
                    raise UnreadableError(PAGE_TOO_LARGE, f"its text is {over(MAX_PAGE_BYTES)}")
        except UnreadableError as error:
            fault = error.at(f"{source.where}, from page {len(pages) + 1}" if pages else source.where)
    text = paragraphs([[line for line in page if line.text] for page in pages])
    if len(_NO_CHARACTER.findall(text)) * 5 > len(text):
        yield Skipped(source.where, "PDF with unreadable text", f"its fonts name no characters; {_OCR}")
    elif text:
        yield Document(source.where, text, source.url, date=date)
    # A cover or a plate among pages of text is no fault.
    if scans * 2 > len(pages):
        yield Skipped(source.where, SCAN, f"{scans} of its {len(pages)} pages are only pictures; {_OCR}")
    elif not text and not fault:
        yield Skipped(source.where, SCAN, f"its letters, if it has any, are drawn as shapes; {_OCR}")
    if fault:
        yield fault


def _line(text: str, box: list[float]) -> Line:
    """A damaged file may put a line at no finite place."""
    return Line(_SOFT_HYPHEN.sub("", text), *(edge if math.isfinite(edge) else 0.0 for edge in box))


def _records(path: Path) -> Iterator[dict[str, Any]]:
    limits = [str(MAX_PDF_MEMORY), str(MAX_PDF_SECONDS_PER_PAGE)]
    command = [sys.executable, "-P", pdf_lines.__file__, str(path.absolute()), *limits]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=subprocess.PIPE, stderr=quiet) as process:
        assert process.stdout
        try:
            for line in process.stdout:
                if not line.endswith(b"\n"):
                    break
                record = json.loads(line)
                if error := record.get("error"):
                    raise UnreadableError(LOCKED) if "password" in error else UnreadableError(CORRUPT, error)
                yield record
            if process.wait():
                limit = f"{MAX_PDF_MEMORY >> 20} MiB of memory or {MAX_PDF_SECONDS_PER_PAGE} s for a page"
                raise UnreadableError(PAGE_TOO_LARGE, f"PDFium failed, or needed more than {limit}")
        finally:
            process.kill()
