"""The state of site crawls. Any process may die at any time, so all of it is here."""

from yinyi_lexicon.crawls.reports import CrawlReport, crawl_reports

__all__ = ["CrawlReport", "crawl_reports"]
