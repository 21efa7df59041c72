"""How an endless calendar is told from a site: its pages differ only in numbers and dates."""

import re
from collections.abc import Iterable
from hashlib import blake2b

from yinyi_pipeline.records import Document

# With this many pages alike, links from more of them go last; with that many, they are not followed.
SUSPECT_REPEATS = 10
MAX_REPEATS = 500
# The last resort, for a chain of pages whose text is random.
MAX_DEPTH = 1000

# Apart, since each alone can skip ahead to its first character.
_NUMBERS = re.compile("[0-9０-９〇零一二三四五六七八九十廿初正腊臘闰閏日天]")
_DATE_WORDS = re.compile(
    "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*"
)


def fingerprint(documents: Iterable[Document]) -> str:
    text = _DATE_WORDS.sub("", _NUMBERS.sub("", "".join(document.text for document in documents)))
    return blake2b("".join(text.split()).encode("utf-8", "replace"), digest_size=8).hexdigest()
