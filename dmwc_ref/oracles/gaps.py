"""How each of PuLP's back ends is told a gap of 0 and a time limit.

By default most stop within 0.01% of the optimum, and call that optimal. PuLP's ``gapRel=0`` does
not reach them all: for some it tests ``if gapRel:``, and others take no such argument. This table
follows PuLP's source. The optimum of any back end that is not in it has to be confirmed.
"""

import inspect
import math
from typing import Any

from dmwc_ref.floating_point import EXACT_OPTIONS

_BY_PULP = {"gapRel": 0}
_NO_GAP: dict[str, dict[str, Any]] = {
    **dict.fromkeys(["COIN_CMD", "PULP_CBC_CMD", "CPLEX_CMD", "CPLEX_PY", "GUROBI_CMD"], _BY_PULP),
    **dict.fromkeys(["HiGHS_CMD", "SCIP_CMD", "FSCIP_CMD", "SCIP_PY"], _BY_PULP),
    **dict.fromkeys(["XPRESS", "XPRESS_PY"], _BY_PULP),
    # On a long path, its search for symmetries can take longer than all the rest.
    "HiGHS": _BY_PULP | EXACT_OPTIONS | {"mip_detect_symmetry": False},
    "GUROBI": {"MIPGap": 0},
    "COPT": {"RelGap": 0},
    # These two leave no gap unless they are told to.
    "GLPK_CMD": {},
    "CPSAT": {},
}
_IN_WHOLE_SECONDS = ("GLPK_CMD", "CPSAT")


def leaves_no_gap(backend: str) -> bool:
    return backend in _NO_GAP


def options_for(backend: str, seconds: float | None) -> dict[str, Any]:
    import pulp

    options = {"msg": False, **_NO_GAP.get(backend, {})}
    if seconds is None:
        return options
    whole_seconds = max(1, math.ceil(seconds))
    solver = getattr(pulp, backend, None)
    if leaves_no_gap(backend) or (solver and "timeLimit" in inspect.signature(solver).parameters):
        options["timeLimit"] = whole_seconds if backend in _IN_WHOLE_SECONDS else seconds
    if backend.startswith("XPRESS"):  # it does not heed timeLimit
        options["options"] = [f"TIMELIMIT={whole_seconds}"]
    return options
