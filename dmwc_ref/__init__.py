"""Directed multiway cut: the problem, its file formats, a verifier and exact solvers.

>>> from dmwc_ref import Edge, Instance, solve, verify
>>> instance = Instance("vertex", 3, [Edge(1, 3), Edge(3, 2)], terminals=[1, 2])
>>> answer = solve(instance)
>>> answer.cut, answer.weight, bool(verify(instance, answer))
(frozenset({3}), 1, True)

The names in ``__all__`` are the public interface; the modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dmwc_ref.answer import Answer, Status
from dmwc_ref.errors import InputError
from dmwc_ref.instance import INF, Edge, Instance, Kind
from dmwc_ref.verifier import verify

if TYPE_CHECKING:
    from dmwc_ref.fast.entry import solve
    from dmwc_ref.fast.rounding import solve_approx
    from dmwc_ref.formats import read_instance
    from dmwc_ref.formats.answers import format_answer
    from dmwc_ref.formats.dmwc import format_instance
    from dmwc_ref.nx import minimum_multiway_cut
    from dmwc_ref.oracles.backends import lp_bound, to_pulp
    from dmwc_ref.oracles.brute import solve_brute
    from dmwc_ref.oracles.ilp import solve_ilp
    from dmwc_ref.oracles.sat import solve_sat

__all__ = [
    "INF",
    "Answer",
    "Edge",
    "InputError",
    "Instance",
    "Kind",
    "Status",
    "format_answer",
    "format_instance",
    "lp_bound",
    "minimum_multiway_cut",
    "read_instance",
    "solve",
    "solve_approx",
    "solve_brute",
    "solve_ilp",
    "solve_sat",
    "to_pulp",
    "verify",
]

# Loaded on first use, so that a program that wants only the types pays for no solver.
_HOMES = {
    "format_answer": "formats.answers",
    "format_instance": "formats.dmwc",
    "lp_bound": "oracles.backends",
    "minimum_multiway_cut": "nx",
    "read_instance": "formats",
    "solve": "fast.entry",
    "solve_approx": "fast.rounding",
    "solve_brute": "oracles.brute",
    "solve_ilp": "oracles.ilp",
    "solve_sat": "oracles.sat",
    "to_pulp": "oracles.backends",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]
