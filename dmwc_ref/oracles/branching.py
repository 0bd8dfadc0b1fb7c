"""Branch and bound for the ILP oracle. HiGHS only suggests: bounds and cuts are checked exactly."""

import heapq
import math
from collections.abc import Callable, Container
from itertools import count

from dmwc_ref.deadline import Deadline
from dmwc_ref.highs import TRUSTED_TOTAL, Program, integer_bound, make_whole, run
from dmwc_ref.instance import INF, Weight

#: After so many nodes, HiGHS's own search takes over if the weights allow it.
_OWN_NODES = 40
_NOISE = 1e-6


class Search:
    """At every moment no cut is under ``lower``, and ``best`` is a cut of weight ``upper``."""

    def __init__(
        self, program: Program, separates: Callable[[Container[int]], bool], budget: int | None
    ) -> None:
        self._program, self._separates, self._budget = program, separates, budget
        self._weights = {x: program.costs[column] for x, column in program.deleted.items()}
        self._highs = program.relaxation()
        self.lower = 0
        self.upper: Weight = INF
        self.best: frozenset[int] | None = None
        #: The value of the relaxation, for statistics only.
        self.lp: float | None = None

    @property
    def settled(self) -> bool:
        if self._budget is None:
            return self.lower >= self.upper
        return not self.lower <= self._budget < self.upper

    def run(self, deadline: Deadline) -> None:
        """Take the open node of the least bound, until the question is settled."""
        order, trusted = count(), sum(self._weights.values()) <= TRUSTED_TOTAL
        nodes = [(0, 0, {x: 1 for x, weight in self._weights.items() if weight == 0})]
        for visited in count():
            self.lower = max(self.lower, int(min(nodes[0][0] if nodes else INF, self.upper)))
            if self.settled:
                return
            deadline.check()
            if visited == _OWN_NODES and trusted:
                self._hand_over(deadline)
                continue
            inherited, _, fixed = heapq.heappop(nodes)
            bound, x = self._relax(fixed, deadline)
            for value in () if x is None else (0, 1):
                heapq.heappush(nodes, (max(bound, inherited), -next(order), {**fixed, x: value}))

    def _relax(self, fixed: dict[int, int], deadline: Deadline) -> tuple[int, int | None]:
        """A node's bound, and the element to branch on; None if nothing is left to decide."""
        allowed = {x for x in self._weights if fixed.get(x) != 0}
        if not self._separates(allowed):
            return 0, None
        if len(fixed) == len(self._weights):
            self._offer(allowed)
            return 0, None
        values, duals = self._solve(fixed, deadline)
        self.lp = self._highs.getObjectiveValue() if self.lp is None else self.lp
        bound = self._program.bound(duals, {self._program.deleted[x]: fixed[x] for x in fixed})
        if bound >= self.upper:
            return bound, None
        self._round(values, bound)

        def doubt(x: int) -> tuple[float, float]:
            fraction = min(values[x], 1 - values[x])
            return fraction * self._weights[x] * (fraction > _NOISE), values[x]

        return bound, max(allowed - fixed.keys(), key=doubt)

    def _solve(
        self, fixed: dict[int, int], deadline: Deadline
    ) -> tuple[dict[int, float], list[float]]:
        columns = self._program.deleted
        lowest, highest = ([fixed.get(x, free) for x in columns] for free in (0, 1))
        self._highs.changeColsBounds(len(columns), list(columns.values()), lowest, highest)
        run(self._highs, deadline.remaining())
        solution = self._highs.getSolution()
        values = solution.col_value or [0.0] * len(self._program.costs)
        return {x: values[column] for x, column in columns.items()}, solution.row_dual

    def _round(self, values: dict[int, float], enough: int) -> None:
        """Offer what the LP uses, less what can be spared."""
        cut = {x for x in values if values[x] > _NOISE}
        if self._separates(cut):
            for x in sorted(cut, key=lambda x: (values[x], -self._weights[x])):
                if sum(map(self._weights.__getitem__, cut)) > enough and values[x] < 1 - _NOISE:
                    cut -= {x} if self._separates(cut - {x}) else set()
            self._offer(cut)

    def _offer(self, cut: set[int]) -> None:
        if (weight := sum(self._weights[x] for x in cut)) < self.upper:
            self.best, self.upper = frozenset(cut), weight

    def _hand_over(self, deadline: Deadline) -> None:
        columns, highs = self._program.deleted, self._program.relaxation()
        make_whole(highs, list(columns.values()))
        run(highs, deadline.remaining())
        if values := highs.getSolution().col_value:
            cut = {x for x, column in columns.items() if values[column] > 0.5}
            if self._separates(cut):
                self._offer(cut)
        bound = highs.getInfo().mip_dual_bound
        sound = highs.getModelStatus().name in ("kOptimal", "kTimeLimit") and math.isfinite(bound)
        if sound and integer_bound(bound) <= self.upper:
            self.lower = max(self.lower, integer_bound(bound))
