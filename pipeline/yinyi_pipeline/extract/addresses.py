"""Latin that names a mailbox, a page or an account. It often spells the Chinese beside it."""

import re
from string import ascii_letters, digits

from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Pair

_REACH = 60
_IN_ADDRESS = frozenset(ascii_letters + digits + "._+%@#/=?&~-")
_ADDRESS_CHARACTERS = deferred(f"[{re.escape(''.join(sorted(_IN_ADDRESS)))}]*")
_MAILBOX_OR_PATH = re.compile(r"\w[@#][\w-]+\.[a-z]{2}|\.[a-z]{2,4}/")
# A host, a file, a handle or a tag. Amazon.com is a name too, so these count only against pinyin.
_HOST_OR_HANDLE = re.compile(r"\.[a-z]{2}|[@#_]|^/")
_ACCOUNT_LABEL = deferred(r"(?:ID|id|[号號]|微信|微博|[邮郵]箱|信箱) ?[:：] ?\Z")
_KEYWORDS_LABEL = deferred(
    r"\W*(?:[关關][键鍵][词詞字]|[标標][签籤簽]|keywords?|tags?) ?[:：]", re.IGNORECASE
)
_LIST_MARK = deferred("[,，、|;；]")
_LONGEST_KEYWORD = 20


def is_address(text: str, pair: Pair) -> bool:
    """`text` is the running text in which the pair was found."""
    start, end = pair.source_span
    is_bare = text[start - 1 : start] not in _IN_ADDRESS and text[end : end + 1] not in _IN_ADDRESS
    if is_bare and pair.kind != "romanization" and "." not in pair.source:  # As nearly all pairs are.
        return False
    before = text[max(0, start - _REACH) : start]
    leading = _ADDRESS_CHARACTERS.findall(before[::-1])[0][::-1]
    word = leading + pair.source + _ADDRESS_CHARACTERS.findall(text[end : end + _REACH])[0]
    if _MAILBOX_OR_PATH.search(word):
        return True
    if pair.kind != "romanization":
        return False
    if _HOST_OR_HANDLE.search(word):
        return True
    is_run_together = pair.source.isalpha() and not pair.source.istitle()
    return is_run_together and (bool(_ACCOUNT_LABEL.search(before)) or _is_keyword(text, pair.source))


def _is_keyword(text: str, word: str) -> bool:
    """Whether the text is a list of search words, such as 国际新闻,guojixinwen,时政."""
    if _KEYWORDS_LABEL.match(text):
        return True
    items = [item.strip() for item in _LIST_MARK.split(text)]
    return len(items) > 2 and word in items and max(map(len, items)) <= _LONGEST_KEYWORD and "。" not in text
