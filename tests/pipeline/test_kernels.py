"""Each compiled kernel against a plain Python twin."""

import math
import os
import subprocess
import sys
from collections import defaultdict
from functools import cache

import jieba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from yinyi_pipeline.defaults.pronunciations import pronunciation_section
from yinyi_pipeline.extract.candidates import find_candidates
from yinyi_pipeline.extract.layout import Layout
from yinyi_pipeline.hashing import SEED, KeySet, empty_keys, slot, span_keys
from yinyi_pipeline.models import words as ordinary
from yinyi_pipeline.models.channel import Smoothing
from yinyi_pipeline.models.counts import read_columns
from yinyi_pipeline.models.lattice import GO_ON, expected_links, score_pairs
from yinyi_pipeline.models.model import default_model
from yinyi_pipeline.phonetics import g2p
from yinyi_pipeline.phonetics.chinese import CANTONESE, syllabary
from yinyi_pipeline.phonetics.inventories import LETTERS
from yinyi_pipeline.phonetics.romanization import find_romanized, spellings
from yinyi_pipeline.phonetics.syllabifier import syllabifier
from yinyi_pipeline.phonetics.symbols import Strings, character_ids, encode_chinese, encode_latin
from yinyi_pipeline.records import Sentence

seeded = settings(max_examples=60, deadline=None, derandomize=True)
words = st.text("aeiouynghrstxl", min_size=1, max_size=6)
# 的 is common but in no name, and 鬱 is rare.
names = st.text("阿里斯特安纳尔伊西的鬱", min_size=1, max_size=3)
LATIN = syllabifier(LETTERS)


@cache
def own_shares():
    """By character and syllable: its count after absolute discounting, as a share of the character's."""
    characters, syllables, counts = read_columns(default_model().section("recognizer"), "letters")
    counted = [
        row
        for row in zip(character_ids(characters), LATIN.numbers(syllables), counts, strict=True)
        if row[1] >= 0
    ]
    totals = defaultdict(lambda: Smoothing.character)
    for character, _, count in counted:
        totals[character] += count
    return {(c, syllable): max(count - Smoothing.discount, 0) / totals[c] for c, syllable, count in counted}


def emission(channel, character, initial, final):
    row = channel.row_of[initial * len(LATIN.finals) + final]
    by_readings = sum(
        weight * channel.by_syllable[syllable, row]
        + weight
        * channel.syllable_backoff[syllable]
        * channel.initials[initial, channel.initial_of[syllable]]
        * channel.finals[final, channel.final_of[syllable]]
        for syllable, weight in zip(
            channel.readings[character], channel.reading_weights[character], strict=True
        )
    )
    own = own_shares().get((character, initial * len(LATIN.finals) + final), 0)
    return own + float(channel.character_backoff[character] * by_readings)


def syllables_at(word, at):
    for initial, onset in enumerate(LATIN.initials):
        if word.startswith(onset, at):
            for final, rhyme in enumerate(LATIN.finals):
                if word.startswith(rhyme, at + len(onset)):
                    yield at + len(onset + rhyme), initial, final


def elided(channel, word, at):
    return channel.elision[0 if at == 0 else 2 if at == len(word) - 1 else 1, ord(word[at])]


def spelled(word):
    return word[0] + word[1:].replace("x", "ks")


def alignments(channel, word, name, at=0, step=0):
    """Every alignment, as its probability and its links."""
    if at == len(word) and step == len(name):
        yield 1.0, []
    if at < len(word):
        for rest, links in alignments(channel, word, name, at + 1, step):
            yield elided(channel, word, at) * rest, [(step, at, at + 1, -1, ord(word[at])), *links]
    for end, initial, final in syllables_at(word, at) if step < len(name) else ():
        here = emission(channel, name[step], initial, final)
        for rest, links in alignments(channel, word, name, end, step + 1):
            yield here * rest, [(step, at, end, initial, final), *links]


def chance(channel, word, at=0):
    if at == len(word):
        return 1 - GO_ON
    onward = [(end, GO_ON * channel.marginal[i, f]) for end, i, f in syllables_at(word, at) if end > at]
    return sum(p * chance(channel, word, end) for end, p in [*onward, (at + 1, elided(channel, word, at))])


@seeded
@given(words, names)
def test_scores_and_links_sum_over_every_alignment(extractor, word, name):
    channel, pair = extractor.recognizer.letters, (encode_latin([word]), encode_chinese([name]))
    paths = list(alignments(channel, spelled(word), character_ids(name)))
    total, by_chance = sum(p for p, _ in paths), chance(channel, spelled(word))
    scores = score_pairs(channel, *pair)
    assert scores.chance[0] == pytest.approx(math.log(by_chance), abs=1e-4)
    assert scores.odds[0] == pytest.approx(max(math.log(total / by_chance), -30), abs=1e-4)
    posteriors = defaultdict(float)
    for p, links in paths:
        for link in links:
            posteriors[link] += p / total
    found = {tuple(link[1:6]): link[6] for link in zip(*expected_links(channel, *pair), strict=True)}
    assert found == pytest.approx({link: p for link, p in posteriors.items() if p > 0.01}, abs=1e-4)


def test_a_channel_is_a_distribution_and_chance_is_its_mean(extractor):
    channel = extractor.recognizer.letters
    every = [(i, f) for i in range(len(LATIN.initials)) for f in range(len(LATIN.finals))]
    assert sum(emission(channel, character_ids("斯")[0], *s) for s in every) == pytest.approx(1, abs=1e-3)
    assert channel.marginal.sum() == pytest.approx(1, abs=1e-3)


@seeded
@given(
    st.sampled_from(["Alice", "Sterna", "Ines", "Lister"]),
    st.text("阿里斯特安纳尔伊西丽", min_size=2, max_size=9),
)
def test_the_search_keeps_the_run_that_scoring_every_run_finds_best(extractor, word, text):
    channel, runs = extractor.recognizer.letters, [text[a:b] for b in range(len(text) + 1) for a in range(b)]
    odds = score_pairs(channel, encode_latin([word] * len(runs)), encode_chinese(runs)).odds
    layout = Layout([Sentence(text, word, "parallel")])
    found = find_candidates(layout, channel, np.ones(len(channel.readings)))
    kept = {layout.text[start:end] for start, end in zip(found.start, found.end, strict=True)}
    assert odds.max() < 0 or runs[odds.argmax()] in kept


def spells(word, name):
    if not name:
        return not word
    chinese = syllabary()
    readings = [chinese.syllables[s] for s in chinese.readings[character_ids(name[0])[0]] if s]
    options = [s for reading in readings if not reading.startswith(CANTONESE) for s in spellings(reading)]
    return any(word.startswith(s) and spells(word[len(s) :], name[1:]) for s in options)


@seeded
@given(
    st.lists(st.sampled_from(["xi", "hsi", "an", "xian", "chang", "zhang", "g"]), min_size=1, max_size=2),
    st.text("西安先长张", max_size=6),
)
def test_romanized_runs_are_those_that_the_word_spells(syllables, text):
    word, turn = "".join(syllables), len("".join(syllables[:-1]))
    characters = np.append(character_ids(text), 0).astype(np.int32)
    found = find_romanized(
        encode_latin([word]), np.array([turn]), Strings(characters, np.array([0]), np.array([len(text)]))
    )
    forms = [word, word[turn:] + word[:turn]] if turn else [word]
    assert set(map(tuple, found.tolist())) == {
        (0, a, b, turned)
        for turned, form in enumerate(forms)
        for b in range(len(text) + 1)
        for a in range(b)
        if spells(form, text[a:b])
    }


RULES = {"a": "A", "ab": "e", "b": "b", "bb": "", "c": "k", "c#a": "ks"}


@seeded
@given(st.lists(st.text("abcd", min_size=1, max_size=5), min_size=1, max_size=4))
def test_pronunciation_is_the_listed_one_or_that_of_the_widest_rules(listed):
    def by_rules(word):
        for at in range(len(word)):
            context = "".join(word[at + o] if 0 <= at + o < len(word) else "#" for o in g2p.CONTEXT)
            yield RULES.get(max((c for c in RULES if context.startswith(c)), key=len, default=""), "")

    model = g2p.pronouncer_from(pronunciation_section({"ab": "Yo"}, RULES, {"ab": 3}))
    phonemes, known, commonness = g2p.pronounce(encode_latin(listed), model)
    said = [
        "".join(map(chr, phonemes.symbols[a:b])) for a, b in zip(phonemes.starts, phonemes.ends, strict=True)
    ]
    assert said == ["Yo" if word == "ab" else "".join(by_rules(word)) for word in listed]
    assert (known * commonness).tolist() == [3 * (word == "ab") for word in listed]


@cache
def jieba_counts():
    counts, alphabet = defaultdict(int), set("中国人民大学生")
    with jieba.get_dict_file() as file:
        for word, count, _ in map(str.split, file.read().decode().splitlines()):
            if set(word) <= alphabet | set("國學"):
                counts[word.replace("國", "国").replace("學", "学")] += int(count)
    return counts


@seeded
@given(st.text("中国人民大学生", min_size=1, max_size=7))
def test_sums_over_cuts_follow_jiebas_dictionary(text):
    table, counts = ordinary.dictionary(), jieba_counts()
    unit = table.counts[slot(table.keys, span_keys(*encode_chinese(["人民"]))[0])] / counts["人民"]

    def total(run):
        if not run:
            return 1.0
        alone = 0.01 * ordinary.text_unigram()[character_ids(run[0])[0]] * total(run[1:])
        return alone + sum(
            counts[run[:end]] * float(unit) * total(run[end:]) for end in range(1, len(run) + 1)
        )

    before, after = ordinary.sum_cuts(character_ids(text).astype(np.int32))
    assert before == pytest.approx([math.log(total(text[:at])) for at in range(len(text) + 1)], abs=1e-3)
    assert after == pytest.approx([math.log(total(text[at:])) for at in range(len(text) + 1)], abs=1e-3)


def test_words_have_jiebas_tags():
    tags = ordinary.word_tags(ordinary.dictionary(), span_keys(*encode_chinese(["學生", "北京", "斯斯斯特"])))
    assert tags.tolist() == [ordinary.COMMON_WORD, ordinary.PROPER_NAME, ordinary.NO_WORD]


@seeded
@given(st.lists(words, max_size=20, unique=True))
def test_keys_are_fixed_and_each_finds_its_own_slot(listed):
    def key(word):
        value = SEED
        for letter in word.encode():
            mixed = (value ^ letter << 1) * 0x5851F42D4C957F2D % 2**64
            value = mixed ^ mixed >> 32 | 1
        return value

    keys, table = span_keys(*encode_latin(listed)), empty_keys(len(listed))
    assert keys.astype(np.uint64).tolist() == [key(word) for word in listed]
    for each in keys:
        table[slot(table, each)] = each
    assert [table[slot(table, each)] for each in keys] == keys.tolist()


@seeded
@given(st.lists(st.integers(-5, 40)), st.lists(st.integers(-5, 40)))
def test_a_key_set_holds_what_a_set_holds(members, asked):
    keys = KeySet(np.array(members, np.int64))
    assert keys.holds(np.array(asked, np.int64)).tolist() == [key in members for key in asked]
    assert len(set(keys.slots(np.array(members, np.int64)))) == len(set(members))


def test_a_kernel_runs_with_nowhere_to_cache_it(tmp_path):
    # Root can write anywhere, but not under a file.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "lone.py").write_text(
        "from yinyi_pipeline.compiled import kernel\nprint(kernel(lambda x: x + 1)(2))"
    )
    blocked = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(tmp_path / "__pycache__"))
    done = subprocess.run(
        [sys.executable, tmp_path / "lone.py"], env=os.environ | blocked, capture_output=True, check=False
    )
    assert done.stdout.strip() == b"3", done.stderr
