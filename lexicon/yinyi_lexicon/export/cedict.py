"""CC-CEDICT lines, one for each rendering and source."""

import re
from functools import cache
from typing import Any, BinaryIO

from yinyi_lexicon.entries.records import Entry
from yinyi_lexicon.export.contents import Contents
from yinyi_pipeline.phonetics.readings import pinyin
from yinyi_pipeline.text.script import HAN, NAME_DOTS, to_simplified

_DOT = re.compile(f" ?[{NAME_DOTS}] ?| ")
_HEADWORD = re.compile(f"[{HAN}A-Za-z0-9·]+")
# Traditional text writes these in names, and OpenCC would turn them into 裏, 剋, 範, 幹 and so on.
_KEPT_IN_NAMES = frozenset("里克范干于托朴布卜杰台岳云斗谷松余后采丑郁游伙咸涂凌夸姜沈佣占划吁凶征")
# Where one Simplified character stands for several, the one that names use.
_IN_NAMES = {"历": "歷", "钟": "鍾", "发": "發", "复": "復", "冲": "沖", "苏": "蘇", "须": "須", "汇": "匯"}


@cache
def _converter() -> Any:
    import opencc

    return opencc.OpenCC("s2tw")


@cache
def _traditional_character(character: str) -> str:
    """One at a time, since OpenCC's phrases are words and a name's characters only look like them."""
    if character in _KEPT_IN_NAMES:
        return character
    return _IN_NAMES.get(character) or str(_converter().convert(character))


def _headwords(spellings: list[Entry]) -> list[tuple[str, str]]:
    """Traditional and Simplified. Each spelling stands as written; only a missing script is converted."""
    written: dict[str, list[str]] = {"traditional": [], "simplified": [], "both": []}
    for entry in spellings:
        written[entry.script].append(_DOT.sub("·", entry.target))
    simplified = written["simplified"] + written["both"] or [to_simplified(written["traditional"][0])]
    traditional = written["traditional"] + written["both"]
    traditional = traditional or ["".join(map(_traditional_character, simplified[0]))]
    lines = [(t, t if t in written["both"] else simplified[0]) for t in traditional]
    return list(dict.fromkeys(lines + [(traditional[0], s) for s in written["simplified"]]))


def _reading(headword: str) -> str:
    """A capital begins each part of a proper name, and ü is written u:."""
    syllables = [s.replace("v", "u:") if len(s) > 1 else s for s in pinyin(headword, "numbers")]
    starts = [True, *(syllable == "·" for syllable in syllables)]
    return " ".join(s.capitalize() if start else s for s, start in zip(syllables, starts, strict=False))


def write_cedict(contents: Contents, file: BinaryIO) -> None:
    file.write(f"# {contents.credit}\n".encode())
    for spellings in contents.names:
        renderings: dict[tuple[str, str], list[Entry]] = {}
        for entry in spellings:
            headword = _DOT.sub("·", entry.target)
            if "/" in entry.source or ";" in entry.source:
                contents.leave_out("a slash or semicolon would split its gloss")
            elif not _HEADWORD.fullmatch(headword):
                contents.leave_out("punctuation, kana or Hangul in its headword")
            elif any(len(syllable) == 1 and syllable > "·" for syllable in pinyin(headword, "numbers")):
                contents.leave_out("a character with no known reading")
            else:
                renderings.setdefault((entry.target_key, entry.source), []).append(entry)
        for (_, source), entries in renderings.items():
            for traditional, simplified in _headwords(entries):
                file.write(f"{traditional} {simplified} [{_reading(simplified)}] /{source}/\n".encode())
