"""The extraction unit: stored sentences in, stored pairs out."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from yinyi_lexicon import models, scores
from yinyi_lexicon.database import Database
from yinyi_pipeline.errors import InputError
from yinyi_pipeline.records import CANDIDATE_FLOOR, THRESHOLD

if TYPE_CHECKING:
    from yinyi_pipeline.extract.extractor import Extractor

    from yinyi_pipeline.models.model import Model
    from yinyi_workers.context import Context

# One at most: a process loads a model once, and drops it when it moves to the next.
_loaded: dict[str, "Extractor"] = {}


def extractor_for(model: "Model") -> "Extractor":
    if model.language != "zh":
        raise InputError(f"this model is for {model.language}; finding pairs in text needs one for zh")
    if (extractor := _loaded.get(model.signature)) is None:
        from yinyi_pipeline.extract.extractor import Extractor

        _loaded.clear()
        extractor = _loaded[model.signature] = Extractor(model)
    return extractor


def score(database: Database, selection: Mapping[str, Any]) -> tuple[int, int]:
    """Brings some sentences up to the current model, and gives how many it scored and the pairs it found."""
    signature = database.query(models.current_signature) or database.transact(models.ensure_model)
    sentences = database.query(lambda connection: scores.unscored(connection, selection, signature))
    if not sentences:
        return 0, 0
    extractor = _loaded.get(signature) or extractor_for(models.current_model(database))
    if signature in _loaded:
        found = dict(
            zip(sentences, extractor.extract(list(sentences.values()), CANDIDATE_FLOOR), strict=True)
        )
        if database.transact(lambda connection: scores.save_pairs(connection, found, signature)):
            return len(found), sum(pair.confidence >= THRESHOLD for pairs in found.values() for pair in pairs)
    # Another model was published meanwhile.
    return score(database, selection)


def extract(context: "Context", payload: dict[str, Any]) -> None:
    sentences, pairs = score(context.database, payload)
    context.done.update(sentences=sentences, pairs=pairs)
