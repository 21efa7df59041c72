import pytest

from tests.support.lexicons import fill_with_news
from yinyi_lexicon.database import open_database


@pytest.fixture
def empty(tmp_path, monkeypatch):
    """An SQLite lexicon that commands find by default."""
    monkeypatch.chdir(tmp_path)
    with open_database(tmp_path / "yinyi.db", create=True) as database:
        yield database


@pytest.fixture
def news(empty):
    fill_with_news(empty)
    return empty
