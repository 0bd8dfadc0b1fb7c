"""Orphaned processes become our children, so that the time that they used is not lost.

Only Linux can do that. It is a setting of the whole process, so it lasts while anyone wants it.
"""

import sys
import threading

_PR_SET_CHILD_SUBREAPER = 36
_lock = threading.Lock()
_adopters = 0


def start_adopting() -> bool:
    """False if the system cannot do it."""
    global _adopters
    with _lock:
        if not _set_subreaper(True):
            return False
        _adopters += 1
        return True


def stop_adopting() -> None:
    global _adopters
    with _lock:
        _adopters -= 1
        _set_subreaper(_adopters > 0)


def _set_subreaper(is_on: bool) -> bool:
    if sys.platform != "linux":
        return False
    import ctypes

    return bool(ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, int(is_on), 0, 0, 0) == 0)
