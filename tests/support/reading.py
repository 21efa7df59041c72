"""Reads bytes as a user's file would be read."""

from collections import Counter

from yinyi_crawler.readers import read
from yinyi_pipeline.records import Document, Skipped
from yinyi_pipeline.text.sentences import qualified_sentences

TRUMP = "美國總統川普（Donald Trump）今天在白宮發表演說。"
MERKEL = "德国总理默克尔（Angela Merkel）昨天访问了北京。"


def saved(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return str(path)


def items_of(folder, name, content):
    return list(read(saved(folder, name, content)))


def documents(items):
    return [item for item in items if isinstance(item, Document)]


def reasons(items):
    return [item.reason for item in items if isinstance(item, Skipped)]


def sentences(items):
    return [s.text for document in documents(items) for s in qualified_sentences(document, Counter())]
