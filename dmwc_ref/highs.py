"""How far HiGHS is trusted, and the settings under which it is."""

import math
from typing import Any

#: Beyond this total, HiGHS's tolerances are no longer small beside a weight of 1.
MAX_TOTAL_WEIGHT = 10**9
TOO_HEAVY = (
    f"the weights sum to more than {MAX_TOTAL_WEIGHT:,}, "
    "too much for an ILP solver's floating point to stay exact"
)

# The default relative gap accepts cuts that are not optimal. The thread count is left alone:
# HiGHS fixes it once in a process, and fails quietly if it is asked for another later.
EXACT_OPTIONS: dict[str, Any] = {"mip_rel_gap": 0.0, "mip_feasibility_tolerance": 1e-9}


def integer_bound(bound: float) -> int:
    """Round a lower bound up to a whole number, forgiving what may be numerical noise.

    >>> integer_bound(2.0000001), integer_bound(2.5), integer_bound(1.9999999)
    (2, 3, 2)
    """
    return max(0, math.ceil(bound - min(0.5, 1e-4 + 1e-6 * abs(bound))))
