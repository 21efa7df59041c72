"""Korean, which writes foreign words and its own alike in Hangul, and joins particles to both."""

import re
import unicodedata

from yinyi_pipeline.generate.syllabaries import split_hangul
from yinyi_pipeline.languages.record import LanguageRecord, Syllabary
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import HAN, HANGUL, HANGUL_SYLLABLES, KANA, fold_chinese

_HANGUL, _KANA_OR_HAN = deferred(f"[{HANGUL}]"), deferred(f"[{KANA}{HAN}]")
_SAMPLE = 3000
# Syllables that are stored as their letters, as macOS does.
_DECOMPOSED = deferred("[\u1100-\u11ff]+")
# Writers differ on where a foreign name has spaces: 팜 데저트 or 팜데저트.
_OPTIONAL_MARKS = deferred("[・·‧•=゠ ]")

# Initial consonants, vowels and final consonants, each in Unicode's order. The initial ㅇ has no sound.
_INITIALS = "g kcq n d t rl m bv p sct s - jzg cz ctz kcqx t pf hjw"
_VOWELS = "a a ya ya eouar ea yu ye oa wa wa oe yo uwo wo we wi uy u ui iyej"
_FINALS = "kcgx k k n n n td l l l l l l l l m pb p tds s ng t t k t p h"
_READINGS = {
    chr(code): letters
    for first, listed in ((0x1100, _INITIALS), (0x1161, _VOWELS), (0x11A8, _FINALS))
    for code, letters in enumerate(listed.split(), first)
}

# What a name is: a state, a county, a city, an island, a river, a language, a people, a firm, Mr, plural.
_SUFFIXES = (
    "주 군 시 현 섬 강 산 만 호 역 어 인 족 계 식 파 사 씨 님 측 전 산맥 반도 제도 대 대학 대학교 팀 들"
)
_PARTICLES = (
    "은 는 이 가 을 를 의 에 에서 에게 에게서 한테 께 께서 로 으로 로서 으로서 로써 으로써 와 과 도 만 "
    "나 이나 랑 이랑 부터 까지 보다 처럼 마저 조차 마다 밖에 뿐 만큼 하고"
)
# Forms of "to be" and "to be called". All may follow 이.
_COPULAS = (
    "다 고 며 자 지만 라 라고 라는 라면 라도 란 던 든 기도 "
    "였다 였고 였던 였으며 였으나 었다 었고 었던 었으며 었으나"
)
_SUFFIX, _PARTICLE, _COPULA = ("|".join(listed.split()) for listed in (_SUFFIXES, _PARTICLES, _COPULAS))
_GRAMMAR = f"(?:{_PARTICLE}){{0,3}}|이?(?:{_COPULA})|인|인데|임|입니다"
_ENDING = f"(?:{_SUFFIX}){{0,2}}(?:{_GRAMMAR})(?![{HANGUL_SYLLABLES}])"

# Two syllables may be a native or Sino-Korean word as well: 오만 is Oman, and arrogance. Those words
# hardly ever have one of these.
_FOREIGN_SYLLABLE = deferred(
    "[카-킿스즈츠트드프브흐르테텔텍텐템티틴틸팀팅톰톤튼틀페펜펠펫푸폴플핀필헤헨헬헐"
    "베벤벨벡버블빌뷰데델덴디딘딜레렌렐렉런럴롤룸릴릭메멜멘멕넬넷닉닐뉴샤셔셰쇼슈션젤웨웰웹윈윌잭맥램앤]"
)


def _is_korean(page: str) -> bool:
    """A Chinese or Japanese page has a name or two in Hangul. Old Korean has many words in Han characters."""
    sample = page[:_SAMPLE] + page[_SAMPLE :: len(page) // _SAMPLE + 1]
    return len(_HANGUL.findall(sample)) > len(_KANA_OR_HAN.findall(sample))


def _mend(text: str) -> str:
    return _DECOMPOSED.sub(lambda letters: unicodedata.normalize("NFC", letters[0]), text)


def _fold(name: str) -> str:
    return _OPTIONAL_MARKS.sub("", unicodedata.normalize("NFKC", fold_chinese(name)))


def _is_distinctive(word: str) -> bool:
    return len(word) > 2 or (len(word) == 2 and bool(_FOREIGN_SYLLABLE.search(word)))


KOREAN = LanguageRecord(
    code="ko",
    name="Korean",
    letter=_HANGUL,
    script="Hangul",
    is_language_of=_is_korean,
    mend=_mend,
    # A dot after a Latin letter or a digit is an initial's or a date's. The space is often left out after 다.
    stop=deferred(
        f"""(?<=[{HANGUL_SYLLABLES})”’"'])[.!?]+[”’"']*(?=\\s)|(?<=[다요])\\.(?=[{HANGUL_SYLLABLES}])"""
    ),
    fold=_fold,
    frame="그는 {target}({source})에 대해 말했다.",
    seed_queries=("영어 미국 인물", "영어 영국 출신", "프랑스어 도시", "독일어 작곡가", "영어 용어"),
    syllabary=Syllabary(
        run=deferred(f"[{HANGUL_SYLLABLES}]+"),
        syllable=deferred(f"[{HANGUL_SYLLABLES}]"),
        joint=deferred("[ \u00a0·・=‐-]"),
        to_symbols=split_hangul,
        readings=_READINGS,
        # The vowels ㅡ and ㅣ, and the ㄹ that doubles an l.
        fillers="\u1173\u1175\u1105",
        ending=re.compile(_ENDING),
        is_distinctive=_is_distinctive,
    ),
)
