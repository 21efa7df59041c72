"""The kinds of batch and of job, and the function that does each."""

from collections.abc import Callable
from typing import Any, NamedTuple

from yinyi_lexicon.work import batches
from yinyi_pipeline.errors import YinyiError
from yinyi_workers.jobs.harvest import harvest_job, read_archive
from yinyi_workers.jobs.run import Run
from yinyi_workers.settings.jobs import ExportJob, LearnJob
from yinyi_workers.settings.loading import Settings
from yinyi_workers.steps.count.stages import count_in_batch
from yinyi_workers.steps.find import find_in_batch
from yinyi_workers.steps.store import Store

WORKER_QUEUES = ("crawl", "extract", "learn")
# Served by the scheduler itself: a job's inputs and dumps are on the host of yinyi.toml.
SCHEDULER_QUEUE = "jobs"

Payload = dict[str, Any]


class Unit(NamedTuple):
    """A kind of batch. Its function may run on any host, and more than once."""

    queue: str
    function: Callable[[Store, Payload], bytes | None]


# These bring large libraries, which a harvest of files should not wait for.
def _crawl(store: Store, payload: Payload) -> None:
    from yinyi_workers.jobs.crawl import crawl

    crawl(store, payload)


def _export_job(run: Run, job: ExportJob, settings: Settings) -> dict[str, Any]:
    from yinyi_workers.jobs.export import export_job

    return export_job(run, job, settings)


def _search(store: Store, payload: Payload) -> None:
    from yinyi_workers.jobs.search import search

    search(store, payload)


def _e_step(store: Store, payload: Payload) -> bytes:
    from yinyi_workers.jobs.learn.e_step import count

    return count(store, payload)


def _learn_job(run: Run, job: LearnJob, settings: Settings) -> dict[str, Any]:
    from yinyi_workers.jobs.learn import learn_job

    return learn_job(run, job, settings)


def _job_without_settings(store: Store, payload: Payload) -> None:
    """The scheduler puts its own function in this place, since only it has read yinyi.toml."""
    raise YinyiError(f"the job {payload['job']} has to run in `yinyi schedule` or `yinyi run`")


# The keys are stored in databases, so they never change.
UNITS = {
    batches.EXTRACT: Unit("extract", find_in_batch),
    batches.COUNT: Unit("extract", count_in_batch),
    "archive": Unit("crawl", read_archive),
    "crawl": Unit("crawl", _crawl),
    "search": Unit("crawl", _search),
    "e-step": Unit("learn", _e_step),
    batches.JOB: Unit(SCHEDULER_QUEUE, _job_without_settings),
}

# By the `kind` of a job in yinyi.toml. Each gives the run's summary.
JOBS: dict[str, Callable[[Run, Any, Settings], dict[str, Any]]] = {
    "harvest": harvest_job,
    "learn": _learn_job,
    "export": _export_job,
}
