"""Recognition followed by validation (Kuo 2007, section 3.1), a batch of sentences at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates, find_candidates
from yinyi_pipeline.extract.decisions import Verdicts, decide
from yinyi_pipeline.extract.features import Features, describe
from yinyi_pipeline.extract.layout import Layout
from yinyi_pipeline.extract.recognition import Recognition, name_odds, recognize
from yinyi_pipeline.extract.rivalry import rivalry
from yinyi_pipeline.models.channel import Smoothing
from yinyi_pipeline.models.model import Model
from yinyi_pipeline.models.recognizer import recognizer_of
from yinyi_pipeline.models.validator import Validator, probability
from yinyi_pipeline.phonetics.symbols import Floats, Ints
from yinyi_pipeline.records import THRESHOLD, Pair, Sentence

# Characters in one batch: enough to hide numpy's overhead, few enough to stay in the processor's cache.
_BATCH_CHARACTERS = 60_000
# A channel believes a pair by half at these log odds, and by 73% one scale higher.
_EVEN_ODDS, _ODDS_SCALE = 3.0, 1.5
# The log odds, of names against ordinary text, from which a character is typical of foreign names.
_FOREIGN_CHARACTER = 0.5
# The search takes a share of each character's log odds, within bounds, so that one odd character
# does not end it.
_SEARCH_SHARE, _SEARCH_LEAST, _SEARCH_MOST = 0.6, -2.0, 1.5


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
        disagreement = np.abs(_belief(heard.by_letters) - _belief(heard.by_phonemes))
        # 巴黎 happens to spell Bali too, but a name that reads as foreign is no romanisation.
        known_word = heard.known_pair & ~self.features["phrase"].astype(bool)
        foreign = known_word | (heard.weakest_character > _FOREIGN_CHARACTER)
        romanized = self.candidates.romanized & ~foreign
        verdicts = Verdicts(confidence, np.where(romanized, 0, disagreement), romanized)
        return decide(self.sentences, self.layout, self.candidates, verdicts, floor)


def _belief(channel_odds: Floats) -> Floats:
    """A rough probability of a pair by one channel alone, to tell how far two channels disagree."""
    return probability((channel_odds - _EVEN_ODDS) / _ODDS_SCALE)


def validator_section(parallel: bool) -> str:
    """Aligned sentences have no brackets or gaps to go by, so they have weights of their own."""
    return "parallel_validator" if parallel else "validator"


def _batches(sentences: Sequence[Sentence]) -> Iterator[list[int]]:
    """The numbers of the sentences in each batch. Aligned sentences never share one with the others."""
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
        self.recognizer = recognizer_of(model, smoothing)
        self._name_odds = name_odds(self.recognizer)
        self._search_odds = np.exp(np.clip(_SEARCH_SHARE * self._name_odds, _SEARCH_LEAST, _SEARCH_MOST))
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
