"""Pages a second on the real site, beside a bare Scrapy spider: python -m benchmarks.crawl_speed DATA"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from benchmarks.served_site import ServedSite, harvest_command, served_site
from yinyi_pipeline.models.model import default_model

ROUNDS = 3


def timed(site: ServedSite, command: list[str]) -> tuple[int, float]:
    site.served.value = 0
    started = time.perf_counter()
    subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
    return site.served.value, time.perf_counter() - started


def main(data: Path) -> None:
    bare, ours = [], []
    with served_site(data) as site:
        # The first run after an install compiles the kernels.
        timed(site, [*harvest_command(site.seed, site.scratch / "warm.db"), "--max-pages", "20"])
        for number in range(ROUNDS):
            bare.append(timed(site, [sys.executable, "-m", "benchmarks.bare_spider", site.seed]))
            ours.append(timed(site, harvest_command(site.seed, site.scratch / f"{number}.db")))
    print(f"model {default_model().signature}; --delay 0; whole commands, wall time, median of {ROUNDS}\n")
    print("| crawler | pages | seconds | pages a second | ratio |\n|---|---|---|---|---|")
    peer = median(pages / seconds for pages, seconds in bare)
    for name, rounds in (("bare Scrapy spider", bare), ("yinyi harvest", ours)):
        rate = median(pages / seconds for pages, seconds in rounds)
        seconds = median(seconds for _, seconds in rounds)
        print(f"| {name} | {rounds[0][0]} | {seconds:.1f} | {rate:.0f} | {rate / peer:.2f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
