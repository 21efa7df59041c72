"""What rounds and labels do outside the news: python -m benchmarks.domains DATA

No sentence is scored by a validator that has seen it.
"""

import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.learning import print_table, read_corpus
from benchmarks.support.first_release import first_release_file
from benchmarks.support.folds import FOLDS, folds_of
from benchmarks.support.learning_scores import difference, f_of, tally
from benchmarks.support.learning_trials import Refitter, Trial, worth_scoring
from yinyi_pipeline.finder import PairFinder, finder_for
from yinyi_pipeline.learn.answers import Answer
from yinyi_pipeline.learn.gold import Labelled, measure, read_gold
from yinyi_pipeline.learn.selection import lot
from yinyi_pipeline.learn.strategies import FAMILIES, find_strategy
from yinyi_pipeline.models.model import Model, default_model
from yinyi_pipeline.parallel.kinds import kinds_of
from yinyi_pipeline.records import Sentence
from yinyi_pipeline.sections import Section

ROUNDS = 3
UNSUPERVISED = ("confident", "frequent-confident")
QUESTIONS = 100


def after_rounds(trial: Trial, strategy: str) -> Model:
    model = trial.base
    for _ in range(ROUNDS):
        attempt = trial.attempt(find_strategy(strategy), model, [])
        if attempt.outcome != "published":
            break
        model = attempt.model
    return model


def report_rounds(refit: Refitter, news: list[Labelled], gold: list[Labelled], text: list[Sentence]) -> None:
    """Each fold runs its own rounds. The first release's sounds stand for a model that is new to a domain."""
    first_sounds = Section.from_bytes(
        first_release_file("pipeline/yinyi_pipeline/data/models/zh/recognizer.npz")
    )
    rows, found = [], defaultdict(list)
    for fold in range(FOLDS):
        seen = [
            row for part in (news, gold) for row, own in zip(part, folds_of(part), strict=True) if own != fold
        ]
        held = [gold[number] for number in np.flatnonzero(folds_of(gold) == fold)]
        rows += held
        default = refit.on(seen)
        starts = {"the default": default, "with 0.1's sounds": default.with_sections(recognizer=first_sounds)}
        for start, base in starts.items():
            trial = Trial(base, text)
            models = {"none": base} | {strategy: after_rounds(trial, strategy) for strategy in UNSUPERVISED}
            for rounds, model in models.items():
                found[start, rounds] += PairFinder(model).find([row.sentence for row in held])
    qualities = {arm: measure(rows, pairs) for arm, pairs in found.items()}
    print_table(
        ["model", "rounds", "P", "R", "F"],
        [[*arm, q.precision, q.recall, q.f] for arm, q in qualities.items()],
    )


def imported(rows: list[Labelled]) -> list[Answer]:
    pairs = sorted({pair for row in rows for pair in row.pairs})
    kinds = kinds_of(finder_for(default_model()).extractor.recognizer, pairs)
    return [
        Answer(*pair, True, translation=kind == "translation", romanized=kind == "romanization")
        for pair, kind in zip(pairs, kinds, strict=True)
    ]


def report_labels(trial: Trial, learnt: Model, test: list[Labelled]) -> None:
    start, glossary, table = tally(learnt, test), imported(list(trial.oracle)), []
    for family in FAMILIES:
        strategy, model = find_strategy(family), learnt
        first = trial.ask(strategy, model, [], set(), family) if strategy.asks else glossary[::2]
        for answers in (first, list(dict.fromkeys([*first, *glossary]))):
            attempt = trial.attempt(strategy, model, answers)
            model = attempt.model if attempt.outcome == "published" else model
            scores = tally(model, test)
            table.append([family, len(answers), attempt.outcome, f_of(scores), difference(scores, start)])
    print(f"test: {len(test)} sentences, {sum(len(row.pairs) for row in test)} pairs, F {f_of(start):.4f}")
    print_table(["family", "labels", "outcome", "F", "against no labels"], table)


def main(data: Path) -> None:
    news, gold = (read_gold(data / "gold" / f"{name}.jsonl") for name in ("sentences", "domains"))
    refit = Refitter([*news, *gold])
    base = refit.on(news)
    oracle = [row for row in gold if lot("oracle", row.sentence.text) < 0.5]
    labelled, shown = {pair for row in oracle for pair in row.pairs}, {row.sentence for row in oracle}
    test = [row for row in gold if row.sentence not in shown and labelled.isdisjoint(row.pairs)]
    text = worth_scoring(read_corpus(data / "corpus" / "domains.jsonl.gz"), [base])
    trial = Trial(base, [sentence for sentence in text if sentence not in shown], oracle=oracle)
    print(f"model {default_model().signature}\n")
    report_rounds(refit, news, gold, text)
    report_labels(replace(trial, questions_a_round=QUESTIONS), after_rounds(trial, "unsupervised"), test)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
