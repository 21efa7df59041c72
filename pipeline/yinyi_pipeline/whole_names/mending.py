"""Mends the phonetic finder's cuts by the whole name around them.

賴恩 is only a piece of 范德賴恩, and 彭定 of 彭定康. A piece grows to the whole if that is by sound too,
and is dropped if not. 哈佛 is no piece of 哈佛大学, since the rest is a word of its own.
"""

from collections.abc import Sequence
from dataclasses import replace

from yinyi_pipeline.models.recognizer import Recognizer
from yinyi_pipeline.models.sound import sound_odds
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import THRESHOLD, Pair, Span
from yinyi_pipeline.text.matching import flatten
from yinyi_pipeline.text.script import HAN_CHARACTER, LATIN
from yinyi_pipeline.whole_names.cuts import WholeName, is_inside, overlaps
from yinyi_pipeline.whole_names.links import By
from yinyi_pipeline.whole_names.vocabulary import holds_title, surnames, vocabulary, word_classes

_WORD = deferred(f"[{LATIN}][{LATIN}'’]+")
# The most characters that a cut can have lost on one side: 范德 before 賴恩.
_MOST_LOST = 2
# These join two names, or say which generation or part is meant, as in 小布什 and 东帝汶.
_NOT_OF_A_NAME = frozenset("的之和与及暨或诉小老东西南北上下新原王")
# A grown pair is by sound from these log odds a character, unless it sounds this much worse than its piece.
_BY_SOUND, _WORSE = 1.0, 1.5
# Only a pair of this confidence or less is doubted for what follows it, or for a name's edge.
_SURE = 0.97


def is_chinese_name(text: str, whole: WholeName) -> bool:
    """A person's surname and two more characters. 彭定康 is one word, however sure 彭定 is."""
    start, end = whole.target
    return whole.name.looks.personal and end - start == 3 and flatten(text[start]) in surnames()


def _unexplained(text: str, whole: WholeName, at: int, step: int) -> str:
    """The characters of the name from `at`, in one direction, that no Latin word accounts for. Flattened."""
    offset = whole.frame.chinese.span[0]
    links = [link for link in whole.links if link.by >= By.MEANING]
    linked = {offset + place for link in links for place in range(link.start, link.end)}
    characters = []
    while whole.target[0] <= at < whole.target[1] and at not in linked and HAN_CHARACTER.match(text, at):
        characters.append(text[at])
        at += step
    return flatten("".join(characters[::step]))


def _is_lost(rest: str, *, follows: bool) -> bool:
    """Whether characters beside a pair are more of the same name, and no word or classifier."""
    if not 0 < len(rest) <= _MOST_LOST or not _NOT_OF_A_NAME.isdisjoint(rest):
        return False
    if follows and rest[-1] in word_classes()["classifier"]:
        return False
    return len(rest) == 1 or rest not in vocabulary().initials


def _undivided(text: str, pair: Pair, whole: WholeName) -> Span:
    """The pair's target with the characters that its cut has lost."""
    start, end = pair.target_span
    looks, offset = whole.name.looks, whole.frame.chinese.span[0]
    if looks.personal:
        # The dictionary has 冯德莱恩 under each of its Latin words. That entry explains nothing beside 莱恩.
        own = (start - offset, end - offset)
        links = [link for link in whole.links if not overlaps((link.start, link.end), own)]
        whole = replace(whole, links=links)
    if looks.has_head or looks.company or any(link.by == By.MEANING for link in whole.links):
        return start, end
    # 班公湖 is shaped like 彭定康, but a sure pair and a classifier explain it.
    is_place = (
        pair.confidence > _SURE and flatten(text[end : whole.target[1]]) in word_classes()["classifier"]
    )
    if is_chinese_name(text, whole) and not is_place:
        return whole.target
    before, after = _unexplained(text, whole, start - 1, -1), _unexplained(text, whole, end, 1)
    if _is_lost(before, follows=False) and not looks.one_word:
        start -= len(before)
    if _is_lost(after, follows=True) and pair.confidence <= _SURE:
        end += len(after)
    return start, end


def _regrown(text: str, pair: Pair, whole: WholeName, target: Span, recognizer: Recognizer) -> Pair | None:
    """The pair with this target, and the Latin words around its own that sound most like it."""
    words = list(_WORD.finditer(text, *whole.frame.source))
    # A pair that loses characters on the left may lose words there too.
    latest = pair.source_span[1] if target[0] > pair.target_span[0] else pair.source_span[0]
    starts = [word.start() for word in words if word.start() <= latest]
    ends = [word.end() for word in words if word.end() >= pair.source_span[1]]
    sources = [(start, end) for start in starts for end in ends if start < end] or [pair.source_span]
    chinese = text[slice(*target)]
    tried = [(text[slice(*source)], chinese) for source in sources]
    as_found, *odds = sound_odds(recognizer, [(pair.source, pair.target), *tried]).tolist()
    best, source = max(zip(odds, sources, strict=True))
    if best < max(_BY_SOUND * len(chinese), as_found - _WORSE):
        return None
    return Pair(text[slice(*source)], chinese, pair.confidence, pair.kind, source, target)


def _only_echoes(text: str, pair: Pair, whole: WholeName) -> bool:
    """Yoon Suk Yeol sounds like 尹錫悅 in Mandarin, but a word for each character is its own reading."""
    is_doubtful = pair.kind == "transliteration" and pair.confidence <= _SURE
    word_for_each = len(_WORD.findall(pair.source)) == len(pair.target)
    return is_doubtful and word_for_each and pair.target_span == whole.target and is_chinese_name(text, whole)


def mended(text: str, by_sound: Sequence[Pair], whole: WholeName, recognizer: Recognizer) -> list[Pair]:
    """The sentence's pairs by sound, with those inside this name cut as it says."""
    kept: list[Pair] = []
    broken: set[str] = set()
    for pair in by_sound:
        if not (is_inside(pair.source_span, whole.frame.source) and overlaps(pair.target_span, whole.target)):
            kept.append(pair)
            continue
        if is_inside(pair.target_span, whole.target):
            target = _undivided(text, pair, whole)
        else:  # It runs over the name's edge, as 由主席范德賴恩 does.
            inside = max(pair.target_span[0], whole.target[0]), min(pair.target_span[1], whole.target[1])
            is_title = holds_title(text[pair.target_span[0] : inside[0]])
            target = (
                inside if is_title or pair.confidence < min(whole.confidence, _SURE) else pair.target_span
            )
        if _only_echoes(text, pair, whole):
            continue
        if target == pair.target_span:
            kept.append(pair)
            continue
        broken.add(pair.full_target)
        # 尹錫悅 is Yoon Suk Yeol by its Korean readings, however much it sounds like it in Mandarin.
        is_read = any(link.by == By.READING for link in whole.links) and is_chinese_name(text, whole)
        may_grow = pair.confidence >= THRESHOLD and not is_read
        regrown = _regrown(text, pair, whole, target, recognizer) if may_grow else None
        if regrown and not any(overlaps(other.target_span, target) for other in kept):
            kept.append(regrown)
    return [replace(p, full_source="", full_target="") if p.full_target in broken else p for p in kept]
