"""The rounds of `yinyi learn` in memory, with gold sentences in the reviewer's place."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from yinyi_pipeline.defaults.validators import Lessons
from yinyi_pipeline.extract.extractor import Extractor
from yinyi_pipeline.finder import PairFinder
from yinyi_pipeline.learn.answers import Answer
from yinyi_pipeline.learn.gold import Key, Labelled, judge, pair_key
from yinyi_pipeline.learn.rounds import Attempt, attempt_round, re_estimate, taking_of
from yinyi_pipeline.learn.selection import Attested, choose_questions, lot, take_pairs
from yinyi_pipeline.learn.strategies import STRATEGIES, Strategy
from yinyi_pipeline.models.model import Model, default_model
from yinyi_pipeline.records import CANDIDATE_FLOOR, Pair, Sentence
from yinyi_pipeline.text.script import LATIN, fold_chinese

# With the start, as many points as the paper's figures have.
ROUNDS = 5
# Impact needs a lexicon's uses, and has a benchmark of its own.
COMPARED = {name: strategy for name, strategy in STRATEGIES.items() if "impact" not in strategy.asks}
_JUDGED_ON = 2000
_WORD = re.compile(f"[{LATIN}]{{2,}}")


class Refitter:
    """The default model, with its validator fitted as the shipped one is, but on some gold sentences only."""

    def __init__(self, gold: Sequence[Labelled]) -> None:
        self._gold, self._lessons = gold, Lessons(default_model(), gold)

    def on(self, rows: Sequence[Labelled]) -> Model:
        seen = set(rows)
        validator = self._lessons.fit([number for number, row in enumerate(self._gold) if row not in seen])
        return default_model().with_sections(validator=validator.to_section())


def worth_scoring(sentences: Sequence[Sentence], models: Sequence[Model]) -> list[Sentence]:
    """Nine sentences in ten have no candidate that any of the models gives even a fifth of the floor."""
    found = [Extractor(model).extract(sentences, CANDIDATE_FLOOR / 5) for model in models]
    return [sentence for sentence, *pairs in zip(sentences, *found, strict=True) if any(pairs)]


def _folded(source: str, target: str) -> Key:
    return pair_key(source, fold_chinese(target))


@dataclass
class Trial:
    """One lexicon: its unlabelled text, its seed pairs, and the sentences that its reviewer knows."""

    base: Model
    text: Sequence[Sentence]
    seeds: Sequence[Answer] = ()
    oracle: Sequence[Labelled] = ()
    questions_a_round: int = 0
    name: str = ""
    _harvests: dict[str, dict[Attested, tuple[Pair, Labelled] | None]] = field(default_factory=dict)

    def harvest(self, model: Model) -> dict[Attested, tuple[Pair, Labelled] | None]:
        """Each spelling, and where the oracle would be shown it."""
        if model.signature not in self._harvests:
            rows = [*self.oracle, *[None] * len(self.text)]
            sentences = [*(row.sentence for row in self.oracle), *self.text]
            findings = defaultdict(list)
            for row, pairs in zip(rows, PairFinder(model).find(sentences, CANDIDATE_FLOOR), strict=True):
                for pair in pairs:
                    if pair.kind != "translation":
                        findings[pair.source, pair.target].append((pair, row))
            self._harvests[model.signature] = {
                Attested(
                    *spelling,
                    len(found),
                    max(pair.confidence for pair, _ in found),
                    max(pair.disagreement for pair, _ in found),
                    any(pair.kind == "romanization" for pair, _ in found),
                ): max(((p, row) for p, row in found if row), key=lambda f: f[0].confidence, default=None)
                for spelling, found in findings.items()
            }
        return self._harvests[model.signature]

    def ask(
        self, strategy: Strategy, model: Model, answers: Sequence[Answer], asked: set[Key], seed: str
    ) -> list[Answer]:
        """The oracle's answers to a round's questions, which are added to `asked`."""
        shown, given = self.harvest(model), []
        known = asked | {_folded(answer.source, answer.target) for answer in answers}
        askable = [pair for pair, place in shown.items() if place and _folded(*pair[:2]) not in known]
        for pair, _ in choose_questions(strategy.asks, askable, self.questions_a_round, seed):
            asked.add(_folded(*pair[:2]))
            given += review(*shown[pair])
        return given

    def attempt(self, strategy: Strategy, model: Model, answers: Sequence[Answer]) -> Attempt:
        taking = strategy.taking_after(taking_of(model))
        taken = take_pairs(taking, self.harvest(model), self.name) if taking else []
        sample = sorted(self.text, key=lambda sentence: lot(sentence.text))[:_JUDGED_ON]
        return attempt_round(self.base, model, taken, answers, sample=sample, taking=taking)

    def run(self, strategy: Strategy, model: Model) -> tuple[list[Model], int]:
        """The model in force at the start and after each round, and the number of questions asked."""
        models, answers = [model], list(self.seeds)
        asked: set[Key] = set()
        stopped = False
        for number in range(ROUNDS):
            if not stopped:
                answers += self.ask(strategy, model, answers, asked, f"{self.name} {number}")
                attempt = self.attempt(strategy, model, answers)
                model = attempt.model if attempt.outcome == "published" else model
                # New answers are a reason for another round, whatever came of this one.
                stopped = attempt.outcome != "published" and not strategy.asks
            models.append(model)
        return models, len(asked)

    def narrowed(self) -> "Trial":
        """For strategies that take nothing: other text only adds to the counts of the oracle's words."""
        words = {word for row in self.oracle for word in _WORD.findall(row.sentence.text)}
        text = [sentence for sentence in self.text if not words.isdisjoint(_WORD.findall(sentence.text))]
        return replace(self, text=text, _harvests={})

    def supervised(self, model: Model) -> Model:
        """From every true pair of the oracle's and every wrong one that `model` finds, none held out."""
        found = Extractor(model).extract([row.sentence for row in self.oracle], CANDIDATE_FLOOR)
        answers = list(self.seeds)
        for row, pairs in zip(self.oracle, found, strict=True):
            answers += [Answer(*key, True, row.sentence) for key in sorted(row.pairs)]
            answers += [Answer(*key, False, row.sentence) for key in sorted(judge(row, pairs)[1])]
        return re_estimate(self.base, [], answers)


def review(pair: Pair, row: Labelled) -> list[Answer]:
    """What a person does on the page: accept, reject, fix the boundary, or skip an optional pair."""
    hit, wrong = judge(row, [pair])
    if not wrong:
        return [Answer(pair.source, pair.target, True, row.sentence)] if hit else []
    source, target = pair_key(pair.source, pair.target)
    fixes = [key for key in sorted(row.pairs) if source in key[0] and set(target) & set(key[1])]
    return [
        Answer(pair.source, pair.target, False, row.sentence),
        *(Answer(*key, True, row.sentence) for key in fixes[:1]),
    ]
