"""Seconds until a harvest ends after each fault, with the default timings: python -m benchmarks.recovery

Each fault strikes while a worker is inside the transaction that saves a batch. The text is made up.
"""

import os
import signal
import time
from collections.abc import Callable

from benchmarks.cluster import cluster
from tests.support.servers import PostgresServer, RedisServer, wait_until
from tests.support.stack import SMALL_BATCHES, STOP_MID_BATCH, Stack, write_news
from yinyi_pipeline.models.model import default_model

Fault = Callable[[Stack, RedisServer, PostgresServer], None]


def kill_worker(stack: Stack, *_: object) -> None:
    stack.processes[0].kill()
    stack.start("worker")


def freeze_worker(stack: Stack, *_: object) -> None:
    """As when its host is cut off: it neither dies nor lets go of its connections."""
    os.killpg(stack.processes[0].popen.pid, signal.SIGSTOP)
    stack.start("worker")


def restart_redis(_stack: Stack, redis: RedisServer, _postgres: PostgresServer) -> None:
    redis.kill()
    redis.start()


def restart_postgres(_stack: Stack, _redis: RedisServer, postgres: PostgresServer) -> None:
    postgres.kill()
    postgres.start()


FAULTS: dict[str, Fault] = {
    "worker killed, and another started": kill_worker,
    "worker frozen, and another started": freeze_worker,
    "Redis killed, and restarted empty": restart_redis,
    "PostgreSQL killed, and restarted": restart_postgres,
}


def recover(fault: Fault, postgres: PostgresServer) -> float:
    with cluster(postgres.create_database()) as (stack, redis, _):
        stack.start("worker", prelude=STOP_MID_BATCH)
        submitter = stack.start("harvest", write_news(stack.folder / "news.jsonl", 70), prelude=SMALL_BATCHES)
        wait_until((stack.folder / "stopped").exists)
        started = time.perf_counter()
        fault(stack, redis, postgres)
        (stack.folder / "go").touch()
        submitter.ends()
        return time.perf_counter() - started


def main() -> None:
    print(f"model {default_model().signature}; PostgreSQL; 7 batches\n\n| fault | seconds |\n|---|---|")
    postgres = PostgresServer()
    postgres.start()
    try:
        for name, fault in FAULTS.items():
            print(f"| {name} | {recover(fault, postgres):.0f} |", flush=True)
    finally:
        postgres.remove()


if __name__ == "__main__":
    main()
