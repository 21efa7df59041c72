"""The scorers of aligned text, by name."""

from typing import Literal, get_args

from yinyi_pipeline.errors import SettingsError

# The phonetic similarity model with its validator, or the transliteration units of Lee and Chang.
Scorer = Literal["phonetic", "units"]
SCORERS: tuple[Scorer, ...] = get_args(Scorer)


def check_scorer(scorer: Scorer) -> None:
    if scorer not in SCORERS:
        raise SettingsError(f"the scorer is {scorer!r}; expected {' or '.join(SCORERS)}")
