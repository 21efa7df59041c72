"""Memory management, set for a process that loads large libraries and then works in bulk."""

import atexit
import ctypes
import gc
import sys

# The numbers of two settings in glibc's malloc.h.
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def tune_for_bulk_work() -> None:
    """For commands only: a library has no business with its host's collector or allocator."""
    gc.set_threshold(500_000, 10, 10)
    # The system takes the memory back at exit anyway, without walking through all of numba's objects.
    atexit.register(gc.freeze)
    # Otherwise each batch's arrays go back to the system, and the next batch faults them in page by page.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 64 << 20)
