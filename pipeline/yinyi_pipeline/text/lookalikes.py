"""Code points that print like ordinary characters and are not, as in text that was copied from a PDF."""

import re
import unicodedata

from yinyi_pipeline.patterns import deferred

# A font may draw 贝 and the radical ⻉ with one glyph, and a PDF then names the radical. Unicode decomposes
# the Kangxi radicals but not these, which are the supplementary ones that also stand as characters.
_RADICALS = dict(
    zip(
        "\u2e81\u2e87\u2e8e\u2e8f\u2e90\u2e92\u2e93\u2e9d\u2e9e\u2ea0\u2ea9\u2eac\u2eb6\u2ec1\u2ec4\u2ec5\u2ec6"
        "\u2ec9\u2eca\u2ecb\u2ed1\u2ed3\u2ed4\u2ed7\u2ed8\u2ed9\u2eda\u2edb\u2edc\u2edd\u2ee1\u2ee2\u2ee3\u2ee4"
        "\u2ee5\u2ee6\u2ee7\u2ee8\u2ee9\u2eea\u2eeb\u2eec\u2eed\u2eee\u2eef\u2ef0\u2ef1\u2ef2",
        "厂几兀尣尢巳幺月歺民王示羊虎西见角贝足车長长门雨青韦页风飞食首马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀",
        strict=True,
    )
)
_RADICALS_AND_LIGATURES = "\u2e80-\u2fd5\ufb00-\ufb06"
_COMPATIBILITY_IDEOGRAPHS = "\uf900-\ufaff"
# Brackets as vertical type sets them.
_UPRIGHT_BRACKETS = "\ufe35\ufe36"
_IN_TERM = deferred(f"[{_RADICALS_AND_LIGATURES}]")
_IN_TEXT = deferred(f"[{_RADICALS_AND_LIGATURES}{_COMPATIBILITY_IDEOGRAPHS}{_UPRIGHT_BRACKETS}]")


def plain_text(text: str) -> str:
    """With the ordinary characters in place of radicals, ligatures and duplicate ideographs."""
    return _IN_TEXT.sub(_ordinary, text)


def plain_term(term: str) -> str:
    """A listed term keeps a duplicate ideograph, which a person may have chosen for its shape."""
    return _IN_TERM.sub(_ordinary, term)


def _ordinary(found: re.Match[str]) -> str:
    return _RADICALS.get(found[0]) or unicodedata.normalize("NFKC", found[0])
