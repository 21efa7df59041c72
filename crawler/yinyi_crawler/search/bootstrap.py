"""Shia et al., Figure 1, step 1: transliterated names from queries of two characters that such names use."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import groupby
from typing import Any

from yinyi_pipeline.text.script import HAN, to_simplified

SEED_CHARACTERS = "阿爾巴斯基"

_RUN = re.compile(f"[{HAN}][{HAN}]+")
_LONGEST_NAME = 8
# jieba's tags for transliterations, people and places.
_NAME_TAGS = ("nrt", "nr", "ns")


def character_pairs(seeds: str, names: Iterable[str]) -> Iterator[str]:
    """Steps 1.1 and 1.4: queries of two characters, the seeds first and then the commonest in `names`."""
    counts = Counter(character for name in names for character in name)
    spellings: dict[str, str] = {}
    for character in [*seeds, *(character for character, _ in counts.most_common())]:
        spellings.setdefault(to_simplified(character), character)
    ranked = list(spellings.values())
    for rank, second in enumerate(ranked):
        for first in ranked[:rank]:
            yield f"{first} {second}"


def unknown_names(text: str, asked: str, known: Collection[str]) -> list[str]:
    """Step 1.3: what the segmenter knows as no ordinary word, and has both characters of `asked`.

    jieba cuts a long name in pieces, so such neighbours and single `known` characters are joined.
    """
    wanted = set(to_simplified(asked).split())
    names = []
    for run in _RUN.findall(text):
        simple = to_simplified(run)
        if not wanted <= set(simple) or len(simple) != len(run):
            continue
        tokens = _segmenter()[0].tokenize(simple)
        for is_name, group in groupby(tokens, key=lambda token: _is_name_like(token[0], known)):
            spans = list(group)
            start, end = spans[0][1], spans[-1][2]
            if is_name and end - start <= _LONGEST_NAME and wanted <= set(simple[start:end]):
                names.append(run[start:end])
    return list(dict.fromkeys(names))


def _is_name_like(word: str, known: Collection[str]) -> bool:
    if len(word) == 1:
        return word in known
    segmenter, proper_names = _segmenter()
    is_unknown = not segmenter.FREQ.get(word) or word in proper_names
    return is_unknown and any(character in known for character in word)


@cache
def _segmenter() -> tuple[Any, frozenset[str]]:
    import jieba

    # Left to start itself, jieba logs to standard error and shares one cache file between users.
    segmenter = jieba.Tokenizer()
    segmenter.FREQ, segmenter.total = segmenter.gen_pfdict(segmenter.get_dict_file())
    segmenter.initialized = True
    with segmenter.get_dict_file() as file:
        entries = (line.decode().split() for line in file)
        return segmenter, frozenset(entry[0] for entry in entries if entry[-1] in _NAME_TAGS)
