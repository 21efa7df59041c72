"""One process of the pool, and its parent's handle on it."""

import queue
from collections.abc import Sequence
from pathlib import Path

from yinyi_crawler.pipes import ChildProcess, Died, Parent, module_command
from yinyi_lexicon.db.database import Database
from yinyi_pipeline.errors import YinyiError
from yinyi_workers.runtime.batch import run_batch
from yinyi_workers.runtime.logs import configure_logging
from yinyi_workers.runtime.memory import tune_for_bulk_work
from yinyi_workers.steps.store import Store

# A batch's id, or files to read.
Task = int | Sequence[Path]


class Child(ChildProcess):
    def __init__(self, database: Database, run_id: int, log_format: str) -> None:
        super().__init__(module_command(__name__))
        self._greeting: tuple[str, int, str] | None = (database.url, run_id, log_format)

    def run(self, task: Task, text_fields: tuple[str, ...] = ()) -> None:
        """Raises `Died` if the process ends in the middle of the task."""
        if self._greeting:
            try:
                self._ask(self._greeting)
            except Died as error:
                raise YinyiError(f"a pool process could not start ({error}); try --jobs 1") from error
            self._greeting = None
        self._ask((task, text_fields))

    def _ask(self, message: object) -> None:
        self.send(message)
        if (error := self.receive()) is not None:
            raise error


def _serve() -> None:
    """Answers the greeting and each task with None, or with the error that the parent is to raise."""
    parent = Parent()
    url, run_id, log_format = parent.receive()
    configure_logging(log_format)
    database = Database(url)
    tasks: queue.SimpleQueue[tuple[Task, tuple[str, ...]]] = queue.SimpleQueue()
    parent.listen(tasks.put)
    parent.send(None)
    while True:
        task, text_fields = tasks.get()
        try:
            if isinstance(task, int):
                run_batch(database, task)
            else:
                Store(database, run_id).add_files(task, text_fields)
        except YinyiError as error:
            parent.send(error)
        else:
            parent.send(None)


if __name__ == "__main__":
    tune_for_bulk_work()
    _serve()
