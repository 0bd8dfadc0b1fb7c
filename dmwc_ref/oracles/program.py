"""A mixed integer program in whole numbers, and the exact bound that any dual solution gives."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

#: A dual value is rounded down to a whole number of such parts.
_DUAL_SCALE = 1 << 40
#: HiGHS writes infinity as this or more.
_HIGHS_INFINITY = 1e30
#: With fewer rows, the simplex method takes less time than HiGHS's presolve.
_WORTH_PRESOLVING = 600


class Row(NamedTuple):
    """The constraint that the sum of coefficient times variable is at least ``least``."""

    coefficients: Mapping[int, int]
    least: int


@dataclass
class Program:
    """Minimize c·z subject to A z ≥ b and 0 ≤ z ≤ 1. Variables are known by their columns."""

    names: list[str] = field(default_factory=list)
    costs: list[int] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    #: The integer variables: for each element, the one that says it is deleted.
    deleted: dict[int, int] = field(default_factory=dict)

    def variable(self, name: str, cost: int = 0) -> int:
        self.names.append(name)
        self.costs.append(cost)
        return len(self.costs) - 1

    def deleting(self, element: int, weight: int) -> int:
        if element not in self.deleted:
            self.deleted[element] = self.variable(f"x{element}", weight)
        return self.deleted[element]

    def copy(self) -> "Program":
        return replace(self, names=[*self.names], costs=[*self.costs], rows=[*self.rows])

    def without_empty_rows(self) -> "Program":
        """The same problem for solvers and formats that take no empty row, or empty program."""
        if self.rows and all(row.coefficients for row in self.rows):
            return self
        program = self.copy()
        zero = program.variable("zero")
        program.rows = [Row(row.coefficients or {zero: 1}, row.least) for row in self.rows]
        program.rows.append(Row({zero: -1}, 0))
        return program

    def bound(self, duals: Iterable[float], fixed: Mapping[int, int]) -> int:
        """A lower bound on the integer solutions that have the ``fixed`` values in some columns.

        For any y ≥ 0, a solution has c·z ≥ y·b + (c - yA)·z. The right side is least where each
        free variable is 1 if its reduced cost is negative, and else 0. So any duals are sound.

        >>> Program(["x", "y"], [3, 5], [Row({0: 1, 1: 1}, 1)]).bound([1e9], {0: 0})
        5
        """
        reduced_costs = [cost * _DUAL_SCALE for cost in self.costs]
        total = 0
        for row, dual in zip(self.rows, duals, strict=False):
            if not 0 < dual < _HIGHS_INFINITY:
                continue
            price = int(dual * _DUAL_SCALE)
            total += price * row.least
            for column, coefficient in row.coefficients.items():
                reduced_costs[column] -= price * coefficient
        for column, cost in enumerate(reduced_costs):
            if column in fixed:
                total += cost * fixed[column]
            elif cost < 0:
                total += cost
        rounded_up = -(-total // _DUAL_SCALE)
        return max(0, rounded_up)

    def relaxation(self, highs: Any = None) -> Any:
        """A silent HiGHS, new or given, that holds the program, with no variable an integer."""
        import highspy

        lp = highspy.HighsLp()
        lp.num_col_ = len(self.costs)
        lp.num_row_ = len(self.rows)
        lp.col_cost_ = self.costs
        lp.col_lower_ = [0] * len(self.costs)
        lp.col_upper_ = [1] * len(self.costs)
        lp.row_lower_ = [row.least for row in self.rows]
        lp.row_upper_ = [math.inf] * len(self.rows)

        starts = [0]
        columns: list[int] = []
        values: list[int] = []
        for coefficients, _ in self.rows:
            columns += coefficients
            values += coefficients.values()
            starts.append(len(columns))
        lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        lp.a_matrix_.start_ = starts
        lp.a_matrix_.index_ = columns
        lp.a_matrix_.value_ = values

        highs = highs or highspy.Highs()
        highs.silent()
        highs.setOptionValue("presolve", "choose" if len(self.rows) > _WORTH_PRESOLVING else "off")
        highs.passModel(lp)
        return highs
