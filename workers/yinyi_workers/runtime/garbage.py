"""Python's cycle collector, set for a process that loads large libraries and then works in bulk."""

import atexit
import gc


def collect_rarely() -> None:
    """For commands only: a library has no business with its host's collector."""
    gc.set_threshold(500_000, 10, 10)
    # The system takes the memory back at exit anyway, without walking through all of numba's objects.
    atexit.register(gc.freeze)
