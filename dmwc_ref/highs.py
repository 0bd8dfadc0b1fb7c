"""HiGHS computes in floating point. This is how far its word is taken, and what is done beyond.

The bound of an LP is never taken: it is rebuilt in whole numbers from the duals, and then holds
whatever they are. The bound of HiGHS's own branching cannot be rebuilt, so it counts only for
weights that sum to at most ``TRUSTED_TOTAL``. There, every variable erring by the full tolerance
moves the total by a thousandth, and a double's last place is 600 times finer than the tolerance.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

TRUSTED_TOTAL = 10**5
# The default relative gap accepts cuts that are not optimal. The thread count is left alone:
# HiGHS fixes it once in a process, and fails quietly if it is asked for another later.
EXACT_OPTIONS: dict[str, Any] = {
    "mip_rel_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
    "primal_feasibility_tolerance": 1e-8,
    "dual_feasibility_tolerance": 1e-8,
}

#: Beyond this total, duals in floating point are too coarse to tell a weight of 1.
MAX_TOTAL_WEIGHT = 10**12
TOO_HEAVY = (
    f"the weights that a cheapest cut may need sum to more than {MAX_TOTAL_WEIGHT:,}, "
    "too much for an LP solver's floating point"
)

_UNIT = 1 << 40


def integer_bound(bound: float) -> int:
    """Round up a bound of HiGHS's within ``TRUSTED_TOTAL``, forgiving what may be noise.

    >>> integer_bound(2.001), integer_bound(2.5), integer_bound(1.9999999)
    (2, 3, 2)
    """
    return max(0, math.ceil(bound - 0.01))


@dataclass
class Program:
    """Minimize ``costs`` over variables from 0 to 1. A row is coefficients and their least sum."""

    names: list[str] = field(default_factory=list)
    costs: list[int] = field(default_factory=list)
    rows: list[tuple[Mapping[int, int], int]] = field(default_factory=list)
    #: The whole variables: for each element, the one that says it is deleted.
    deleted: dict[int, int] = field(default_factory=dict)

    def variable(self, name: str, cost: int = 0) -> int:
        self.names.append(name)
        self.costs.append(cost)
        return len(self.costs) - 1

    def deleting(self, element: int, weight: int) -> int:
        if element not in self.deleted:
            self.deleted[element] = self.variable(f"x{element}", weight)
        return self.deleted[element]

    def bound(self, duals: Iterable[float], fixed: Mapping[int, int]) -> int:
        """What no whole solution with some variables fixed can be under. Any duals are sound.

        >>> Program(["x", "y"], [3, 5], [({0: 1, 1: 1}, 1)]).bound([1e9], {0: 0})
        5
        """
        reduced, total = [cost * _UNIT for cost in self.costs], 0
        for (terms, least), dual in zip(self.rows, duals, strict=False):
            if 0 < dual < 1e30:
                price = int(dual * _UNIT)
                total += price * least
                for column, coefficient in terms.items():
                    reduced[column] -= price * coefficient
        total += sum(cost * fixed.get(column, cost < 0) for column, cost in enumerate(reduced))
        return max(0, -(-total // _UNIT))

    def relaxation(self) -> Any:
        """A silent HiGHS that holds the program, with no variable whole."""
        import highspy

        lp, starts = highspy.HighsLp(), [0]
        for terms, _ in self.rows:
            starts.append(starts[-1] + len(terms))
        lp.num_col_, lp.num_row_ = len(self.costs), len(self.rows)
        lp.col_cost_ = self.costs
        lp.col_lower_, lp.col_upper_ = [0] * lp.num_col_, [1] * lp.num_col_
        lp.row_lower_ = [least for _, least in self.rows]
        lp.row_upper_ = [math.inf] * lp.num_row_
        matrix = lp.a_matrix_
        matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, starts
        matrix.index_ = [column for terms, _ in self.rows for column in terms]
        matrix.value_ = [value for terms, _ in self.rows for value in terms.values()]
        highs = highspy.Highs()
        highs.silent()
        highs.passModel(lp)
        return highs


def run(highs: Any, seconds: float | None) -> None:
    """HiGHS holds its time limit against a clock that runs on from one call to the next."""
    highs.setOptionValue(
        "time_limit", math.inf if seconds is None else highs.getRunTime() + seconds
    )
    highs.run()


def make_whole(highs: Any, columns: Sequence[int]) -> None:
    import highspy

    for name, value in EXACT_OPTIONS.items():
        highs.setOptionValue(name, value)
    whole = [highspy.HighsVarType.kInteger] * len(columns)
    highs.changeColsIntegrality(len(columns), columns, whole)
