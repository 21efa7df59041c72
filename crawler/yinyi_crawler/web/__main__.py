"""The spider's process: options and visits come in on standard input, outcomes go out on standard output."""

import asyncio
import os
import pickle
import threading
import time
from typing import BinaryIO, NoReturn

from scrapy import signals
from scrapy.crawler import AsyncCrawlerProcess

from yinyi_crawler.web.spider import VisitSpider, scrapy_settings
from yinyi_crawler.web.visits import Outcome, Visit


def _end() -> NoReturn:
    """There is nothing to save: whatever was not reported is still waiting in the frontier."""
    os._exit(0)


def _receive(inbox: BinaryIO, loop: asyncio.AbstractEventLoop, visits: "asyncio.Queue[Visit]") -> None:
    try:
        while True:
            for visit in pickle.load(inbox):
                loop.call_soon_threadsafe(visits.put_nowait, visit)
    finally:
        _end()


def _watch(parent: int) -> None:
    """The pipe alone does not tell of the parent's death: a process forked from it may hold the end open."""
    while os.getppid() == parent:
        time.sleep(0.2)
    _end()


def main() -> None:
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A library's stray print must not land among the outcomes.
    threading.Thread(target=_watch, args=(os.getppid(),), daemon=True).start()
    options = pickle.load(inbox)

    def report(outcome: Outcome | None) -> None:
        outbox.write(pickle.dumps(outcome))
        outbox.flush()

    def on_opened() -> None:
        report(None)
        arguments = (inbox, asyncio.get_running_loop(), visits)
        threading.Thread(target=_receive, args=arguments, daemon=True).start()

    visits: asyncio.Queue[Visit] = asyncio.Queue()
    process = AsyncCrawlerProcess(scrapy_settings(options))
    crawler = process.create_crawler(VisitSpider)
    crawler.signals.connect(on_opened, signals.spider_opened)
    process.crawl(crawler, options, visits, report)
    process.start(install_signal_handlers=False)


if __name__ == "__main__":
    main()
