"""Two workers against one, Redis memory, and the cost of a batch: python -m benchmarks.cluster DATA

It starts its own Redis and PostgreSQL, which must be installed. Run it on an idle machine.
"""

import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median

import psutil
from sqlalchemy import func, select

from benchmarks.harvest import every_tenth_line
from tests.support.servers import PostgresServer, RedisServer
from tests.support.stack import Stack
from yinyi_lexicon.db.database import Database, open_database
from yinyi_lexicon.schema import core
from yinyi_lexicon.work import batches, runs
from yinyi_pipeline.models.model import default_model

ROUNDS = 3
CORPORA = ("news", "wiki", "blogs")
# Both inputs then have more batches than a queue holds, as any large harvest has.
TINY_BATCHES = "from yinyi_lexicon.work import batches; batches.SENTENCES_PER_BATCH = 10"


@contextmanager
def cluster(db: str | None = None) -> Iterator[tuple[Stack, RedisServer, Database]]:
    redis = RedisServer()
    redis.start()
    try:
        with tempfile.TemporaryDirectory() as name, Stack(Path(name)) as stack:
            stack.env = {"YINYI_BROKER": redis.url, "YINYI_DB": db or f"{name}/yinyi.db", "YINYI_JOBS": "1"}
            with open_database(stack.env["YINYI_DB"], create=True) as database:
                yield stack, redis, database
    finally:
        redis.kill()


def cpu_seconds(*pids: int) -> float:
    """Of these processes and all their descendants, living or ended."""
    total = 0.0
    for root in map(psutil.Process, pids):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:4])
    return total


def scored(database: Database) -> tuple[int, int, int]:
    """Sentences in done batches, the processes that have done one, and the batches left."""
    table = core.batches
    with database.read() as connection:
        done = select(func.sum(table.c.sentences), func.count(table.c.owner.distinct())).where(batches.DONE)
        sentences, owners = connection.execute(done).one()
        left = connection.execute(select(func.count()).where(batches.UNFINISHED)).scalar_one()
    return sentences or 0, owners, left


def drain(data: Path, workers: int, postgres: PostgresServer | None) -> dict[str, float]:
    """Stores the corpora, then times the workers from when each has loaded the model to the last batches."""
    server = [postgres.process.pid] if postgres else []
    with cluster(postgres.create_database() if postgres else None) as (stack, redis, database):
        inputs = [data / "corpus" / f"{name}.jsonl.gz" for name in CORPORA]
        submitter, storing = resource.getrusage(resource.RUSAGE_CHILDREN), cpu_seconds(*server)
        stack.start("harvest", *inputs, "--detach").ends()
        reading = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(submitter[:2])
        storing = cpu_seconds(*server) - storing
        pids = [stack.start("worker").popen.pid for _ in range(workers)]

        def sample() -> list[float]:
            clock, sentences = time.perf_counter(), scored(database)[0]
            return [
                clock,
                sentences,
                cpu_seconds(*pids),
                cpu_seconds(*server),
                cpu_seconds(redis.process.pid),
            ]

        while scored(database)[1] < workers:
            time.sleep(0.1)
        first = sample()
        while scored(database)[2] >= workers:
            time.sleep(0.1)
        seconds, sentences, *cpu = (after - before for before, after in zip(first, sample(), strict=True))
        with database.read() as connection:
            pages = runs.read_tallies(connection, runs.WHOLE_LEXICON)["pages"]
            total = connection.execute(select(func.count()).select_from(core.sentences)).scalar_one()
            tables = (
                func.pg_total_relation_size(t) for t in ("sentences", "sightings", "documents", "pairs")
            )
            size = sum(connection.execute(select(*tables)).one()) if postgres else 0
    return {
        "sentences a second": sentences / seconds,
        "scoring: worker, CPU ms a batch of 1,000": 1e6 * cpu[0] / sentences,
        "scoring: PostgreSQL, CPU ms a batch": 1e6 * cpu[1] / sentences,
        "scoring: Redis, CPU ms a batch": 1e6 * cpu[2] / sentences,
        "scoring: cores in use": sum(cpu) / seconds,
        "storing: submitter, CPU ms a page": 1e3 * reading / pages,
        "storing: PostgreSQL, CPU ms a page": 1e3 * storing / pages,
        "new sentences a page": total / pages,
        "PostgreSQL bytes a page": size / pages,
    }


def redis_memory(source: Path) -> str:
    """With no worker running, which is the worst case: the whole input is backlog."""
    with cluster() as (stack, redis, database), redis.client() as client:
        stack.start("harvest", source, "--detach", prelude=TINY_BATCHES).ends()
        used = client.info("memory")["used_memory"] // 1024
        return f"{scored(database)[2]} | {client.llen('yinyi.extract')} | {used}"


def main(data: Path) -> None:
    print(f"model {default_model().signature}; {psutil.cpu_count()} cores; median of {ROUNDS}")
    postgres = PostgresServer(fsync="on")
    postgres.start()
    try:
        for name, server in (("PostgreSQL", postgres), ("SQLite", None)):
            rounds = [[drain(data, workers, server) for workers in (1, 2)] for _ in range(ROUNDS)]
            print(f"\n| {name} | one worker | two workers | ratio |\n|---|---|---|---|")
            for key in rounds[0][0]:
                one, two = (median(each[arm][key] for each in rounds) for arm in (0, 1))
                if one:
                    print(f"| {key} | {one:.2f} | {two:.2f} | {two / one:.2f} |", flush=True)
    finally:
        postgres.remove()
    news = data / "corpus" / "news.jsonl.gz"
    print("\n| input | batches waiting | ids in Redis | Redis kB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        print(f"| a tenth of the news | {redis_memory(every_tenth_line(news, Path(folder, 'a.jsonl.gz')))} |")
    print(f"| all of the news | {redis_memory(news)} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
