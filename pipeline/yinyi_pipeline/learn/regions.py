"""Teaches the generator how each region writes names."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from yinyi_pipeline.generate.direction import Direction
from yinyi_pipeline.generate.examples import examples_in
from yinyi_pipeline.generate.habits import count_preferences, count_substitutions, section_name
from yinyi_pipeline.generate.storage import from_section
from yinyi_pipeline.generate.tables import NATIVE_SIDE
from yinyi_pipeline.generate.training import train_generator
from yinyi_pipeline.learn.training import Pairs
from yinyi_pipeline.models.model import Model
from yinyi_pipeline.records import Region
from yinyi_pipeline.sections import Section
from yinyi_pipeline.written import written_pairs

REGIONAL_LISTS: dict[Region, tuple[str, ...]] = {
    "taiwan": ("taiwan", "taiwan-press"),
    "hong-kong": ("hongkong",),
}
# A region with no list needs this many harvested pairs, or its habits would be mostly chance.
_FEWEST_PAIRS = 500
_MOST_PAIRS = 20_000
_COMPARED = 10


def _by_word(pairs: Pairs) -> dict[str, set[str]]:
    written = defaultdict(set)
    for pair in dict.fromkeys(pairs):
        for example in examples_in(pair, "zh"):
            written[example.latin].add(example.native)
    return written


def train_habits(model: Model, listed: Pairs, harvested: Pairs = ()) -> Section:
    """From a region's pairs, and from how they differ from what `model`'s generator writes."""
    pairs = [*listed, *harvested]
    written = _by_word(pairs)
    general = Direction(from_section(model.section("generator")), "zh", NATIVE_SIDE)
    generated = dict(zip(written, general.rank(list(written), _COMPARED, "reranked"), strict=True))
    own = train_generator(pairs)
    meta = own.meta | {"substitutions": count_substitutions(written, generated)}
    if harvested:
        # The lists are of well-known names, and say little about how a desk writes a new one.
        meta["preferences"] = count_preferences(_by_word(harvested), generated)
    return Section(meta, own.arrays)


def listed_pairs(region: Region) -> list[tuple[str, str]]:
    """A list gives a name's usual rendering first, so that one stands twice."""
    pairs = [pair for name in REGIONAL_LISTS.get(region, ()) for pair in written_pairs(name)]
    return [*pairs, *dict(reversed(pairs)).items()]


def with_habits(model: Model, harvested: Mapping[Region, Counter[tuple[str, str]]]) -> Model:
    """`harvested` has the number of sentences in which each region writes each pair."""
    sections = {}
    for region, counts in harvested.items():
        if "generator" in model.packed and len(counts) >= (1 if region in REGIONAL_LISTS else _FEWEST_PAIRS):
            commonest = sorted(counts, key=lambda pair: (-counts[pair], pair))[:_MOST_PAIRS]
            # The usual rendering counts for more, but a famous name does not drown the rest.
            pairs = [pair for pair in commonest for _ in range(counts[pair].bit_length())]
            sections[section_name(region)] = train_habits(model, listed_pairs(region), pairs)
    return model.with_sections(**sections)
