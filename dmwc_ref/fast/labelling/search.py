"""Branch and bound on labels. The relaxation gives the bounds, and its rounding the cuts."""

import heapq
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.expansion import improvements
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.relaxation import Point, Relaxation

#: With more potentials than this, or heavier nodes, the relaxation has no room.
_MOST_POTENTIALS, _MOST_WEIGHT = 12_000_000, 2**59
#: Open branches keep their own points to start from, until those take so many bytes.
_MOST_KEPT = 500_000_000
#: A bound has stalled when what it gains, and what it still can, is under this share of the gap.
_STALL, _LEAST_TURNS = 0.3, 4


@dataclass
class Branch:
    """The labellings that keep to some choices: a node, labels, and whether it has one of them."""

    choices: tuple[tuple[int, Array, bool], ...] = ()
    #: The point that proves the bound, which is ``value`` rounded up.
    point: Point | None = None
    bound: int = 0
    value: float = -np.inf
    children: list["Branch"] = field(default_factory=list)


class Search:
    """Between two steps, no cut is under ``lower``, and the labelling ``best`` costs ``upper``.

    If ``proving``, the tree under ``root`` is kept, and its leaves prove ``lower``.
    """

    def __init__(self, graph: LabelGraph, proving: bool = False) -> None:
        self.graph, self._proving = graph, proving
        self.best = graph.labelling(np.zeros((graph.k, graph.size), bool))
        self.upper = graph.cost(self.best)
        self.lower = self.upper if graph.size == graph.k else 0
        self.root, self.visited = Branch(), 0
        self._random = np.random.default_rng(0)

    def steps(self) -> Iterator[None]:
        """Work in short steps, until the bounds meet or the graph turns out too large."""
        graph = self.graph
        if self.lower < self.upper:
            yield from self._improve(self.best, list(range(graph.labels)))
        links = len(graph.tails)
        too_large = (
            graph.labels * links > _MOST_POTENTIALS or self.upper * links > _MOST_WEIGHT // 4
        )
        if self.lower == self.upper or too_large:
            return
        self.relaxation = Relaxation(graph, self.upper)
        self._start = self.relaxation.start(self.best)
        size = self._start.potentials.nbytes + self._start.shares.nbytes
        order, waiting = count(), [((0, 0.0), 0, self.root)]
        while waiting and self.lower < self.upper:
            *_, branch = heapq.heappop(waiting)
            self.visited += 1
            point = yield from self._relax(branch, waiting[0][2].bound if waiting else self.upper)
            kept = self.visited if self._proving else len(waiting)
            if kept * size > _MOST_KEPT:
                if self._proving:
                    return
                branch.point = None
            for child in self._children(branch, point) if point else ():
                heapq.heappush(waiting, ((child.bound, child.value), -next(order), child))

    def _relax(self, branch: Branch, others: int) -> Generator[None, None, Point | None]:
        """Raise a branch's bound. If that stalls short of the best cut, the point to branch at."""
        allowed, values = self.relaxation.allowed.copy(), [branch.value]
        for node, labels, among in branch.choices:
            allowed[:, node] &= labels == among
        for turn, point in enumerate(
            self.relaxation.points(branch.point or self._start, allowed), 1
        ):
            bound, value = self.relaxation.bound(point, allowed)
            if (bound, value) > (branch.bound, branch.value):
                branch.point, branch.bound, branch.value = point, bound, value
            values.append(max(value, values[-1] if turn > 1 else value))
            if branch.bound < self.upper:
                self._offer(labelling := self._rounded(point.shares))
                early = self.visited < 4 and turn >= _LEAST_TURNS and turn.bit_count() == 1
                if early or (turn == _LEAST_TURNS and self.visited % 8 == 0):
                    yield from self._polish(labelling, point.shares)
            self.lower = max(self.lower, min(branch.bound, others, self.upper))
            yield
            if branch.bound >= self.upper:
                break
            if self._has_stalled(point, values):
                return point
        return None

    def _has_stalled(self, point: Point, values: list[float]) -> bool:
        slight = _STALL * (self.upper - 0.9 - values[-1])
        return (
            len(values) > _LEAST_TURNS
            and values[-1] - values[len(values) // 2] <= slight
            and point.shares.max(axis=0).min() < 0.99
            and abs(self.relaxation.estimate(point) - values[-1]) <= slight
        )

    def _children(self, branch: Branch, point: Point) -> list[Branch]:
        """Ask of one node whether it has a label; in the diamond, also whether it is reached."""
        k, sets = self.graph.k, np.eye(len(point.shares), dtype=bool)
        sets[:k, k + 1 : self.graph.labels] = True
        share = np.array([point.shares[labels].sum(axis=0) for labels in sets])
        stakes = self.relaxation.stakes(point, np.clip(np.minimum(share, 1 - share), 0, None))
        which, node = map(int, np.unravel_index(stakes.argmax(), stakes.shape))
        children = [
            replace(branch, choices=(*branch.choices, (node, sets[which], among)), children=[])
            for among in (True, False)
        ]
        branch.children = children if self._proving else []
        return children

    def _rounded(self, shares: Array) -> Array:
        graph, k = self.graph, self.graph.k
        claimed = np.zeros((len(shares), graph.size), bool)
        if graph.diamond:
            claimed[:k, k:] = shares[:k] + shares[k + 1] > self._random.uniform(0.3, 0.7)
        else:
            favoured = shares * self._random.uniform(0.5, 1, (len(shares), 1))
            claimed[favoured.argmax(axis=0), range(k, graph.size)] = True
        return graph.labelling(claimed[:k])

    def _polish(self, labelling: Array, shares: Array) -> Iterator[None]:
        """Search locally with the labels that the LP doubts. Later on, shake the weights first."""
        doubted = np.flatnonzero((abs(shares[: self.graph.labels] - 0.5) < 0.45).any(axis=1))
        labels = self._random.permutation(doubted).tolist()
        if self.visited > 4:
            shaken = self.graph.weights * self._random.integers(1, 30, len(self.graph.weights))
            start = self.best if self._random.random() < 0.5 else labelling
            for moved in improvements(replace(self.graph, weights=shaken), start, labels):
                labelling = moved
                yield
        yield from self._improve(labelling, labels)

    def _improve(self, start: Array, labels: list[int]) -> Iterator[None]:
        for labelling in improvements(self.graph, start, labels):
            self._offer(labelling)
            yield

    def _offer(self, labelling: Array) -> None:
        if (cost := self.graph.cost(labelling)) <= self.upper:
            self.best, self.upper = labelling, cost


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
