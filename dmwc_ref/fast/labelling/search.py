"""Branch and bound on labels. The relaxation gives the bounds, and its rounding the cuts."""

import heapq
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count, islice

import numpy as np

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling import settings
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.incumbent import Incumbent
from dmwc_ref.fast.labelling.pricing import priced
from dmwc_ref.fast.labelling.program import Choice, Dual, Point, Program
from dmwc_ref.fast.labelling.relaxation import Relaxation
from dmwc_ref.fast.labelling.slots import Slots

#: The bytes of one potential in a proof, as far as the limit on memory is concerned.
_BYTES_PER_POTENTIAL = 4


class _NoRoomError(Exception):
    """The LP, or the proof, would take too much memory."""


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


@dataclass
class _Ascent:
    """The raising of one branch's bound, which may outlast several programs."""

    branch: Branch
    point: Point
    least_other_bound: int
    is_polished: bool
    is_over: bool = False
    #: Counts the points that have been rounded.
    ages: Iterator[int] = field(default_factory=lambda: count(1))


class LabelSearch:
    """Between two steps, no cut is under ``lower``, and ``best`` is one of weight ``upper``.

    If ``proving``, the tree under ``root`` is kept, and its leaves prove ``lower``. With more
    terminals than ``few``, labels are priced.
    """

    def __init__(
        self, graph: LabelGraph, proving: bool = False, few: int = settings.FEW_TERMINALS
    ) -> None:
        self.graph = graph
        self._proving = proving
        self._few = few
        self._pricing = graph.k > few
        self.best = Incumbent(graph)
        self.root = Branch()
        self.visited = 0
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
        """Get a first good cut where that pays, build the program, and return a first point."""
        graph = self.graph
        best = self.best
        links = len(graph.tails)
        if self._pricing:
            slots = Slots.nearby(graph, best.labelling, min(settings.NEAR_TERMINALS, self._few))
        else:
            if links > settings.WORTH_A_SWEEP:
                yield from islice(best.improve(best.labelling, range(graph.labels)), graph.labels)
            slots = Slots.every(graph)
        if not self._has_room(slots):  # a cheaper cut may make room, or is the best to be had
            yield from best.improve(best.labelling, range(graph.labels))
        self._hold(slots)
        start = self._relaxation.start(best.labelling)
        if self._pricing and not self._proving and graph.k * links > settings.LONG_ROUND:
            best.round(next(self._relaxation.points(start, self.program.costs(()))))
            yield from self._bound_by_groups()
        return start

    def _branch_and_bound(self, start: Point) -> Iterator[None]:
        """The branch of the least bound comes first, and among equal ones the newest."""
        ages = count(0, -1)
        waiting = [((0, 0.0), 0, self.root)]
        proof_bytes = _BYTES_PER_POTENTIAL * self.graph.labels * len(self.graph.tails)
        while waiting and self.lower < self.upper:
            *_, branch = heapq.heappop(waiting)
            self.visited += 1
            least_other_bound = waiting[0][2].bound if waiting else self.upper
            point = yield from self._relax(branch, branch.point or start, least_other_bound)
            if self._proving and self.visited * proof_bytes > settings.MOST_BYTES_KEPT:
                raise _NoRoomError
            if point:
                point_bytes = point.potentials.nbytes + point.primal.nbytes
                if len(waiting) * point_bytes > settings.MOST_BYTES_KEPT:
                    branch.point = None
                for child in self._children(branch, point):
                    heapq.heappush(waiting, ((child.bound, child.value), next(ages), child))
            branch.point = None

    def _has_room(self, slots: Slots) -> bool:
        rows = self.graph.labels if self._proving else len(slots.labels)
        links = len(self.graph.tails)
        return (
            rows * links <= settings.MOST_POTENTIALS and self.upper * links <= settings.MOST_WEIGHT
        )

    def _hold(self, slots: Slots) -> None:
        if not self._has_room(slots):
            raise _NoRoomError
        # The leaves of a proof share their denominator.
        denominator = self.program.denominator if self._proving and self.visited else None
        self._relaxation = Relaxation(Program(self.graph, self.upper, slots, denominator))

    def _bound_by_groups(self) -> Iterator[None]:
        """Parting groups of terminals costs less than parting all, but not much less."""
        graph = self.graph
        nodes = np.arange(self.graph.size)
        groups = int(np.clip(graph.k // settings.GROUP_SIZE, 2, settings.MOST_GROUPS))
        grouped = graph.merged(np.where(nodes < graph.k, nodes % groups, nodes))
        coarse = LabelSearch(grouped, few=groups)
        for _ in coarse.steps():
            self.lower = max(self.lower, coarse.lower)
            yield
            own_gap = coarse.upper - coarse.lower
            if coarse.visited > 1 or own_gap <= settings.GROUP_GAP * (self.upper - coarse.lower):
                break

    def _relax(
        self, branch: Branch, point: Point, others: int
    ) -> Generator[None, None, Point | None]:
        """Raise a branch's bound. If that stalls short of the best cut, the point to branch at."""
        ascent = _Ascent(branch, point, others, is_polished=self.visited > 1)
        while not ascent.is_over:
            yield from self._ascend(ascent)
        return ascent.point if branch.bound < self.upper else None

    def _ascend(self, ascent: _Ascent) -> Iterator[None]:
        """Until the ascent is over, or new labels or a far better cut replace the program."""
        branch = ascent.branch
        program = self.program
        costs = program.costs(branch.choices)
        values = [branch.value]
        pricing_is_due = self.graph.k**0.5
        points = self._relaxation.points(self._relaxation.adopted(ascent.point), costs)
        for turn, point in enumerate(points, 1):
            ascent.point = point
            held = program.dual(point, costs)
            values.append(held.value if turn == 1 else max(held.value, values[-1]))
            if held.bound < self.upper:
                yield from self._round(point, next(ascent.ages))
            has_stalled = self._has_stalled(point, costs, values)
            may_close = held.bound >= self.upper and turn >= settings.FEWEST_TURNS
            if self._pricing and not (has_stalled or may_close or turn >= pricing_is_due):
                continue
            pricing_is_due = 2 * turn
            dual, slots = yield from self._for_all_labels(held, branch)
            self._record(branch, point, dual, ascent.least_other_bound)
            yield
            if branch.bound >= self.upper:
                ascent.is_over = True
                return
            self._rebuild_if_outdated(slots)
            if has_stalled and held.value - dual.value <= self._slight(held.value):
                yield from self._after_a_stall(ascent)
            if ascent.is_over or self.program is not program:
                return

    def _for_all_labels(
        self, held: Dual, branch: Branch
    ) -> Generator[None, None, tuple[Dual, Slots]]:
        """A dual that also holds for the labels that nodes lack, and the slots to go on with."""
        if not self._pricing:
            return held, self.program.slots
        return (yield from priced(self.program, held, branch.choices, self._proving))

    def _rebuild_if_outdated(self, slots: Slots) -> None:
        has_far_better_cut = settings.REBUILD_FACTOR * self.upper < self.program.upper
        if slots is not self.program.slots or has_far_better_cut:
            self._hold(slots)

    def _after_a_stall(self, ascent: _Ascent) -> Iterator[None]:
        """At the root the gap may be the cut's fault, so that is polished before branching."""
        ascent.is_over = ascent.is_polished
        if not ascent.is_polished:
            yield from self.best.polish(ascent.point, shaking=False)
            ascent.is_polished = True

    def _record(self, branch: Branch, point: Point, dual: Dual, others: int) -> None:
        if (dual.bound, dual.value) > (branch.bound, branch.value):
            branch.point = point
            branch.bound = dual.bound
            branch.value = dual.value
            branch.proof = dual.potentials[: self.graph.labels] if self._proving else None
        self.lower = max(self.lower, min(branch.bound, others, self.upper))

    def _round(self, point: Point, age: int) -> Iterator[None]:
        """Try a cut from the point. Now and then, mostly near the root, search around it."""
        is_doubling = age.bit_count() == 1
        if self.visited == 1:
            first = settings.FIRST_POLISH_IF_PRICING if self._pricing else settings.FIRST_POLISH
            polishing = age >= first and is_doubling
        elif self.visited < settings.EARLY_BRANCHES:
            polishing = age >= settings.FEWEST_TURNS and is_doubling
        else:
            polishing = age == settings.FEWEST_TURNS and self.visited % settings.POLISH_EVERY == 0
        if polishing:
            yield from self.best.polish(point, shaking=self.visited > settings.EARLY_BRANCHES)
        else:
            self.best.round(point)
            yield

    def _slight(self, value: float) -> float:
        """A gain that is small beside what a bound of this value still lacks."""
        return settings.STALL * (self.upper - settings.CLOSING_DISTANCE - value)

    def _has_stalled(self, point: Point, costs: Array, values: list[float]) -> bool:
        """Whether the bound has stopped rising, is near the LP's value, and a node is undecided."""
        slight = self._slight(values[-1])
        return (
            len(values) > settings.FEWEST_TURNS
            and values[-1] - values[len(values) // 2] <= slight
            and point.primal.max(axis=0).min() < settings.DECIDED
            and abs(self._relaxation.primal_value(point, costs) - values[-1]) <= slight
        )

    def _children(self, branch: Branch, point: Point) -> list[Branch]:
        node, labels = self._relaxation.where_to_branch(point)
        children = [
            replace(branch, choices=(*branch.choices, (node, labels, among)), children=[])
            for among in (True, False)
        ]
        branch.children = children if self._proving else []
        return children


def side_by_side(searches: list[LabelSearch], deadline: Deadline) -> Iterator[None]:
    """In each round, give each unfinished search a step."""
    running = {search: search.steps() for search in searches}
    yield
    while running:
        for search, steps in list(running.items()):
            deadline.check()
            has_ended = next(steps, True)  # a step itself yields None
            if has_ended or search.lower == search.upper:
                del running[search]
        yield
