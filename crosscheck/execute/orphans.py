"""A worker adopts the orphans of its solvers, so that none escapes its limits or outlives it.

Only Linux can do that: see PR_SET_CHILD_SUBREAPER in prctl(2).
"""

import ctypes
import sys

_PR_SET_CHILD_SUBREAPER = 36
_is_adopting = False


def adopt_orphans() -> None:
    """It is a setting of the whole process, so only one of our own calls this."""
    global _is_adopting
    if sys.platform == "linux":
        _is_adopting = ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0


def is_adopting() -> bool:
    return _is_adopting
