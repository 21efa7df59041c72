"""A user dictionary for jieba.

It has no frequencies: jieba then gives each word just enough to be cut out, where a small count would lose
to the word's pieces. Nor has it tags, since a name may be a person's, a place's or a brand's.
"""

import re
import sqlite3
from contextlib import closing
from typing import BinaryIO

from yinyi_lexicon.entries.keys import split_words
from yinyi_lexicon.export.contents import Contents

# jieba looks words up only within runs of these characters.
_MATCHABLE = re.compile(r"(?=.*[\u4e00-\u9fd5])[\u4e00-\u9fd5a-zA-Z0-9+#&_%]{2,}")


def write_jieba(contents: Contents, file: BinaryIO) -> None:
    # Many names share a word. A temporary database on disk knows those written, and memory stays flat.
    with closing(sqlite3.connect("")) as written:
        written.execute("CREATE TABLE words (word TEXT PRIMARY KEY) WITHOUT ROWID")
        for entry in contents.entries():
            words = [word for word in split_words(entry.target) if _MATCHABLE.fullmatch(word)]
            if not words:
                contents.leave_out("one character, or characters that jieba does not segment")
            for word in words:
                if written.execute("INSERT OR IGNORE INTO words VALUES (?)", (word,)).rowcount:
                    file.write(f"{word}\n".encode())
