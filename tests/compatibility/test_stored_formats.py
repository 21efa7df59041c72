"""Files that a released version wrote. A folder is never changed: a new format gets a new one."""

import gzip
import json
from pathlib import Path

import pytest
from sqlalchemy import MetaData, Table, func, select

import yinyi as api
from yinyi_lexicon.db.database import Database
from yinyi_lexicon.migrations import VERSION_TABLE, stored_revision, upgrade_schema
from yinyi_workers.settings.loading import load_settings

VERSIONS = sorted(path.parent for path in Path(__file__).parent.glob("*/yinyi.toml"))
pytestmark = pytest.mark.parametrize("stored", VERSIONS, ids=lambda path: path.name)
SENTENCE = "总统奥巴马（Barack Obama）到访。"


def dumped(stored):
    return [json.loads(line) for line in (stored / "dump.jsonl").read_text("utf-8").splitlines()]


def restore(stored, db_url, tmp_path):
    """The sample as its release wrote it. For PostgreSQL, its rows go into that release's own tables."""
    file = tmp_path / "sample.db"
    file.write_bytes(gzip.decompress((stored / "lexicon.db.gz").read_bytes()))
    if not str(db_url).startswith("postgres"):
        return file
    with Database(file) as sample, Database(db_url) as copy, sample.read() as old, copy.write() as new:
        upgrade_schema(new, stored_revision(old))
        tables = MetaData()
        tables.reflect(old)
        for table in tables.sorted_tables:
            if table.name != VERSION_TABLE and (rows := old.execute(select(table)).mappings().all()):
                own = Table(table.name, MetaData(), autoload_with=new)
                new.execute(own.delete())  # A migration may have put rows there.
                new.execute(own.insert(), [dict(row) for row in rows])
                if (key := own.autoincrement_column) is not None:
                    sequence = func.pg_get_serial_sequence(own.name, key.name)
                    new.execute(select(func.setval(sequence, func.max(key))))
    return db_url


def test_a_database_opens_whole_and_takes_more(stored, db_url, tmp_path):
    db = restore(stored, db_url, tmp_path)
    with api.Lexicon(db) as lexicon:
        lexicon.export(tmp_path / "now.jsonl")
        assert lexicon.lookup("Rosario") == []
    now = map(json.loads, (tmp_path / "now.jsonl").read_text("utf-8").splitlines())
    for old, new in zip(dumped(stored), now, strict=True):
        assert old.items() <= new.items()
    (tmp_path / "page.txt").write_text(SENTENCE, "utf-8")
    assert api.harvest(tmp_path / "page.txt", db=db, jobs=1).complete
    with api.Lexicon(db) as lexicon:
        assert (lexicon.lookup("Obama")[0].target, lexicon.lookup("Obama")[0].count) == ("奥巴马", 2)


def test_a_model_file_serves_every_use(stored):
    model = stored / "zh.model"
    assert [pair.target for pair in api.extract(SENTENCE, model=model)] == ["奥巴马"]
    assert api.transliterate("Maria", model=model).candidates
    for scorer in ("phonetic", "units"):
        (pairs,) = api.align([("We met Bruno.", "我们见了布鲁诺。")], model=model, scorer=scorer)
        assert [pair.source for pair in pairs] == ["Bruno"]


def test_labels_and_dumps_import(stored, tmp_path):
    with api.Lexicon(tmp_path / "new.db", create=True) as lexicon:
        lexicon.import_file(stored / "labels.csv")
        assert [(entry.source, entry.status) for entry in lexicon.entries()] == [("Lagarde", "accepted")]
        lexicon.import_file(stored / "dump.jsonl")
        assert [entry.target for entry in lexicon.entries()] == [row["target"] for row in dumped(stored)]


def test_settings_load(stored):
    settings = load_settings(stored / "yinyi.toml")
    assert list(settings.job) == ["pages", "sites", "wiki", "learning", "dump"]
    assert settings.job["sites"].crawl.depth == 3
    assert settings.regions == {"news.example.com": "taiwan"}
