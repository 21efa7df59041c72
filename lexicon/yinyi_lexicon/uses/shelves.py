"""The index of the stored text, a shelf at a time. The latest texts have none, and are few."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from sqlalchemy import Connection, func, select

from yinyi_lexicon.db.packing import compress, decompress, unpack
from yinyi_lexicon.db.sql import delete_among, insert_new, select_among
from yinyi_lexicon.schema.uses import counted, shelf_slices, shelves, texts, unshelved

SHELF_CHARACTERS = 1_000_000


def full_shelves(connection: Connection) -> Iterator[list[int]]:
    """The numbers of the unshelved texts, in groups that each fill a shelf."""
    if (connection.scalar(select(func.sum(unshelved.c.characters))) or 0) < SHELF_CHARACTERS:
        return
    numbers, size = [], 0
    for number, characters in connection.execute(select(unshelved).order_by(unshelved.c.number)).all():
        numbers.append(number)
        size += characters
        if size >= SHELF_CHARACTERS:
            yield numbers
            numbers, size = [], 0


def add_shelf(connection: Connection, numbers: Sequence[int], slices: Mapping[int, bytes]) -> None:
    """Does nothing if a shelf begins with the same text: a batch may be done twice."""
    if insert_new(connection, shelves, [{"id": numbers[0], "text_numbers": list(numbers)}]):
        rows = [
            {"shelf_id": numbers[0], "slice": key, "content": compress(content)}
            for key, content in slices.items()
        ]
        if rows:
            connection.execute(shelf_slices.insert(), rows)
        delete_among(connection, unshelved.c.number, numbers)


def shelf_ids(connection: Connection) -> list[int]:
    return list(connection.scalars(select(shelves.c.id).order_by(shelves.c.id)))


def read_shelf(
    connection: Connection, shelf_id: int, slices: Collection[int]
) -> tuple[list[int], dict[int, bytes]]:
    """The numbers of its texts, and some of its slices."""
    numbers = connection.execute(select(shelves.c.text_numbers).where(shelves.c.id == shelf_id)).scalar_one()
    query = select(shelf_slices.c.slice, shelf_slices.c.content).where(shelf_slices.c.shelf_id == shelf_id)
    return numbers, {
        key: decompress(content)
        for key, content in select_among(connection, query, shelf_slices.c.slice, slices)
    }


def unshelved_numbers(connection: Connection) -> list[int]:
    """Of those that were counted. The others will be scanned for every word anyway."""
    query = select(unshelved.c.number).where(
        texts.c.number == unshelved.c.number, counted.c.story == texts.c.story
    )
    return list(connection.scalars(query.order_by(unshelved.c.number)))


def read_numbered(connection: Connection, numbers: Collection[int]) -> dict[int, tuple[int, str]]:
    """The story and the text of each number, unless it was forgotten."""
    rows = select_among(connection, select(*texts.c["number", "story", "content"]), texts.c.number, numbers)
    return {number: (story, unpack(content)) for number, story, content in rows}
