"""Katakana and Hangul taken apart into consonants and vowels, which is how letters spell them too."""

import re
import unicodedata

_KANA_VOWELS = "アイウエオ"
_KANA_ROWS = {
    "K": "カキクケコ", "G": "ガギグゲゴ", "S": "サシスセソ", "Z": "ザジズゼゾ", "T": "タチツテト",
    "D": "ダヂヅデド", "N": "ナニヌネノ", "H": "ハヒフヘホ", "B": "バビブベボ", "P": "パピプペポ",
    "M": "マミムメモ", "Y": "ヤ ユ ヨ", "R": "ラリルレロ", "W": "ワヰ ヱヲ", "V": "ヷヸヴヹヺ",
}  # fmt: skip
_KANA = {
    consonant + vowel: kana
    for consonant, row in _KANA_ROWS.items()
    for vowel, kana in zip(_KANA_VOWELS, row, strict=True)
    if kana != " "
}
_KANA_APART = str.maketrans({kana: parts for parts, kana in _KANA.items()})

# The letter that fills the place of a missing initial consonant. It has no sound, so no unit holds it.
_IEUNG = "\u110b"
_BARE_VOWEL = re.compile("(?<![\u1100-\u1112])(?=[\u1161-\u1175])")


def split_katakana(text: str) -> str:
    return text.translate(_KANA_APART)


def join_katakana(symbols: str) -> str:
    for parts, kana in _KANA.items():
        symbols = symbols.replace(parts, kana)
    return symbols


def split_hangul(text: str) -> str:
    return unicodedata.normalize("NFD", text).replace(_IEUNG, "")


def join_hangul(symbols: str) -> str:
    return unicodedata.normalize("NFC", _BARE_VOWEL.sub(_IEUNG, symbols))
