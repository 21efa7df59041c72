"""Which words translate which by meaning: 中心 sounds a little like Center, but does not spell it."""

from collections.abc import Iterable

import numpy as np

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.files import DATA
from yinyi_pipeline.hashing import Keys, KeySet, span_keys
from yinyi_pipeline.phonetics.symbols import Flags, encode_chinese, encode_latin
from yinyi_pipeline.sections import Section

# Short keys keep the file small, and about one stranger in 30,000 passes for a gloss.
_KEY_BITS = (1 << 32) - 1


def _short(sources: Keys, targets: Keys) -> Keys:
    return (sources + targets) >> 1 & _KEY_BITS


def gloss_section(pairs: Iterable[tuple[str, str]]) -> Section:
    english, chinese = zip(*pairs, strict=True)
    keys = np.unique(_short(span_keys(*encode_latin(english)), span_keys(*encode_chinese(chinese))))
    return Section({}, {"key_steps": np.diff(keys, prepend=0).astype(np.uint32)})


@kept_on_disk
def _glosses() -> KeySet:
    steps = Section.from_bytes((DATA / "glosses.npz").read_bytes()).arrays["key_steps"]
    return KeySet(np.cumsum(steps, dtype=np.int64))


def is_gloss(sources: Keys, targets: Keys) -> Flags:
    return _glosses().holds(_short(sources, targets))
