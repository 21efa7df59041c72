"""Pairs from documents, with nothing stored."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from yinyi_crawler.anchors import link_sentences
from yinyi_pipeline.errors import InputError
from yinyi_pipeline.records import Document, Pair, Sentence
from yinyi_pipeline.text.sentences import qualified_sentences

if TYPE_CHECKING:
    from yinyi_pipeline.extract.extractor import Extractor
    from yinyi_pipeline.models.model import Model
    from yinyi_pipeline.parallel.aligner import Aligner

_SENTENCES_AT_ONCE = 500
# One at most: a process loads a model once, and drops it when it moves to the next.
_loaded: dict[str, "Extractor"] = {}


class Found(NamedTuple):
    id: str
    sentence: Sentence
    pair: Pair


def loaded_extractor(signature: str) -> "Extractor | None":
    return _loaded.get(signature)


def extractor_for(model: "Model") -> "Extractor":
    if model.language != "zh":
        raise InputError(f"this model is for {model.language}; finding pairs in text needs one for zh")
    if (extractor := _loaded.get(model.signature)) is None:
        from yinyi_pipeline.extract.extractor import Extractor

        _loaded.clear()
        extractor = _loaded[model.signature] = Extractor(model)
    return extractor


def sentences_of(document: Document, dropped: Counter[str]) -> list[Sentence]:
    return [*qualified_sentences(document, dropped), *link_sentences(document)]


def find_pairs(documents: Iterable[Document], model: "Model") -> Iterator[Found]:
    def aligner() -> "Aligner":
        from yinyi_pipeline.parallel.aligner import Aligner

        return Aligner(extractor_for(model))

    return pairs_in(documents, aligner)


def pairs_in(documents: Iterable[Document], aligner: Callable[[], "Aligner"]) -> Iterator[Found]:
    """In the order of the text, a few hundred sentences at a time. With no sentence, no model is loaded."""
    sentences = ((d.id, sentence) for d in documents for sentence in sentences_of(d, Counter()))
    while chunk := list(islice(sentences, _SENTENCES_AT_ONCE)):
        results = aligner().align([sentence for _, sentence in chunk])
        for (document_id, sentence), pairs in zip(chunk, results, strict=True):
            yield from (Found(document_id, sentence, pair) for pair in pairs)
