"""Regular expressions that are compiled when they are first used.

Each class of Han characters takes `re` a millisecond or two, and most commands use few of our patterns.
"""

import re
from typing import Any, cast


class _Deferred:
    def __init__(self, source: str, flags: int) -> None:
        self.pattern, self._flags = source, flags

    def __getattr__(self, name: str) -> Any:
        # Kept on the instance, so that later calls go straight to the compiled pattern.
        attribute = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, attribute)
        return attribute


def deferred(source: str, flags: int = 0) -> re.Pattern[str]:
    """As `re.compile`, for a pattern whose own methods are called: `re.sub(it, ...)` would refuse it."""
    return cast("re.Pattern[str]", _Deferred(source, flags))
