import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from yinyi_pipeline.extract.explanation import syllable_alignment
from yinyi_pipeline.records import Sentence


def pairs_in(extractor, text, **fields):
    return {(pair.source, pair.target) for pair in extractor.extract([Sentence(text, **fields)])[0]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("美國總統川普（Donald Trump）今天抵達。", "Trump=川普"),
        ("哈立德·诺尔丁 (Khaled Nordin) 表示同意。", "Khaled=哈立德,Nordin=诺尔丁"),
        ("哈立德．諾爾丁（Khaled Nordin）表示同意。", "Khaled=哈立德,Nordin=諾爾丁"),
        ("他住在洛杉磯 (Los Angeles) 多年。", "Los Angeles=洛杉磯"),
        ("主角是湯姆克魯斯 Tom Cruise。", "Tom Cruise=湯姆克魯斯"),
        ("她毕业于哈佛大学（Harvard University）。", "Harvard=哈佛"),
        ("经营Kuro库洛音乐交换软件的公司发表声明。", "Kuro=库洛"),
        ("Zubrinski（祖布林斯基）获得冠军。", "Zubrinski=祖布林斯基"),
        ("前總統歐巴馬（Ｏｂａｍａ）發表演說。", "Ｏｂａｍａ=歐巴馬"),
        ("作曲家德沃夏克（Antonín Dvořák）生于波希米亚。", "Dvořák=德沃夏克"),
        ("议员奥布赖恩（O'Brien）反对。", "O'Brien=奥布赖恩"),
        ("他患有帕金森病（Parkinson's disease）。", "Parkinson=帕金森"),
        ("前首相布莱尔（Tony Blair，港译贝理雅）到访。", "Blair=布莱尔,Blair=贝理雅"),
        ("诗人艾略特（Eliot）和庞德（Pound）是朋友。", "Eliot=艾略特,Pound=庞德"),
    ],
)
def test_finds_pairs_in_their_finest_unit(extractor, text, expected):
    assert pairs_in(extractor, text) == {tuple(pair.split("=")) for pair in expected.split(",")}


@pytest.mark.parametrize(
    "text",
    [
        "苹果（Apple）发布了新手机。",
        "世界卫生组织（WHO）发出警告。",
        "这个 library 可以直接 import 进来。",
        "默克尔会见了 Smith 先生。",
        "原载《铁血网》：http://bbs.tiexue.net/post",
        "只有中文。",
        "Only Latin words here.",
        "",
    ],
)
def test_finds_nothing_where_nothing_is_by_sound(extractor, text):
    assert pairs_in(extractor, text) == set()


@pytest.mark.parametrize(
    ("source", "target"),
    [("Zhou Enlai", "周恩来"), ("Kaohsiung", "高雄"), ("Jhongli", "中壢"), ("Chiang Ching-kuo", "蔣經國"),
     ("Zemin Jiang", "江泽民")],
)  # fmt: skip
def test_knows_pinyin_wade_giles_and_tongyong(extractor, source, target):
    (pair,) = extractor.extract([Sentence(f"报道提到了{target}（{source}）。")])[0]
    assert (pair.source, pair.target, pair.kind) == (source, target, "romanization")


def test_a_foreign_name_that_happens_to_spell_pinyin_is_a_transliteration(extractor):
    (pair,) = extractor.extract([Sentence("他去了马里（Mali）。")])[0]
    assert pair.kind == "transliteration"


def test_parts_carry_the_full_name_across_initials(extractor):
    pairs = extractor.extract([Sentence("约翰·F·肯尼迪（John F. Kennedy）当选。")])[0]
    assert [(p.source, p.full_source, p.full_target) for p in pairs] == [
        ("John", "John F. Kennedy", "约翰·F·肯尼迪"),
        ("Kennedy", "John F. Kennedy", "约翰·F·肯尼迪"),
    ]


def test_links_and_aligned_sentences_take_their_latin_from_the_english(extractor):
    assert pairs_in(extractor, "柴可夫斯基", english="tchaikovsky", via="link") == {
        ("tchaikovsky", "柴可夫斯基")
    }
    assert pairs_in(extractor, "联系我们", english="contact", via="link") == set()
    english = "Senator Feinstein flew to Denver."
    assert pairs_in(extractor, "参议员范斯坦飞往丹佛。", english=english, via="parallel") == {
        ("Feinstein", "范斯坦"),
        ("Denver", "丹佛"),
    }


def test_a_rendering_beyond_the_neighbourhood_is_left(extractor):
    assert pairs_in(extractor, "祖布林斯基" + "很好" * 40 + "（Zubrinski）") == set()


def test_endless_words_and_names_are_passed_over(extractor):
    text = "斯" * 500 + "（" + "Ab" * 500 + "）" + "Word " * 5000 + "，奥巴马（Obama）"
    assert pairs_in(extractor, text) == {("Obama", "奥巴马")}


PIECES = ["川普", "奥巴马", "·", "特", "斯", "的", "𠮷", "（", "）", " ", "Trump", "Obama", "Xi", "习", "O'",
          "'s", "-", "é", "e\u0301", "İ", "ß", "ǆ", "\n", "\0", "\ud800", "😀", "，",
          "J.", "7"]  # fmt: skip
texts = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
sentences = st.builds(Sentence, texts) | st.builds(
    Sentence, texts, texts, st.sampled_from(["link", "parallel"])
)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.lists(sentences, max_size=4))
def test_offsets_hold_and_the_batch_makes_no_difference(extractor, batch):
    together = extractor.extract(batch, 0.01)
    assert together == [extractor.extract([sentence], 0.01)[0] for sentence in batch]
    for sentence, pairs in zip(batch, together, strict=True):
        for pair in pairs:
            assert sentence.text[slice(*pair.target_span)] == pair.target != ""
            assert (sentence.english or sentence.text)[slice(*pair.source_span)] == pair.source != ""
            assert 0.01 <= pair.confidence <= 1


def test_alignment_is_explained_with_its_elisions(extractor):
    recognizer = extractor.recognizer
    assert syllable_alignment(recognizer, "Robert", "羅伯") == [("Ro", "羅"), ("ber", "伯"), ("t", "")]
    assert syllable_alignment(recognizer, "Obama", "奥巴马") == [("O", "奥"), ("ba", "巴"), ("ma", "马")]
    assert syllable_alignment(recognizer, "", "奥") == []
