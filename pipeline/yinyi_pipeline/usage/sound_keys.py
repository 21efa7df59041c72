"""Rough skeletons of consonants. Only a word and a name that share one are worth hearing properly."""

import re
from functools import cache

from yinyi_pipeline.phonetics.readings import pinyin

# Consonants that renderings of one name trade for each other: 杜拜 and 迪拜, 阿夫迪夫卡 and 阿夫季夫卡.
_OF_INITIAL = dict(zip("bpdtgkjqzcsxmnlrfh", "PPTTKKJJSSSSMNLLFH", strict=True))
_OF_LETTER = str.maketrans("bpdtgkcqjzsxmnlrfh", "PPTTKKKKJSSSMNLLFH")
_SPELT_ALIKE = {
    re.compile(spelling): plain
    for spelling, plain in {
        "ph": "f",
        "kh": "h",
        "t?s?ch": "j",
        "ts|tz|c(?=[eiy])": "s",
        "(?<=[^aeiou])h": "",
    }.items()
}
_REPEATED = re.compile(r"(.)\1")
_NO_CONSONANT = re.compile("[^A-Z]")
# An l, r or n that ends a syllable has no character of its own, or only 尔.
_AFTER_VOWEL = re.compile("(?<=[aeiouy])(?:[lr]+|ng?)(?![aeiouylrn])")
_LEAST_TO_SHORTEN = 4


@cache
def _consonant(character: str) -> str:
    """Nothing for a syllable that starts with a vowel, w or y: 尔, 维, 伊."""
    return _OF_INITIAL.get(pinyin(character)[0][0], "")


def _with_shorter(skeleton: str) -> set[str]:
    """A long name may lose or change one consonant, and still be told from others."""
    if len(skeleton) < _LEAST_TO_SHORTEN:
        return {skeleton} - {""}
    return {skeleton, *(skeleton[:at] + skeleton[at + 1 :] for at in range(len(skeleton)))}


def keys_of_word(word: str) -> set[str]:
    return _with_shorter("".join(map(_consonant, word)))


def keys_of_name(name: str) -> set[str]:
    """`name` is in lower case, with no accents."""
    for spelling, plain in _SPELT_ALIKE.items():
        name = spelling.sub(plain, name)
    name = _REPEATED.sub(r"\1", _AFTER_VOWEL.sub("", name))
    # A v is 维 with no consonant, or 夫.
    spellings = {name, name.replace("v", "f")}
    return {
        key for each in spellings for key in _with_shorter(_NO_CONSONANT.sub("", each.translate(_OF_LETTER)))
    }
