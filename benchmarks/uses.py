"""What counting uses costs, beside the first release: python -m benchmarks.uses DATA"""

import gzip
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.harvest import Cost, harvest, measure, show
from benchmarks.support.first_release import first_release

NEW_PAGES = 100


def write_lines(path: Path, lines: list[bytes]) -> Path:
    path.write_bytes(b"".join(lines))
    return path


def side_by_side(first: Callable[[], Cost], this: Callable[[], Cost]) -> float:
    """The ratio of CPU times, with `this` sharing its core with two runs of `first`.

    The machine's speed drifts from minute to minute, and this way it drifts alike for both.
    """
    with ThreadPoolExecutor(1) as pool:
        own = pool.submit(this)
        peer = (first().cpu + first().cpu) / 2
        return own.result().cpu / peer


def main(data: Path) -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    month = data / "corpus" / "news-2023-11.jsonl.gz"
    lines = gzip.decompress(month.read_bytes()).splitlines(keepends=True)
    later = gzip.decompress((data / "corpus" / "news-2024-06.jsonl.gz").read_bytes()).splitlines(
        keepends=True
    )
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        released, large, small = first_release(scratch), scratch / "large.db", scratch / "small.db"
        # From another month, so that they bring new names.
        new = write_lines(scratch / "new.jsonl", later[:: len(later) // NEW_PAGES][:NEW_PAGES])
        harvest(new, scratch, code=released)  # The first run of each compiles its kernels.
        harvest(write_lines(scratch / "tenth.jsonl", lines[::10]), scratch, db=small)

        def whole_month():
            large.unlink(missing_ok=True)
            return harvest(month, scratch, db=large)

        arms = {"the first release": lambda: harvest(month, scratch, code=released), "this one": whole_month}
        show("time", measure(arms, rounds=3), lambda first, this: this / first)
        ratios = [side_by_side(*arms.values()) for _ in range(3)]
        print("\nSide by side, by CPU:", ", ".join(f"{ratio:.2f}" for ratio in ratios))
        size, text = large.stat().st_size, sum(map(len, lines))
        print(f"\nDatabase: {size / 1e6:.1f} MB, {size / text:.2f} times the JSONL's {text / 1e6:.1f} MB.")

        def add_to(db: Path):
            return harvest(new, scratch, db=Path(shutil.copy(db, scratch / "copy.db")))

        arms = {
            f"{NEW_PAGES} new pages into a tenth of the month": lambda: add_to(small),
            "into the whole month": lambda: add_to(large),
        }
        show("time", measure(arms, rounds=3), lambda first, this: this / first)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
