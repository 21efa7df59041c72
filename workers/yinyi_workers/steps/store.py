"""Step 2: from what a reader yields to rows in the lexicon."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from sqlalchemy import Connection

from yinyi_crawler.anchors import LinkName, link_names
from yinyi_crawler.readers import is_failure
from yinyi_lexicon.corpus.anchors import store_links
from yinyi_lexicon.corpus.pages import Added, Place, add_places
from yinyi_lexicon.db.database import Database
from yinyi_lexicon.uses.texts import Copy, add_copies, copies_of
from yinyi_lexicon.work import runs
from yinyi_pipeline.languages import RECORDS
from yinyi_pipeline.languages.sentences import language_of_document
from yinyi_pipeline.records import Document, Language, Skipped
from yinyi_workers.steps.read import read_files, sentences_of

# One transaction takes this much at most, which bounds both memory and the time that the lock is held.
# The sentences stay under two batches, with room for the page that fills the parcel.
_MAX_SENTENCES = 3800
_MAX_ITEMS = 2000
_MAX_CHARACTERS = 4_000_000
# A slow source, such as a pipe or a download, is stored as it comes.
_MAX_SECONDS = 5


@dataclass
class Parcel:
    """What one transaction stores."""

    keeps_text: bool
    languages: Sequence[Language]
    places: list[Place] = field(default_factory=list)
    links: list[tuple[Document, Sequence[LinkName]]] = field(default_factory=list)
    # The places whose text is to be kept.
    with_text: list[Place] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    # What the summary says about where the pages came from.
    origins: Counter[str] = field(default_factory=Counter)
    sentences: int = 0
    characters: int = 0
    opened_at: float = field(default_factory=time.monotonic)

    def add(self, item: Document | Skipped | Place) -> None:
        if isinstance(item, Skipped):
            self.skipped.append(item)
            return
        if isinstance(item, Document):
            dropped: Counter[str] = Counter()
            found = sentences_of(item, dropped, self.languages)
            if names := link_names(item, self.languages):
                self.links.append((item, names))
            tallies = {runs.DROPPED + reason: n for reason, n in dropped.items()}
            item = Place(item, found, Counter({"pages": 1, **tallies}))
            self._note_origin(item)
            if self.keeps_text:
                self.with_text.append(item)
            if not found:
                self._note_language(item.document)
        self.places.append(item)
        self.sentences += len(item.found)
        self.characters += len(item.document.text) + 100 * len(item.document.anchors)

    def _note_origin(self, place: Place) -> None:
        if place.document.region:
            self.origins[runs.REGIONAL_PARTS] += 1
        else:
            self.origins[runs.NO_SITE] += not place.site
            self.origins[runs.NO_DATE] += not place.document.date

    def _note_language(self, document: Document) -> None:
        if document.text and any(RECORDS[own].is_language_of(document.text) for own in self.languages):
            return  # As most pages are, and this is the quicker question.
        language = language_of_document(document)
        if language and language not in self.languages:
            self.origins[runs.UNREAD + language] += 1

    def is_full(self) -> bool:
        return (
            self.sentences >= _MAX_SENTENCES
            or len(self.places) + len(self.skipped) >= _MAX_ITEMS
            or self.characters >= _MAX_CHARACTERS
            or time.monotonic() - self.opened_at >= _MAX_SECONDS
        )

    def copies(self) -> list[Copy]:
        """All in one go, which takes half as long as making each between the reading of two pages."""
        pages = [(_as_own_page(each.document), each.id, each.site) for each in self.with_text]
        return copies_of(pages, self.languages)

    def write(self, connection: Connection, run_id: int, source: str, copies: Sequence[Copy]) -> Added:
        source = source or (self.places[0].document.id if self.places else "")
        added = add_places(connection, run_id, self.places, source)
        store_links(connection, self.links)
        runs.add_skips(connection, run_id, filter(is_failure, self.skipped))
        add_copies(connection, copies)
        runs.add_tallies(connection, runs.WHOLE_LEXICON, _total(added.places))
        amounts = _total(self.places) + Counter(runs.DROPPED + item.reason for item in self.skipped)
        runs.add_tallies(connection, run_id, {**(amounts + self.origins), "new sentences": added.sentences})
        return added


def _as_own_page(document: Document) -> Document:
    """One region's part of a page must not be taken for a newer version of that page."""
    return replace(document, id=f"{document.id}#{document.region}") if document.region else document


def _total(places: Iterable[Place]) -> Counter[str]:
    total: Counter[str] = Counter()
    for place in places:
        total.update(place.tallies)
    return total


def abridged(sources: Sequence[object]) -> str:
    """How `status` and Flower name the sources of a batch: "a.html and 9 more"."""
    return str(sources[0]) + (f" and {len(sources) - 1} more" if len(sources) > 1 else "")


class Store:
    """Writes to the lexicon for one run. `on_queued` is called whenever there may be new batches."""

    def __init__(self, database: Database, run_id: int, on_queued: Callable[[], None] = lambda: None) -> None:
        self.database = database
        self.run_id = run_id
        self.on_queued = on_queued
        # What was done through this store. It is a task's result in Flower.
        self.done: Counter[str] = Counter()
        self._languages: Sequence[Language] = ()

    def read_in(self, languages: Sequence[Language]) -> None:
        """For a unit, which keeps its languages when another run retries it. Otherwise the run's hold."""
        self._languages = languages

    def add(self, items: Iterable[Document | Skipped | Place], source: str = "") -> int:
        """Stores the documents' sentences, queues those that are new for the finder, and counts them."""
        new = 0
        for parcel in self.parcels(items):
            new += self.write(parcel, source).sentences
            self.on_queued()
        return new

    def parcels(self, items: Iterable[Document | Skipped | Place]) -> Iterator[Parcel]:
        keeps_text = self.database.query(lambda connection: runs.keeps_text(connection, self.run_id))
        languages = self._languages or self.database.query(partial(runs.languages, run_id=self.run_id))
        parcel = Parcel(keeps_text, languages)
        for item in items:
            parcel.add(item)
            if parcel.is_full():
                yield parcel
                parcel = Parcel(keeps_text, languages)
        if parcel.places or parcel.skipped:
            yield parcel

    def add_files(self, paths: Sequence[Path], text_fields: tuple[str, ...] = ()) -> None:
        self.add(read_files(paths, text_fields), abridged(paths))

    def write(self, parcel: Parcel, source: str) -> Added:
        copies = parcel.copies()
        added = self.database.transact(
            lambda connection: parcel.write(connection, self.run_id, source, copies)
        )
        pages = sum(place.tallies["pages"] for place in parcel.places)
        self.done.update(pages=pages, sentences=parcel.sentences)
        return added

    def tally(self, name: str, amount: int = 1) -> None:
        """Adds to a figure of the run's summary."""
        self.database.transact(lambda connection: runs.add_tallies(connection, self.run_id, {name: amount}))
