"""Japanese, which writes foreign words in katakana, and its own in hiragana and kanji."""

import unicodedata

from yinyi_pipeline.generate.syllabaries import split_katakana
from yinyi_pipeline.languages.record import LanguageRecord, Syllabary
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import HAN, HANGUL_SYLLABLES, HIRAGANA, KANA, KATAKANA, fold_chinese
from yinyi_pipeline.text.sentences import is_chinese

_HIRAGANA, _HANGUL = deferred(f"[{HIRAGANA}]"), deferred(f"[{HANGUL_SYLLABLES}]")
_KATAKANA, _HAN = deferred(f"[{KATAKANA}]"), deferred(f"[{HAN}]")
_SAMPLE = 3000
# Half-width katakana, and a letter whose voicing mark is a character of its own.
_ODD_FORMS = deferred("[\uff61-\uff9f]+|.[\u3099\u309a]")
# Writers differ on these: コンピュータ or コンピューター, ニューヨーク or ニュー・ヨーク.
_OPTIONAL_MARKS = deferred("[ー・·‧•=゠ ]")
# Two letters, such as ビル or パン, are as often another word.
_SHORTEST_DISTINCTIVE = 3

# Consonants are the capitals that `split_katakana` gives.
_READINGS = {
    "K": "kcqx", "G": "g", "S": "scxt", "Z": "zjgsd", "T": "tcz", "D": "d", "N": "n", "H": "hfjw",
    "B": "bv", "P": "p", "M": "m", "Y": "yjui", "R": "rl", "W": "wv", "V": "vw",
    "ア": "auer", "イ": "iyej", "ウ": "uwo", "エ": "ea", "オ": "oa",
    "ァ": "a", "ィ": "iy", "ゥ": "uo", "ェ": "e", "ォ": "o", "ャ": "a", "ュ": "u", "ョ": "o", "ヮ": "a",
    "ヵ": "k", "ヶ": "k", "ッ": "ctpsk", "ン": "nm", "ー": "rhwye",
}  # fmt: skip


def _is_japanese(page: str) -> bool:
    """Its grammar is in hiragana. A list of names has none, but more katakana than any Chinese page."""
    sample = page[:_SAMPLE] + page[_SAMPLE :: len(page) // _SAMPLE + 1]
    hiragana, katakana = len(_HIRAGANA.findall(sample)), len(_KATAKANA.findall(_mend(sample)))
    if hiragana + katakana <= len(_HANGUL.findall(sample)):
        return False
    return katakana > len(_HAN.findall(sample)) or (hiragana > 0 and not is_chinese(page))


def _mend(text: str) -> str:
    return _ODD_FORMS.sub(lambda odd: unicodedata.normalize("NFKC", odd[0]), text)


def _fold(name: str) -> str:
    return _OPTIONAL_MARKS.sub("", unicodedata.normalize("NFKC", fold_chinese(name)))


JAPANESE = LanguageRecord(
    code="ja",
    name="Japanese",
    letter=deferred(f"[{KANA}]"),
    script="katakana",
    is_language_of=_is_japanese,
    mend=_mend,
    # Technical writing ends its sentences with ． or a plain dot. After katakana a dot parts a name.
    stop=deferred(f"(?<=[{HIRAGANA}])[．.!?]+[」』]*"),
    fold=_fold,
    frame="彼は{target}（{source}）について述べた。",
    seed_queries=(
        "英語 アメリカ 人物",
        "英語 イギリス 出身",
        "フランス語 都市",
        "ドイツ語 作曲家",
        "英語 用語",
    ),
    syllabary=Syllabary(
        run=deferred(f"[{KATAKANA}][{KATAKANA}ー]*"),
        # No word begins with a small letter, a long-vowel mark or ン.
        syllable=deferred(f"[{KATAKANA}][ァィゥェォャュョヮッンー]{{0,4}}"),
        joint=deferred(" ?[・·‧•＝=゠‐－-] ?|[ \u3000]"),
        to_symbols=split_katakana,
        readings=_READINGS,
        fillers="ウオイーッ",
        # Particles are hiragana, so a word ends where its katakana do.
        ending=deferred(f"(?![{KATAKANA}ー])"),
        is_distinctive=lambda word: len(word) >= _SHORTEST_DISTINCTIVE,
    ),
)
