"""The loop that carries visits from a frontier to the spider, and outcomes back."""

import time

from yinyi_crawler.web.options import POLITE_DELAY, CrawlOptions
from yinyi_crawler.web.process import SpiderProcess
from yinyi_crawler.web.visits import Frontier, Outcome, Visit

_BATCH = 32


def run_crawl(frontier: Frontier, options: CrawlOptions) -> None:
    """Returns when the frontier says that the crawl is over."""
    spider = _SupervisedSpider(options)
    try:
        while (claim := frontier.claim()).wait is not None:
            if outcomes := spider.exchange(claim.visits, claim.wait):
                frontier.record(outcomes)
    finally:
        spider.close()


class _SupervisedSpider:
    """Starts the process when there is work, and again if it dies or hangs."""

    def __init__(self, options: CrawlOptions) -> None:
        self._options = options
        # The longest visit is a robots.txt with five redirects, each with a look-up.
        self._patience = 60 + 6 * (2 * options.timeout + (options.delay or POLITE_DELAY))
        self._process: SpiderProcess | None = None
        self._unsent: list[Visit] = []
        self._sent: list[Visit] = []
        # After a crash, this many visits go one at a time, so that only the page to blame is given up.
        self._suspects = 0
        self._alone = False
        self._heard_at = 0.0

    def exchange(self, visits: list[Visit], seconds: float) -> list[Outcome]:
        self._unsent += visits
        if not self._unsent and not self._sent:
            time.sleep(seconds)
            return []
        process = self._process = self._process or SpiderProcess(self._options)
        self._send(process)
        outcomes = process.gather(min(len(self._sent), _BATCH), seconds)
        for outcome in outcomes:
            self._sent.remove(outcome.visit)
            self._heard_at = time.monotonic()
        if process.ended or time.monotonic() - self._heard_at > self._patience:
            outcomes += self._recover()
        return outcomes

    def close(self) -> None:
        if self._process:
            self._process.close()
            self._process = None

    def _send(self, process: SpiderProcess) -> None:
        if not self._sent:
            self._heard_at = time.monotonic()
        elif self._alone:
            return
        self._alone = self._suspects > 0
        count = 1 if self._alone else len(self._unsent)
        self._suspects -= self._alone
        visits, self._unsent = self._unsent[:count], self._unsent[count:]
        if visits:
            self._sent += visits
            process.send(visits)

    def _recover(self) -> list[Outcome]:
        self.close()
        lost, self._sent = self._sent, []
        if len(lost) == 1:
            return [Outcome(lost[0], "retry", "crashed the spider")]
        self._unsent[:0] = lost
        self._suspects += len(lost)
        return []
