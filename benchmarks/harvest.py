"""A whole harvest on one core, beside parsers that only get the text: python -m benchmarks.harvest DATA"""

import gzip
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path
from statistics import median
from typing import NamedTuple

from bs4 import BeautifulSoup
from selectolax.lexbor import LexborHTMLParser

from benchmarks.support.first_release import first_release
from yinyi_pipeline.models.model import default_model

ROUNDS = 3
_numbers = count()


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float = 0


def harvest(source: Path, scratch: Path, db: Path | None = None, code: str = "") -> Cost:
    """The command as a user runs it, by default into a new lexicon. `code` is a PYTHONPATH to run."""
    db = db or scratch / f"{next(_numbers)}.db"
    env = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"} | {
        "PYTHONPATH": code
    }
    command = [sys.executable, "-m", "yinyi", "harvest", str(source), "--db", str(db), "--jobs", "1"]
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=scratch, env=env, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - started, usage.ru_maxrss / 1024)


def parse(folder: Path, text_of: Callable[[str], str]) -> Cost:
    """A peer pays for no start-up, and is told the encoding."""
    cpu, wall = time.process_time(), time.perf_counter()
    for path in folder.rglob("*.html"):
        text_of(path.read_bytes().decode("cp950", "replace"))
    return Cost(time.process_time() - cpu, time.perf_counter() - wall)


def measure(arms: dict[str, Callable[[], Cost]], rounds: int = ROUNDS) -> dict[str, Cost]:
    """The arms take turns, so that a change in the machine's load falls on all of them."""
    costs = [{name: arm() for name, arm in arms.items()} for _ in range(rounds)]
    return {name: Cost(*map(median, zip(*(each[name] for each in costs), strict=True))) for name in arms}


def show(title: str, costs: dict[str, Cost], ratio: Callable[[float, float], float]) -> None:
    print(f"\n| | CPU s | wall s | {title}, by CPU | by wall | peak MB |\n|---|---|---|---|---|---|")
    first = next(iter(costs.values()))
    for name, cost in costs.items():
        ratios = f"{ratio(first.cpu, cost.cpu):.2f} | {ratio(first.wall, cost.wall):.2f}"
        print(f"| {name} | {cost.cpu:.2f} | {cost.wall:.2f} | {ratios} | {round(cost.megabytes) or ''} |")


def every_tenth_line(source: Path, target: Path) -> Path:
    with gzip.open(source) as whole, gzip.open(target, "wb") as tenth:
        tenth.writelines(line for number, line in enumerate(whole) if number % 10 == 0)
    return target


def distinct_copies(site: Path, folder: Path) -> Path:
    """Five. Each has its own numeral at the end of every sentence and line, so none is a mirror."""
    for numeral in "一二三四五":
        for path in site.rglob("*.html"):
            copy = folder / numeral / path.relative_to(site)
            copy.parent.mkdir(parents=True, exist_ok=True)
            page = re.sub(
                "(?i)(?=[。！？]|<br)", numeral, path.read_bytes().decode("cp950", "surrogateescape")
            )
            copy.write_bytes(page.encode("cp950", "surrogateescape"))
    return folder


def against_parsers(name: str, folder: Path, scratch: Path, rounds: int) -> None:
    arms = {
        "BeautifulSoup and lxml, get_text": lambda: parse(
            folder, lambda h: BeautifulSoup(h, "lxml").get_text()
        ),
        f"yinyi harvest of {name}": lambda: harvest(folder, scratch),
        "selectolax, text (the floor)": lambda: parse(folder, lambda html: LexborHTMLParser(html).text()),
    }
    show("speed", measure(arms, rounds), lambda first, this: first / this)


def main(data: Path) -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    news = data / "corpus" / "news.jsonl.gz"
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        with tarfile.open(data / "sites" / "big5-and-gb2312-site.tar.xz") as archive:
            archive.extractall(scratch, (item for item in archive if "big5/" in item.name), filter="data")
        site = next(scratch.rglob("home.html")).parent
        tenth = every_tenth_line(news, scratch / "tenth.jsonl.gz")
        line = scratch / "line.txt"
        line.write_text("川普（Trump）表示。", "utf-8")
        released = first_release(scratch)
        # The first run after an install compiles the kernels.
        harvest(line, scratch, code=released)
        harvest(tenth, scratch)

        print(f"model {default_model().signature}; --jobs 1, held to one core; medians")
        start_up = {
            "one sentence, by the first release": lambda: harvest(line, scratch, code=released),
            "one sentence": lambda: harvest(line, scratch),
        }
        show("time", measure(start_up, 3 * ROUNDS), lambda first, this: this / first)
        against_parsers("the Big5 folder", site, scratch, ROUNDS)
        against_parsers("five distinct copies", distinct_copies(site, scratch / "copies"), scratch, rounds=1)
        scale = {
            "a tenth of the news": lambda: harvest(tenth, scratch),
            "all of the news": lambda: harvest(news, scratch),
        }
        show("time", measure(scale), lambda first, this: this / first)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
