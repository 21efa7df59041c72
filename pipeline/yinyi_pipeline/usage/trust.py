"""Whether a page that writes a word can be taken to mean the name that it is glossed with."""

from collections.abc import Sequence
from typing import NamedTuple

from yinyi_pipeline.hashing import span_keys
from yinyi_pipeline.languages.chinese import CHINESE
from yinyi_pipeline.languages.record import LanguageRecord, Syllabary
from yinyi_pipeline.models.recognizer import default_recognizer
from yinyi_pipeline.models.words import NO_WORD, dictionary, word_tags
from yinyi_pipeline.phonetics.symbols import encode_chinese, encode_latin
from yinyi_pipeline.text.matching import words_of
from yinyi_pipeline.usage.everyday import everyday_words
from yinyi_pipeline.whole_names.vocabulary import translations_of, vocabulary

# One gloss that is less sure than this is no ground for counting hundreds of pages.
_SURE = 0.7


class Glossed(NamedTuple):
    source: str
    word: str
    kind: str
    sentences: int
    confidence: float


class Trust(NamedTuple):
    # The model's lists or the dictionary give this word for this name.
    listed: bool
    # Only a page that has the name in Latin letters too is a use.
    needs_latin: bool


def trust_in(glossed: Sequence[Glossed], record: LanguageRecord = CHINESE) -> list[Trust]:
    if record.syllabary:
        return [_trust_by_shape(each, record.syllabary) for each in glossed]
    if not glossed:
        return []
    names = span_keys(*encode_latin([each.source for each in glossed]))
    words = span_keys(*encode_chinese([each.word for each in glossed]))
    by_sound = default_recognizer().known_pairs.holds(names + words).tolist()
    are_words = (word_tags(dictionary(), words) != NO_WORD).tolist()
    listed = [heard or _dictionary_gives(each) for heard, each in zip(by_sound, glossed, strict=True)]
    return list(map(_trust, glossed, listed, are_words))


def _trust_by_shape(glossed: Glossed, syllabary: Syllabary) -> Trust:
    may_be_slip = glossed.sentences == 1 and glossed.confidence < _SURE
    return Trust(listed=False, needs_latin=may_be_slip or not syllabary.is_distinctive(glossed.word))


def _dictionary_gives(glossed: Glossed) -> bool:
    name = "".join(words_of(glossed.source))
    return glossed.word in vocabulary().names.get(name, "").split() or glossed.word in translations_of(name)


def _trust(glossed: Glossed, listed: bool, is_word: bool) -> Trust:
    # A term such as inflation=通膨 is an everyday word on both sides, so each use is a use of the term.
    is_everyday = len(glossed.word) == 1 or (
        glossed.word in everyday_words() and not glossed.source.islower()
    )
    # One slip, such as Brexit=欧盟, must not get every page that has a common word.
    is_alone = glossed.sentences == 1 and glossed.confidence < 1 and glossed.kind != "romanization"
    may_be_slip = is_alone and not listed and (is_word or glossed.confidence < _SURE)
    return Trust(listed, is_everyday or may_be_slip)
