"""Names rendered from their English pronunciation by the Xinhua conventions.

The table and the rules are model-written from memory, and were not checked against a printed source.
Phonemes are in the one-letter form of `cmu_dictionary`.
"""

import re

# _ is no consonant, S is sh, Z is zh, J is j and C is ch. A dash has no customary character.
_ONSETS = [*"_bpdtgkvwfz", "ts", *"sZSJChmnlry", "gw", "kw", "hw"]
_ROWS = {
    "": "-布普德特格克夫夫夫兹茨斯日什奇奇赫姆恩尔尔伊古库胡",
    "a": "阿巴帕达塔加卡瓦瓦法扎察萨扎沙贾查哈马纳拉拉亚瓜夸华",
    "e": "埃贝佩德特格凯韦韦费泽采塞热谢杰切赫梅内莱雷耶圭奎惠",
    "ei": "埃贝佩戴泰盖凯韦韦费泽采塞热谢杰切海梅内莱雷耶圭奎惠",
    "er": "厄伯珀德特格克弗沃弗泽策瑟热舍杰彻赫默纳勒勒耶果阔霍",
    "i": "伊比皮迪蒂吉基维威菲齐齐西日希吉奇希米尼利里伊圭奎惠",
    "o": "奥博波多托戈科沃沃福佐措索若肖乔乔霍莫诺洛罗约果阔霍",
    "u": "乌布普杜图古库武伍富祖楚苏茹舒朱楚胡穆努卢鲁尤-库-",
    "yu": "尤-----丘---久丘休-休久丘休缪纽柳留----",
    "ai": "艾拜派戴泰盖凯-怀法宰蔡赛-夏贾柴海迈奈莱赖耶-夸怀",
    "au": "奥鲍保道陶高考沃沃福藻曹绍-绍焦乔豪毛瑙劳劳尧-阔-",
    "an": "安班潘丹坦甘坎万万范赞灿桑让尚詹钱汉曼南兰兰扬关宽环",
    "ang": "昂邦庞当唐冈康旺旺方藏仓桑让尚章昌杭芒南朗朗扬光匡黄",
    "on": "昂邦庞唐汤冈康冯旺方宗聪桑容肖琼琼洪蒙农朗龙扬---",
    "en": "恩本彭登滕根肯文温芬曾岑森任申詹琴亨门嫩伦伦延-昆-",
    "in": "因宾平丁廷金金文温芬津钦辛-欣金钦欣明宁林林因-昆-",
    "ing": "英宾平丁廷京金温温芬京青辛-兴京青兴明宁灵林英---",
    "un": "温本蓬敦通贡昆文文丰尊聪孙-顺准春洪蒙农伦伦云---",
}
_TABLE = {
    (onset, rhyme): character
    for rhyme, row in _ROWS.items()
    for onset, character in zip(_ONSETS, row, strict=True)
    if character != "-"
}
_VOWELS = "aAVxOWYEReIioQUu"
_SAME_COLUMN = str.maketrans("TDj", "ssJ")
_RHYMES = {
    "A": "a", "V": "a", "O": "o", "W": "au", "Y": "ai", "E": "e", "R": "er", "x": "er", "e": "ei", "I": "i",
    "U": "u",
}  # fmt: skip
_WITH_NASAL = {"a": "an", "e": "en", "er": "en", "i": "in", "o": "on", "u": "un"}
_SYLLABLE = re.compile(
    f"(?P<onset>ts|[gkh]w(?=[{_VOWELS}])|[^{_VOWELS}N])??(?P<glide>y(?=[uU]))?(?P<vowel>[{_VOWELS}])"
    f"(?P<coda>N|n(?![{_VOWELS}])|m(?=[bp])|r(?=[^{_VOWELS}]))?|(?P<alone>ts|dz|.)"
)
# Endings that have a customary rendering: their letters, their sounds and the characters.
_ENDINGS = [
    ("ton", "txn", "顿"), ("son", "sxn", "森"), ("don", "dxn", "登"), ("ford", "fRd", "福德"),
    ("land", "lxnd", "兰"), ("stein", "stYn", "斯坦"), ("stein", "stin", "斯坦"), ("bury", "bEri", "伯里"),
]  # fmt: skip


def render_by_table(word: str, phonemes: str) -> str:
    """Empty where the table has a gap, or where the vowel letters cannot be matched with the vowels."""
    for letters, sounds, characters in _ENDINGS:
        if word.endswith(letters) and phonemes.endswith(sounds):
            stem = render_by_table(
                word.removesuffix(letters), phonemes.removesuffix(sounds).removesuffix("r")
            )
            return stem and stem + characters
    # The e of Noble has no syllable of its own.
    if re.search("[^aeiou]les?$", word):
        phonemes = re.sub("x(?=lz?$)", "", phonemes)
    vowels = sum(phoneme in _VOWELS for phoneme in phonemes)
    spellings = re.findall("[aeiou]+[yw]?(?![aeiou])|[aeiou]+|y(?![aeiou])", word)
    if len(spellings) == vowels + 1 and re.search("[^aeiou]es?$", word):
        spellings.pop()
    if len(spellings) != vowels or not vowels:
        return ""
    # The s of Adams is said as z, and still written 斯.
    if "z" not in word:
        phonemes = re.sub("(?<!d)z", "s", phonemes)
    spelled = iter(spellings)
    rendering = "".join(
        _consonant(part) if part["alone"] else _syllable(part, next(spelled), word)
        for part in _SYLLABLE.finditer(phonemes.translate(_SAME_COLUMN))
    )
    return "" if "-" in rendering else rendering


def _consonant(part: re.Match[str]) -> str:
    if part.string.startswith(("fl", "fr"), part.start()):
        return "弗"
    return _TABLE.get((part["alone"].replace("dz", "z"), ""), "-")


def _syllable(part: re.Match[str], letters: str, word: str) -> str:
    onset, vowel, coda = part["onset"] or "_", part["vowel"], part["coda"]
    if onset == "_" and vowel == "R" and part.start():
        return "尔"
    rhyme, after = ("o", "伊") if vowel == "Q" else ("yu" if part["glide"] else _rhyme(vowel, letters), "")
    if coda and coda != "r":
        if vowel == "V" or (vowel == "x" and letters == "o" and onset != "m"):
            rhyme = "en"
        elif rhyme in _WITH_NASAL and not after:
            rhyme = _WITH_NASAL[rhyme]
            if coda == "N" and "ng" in word and rhyme in ("an", "in"):
                rhyme += "g"
        else:
            after += "姆" if coda == "m" else "恩"
    return _TABLE.get((onset, rhyme), "-") + after


def _rhyme(vowel: str, letters: str) -> str:
    """A weak vowel follows the spelling, and so does the o of Scott, which Americans say as a."""
    if vowel in "xI" and len(letters) == 1:
        return {"u": "er", "y": "i"}.get(letters, letters)
    if vowel in "aV" and letters == "o":
        return "o"
    return _RHYMES.get(vowel, vowel)
