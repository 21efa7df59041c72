"""Names that come with their sentence, so that none has to be found."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from yinyi_pipeline.records import Pair, Sentence, Span
from yinyi_pipeline.text.limits import MAX_ALIGNED_CHARS, MAX_NAME_CHARS
from yinyi_pipeline.text.matching import WORD, flatten, name_pattern

# Being told that a word is a name multiplies the odds of its best rendering by this.
_TRUST = 50.0
# The least confidence that can still matter after that.
LEAST_CONFIDENCE = 0.001


def places(sentence: Sentence) -> dict[str, list[Span]]:
    """Where each given name stands in the English."""
    english = flatten(sentence.english)
    return {
        name: [found.span() for found in name_pattern(name).finditer(english)]
        for name in sentence.names or ()
    }


def covers(spans: Sequence[Span], pair: Pair) -> bool:
    # The last dot of U.S. lies outside the name's words.
    start, end = pair.source_span[0], pair.source_span[1] - pair.source.endswith(".")
    return any(begin <= start and end <= stop for begin, stop in spans)


def only_names(sentence: Sentence) -> Sentence:
    """With the given names capitalised, and commas for all other words, so that each offset still holds."""
    if sentence.names is None:
        return sentence
    spans = [span for listed in places(sentence).values() for span in listed]
    letters = list(sentence.english)
    for word in WORD.finditer(flatten(sentence.english)):
        start, end = word.span()
        if not any(begin <= start < stop for begin, stop in spans):
            letters[start:end] = "," * (end - start)
        elif letters[start - 1] not in "'’" or any(start == begin for begin, _ in spans):
            letters[start] = letters[start].upper()[0]
    return replace(sentence, english="".join(letters))


def _likeliest(pairs: Sequence[Pair]) -> list[Pair]:
    """The best pair of a name, and those of its other words that touch it in the Chinese."""
    best = max(pairs, key=lambda pair: pair.confidence)
    start, end = best.target_span
    return [pair for pair in pairs if pair.target_span[0] <= end + 1 and start - 1 <= pair.target_span[1]]


def trusted(sentence: Sentence, pairs: Sequence[Pair]) -> list[Pair]:
    """The pairs of `only_names(sentence)` as they were written, with the best for each name made likelier."""
    by_name = ([pair for pair in pairs if covers(spans, pair)] for spans in places(sentence).values())
    best = [pair for found in by_name if found for pair in _likeliest(found)]
    masked, restored = only_names(sentence).english, []
    for pair in pairs:
        odds = pair.confidence * (_TRUST if pair in best else 1)
        at = masked.find(pair.full_source, max(0, pair.source_span[1] - len(pair.full_source)))
        restored.append(
            replace(
                pair,
                source=sentence.english[slice(*pair.source_span)],
                full_source=sentence.english[at : at + len(pair.full_source)],
                confidence=round(odds / (odds + 1 - pair.confidence), 4),
            )
        )
    return restored


def faults(sentence: Sentence) -> Iterator[tuple[str, str]]:
    """The reason and the detail for each part of an aligned sentence that cannot be searched."""
    if max(len(sentence.text), len(sentence.english)) > MAX_ALIGNED_CHARS:
        yield "aligned sentence too long", f"over {MAX_ALIGNED_CHARS} characters"
    else:
        missing = (name for name, spans in places(sentence).items() if not spans)
        yield from (("given name is not in the English", name[:MAX_NAME_CHARS]) for name in missing)
