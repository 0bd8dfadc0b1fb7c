"""Branch and bound on labels. The relaxation gives the bounds, and its rounding the cuts."""

import heapq
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count, islice

import numpy as np

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.incumbent import Incumbent
from dmwc_ref.fast.labelling.pricing import priced
from dmwc_ref.fast.labelling.program import Choice, Dual, Point, Program
from dmwc_ref.fast.labelling.relaxation import Relaxation
from dmwc_ref.fast.labelling.slots import Slots

#: With more terminals than this, a node starts with few labels, and pricing adds the rest.
FEW_TERMINALS = 12
#: It starts with about so many near terminals.
_NEAR = 4
#: On more links, a sweep of minimum cuts has a good cut sooner than the relaxation has.
_WORTH_A_SWEEP = 5000
#: With more terminals times links, the first round of pricing is too long to wait for a bound.
_LONG_ROUND, _GROUP_SIZE, _MOST_GROUPS = 2_000_000, 24, 32
#: With more potentials than this, or heavier nodes, the relaxation has no room.
_MOST_POTENTIALS, _MOST_WEIGHT = 12_000_000, 2**57
#: Open branches keep their own points to start from, until those take so many bytes.
_MOST_KEPT = 500_000_000
#: A bound has stalled when what it gains, and what it still can, is under this share of the gap.
_STALL, _LEAST_TURNS = 0.3, 4


class _NoRoomError(Exception):
    pass


@dataclass
class Branch:
    """The labellings that keep to some choices."""

    choices: tuple[Choice, ...] = ()
    #: Where its relaxation starts.
    point: Point | None = None
    #: The bound is ``value`` rounded up. Its proof has a row of potentials for each label.
    bound: int = 0
    value: float = -np.inf
    proof: Array | None = None
    children: list["Branch"] = field(default_factory=list)


class Search:
    """Between two steps, no cut is under ``lower``, and ``best`` is one of weight ``upper``.

    If ``proving``, the tree under ``root`` is kept, and its leaves prove ``lower``. With more
    terminals than ``few``, labels are priced.
    """

    def __init__(self, graph: LabelGraph, proving: bool = False, few: int = FEW_TERMINALS) -> None:
        self.graph, self._proving, self._few, self._pricing = graph, proving, few, graph.k > few
        self.best, self.root, self.visited = Incumbent(graph), Branch(), 0
        self.lower = self.upper if graph.size == graph.k else 0

    @property
    def upper(self) -> int:
        return self.best.cost

    @property
    def program(self) -> Program:
        return self._relaxation.program

    def steps(self) -> Iterator[None]:
        """Work in short steps, until the bounds meet or the graph turns out too large."""
        if self.lower < self.upper:
            with suppress(_NoRoomError):
                start = yield from self._begin()
                yield from self._branch_and_bound(start)

    def _begin(self) -> Generator[None, None, Point]:
        graph, best = self.graph, self.best
        if not self._pricing and len(graph.tails) > _WORTH_A_SWEEP:
            yield from islice(best.improve(best.labelling, range(graph.labels)), graph.labels)
        near = min(_NEAR, self._few)
        slots = Slots.nearby(graph, best.labelling, near) if self._pricing else Slots.every(graph)
        if not self._has_room(slots):  # a cheaper cut may make room, or is the best to be had
            yield from best.improve(best.labelling, range(graph.labels))
        self._hold(slots)
        start = self._relaxation.start(best.labelling)
        if self._pricing and not self._proving and graph.k * len(graph.tails) > _LONG_ROUND:
            best.round(next(self._relaxation.points(start, self.program.costs(()))))
            yield from self._bound_by_groups()
        return start

    def _branch_and_bound(self, start: Point) -> Iterator[None]:
        graph = self.graph
        order, waiting = count(), [((0, 0.0), 0, self.root)]
        while waiting and self.lower < self.upper:
            *_, branch = heapq.heappop(waiting)
            self.visited += 1
            others = waiting[0][2].bound if waiting else self.upper
            point = yield from self._relax(branch, branch.point or start, others)
            if self._proving and self.visited * graph.labels * len(graph.tails) * 4 > _MOST_KEPT:
                raise _NoRoomError
            if point:
                if len(waiting) * (point.potentials.nbytes + point.shares.nbytes) > _MOST_KEPT:
                    branch.point = None
                for child in self._children(branch, point):
                    heapq.heappush(waiting, ((child.bound, child.value), -next(order), child))
            branch.point = None

    def _has_room(self, slots: Slots) -> bool:
        rows = self.graph.labels if self._proving else len(slots.labels)
        links = len(self.graph.tails)
        return rows * links <= _MOST_POTENTIALS and self.upper * links <= _MOST_WEIGHT

    def _hold(self, slots: Slots) -> None:
        if not self._has_room(slots):
            raise _NoRoomError
        # The leaves of a proof share their denominator.
        denominator = self.program.denominator if self._proving and self.visited else None
        self._relaxation = Relaxation(Program(self.graph, self.upper, slots, denominator))

    def _bound_by_groups(self) -> Iterator[None]:
        """Parting groups of terminals costs less than parting all, but not much less."""
        graph, nodes = self.graph, np.arange(self.graph.size)
        groups = int(np.clip(graph.k // _GROUP_SIZE, 2, _MOST_GROUPS))
        coarse = Search(graph.merged(np.where(nodes < graph.k, nodes % groups, nodes)), few=groups)
        for _ in coarse.steps():
            self.lower = max(self.lower, coarse.lower)
            yield
            if coarse.visited > 1 or coarse.upper - coarse.lower <= (self.upper - coarse.lower) / 4:
                break

    def _relax(
        self, branch: Branch, point: Point, others: int
    ) -> Generator[None, None, Point | None]:
        """Raise a branch's bound. If that stalls short of the best cut, the point to branch at."""
        ages, polished = count(1), self.visited > 1
        while True:
            relaxation, program = self._relaxation, self.program
            costs, values, due = program.costs(branch.choices), [branch.value], self.graph.k**0.5
            points = relaxation.points(relaxation.adopted(point), costs)
            for turn, point in enumerate(points, 1):
                dual = held = program.dual(point, costs)
                values.append(max(held.value, values[-1] if turn > 1 else held.value))
                if held.bound < self.upper:
                    yield from self._round(point, next(ages))
                stalled, slots = self._has_stalled(point, costs, values), program.slots
                if self._pricing:
                    promising = held.bound >= self.upper and turn >= _LEAST_TURNS
                    if not (stalled or promising or turn >= due):
                        continue
                    dual, slots = yield from priced(program, held, branch.choices, self._proving)
                    due = 2 * turn
                self._record(branch, point, dual, others)
                yield
                if branch.bound >= self.upper:
                    return None
                if slots is not program.slots or 4 * self.upper < program.upper:
                    self._hold(slots)
                if stalled and held.value - dual.value <= self._slight(held.value):
                    if polished:
                        return point
                    # At the root, the gap may be the cut's fault.
                    yield from self.best.polish(point, shaking=False)
                    polished = True
                if self.program is not program:
                    break

    def _record(self, branch: Branch, point: Point, dual: Dual, others: int) -> None:
        if (dual.bound, dual.value) > (branch.bound, branch.value):
            branch.point, branch.bound, branch.value = point, dual.bound, dual.value
            branch.proof = dual.potentials[: self.graph.labels] if self._proving else None
        self.lower = max(self.lower, min(branch.bound, others, self.upper))

    def _round(self, point: Point, age: int) -> Iterator[None]:
        """Try a cut from the point. Now and then, mostly near the root, search around it."""
        if self.visited == 1:
            polishing = age >= (64 if self._pricing else 16) and age.bit_count() == 1
        elif self.visited < 4:
            polishing = age >= _LEAST_TURNS and age.bit_count() == 1
        else:
            polishing = age == _LEAST_TURNS and self.visited % 8 == 0
        if polishing:
            yield from self.best.polish(point, shaking=self.visited > 4)
        else:
            self.best.round(point)
            yield

    def _slight(self, value: float) -> float:
        return _STALL * (self.upper - 0.9 - value)

    def _has_stalled(self, point: Point, costs: Array, values: list[float]) -> bool:
        slight = self._slight(values[-1])
        return (
            len(values) > _LEAST_TURNS
            and values[-1] - values[len(values) // 2] <= slight
            and point.shares.max(axis=0).min() < 0.99
            and abs(self._relaxation.estimate(point, costs) - values[-1]) <= slight
        )

    def _children(self, branch: Branch, point: Point) -> list[Branch]:
        node, labels = self._relaxation.question(point)
        children = [
            replace(branch, choices=(*branch.choices, (node, labels, among)), children=[])
            for among in (True, False)
        ]
        branch.children = children if self._proving else []
        return children


def side_by_side(searches: list[Search], deadline: Deadline) -> Iterator[None]:
    """In each round, give each unfinished search a step."""
    running = {search: search.steps() for search in searches}
    yield
    while running:
        for search, steps in list(running.items()):
            deadline.check()
            if next(steps, "ended") or search.lower == search.upper:
                del running[search]
        yield
