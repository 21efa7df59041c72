"""Reading alone: its speed, its memory, and the cost of bad input: python -m benchmarks.reading DATA"""

import gzip
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import median

import zstandard

from yinyi_crawler.readers import is_failure, read
from yinyi_pipeline.records import Skipped
from yinyi_pipeline.text.sentences import qualified_sentences

ROUNDS = 3
MEGABYTE = 1_000_000


def read_all(path: Path) -> str:
    sentences = 0
    failures = set()
    for item in read(str(path)):
        if not isinstance(item, Skipped):
            sentences += len(qualified_sentences(item, Counter()))
        elif is_failure(item):
            failures.add(item.reason)
    return ", ".join(sorted(failures)) or f"{sentences:,} sentences"


def cpu_seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def speed(site: Path) -> None:
    from bs4 import BeautifulSoup

    def soup() -> None:
        for path in site.iterdir():
            BeautifulSoup(path.read_bytes().decode("cp950", "replace"), "lxml").get_text()

    rounds = [(cpu_seconds(soup), cpu_seconds(lambda: read_all(site))) for _ in range(ROUNDS)]
    peer, ours = map(median, zip(*rounds, strict=True))
    print(f"The Big5 folder, median of {ROUNDS}; no model is used\n\n| | CPU s | share |\n|---|---|---|")
    print(f"| BeautifulSoup and lxml, get_text | {peer:.2f} | 1.00 |")
    print(f"| decoding, parsing, anchors and sentences | {ours:.2f} | {ours / peer:.2f} |")


def as_warc(site: Path) -> bytes:
    head = b"WARC/1.0\r\nWARC-Type: resource\r\nWARC-Target-URI: http://a.tw/\r\nContent-Length: %d\r\n\r\n"
    pages = (path.read_bytes() for path in sorted(site.iterdir())[::4])
    return b"".join(gzip.compress(head % len(page) + page + b"\r\n\r\n", 1) for page in pages)


def costs(data: Path, site: Path, scratch: Path) -> None:
    warc = as_warc(site)
    article = (data / "archives" / "zhwiki-20150423-id13.xml").read_bytes()
    words = b"lorem ipsum dolor sit amet "
    inputs = {
        "WARC, 510 pages": warc,
        "WARC, 5,100 pages": warc * 10,
        "wiki dump, 50 articles": article * 50,
        "wiki dump, 500 articles": article * 500,
        "1 MB of Latin words": words * (MEGABYTE // len(words)),
        "10 MB of Latin words": words * (10 * MEGABYTE // len(words)),
        "100,000 nested elements": b"<div>" * 100_000 + "川普（Trump）".encode(),
        "a page of 100 MB": b"<html>" + words * (100 * MEGABYTE // len(words)),
        "a line of 100 MB": words * (100 * MEGABYTE // len(words)),
        "10 GB in zstd": zstandard.compress(b"a" * 100 * MEGABYTE) * 100,
    }
    print("\n| input | CPU s | peak MB | result |\n|---|---|---|---|")
    for name, content in inputs.items():
        (scratch / "input").write_bytes(content)
        command = [sys.executable, "-m", "benchmarks.reading", "--one", str(scratch / "input")]
        print(f"| {name} | {subprocess.check_output(command, text=True).strip()} |")


def one(path: Path) -> None:
    started = time.process_time()
    result = read_all(path)
    # getrusage would report the parent's peak, which a child inherits.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    print(f"{time.process_time() - started:.2f} | {int(peak) // 1024} | {result}")


def main(data: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        with tarfile.open(data / "sites" / "big5-and-gb2312-site.tar.xz") as archive:
            archive.extractall(scratch, (item for item in archive if "big5/" in item.name), filter="data")
        site = next(scratch.rglob("home.html")).parent
        speed(site)
        costs(data, site, scratch)


if __name__ == "__main__":
    (one if sys.argv[1] == "--one" else main)(Path(sys.argv[-1]))
