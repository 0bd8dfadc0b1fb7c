"""Branch and bound for the ILP oracle. HiGHS only suggests: bounds and cuts are checked exactly.

A node fixes some x[e] to 0 or 1. Its bound is rebuilt in whole numbers from the duals of its LP,
and each cut is walked and weighed. The root has the plain program, and the other nodes the
tightened one.
"""

import heapq
import math
from collections import deque
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

from dmwc_ref.deadline import Deadline
from dmwc_ref.floating_point import EXACT_OPTIONS, TRUSTED_TOTAL, integer_bound, run_highs
from dmwc_ref.instance import INF, Weight
from dmwc_ref.oracles.model import Model

#: After this many nodes, HiGHS's own search takes over if the weights allow it.
_OWN_NODES = 200
#: A value that is this close to 0 or 1 counts as that.
_NOISE = 1e-6
#: To start HiGHS takes as long as to solve a small LP. So a search of a program with at most this
#: many rows leaves its HiGHS to the next one, whose bounds are checked like any others.
_FEW_ROWS = 2000
_SPARE_HIGHS: deque[Any] = deque(maxlen=1)


class _Node(NamedTuple):
    bound: int
    #: Among equal bounds, the newest node comes first.
    age: int
    #: The value of x[e], for the elements e that are decided.
    fixed: dict[int, int]


def _spare_highs() -> Any:
    with suppress(IndexError):
        return _SPARE_HIGHS.pop()
    return None


class BranchAndBound:
    """At every moment no cut is under ``lower``, and ``best`` is a cut of weight ``upper``."""

    def __init__(self, model: Model, budget: int | None) -> None:
        self._model = model
        self._budget = budget
        self._separates = model.steps.separates
        self._program = model.program
        self._weights = {x: self._program.costs[c] for x, c in self._program.deleted.items()}
        self._highs = self._program.relaxation(_spare_highs())
        self._ages = count(0, -1)
        self.lower = 0
        self.upper: Weight = INF
        self.best: frozenset[int] | None = None
        #: The value of the plain relaxation, for statistics only.
        self.lp: float | None = None

    @property
    def settled(self) -> bool:
        if self._budget is None:
            return self.lower >= self.upper
        return self.upper <= self._budget or self.lower > self._budget

    def run(self, deadline: Deadline) -> None:
        """Take the open node of the least bound, until the question is settled."""
        free_of_charge = {x: 1 for x, weight in self._weights.items() if weight == 0}
        root = _Node(0, next(self._ages), free_of_charge)
        nodes = [root]
        for visited in count():
            least_open = nodes[0].bound if nodes else INF
            self.lower = max(self.lower, int(min(least_open, self.upper)))
            if self.settled:
                break
            deadline.check()
            if visited == 1 and self._tighten():
                nodes = [root]
            if visited == _OWN_NODES and sum(self._weights.values()) <= TRUSTED_TOTAL:
                self._hand_over(deadline)
                continue
            for child in self._children(heapq.heappop(nodes), deadline):
                heapq.heappush(nodes, child)
        if len(self._program.rows) <= _FEW_ROWS:
            _SPARE_HIGHS.append(self._highs)

    def _tighten(self) -> bool:
        """Go on with the tightened program, if there is one."""
        program = self._model.tightened()
        if program is self._program:
            return False
        self._program = program
        program.relaxation(self._highs)
        return True

    def _children(self, node: _Node, deadline: Deadline) -> list[_Node]:
        """Solve a node's LP and branch, unless nothing below it can beat the best cut."""
        allowed = {x for x in self._weights if node.fixed.get(x) != 0}
        if not self._separates(allowed):
            return []
        undecided = allowed - node.fixed.keys()
        if not undecided:
            self._offer(allowed)
            return []
        values, bound = self._solve(node.fixed, deadline)
        if bound >= self.upper:
            return []
        self._round(values, bound)
        if bound >= self.upper:
            return []

        def doubt(x: int) -> tuple[float, float]:
            fraction = min(values[x], 1 - values[x])
            at_stake = fraction * self._weights[x] if fraction > _NOISE else 0
            return at_stake, values[x]

        element = max(undecided, key=doubt)
        bound = max(bound, node.bound)
        return [_Node(bound, next(self._ages), {**node.fixed, element: x}) for x in (0, 1)]

    def _solve(self, fixed: dict[int, int], deadline: Deadline) -> tuple[dict[int, float], int]:
        """The LP's value of each x[e], and an exact bound."""
        columns = self._program.deleted
        lowest = [fixed.get(x, 0) for x in columns]
        highest = [fixed.get(x, 1) for x in columns]
        self._highs.changeColsBounds(len(columns), list(columns.values()), lowest, highest)
        run_highs(self._highs, deadline.remaining())
        if self.lp is None:
            self.lp = self._highs.getObjectiveValue()
        solution = self._highs.getSolution()
        values = solution.col_value or [0.0] * len(self._program.costs)
        bound = self._program.bound(solution.row_dual, {columns[x]: fixed[x] for x in fixed})
        return {x: values[column] for x, column in columns.items()}, bound

    def _round(self, values: dict[int, float], bound: int) -> None:
        """Offer what the LP uses, less the fractional elements that can be spared."""
        cut = {x for x in values if values[x] > _NOISE}
        if not self._separates(cut):
            return
        fractional = [x for x in cut if values[x] < 1 - _NOISE]
        for x in sorted(fractional, key=lambda x: (values[x], -self._weights[x])):
            if self._weight_of(cut) > bound and self._separates(cut - {x}):
                cut.remove(x)
        self._offer(cut)

    def _weight_of(self, cut: set[int]) -> int:
        return sum(self._weights[x] for x in cut)

    def _offer(self, cut: set[int]) -> None:
        weight = self._weight_of(cut)
        if weight < self.upper:
            self.best = frozenset(cut)
            self.upper = weight

    def _hand_over(self, deadline: Deadline) -> None:
        """Let HiGHS search the whole program. Only for weights within ``TRUSTED_TOTAL``."""
        import highspy

        columns = self._program.deleted
        highs = self._program.relaxation()
        for name, value in EXACT_OPTIONS.items():
            highs.setOptionValue(name, value)
        integers = [highspy.HighsVarType.kInteger] * len(columns)
        highs.changeColsIntegrality(len(columns), list(columns.values()), integers)
        run_highs(highs, deadline.remaining())

        if values := highs.getSolution().col_value:
            cut = {x for x, column in columns.items() if round(values[column]) == 1}
            if self._separates(cut):
                self._offer(cut)
        bound = highs.getInfo().mip_dual_bound
        sound = highs.getModelStatus().name in ("kOptimal", "kTimeLimit") and math.isfinite(bound)
        if sound and integer_bound(bound) <= self.upper:
            self.lower = max(self.lower, integer_bound(bound))
