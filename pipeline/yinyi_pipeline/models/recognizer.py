"""The phonetic similarity model, ready to use: both channels, the name model and the known pairs."""

from dataclasses import dataclass

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.hashing import KeySet, span_keys
from yinyi_pipeline.models.channel import Channel, Smoothing, build_channel
from yinyi_pipeline.models.counts import read_columns
from yinyi_pipeline.models.model import Model, default_model
from yinyi_pipeline.models.name_bigrams import NameModel
from yinyi_pipeline.phonetics.inventories import LETTERS, PHONEMES
from yinyi_pipeline.phonetics.symbols import encode_chinese, encode_latin
from yinyi_pipeline.sections import Section


@dataclass(frozen=True)
class Recognizer:
    letters: Channel
    phonemes: Channel
    names: NameModel
    known_sources: KeySet
    known_targets: KeySet
    # By the source's key plus the target's.
    known_pairs: KeySet

    @classmethod
    def from_section(cls, section: Section, smoothing: Smoothing | None = None) -> "Recognizer":
        smoothing = smoothing or Smoothing()
        names = NameModel.from_counts(read_columns(section, "bigrams"))
        latin, chinese, _ = read_columns(section, "known")
        sources, targets = span_keys(*encode_latin(latin)), span_keys(*encode_chinese(chinese))
        return cls(
            build_channel(LETTERS, read_columns(section, "letters"), names.unigram, smoothing),
            build_channel(PHONEMES, read_columns(section, "phonemes"), names.unigram, smoothing),
            names,
            *map(KeySet, (sources, targets, sources + targets)),
        )


@kept_on_disk
def default_recognizer() -> Recognizer:
    return Recognizer.from_section(default_model().section("recognizer"))


def recognizer_of(model: Model, smoothing: Smoothing | None = None) -> Recognizer:
    if smoothing is None and model.packed.get("recognizer") == default_model().packed["recognizer"]:
        return default_recognizer()
    return Recognizer.from_section(model.section("recognizer"), smoothing)
