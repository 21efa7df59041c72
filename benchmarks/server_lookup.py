"""Look-ups through `yinyi serve` at a million entries: python -m benchmarks.server_lookup DATA [FOLDER]

The made-up lexicon is kept in FOLDER if one is given, where benchmarks.lexicon_scale finds it too.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import quantiles

import httpx
import psutil

from benchmarks.large_lexicon import build, queries
from yinyi_pipeline.models.model import default_model

ENTRIES = 1_000_000
ROUTES = {"API": ("/api/v1/lookup", "name"), "page": ("/", "q")}
# The first few compile statements and templates, which a server does once.
_WARM_UP = 5


@contextmanager
def serving(path: Path) -> Iterator[tuple[httpx.Client, psutil.Process]]:
    command = [sys.executable, "-m", "yinyi", "serve", "--port", "0", "--db", str(path)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as server:
        try:
            said = server.stderr.readline()
            if not (address := re.search(r"http://\S+", said)):
                raise SystemExit(said)
            with httpx.Client(base_url=address[0], trust_env=False, timeout=120) as client:
                yield client, psutil.Process(server.pid)
        finally:
            server.terminate()


def measure(
    client: httpx.Client, server: psutil.Process, path: str, asked: list[dict[str, str]]
) -> list[float]:
    """In ms: the median, 95th and 99th percentile inside the server, its mean CPU, the median round trip."""
    for parameters in asked[:_WARM_UP]:
        client.get(path, params=parameters)
    before = sum(server.cpu_times()[:2])
    answers = [client.get(path, params=parameters).raise_for_status() for parameters in asked[_WARM_UP:]]
    cpu = 1000 * (sum(server.cpu_times()[:2]) - before) / len(answers)
    inside = [float(answer.headers["server-timing"].partition("dur=")[2]) for answer in answers]
    cuts = quantiles(inside, n=100, method="inclusive")
    trip = quantiles([1000 * answer.elapsed.total_seconds() for answer in answers])[1]
    return [cuts[49], cuts[94], cuts[98], cpu, trip]


def main(data: Path, kept: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        path = (kept or Path(scratch)) / f"{ENTRIES}.db"
        path.parent.mkdir(parents=True, exist_ok=True)
        build(data, path, ENTRIES)
        rows = [("/health, the floor", "/health", [{}] * 1000)] + [
            (f"{route}: {kind}", address, [{parameter: name} for name in names])
            for route, (address, parameter) in ROUTES.items()
            for kind, names in queries(path).items()
        ]
        print(f"model {default_model().signature}; SQLite; {ENTRIES:,} entries; 3 sentences of evidence\n")
        print("| ms | median inside | 95% | 99% | mean CPU | median round trip | CPU against the floor |")
        print("|---|---|---|---|---|---|---|")
        with serving(path) as (client, server):
            floor = 0.0
            for label, address, asked in rows:
                figures = measure(client, server, address, asked)
                floor = floor or figures[3]
                cells = " | ".join(f"{figure:.1f}" for figure in (*figures, figures[3] / floor))
                print(f"| {label} | {cells} |", flush=True)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
