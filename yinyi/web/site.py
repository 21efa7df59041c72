"""What the views share for the life of the server."""

from typing import Annotated
from zoneinfo import ZoneInfo

from fastapi import Depends, Request

from yinyi.web.aligner import Aligner
from yinyi.web.learner import Learner
from yinyi.web.totals import TotalsCache
from yinyi_lexicon.database import Database
from yinyi_lexicon.regions import Regions
from yinyi_workers.settings import Settings


class Site:
    def __init__(self, database: Database, settings: Settings) -> None:
        self.database = database
        self.regions = Regions(settings.regions)
        self.zone = ZoneInfo(settings.timezone)
        self.aligner = Aligner(database)
        self.learner = Learner(database, settings)
        self.totals = TotalsCache(database)


async def _site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


Served = Annotated[Site, Depends(_site_of)]
