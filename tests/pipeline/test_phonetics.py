import pytest

from yinyi_pipeline.defaults.pronunciations import learn_rules, pronunciation_section
from yinyi_pipeline.phonetics.g2p import pronounce, pronounce_phrases, pronouncer_from
from yinyi_pipeline.phonetics.readings import pinyin
from yinyi_pipeline.phonetics.romanization import spellings
from yinyi_pipeline.phonetics.symbols import encode_latin
from yinyi_pipeline.text.script import fold_chinese, fold_latin, script_of


def said(phonemes):
    return [
        "".join(map(chr, phonemes.symbols[a:b])) for a, b in zip(phonemes.starts, phonemes.ends, strict=True)
    ]


def test_characters_have_their_name_readings_in_either_script():
    assert pinyin("布什·泰勒南茜") == ["bu", "shi", "·", "tai", "le", "nan", "xi"]
    assert pinyin("歐巴馬", "numbers") == ["ou1", "ba1", "ma3"]
    assert pinyin("吕刘欧", "marks") == ["lǚ", "liú", "ōu"]


@pytest.mark.parametrize(
    ("syllable", "others"),
    [("zhong", "chung jhong"), ("xiong", "hsiung syong"), ("shi", "shih"), ("xu", "hsu syu")],
)
def test_a_syllable_is_spelled_in_three_systems(syllable, others):
    assert {syllable, *others.split()} <= set(spellings(syllable))


def test_words_are_pronounced_from_the_dictionary_or_by_the_learnt_rules():
    assert said(pronounce_phrases(["knight", "new york"])) == ["nYt", "nuyOrk"]
    found = pronounce(encode_latin(["Blimpson", "the"]))
    assert said(found.phonemes)[0] == "blImpsxn"
    assert found.listed.tolist() == [False, True]
    assert found.commonness.tolist() == [0, 9]


def test_rules_learn_a_sound_from_its_context():
    words = {c + v + t: ("s" if v == "i" else "k") + v + t for c in "c" for v in "aiou" for t in "tnpmdbl"}
    del words["cit"], words["cat"]
    model = pronouncer_from(pronunciation_section({}, learn_rules(words), {}))
    assert said(pronounce(encode_latin(["cit", "cat"]), model).phonemes) == ["sit", "kat"]


def test_names_are_matched_by_folded_forms():
    assert fold_latin(" Ｄvořák  Łukasz ") == "dvorak lukasz"
    assert {fold_chinese(f"約翰{dot}藍儂") for dot in "·‧•・．-"} == {"约翰·蓝侬"}
    assert [script_of(name) for name in ("歐巴馬", "安托万", "里克")] == ["traditional", "simplified", "both"]
