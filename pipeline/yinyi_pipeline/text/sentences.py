"""Cuts a document into sentences and keeps those that could hold a pair."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import DEFAULT_LANGUAGE, Document, Sentence
from yinyi_pipeline.text.limits import MAX_ALIGNED_CHARS, MAX_SENTENCE_CHARS
from yinyi_pipeline.text.script import (
    HAN,
    HAN_CHARACTER,
    HANGUL_SYLLABLES,
    HIRAGANA,
    KANA_OR_HANGUL_SYLLABLE,
    LATIN,
)

# Inside these a full stop ends nothing: 《媽媽咪呀！》, 雅虎（Yahoo！）.
BRACKETED = r"[（(][^（()）]{0,150}+[)）]|《[^《》]{0,60}+》|〈[^〈〉]{0,60}+〉|【[^【】]{0,60}+】"
_STOP = r"""[。｡！？!?][。｡！？!?…”’」』）)"]*+"""
# The repeat is bounded, far above any real sentence, because the matcher keeps a record of each turn.
_SENTENCE = deferred(
    rf"""(?:
        [^。｡！？!?（(《〈【]++
      | {BRACKETED}
      | [（(《〈【]
      | (?<![{HAN}])[!?]                     # Yahoo!, or a query string
      | {_STOP}(?=\ ?[（(]\ ?[{LATIN}])      # The bracket belongs to the name before it.
    ){{0,5000}}(?:{_STOP})?""",
    re.VERBOSE,
)
# Where an over-long sentence is cut, best first; compiled only when needed.
# A dot counts only after a whole lower-case word.
_CUTS = (
    rf"{BRACKETED}|(?P<cut>[；;]|(?<=[a-z]{{4}})\. |(?<=[)）])\.)(?! ?[（(])",
    rf"{BRACKETED}|(?P<cut>[，,、：:])(?! ?[（(])",
    rf"{BRACKETED}|(?P<cut>(?<=[a-z]) (?=[a-z])|(?<=[{HAN}]{{12}})(?=[{HAN}]{{12}}))",
    rf"{BRACKETED}|(?P<cut>\s)(?![（(])",
)
_LATIN_WORD = deferred(f"[{LATIN}][{LATIN}]+")
_HAN_RUN = deferred(f"[{HAN}][{HAN}]*")
# By itself a hundredth of a page's sample.
_LONG_HAN_RUN = deferred(f"[{HAN}]{{10}}")
_GRAMMAR_OF_OTHERS = deferred(f"[{HIRAGANA}{HANGUL_SYLLABLES}]")
# Chinese gives a Korean or Japanese name in its own script inside these.
_ASIDE = deferred("[（(][^（()）]{0,40}[)）]|《[^《》]{0,40}》")
_GRAMMAR_OF_CHINESE = deferred("[的了是在这這们們说說和与與为為也，]")
_UNPRINTABLE = deferred(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200c\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ud800-\udfff\ufeff]"
    # A terminal's colour code ends in a letter, which would join the next word.
    r"(?:(?<=\x1b)\[[0-9;]{0,20}m)?"
)


def qualified_sentences(document: Document, dropped: Counter[str]) -> list[Sentence]:
    """The sentences with a Latin word and a Han character, then the aligned ones; counts the rest."""
    kept = []
    # Most paragraphs have no Latin word, and are not worth splitting.
    paragraphs = list(filter(None, document.text.splitlines()))
    mixed = list(filter(_LATIN_WORD.search, paragraphs))
    if len(mixed) < len(paragraphs):
        dropped["paragraph with no Latin word"] += len(paragraphs) - len(mixed)
    sentences = split_sentences("\n".join(mixed))
    with_latin = list(filter(_LATIN_WORD.search, sentences))
    if len(with_latin) < len(sentences):
        dropped["sentence with no Latin word"] += len(sentences) - len(with_latin)
    chinese_page = bool(with_latin) and is_chinese(document.text)
    for sentence in with_latin:
        if not HAN_CHARACTER.search(sentence):
            dropped["sentence with no Han character"] += 1
        elif chinese_page or _is_plainly_chinese(sentence):
            kept.append(Sentence(printable(sentence).strip()))
        else:
            dropped["sentence on a page that is not Chinese"] += 1
    for pair in document.aligned:
        if pair.language != DEFAULT_LANGUAGE:
            continue
        if max(len(pair.text), len(pair.english)) > MAX_ALIGNED_CHARS:
            dropped["aligned sentence too long"] += 1
        elif HAN_CHARACTER.search(pair.text) and _LATIN_WORD.search(pair.english):
            kept.append(replace(pair, text=printable(pair.text), english=printable(pair.english)))
        else:
            dropped["aligned sentence with one side missing"] += 1
    return kept


def split_sentences(text: str) -> list[str]:
    """Loses nothing but white space. A dot never ends a sentence: names are full of them."""
    sentences = [
        sentence
        for line in text.splitlines()
        for sentence in map(str.strip, _SENTENCE.findall(line))
        if sentence
    ]
    if max(map(len, sentences), default=0) <= MAX_SENTENCE_CHARS:
        return sentences
    return [piece for sentence in sentences for piece in map(str.strip, _clauses(sentence)) if piece]


def printable(text: str) -> str:
    """Without control characters, invisible marks and lone surrogates, which databases refuse."""
    return text if text.isprintable() else _UNPRINTABLE.sub("", text)


def _clauses(sentence: str) -> Iterator[str]:
    start = 0
    while len(sentence) - start > MAX_SENTENCE_CHARS:
        end = start + _best_cut(sentence[start : start + MAX_SENTENCE_CHARS + 160])
        yield sentence[start:end]
        start = end
    yield sentence[start:]


def _best_cut(window: str) -> int:
    """`window` runs on past the limit, so that a bracket which spans the limit is seen whole."""
    if not _LATIN_WORD.search(window):  # No pair can be parted here, and the piece will be dropped.
        return MAX_SENTENCE_CHARS
    for pattern in _CUTS:
        ends = [mark.end() for mark in re.finditer(pattern, window) if mark.lastgroup]
        if usable := [end for end in ends if MAX_SENTENCE_CHARS // 5 <= end <= MAX_SENTENCE_CHARS]:
            return usable[-1]
    return MAX_SENTENCE_CHARS


def is_chinese(page: str) -> bool:
    """Asked loosely. Chinese pages quote Japanese and Korean names, and a short text may be mostly Latin."""
    if len(page) <= 900:
        return _is_chinese(page, is_short=True)
    return _is_chinese(
        "".join(page[at : at + 90] for at in range(0, len(page), len(page) // 10)), is_short=False
    )


@lru_cache(maxsize=2048)  # A page is asked about for its sentences, and later for its text.
def _is_chinese(sample: str, *, is_short: bool) -> bool:
    has_others = KANA_OR_HANGUL_SYLLABLE.search(sample)
    if not has_others and (is_short or _LONG_HAN_RUN.search(sample)):
        return True
    han = sum(map(len, _HAN_RUN.findall(sample)))
    if has_others:
        foreign = len(_GRAMMAR_OF_OTHERS.findall(_ASIDE.sub("", sample)))
        if foreign > 3 * len(_GRAMMAR_OF_CHINESE.findall(sample)) and foreign * 8 > han:
            return False
    return is_short or han * 100 >= len(sample)


def _is_plainly_chinese(sentence: str) -> bool:
    if KANA_OR_HANGUL_SYLLABLE.search(_ASIDE.sub("", sentence)):
        return False
    han = len(HAN_CHARACTER.findall(sentence))
    return han >= max(5, len(_LATIN_WORD.findall(sentence))) and bool(_GRAMMAR_OF_CHINESE.search(sentence))
