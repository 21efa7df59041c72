"""A rough ear, for telling whether Chinese text holds the start of a name. The pair finder does the rest."""

import re
from functools import lru_cache

from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import LATIN, fold_latin

# By a name's first letters, the first letters of the pinyin that its rendering may begin with.
_INITIALS = {
    "a": "aye", "b": "bp", "c": "kxsqcgzj", "d": "dzj", "e": "aeyo", "f": "f", "g": "gjqzh", "h": "hxy",
    "i": "yaoe", "j": "jqzyhr", "k": "kjqnh", "l": "l", "m": "m", "n": "n", "o": "aow", "p": "pbf", "q": "kq",
    "r": "lr", "s": "sxzc", "t": "tcqsdx", "u": "wyeao", "v": "wfb", "w": "whl", "x": "xzsh", "y": "y",
    "z": "zjqcs", "cl": "k", "cr": "k", "gl": "g", "gr": "g",
}  # fmt: skip
# 士 (shi) does not begin Shakespeare.
_CLOSE_SYLLABLE = re.compile("[^aeiou]+i")
_OPEN_START = re.compile("[^aeiouy]h?[aou]")
_WORD = deferred(f"[{LATIN}]{{2,}}")
_DOT = deferred("[·‧•・．]")
# A final e is mostly silent.
_VOWELS = re.compile("[aeiouy]+(?<!e\\b)")
_LONE_CONSONANT = re.compile("[^aeiouyh ](?![aeiouyh])")


def starts_alike(latin: str, chinese: str) -> bool:
    from yinyi_pipeline.phonetics.readings import pinyin  # It loads NumPy, and few texts get this far.

    syllable, letters = pinyin(chinese[0])[0], fold_latin(latin[:4])
    if _CLOSE_SYLLABLE.fullmatch(syllable) and _OPEN_START.match(letters):
        return False
    return syllable[0] in _INITIALS.get(letters[:2], _INITIALS.get(letters[:1], ""))


@lru_cache(maxsize=4096)
def could_render(latin: str, chinese: str) -> bool:
    """Whether `chinese`, as a whole, may be the name or its last word."""
    words = _WORD.findall(latin)
    is_short_enough = len(_DOT.sub("", chinese)) <= most_characters(latin)
    return is_short_enough and any(starts_alike(word, chinese) for word in words[:1] + words[-1:])


def holds_start(chinese: str, latin: str, *, at_once: bool = False) -> bool:
    """Whether a whole rendering of `latin` can end where `chinese` does: 总理默克尔 for Merkel, not 克尔.

    With `at_once`, it also has to begin where `chinese` does.
    """
    words, parts = _WORD.findall(latin), _DOT.split(chinese)
    if not words:
        return False
    # The Chinese may leave out the given names, or write the whole name with no dot in it.
    renderings = [words[max(0, len(words) - len(parts))]]
    if len(parts) < len(words):
        renderings.append(" ".join(words[: len(words) - len(parts) + 1]))
    first = parts[0]
    return any(
        starts_alike(name, first[start:])
        for name in renderings
        for start in range(len(first) - _fewest_characters(name) + 1)
        if not (at_once and start)
    )


def most_characters(latin: str) -> int:
    """A rendering has at most a character for each syllable and each consonant beside one, and two more."""
    return _fewest_characters(latin) + len(_LONE_CONSONANT.findall(fold_latin(latin))) + 2


def _fewest_characters(latin: str) -> int:
    """One for each syllable, and one for every other consonant that stands out beside them."""
    letters = fold_latin(latin)
    audible = [consonant for consonant in _LONE_CONSONANT.findall(letters) if consonant not in "lmnr.'-"]
    return max(1, len(_VOWELS.findall(letters)) + len(audible) // 2)
