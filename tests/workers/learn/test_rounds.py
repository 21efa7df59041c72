"""A round's logic, with no database."""

from statistics import mean

import pytest

from tests.support.teaching import confidences, house_style, people, split_held_out, story
from yinyi_pipeline.errors import InputError
from yinyi_pipeline.finder import PairFinder
from yinyi_pipeline.learn.answers import Answer, hold_out
from yinyi_pipeline.learn.cold_starts import attempt_start, rule_prior
from yinyi_pipeline.learn.comparison import Comparison, Difference, compare
from yinyi_pipeline.learn.em import Example, finest_units
from yinyi_pipeline.learn.equal_syllables import bracketed_surnames, equal_syllable_counts, syllables
from yinyi_pipeline.learn.rounds import attempt_round, base_signature, re_estimate
from yinyi_pipeline.learn.selection import Attested
from yinyi_pipeline.learn.strategies import find_strategy
from yinyi_pipeline.models.counts import Counts
from yinyi_pipeline.models.model import default_model
from yinyi_pipeline.models.recognizer import Recognizer
from yinyi_pipeline.models.sound import sound_odds
from yinyi_pipeline.phonetics.inventories import LETTERS, PHONEMES
from yinyi_pipeline.records import THRESHOLD, Sentence


@pytest.fixture(scope="module")
def rules():
    return rule_prior(default_model())


def taken(pairs):
    return [Attested(*pair, 2, 0.95, 0.0) for pair in pairs]


def counts_of(model):
    return Counts.from_section(model.section("recognizer"))


def odds(model, pairs):
    units = finest_units(Example(*pair) for pair in pairs)
    return sound_odds(Recognizer.from_section(model.section("recognizer")), [unit[:2] for unit in units])


def loose(pairs):
    return [f"据说{target}{source}已经到了。" for source, target in pairs]


def reviewed(pairs, accepted):
    return [Answer(*pair, accepted, Sentence(text)) for pair, text in zip(pairs, loose(pairs), strict=True)]


def test_taken_pairs_teach_both_channels_and_the_name_model_but_are_not_remembered(rules):
    counts = counts_of(re_estimate(rules, taken([("Obama", "奧巴馬"), ("OBAMA", "奥巴马")]), []))
    assert counts.letters["巴", "b|a"] == pytest.approx(1, abs=0.2)
    assert counts.phonemes["巴", "b|a"] == pytest.approx(1, abs=0.2)
    assert counts.bigrams["巴", "马"] == pytest.approx(1, abs=0.2)
    assert not counts.known


def test_a_house_style_is_learnt_for_names_that_were_not_taken():
    seen, unseen = house_style()[::2], house_style()[1::2]
    assert (odds(re_estimate(default_model(), taken(seen), []), unseen) > odds(default_model(), unseen)).all()


def test_the_same_pairs_again_add_nothing_and_converge(rules):
    first = attempt_round(rules, rules, taken(people(200)), [])
    again = attempt_round(rules, first.model, taken(people(200)), [])
    assert (first.outcome, again.outcome) == ("published", "converged")
    assert again.model.signature == first.model.signature
    assert base_signature(first.model) == base_signature(rules) == rules.signature
    one_more = attempt_round(rules, first.model, taken(people(201)), [])
    assert one_more.outcome == "converged"
    label = reviewed(split_held_out(house_style())[0][:1], False)
    assert attempt_round(rules, first.model, taken(people(200)), label).outcome != "converged"


def test_rejected_pairs_teach_about_pairs_like_them():
    rejected, alike = people(60), people(30, first=5)
    model = re_estimate(default_model(), [], reviewed(rejected, False))
    assert mean(confidences(default_model(), loose(alike), alike)) > THRESHOLD
    assert mean(confidences(model, loose(alike), alike)) < THRESHOLD


def test_a_rejected_pair_is_no_longer_a_known_one(rules):
    base = re_estimate(rules, [], [Answer("Obama", target, True) for target in ("奥巴马", "欧巴马")])
    assert list(counts_of(re_estimate(base, [], [Answer("OBAMA", "歐巴馬", False)])).known) == [
        ("obama", "奥巴马")
    ]


@pytest.mark.parametrize(
    ("on_labels", "on_text", "worse"),
    [
        ((100, 0, 1), (1000, 0, 0), False),
        ((100, 1, 8), (1000, 50, 0), True),
        ((0, 0, 0), (1000, 20, 30), False),
        ((0, 0, 0), (1000, 2, 40), True),
        ((0, 0, 0), (5000, 0, 20), False),
        ((100, 9, 1), (1000, 2, 40), False),
        ((100, 17, 0), (2000, 0, 1700), True),
    ],
)
def test_a_model_is_worse_only_beyond_noise(on_labels, on_text, worse):
    assert (
        Comparison(Difference(*on_labels), Difference(*on_text), Difference(0, 0, 0), 0.9, 0.9).is_worse
        == worse
    )


@pytest.mark.parametrize(("lost", "worse"), [(25, False), (60, True)])
def test_a_few_decoys_do_not_stop_a_model(lost, worse):
    judged = Comparison(Difference(20, 0, 0), Difference(2000, 5, 5), Difference(1500, 0, lost), 0.9, 0.9)
    assert judged.is_worse == worse


@pytest.mark.parametrize("shift", [-40, 40])
def test_with_no_labels_the_text_stops_a_model_that_finds_too_little_or_anything(shift):
    section = default_model().section("validator")
    bias = section.arrays["together_linear"]
    bias[-1] += shift
    sample = [Sentence(story(*pair)) for pair in people(200)]
    assert compare(default_model(), default_model().with_sections(validator=section), [], sample).is_worse
    assert not compare(default_model(), default_model(), [], sample).is_worse


@pytest.mark.parametrize("name", ["active", "mixed", "mixed-uncertain", "random"])
def test_a_strategy_that_asks_keeps_what_earlier_rounds_took(name):
    assert find_strategy(name).taking_after("confident") == "confident"


def test_accepting_a_pair_never_makes_a_round_forget_it(rules):
    _, held_out = split_held_out(people(60))
    answers = [Answer(*pair, True) for pair in held_out]
    with_labels, without = (attempt_round(rules, rules, taken(held_out), given) for given in (answers, []))
    assert counts_of(with_labels.model) == counts_of(without.model) != counts_of(rules)


def test_translations_and_romanisations_teach_no_sounds(rules):
    answers = [
        Answer("Center", "中心", True, translation=True),
        Answer("Kaohsiung", "高雄", True, romanized=True),
    ]
    assert counts_of(attempt_round(rules, rules, taken([("Center", "中心")]), answers).model) == Counts()


def test_rejections_teach_the_whole_name_finder():
    def gloss(letters):
        return Sentence(f"他访问了海洋研究中心（{letters}）。")

    def confidence(model):
        return max((pair.confidence for pair in PairFinder(model).find([gloss("QZW")], 1e-4)[0]), default=0)

    names = [f"K{one}{other}" for one in "BDFGH" for other in "JLMNP"]
    answers = [Answer(name, "海洋研究中心", False, gloss(name), translation=True) for name in names]
    model = re_estimate(default_model(), [], answers)
    assert confidence(model) < THRESHOLD < confidence(default_model())
    assert counts_of(model) == counts_of(default_model())


def test_labels_on_aligned_sentences_teach_their_own_validator():
    answer = Answer("Obama", "奥巴马", False, Sentence("奥巴马到访。", "Then Obama came.", "parallel"))
    before, after = default_model().packed, re_estimate(default_model(), [], [answer]).packed
    assert after["validator"] == before["validator"]
    assert after["parallel_validator"] != before["parallel_validator"]


def test_held_out_labels_are_not_learnt_and_can_stop_a_model(rules):
    taught, held_out = split_held_out(people(150))
    answers = reviewed(taught, False) + reviewed(held_out, True)
    attempt = attempt_round(default_model(), default_model(), [], answers)
    assert (attempt.outcome, attempt.labels) == ("worse", len(taught))
    assert attempt.judged.f < attempt.judged.f_before
    seeded = attempt_round(rules, rules, [], [Answer(*pair, True) for pair in people(150)]).model
    assert {source for source, _ in counts_of(seeded).known} == {source.lower() for source, _ in taught}


def test_a_name_is_held_out_with_all_its_renderings():
    answers = [
        Answer(s, t, True)
        for source, target in people(300)
        for s, t in ((source, target), (source.upper(), "某"))
    ]
    taught, held_out = hold_out(answers)
    assert len(held_out) / len(answers) == pytest.approx(0.2, abs=0.06)
    assert not {a.source.lower() for a in taught} & {a.source.lower() for a in held_out}


def test_katakana_in_the_glossary_changes_nothing():
    attempt = attempt_round(default_model(), default_model(), [], [Answer("Trump", "トランプ", True)])
    assert (attempt.outcome, attempt.labels) == ("converged", 0)


@pytest.mark.parametrize(
    ("word", "inventory", "expected"),
    [
        ("polder", LETTERS, ["p|o", "l|", "d|e", "r|"]),
        ("poldR", PHONEMES, ["p|o", "l|", "d|R"]),
        ("anderson", LETTERS, ["|an", "d|e", "r|", "s|on"]),
        ("anna", LETTERS, ["|a", "nn|a"]),
        ("ming", LETTERS, ["m|ing"]),
    ],
)
def test_the_rule_cut(word, inventory, expected):
    assert syllables(word, inventory) == expected


def test_only_equal_pairs_are_aligned_and_one_to_one():
    counts, used = equal_syllable_counts([("Obama", "歐巴馬"), ("Richardson", "理查")])
    assert used == 1
    assert counts.letters == {("欧", "|o"): 1, ("巴", "b|a"): 1, ("马", "m|a"): 1}
    assert list(bracketed_surnames(["总统巴拉克·奥巴马（Barack Obama）和苹果（Apple）"])) == [
        ("Obama", "奥巴马")
    ]


@pytest.mark.parametrize("start", ["seeds", "equal-syllables"])
def test_a_cold_start_beats_the_rules_and_says_what_it_lacks(rules, start):
    seeds = [Answer(*pair, True) for pair in people(100)] if start == "seeds" else []
    attempt = attempt_start(start, rules, rules, seeds, [story(*pair) for pair in people(300)])
    unseen = people(100, first=5)
    assert odds(attempt.model, unseen).mean() > odds(rules, unseen).mean()
    assert base_signature(attempt.model) == rules.signature
    with pytest.raises(InputError, match="yinyi import"):
        attempt_start(start, rules, rules, [])
