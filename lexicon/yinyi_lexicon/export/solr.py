"""Synonyms for Solr and Elasticsearch.

Each pair is two explicit mappings that keep their original. An equivalence line would join unrelated names
that share a rendering. The parser merges the lines of one left side.
"""

import re
from typing import BinaryIO

from yinyi_lexicon.export.contents import Contents

_SPECIAL = re.compile(r"[\\,]|=(?=>)|^#")


def _escaped(term: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", term)


def write_solr(contents: Contents, file: BinaryIO) -> None:
    file.write(f"# {contents.credit}\n".encode())
    for spellings in contents.names:
        targets: dict[str, list[str]] = {}
        for entry in spellings:
            targets.setdefault(_escaped(entry.source), []).append(_escaped(entry.target))
        for source, renderings in targets.items():
            file.write(f"{source} => {', '.join([source, *renderings])}\n".encode())
            file.write("".join(f"{target} => {target}, {source}\n" for target in renderings).encode())
