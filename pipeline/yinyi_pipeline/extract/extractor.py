"""Recognition followed by validation (Kuo 2007, section 3.1), a batch of sentences at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates, find_candidates
from yinyi_pipeline.extract.decisions import decide
from yinyi_pipeline.extract.features import Features, describe
from yinyi_pipeline.extract.layout import Layout
from yinyi_pipeline.extract.recognition import Recognition, name_odds, recognize
from yinyi_pipeline.extract.rivalry import rivalry
from yinyi_pipeline.models.channel import Smoothing
from yinyi_pipeline.models.model import Model
from yinyi_pipeline.models.recognizer import Recognizer
from yinyi_pipeline.models.validator import Validator, probability
from yinyi_pipeline.phonetics.symbols import Floats, Ints
from yinyi_pipeline.records import THRESHOLD, Pair, Sentence

# Characters in one batch: enough to hide numpy's overhead, few enough to stay in the processor's cache.
_BATCH_CHARACTERS = 60_000


@dataclass(frozen=True)
class Analysis:
    """Everything about a batch that does not depend on the validator. It has at least one candidate."""

    # Where each of its sentences stood in the input.
    numbers: list[int]
    sentences: list[Sentence]
    layout: Layout
    candidates: Candidates
    recognition: Recognition
    features: Features

    @property
    def owners(self) -> Ints:
        """Where each candidate's sentence stood in the input."""
        words = self.layout.units.first[self.candidates.unit]
        return np.array(self.numbers)[self.layout.word_sentence[words]]

    def log_odds(self, validator: Validator) -> Floats:
        alone = validator.alone.log_odds(self.features)
        return validator.together.log_odds(self.features | rivalry(self.layout, self.candidates, alone))

    def pairs(self, confidence: Floats, floor: float) -> list[list[Pair]]:
        heard = self.recognition
        apart = np.abs(probability((heard.by_letters - 3) / 1.5) - probability((heard.by_phonemes - 3) / 1.5))
        # 巴黎 happens to spell Bali too, but a name that reads as foreign is no romanisation.
        foreign = (heard.known_pair & ~self.features["phrase"].astype(bool)) | (heard.weakest_character > 0.5)
        romanized = self.candidates.romanized & ~foreign
        verdicts = (confidence, np.where(romanized, 0, apart), romanized.astype(np.float64))
        return decide(self.sentences, self.layout, self.candidates, verdicts, floor)


def validator_section(parallel: bool) -> str:
    """Aligned sentences have no brackets or gaps to go by, so they have weights of their own."""
    return "parallel_validator" if parallel else "validator"


def _batches(sentences: Sequence[Sentence]) -> Iterator[list[int]]:
    for parallel in (False, True):
        batch, size = [], 0
        for number, sentence in enumerate(sentences):
            if (sentence.via == "parallel") == parallel:
                batch.append(number)
                size += len(sentence.text) + len(sentence.english)
                if size > _BATCH_CHARACTERS:
                    yield batch
                    batch, size = [], 0
        if batch:
            yield batch


class Extractor:
    def __init__(self, model: Model, smoothing: Smoothing | None = None) -> None:
        self.model = model
        self.recognizer = Recognizer.from_section(model.section("recognizer"), smoothing)
        self._name_odds = name_odds(self.recognizer)
        # Softened for the search, so that one unusual character does not end it.
        self._search_odds = np.exp(np.clip(0.6 * self._name_odds, -2.0, 1.5))
        self._validators: dict[bool, Validator] = {}

    def validator(self, parallel: bool = False) -> Validator:
        if parallel not in self._validators:
            self._validators[parallel] = Validator.from_section(
                self.model.section(validator_section(parallel))
            )
        return self._validators[parallel]

    def analyse(self, sentences: Sequence[Sentence]) -> Iterator[Analysis]:
        for numbers in _batches(sentences):
            batch = [sentences[number] for number in numbers]
            layout = Layout(batch)
            if len(layout.units.first):
                found = find_candidates(layout, self.recognizer.letters, self._search_odds)
                if len(found.unit):
                    heard = recognize(layout, found, self.recognizer, self._name_odds)
                    yield Analysis(numbers, batch, layout, found, heard, describe(layout, found, heard))

    def extract(self, sentences: Sequence[Sentence], floor: float = THRESHOLD) -> list[list[Pair]]:
        """The pairs of each sentence whose confidence is `floor` or more."""
        pairs: list[list[Pair]] = [[] for _ in sentences]
        for analysis in self.analyse(sentences):
            confidence = probability(analysis.log_odds(self.validator(analysis.layout.parallel)))
            for number, found in zip(analysis.numbers, analysis.pairs(confidence, floor), strict=True):
                pairs[number] = found
        return pairs
