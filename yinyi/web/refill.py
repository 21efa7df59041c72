"""Chooses the next questions while the last are answered, since choosing reads every stored pair."""

import logging
from threading import Lock, Thread

from yinyi_lexicon.database import Database, DatabaseError
from yinyi_lexicon.learning.questions import queue_questions
from yinyi_lexicon.learning.rounds import list_rounds
from yinyi_pipeline.learn.strategies import STRATEGIES, find_strategy

# A queue that has got shorter than this has been tried already: the lexicon has no more to ask.
_RUNNING_LOW = range(18, 21)

log = logging.getLogger("yinyi.serve")


class Refill:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._lock = Lock()

    def start_if_low(self, waiting: int, reviewer: str) -> None:
        if waiting in _RUNNING_LOW and self._lock.acquire(blocking=False):
            Thread(target=self._run, args=(reviewer,), daemon=True).start()

    def _run(self, reviewer: str) -> None:
        try:
            used = (STRATEGIES.get(each.strategy) for each in reversed(self._database.query(list_rounds)))
            strategy = next((each for each in used if each and each.asks), find_strategy("active"))
            queue_questions(self._database, strategy, afresh=False, reviewer=reviewer)
        except DatabaseError as error:
            log.warning("no questions were added: %s", error)
        finally:
            self._lock.release()
