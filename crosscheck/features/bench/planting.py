"""An instance around a planted cut: small pieces, and ties between them that the cut survives.

Each piece has several cheapest cuts, and one is planted. That gives each vertex a side: a terminal,
``DELETED``, ``UNREACHED`` or ``STRANDED``. A tie is added only where the sides allow it, so the
planted cut stays a cut, and it weighs what the pieces need on their own. But the ties rule out most
other choices in the pieces, and a solver has to find one that fits them all.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from random import Random
from typing import TypeVar

from crosscheck.generate.question import Construction, Question
from dmwc_ref import Edge, Instance, Kind

T = TypeVar("T")
DELETED = -1
#: No terminal reaches it; and it reaches no terminal.
UNREACHED = -2
STRANDED = -3
#: A tie is drawn this often at most.
_TRIES = 40


class Dice:
    """All come from ``random()``, the one method whose numbers Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed).random

    def below(self, count: int) -> int:
        return int(self._random() * count)

    def one_of(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self._random())


class Planting:
    def __init__(self, seed: int, kind: Kind, is_directed: bool, terminals: int) -> None:
        self.dice = Dice(seed)
        self.kind = kind
        self.is_directed = is_directed
        self.terminals = list(range(1, terminals + 1))
        self._sides = {terminal: terminal for terminal in self.terminals}
        self._edges: list[Edge] = []
        self._steps: set[tuple[int, int]] = set()
        #: For each piece: its first edge, and its vertices.
        self._pieces: list[tuple[int, list[int]]] = []
        self._edges_of_pieces = 0

    def start_piece(self) -> None:
        self._pieces.append((len(self._edges), []))

    def some_terminals(self, count: int) -> list[int]:
        return self.dice.shuffled(self.terminals)[:count]

    def vertex(self, side: int) -> int:
        self._sides[len(self._sides) + 1] = side
        self._pieces[-1][1].append(len(self._sides))
        return len(self._sides)

    def join(self, u: int, v: int, weight: int = 1) -> None:
        self._add(u, v, weight)
        self._edges_of_pieces = len(self._edges)

    def join_both_ways(self, u: int, v: int) -> None:
        self.join(u, v)
        if self.is_directed:
            self.join(v, u)

    def tie(self, per_vertex: float, reach: int | None) -> None:
        """This comes last. With a ``reach``, the pieces lie on a ring, and only near ones meet."""
        count = len(self._pieces)
        for _ in range(int(per_vertex * (len(self._sides) - len(self.terminals)))):
            for _ in range(_TRIES):
                place = self.dice.below(count)
                other = (place + 1 + self.dice.below(reach or count)) % count
                u, v = self.dice.shuffled(
                    [self.dice.one_of(self._pieces[p][1]) for p in (place, other)]
                )
                if place != other and (u, v) not in self._steps and self._may_lead(u, v):
                    self._add(u, v, 1)
                    break

    def question(self, split: bool = False) -> Question:
        """With shuffled numbers. If it is ``split``, each vertex becomes an arc, in kind edge."""
        starts = [start for start, _ in self._pieces]
        ends = [*starts[1:], self._edges_of_pieces]
        pieces = [list(range(start, end)) for start, end in zip(starts, ends, strict=True)]
        edges = self._edges
        n = len(self._sides)
        cut = [v for v, side in self._sides.items() if side == DELETED]
        if self.kind is Kind.EDGE:
            cut = [place for place, edge in enumerate(edges) if self._is_cut(edge)]
        if split:
            k = len(self.terminals)
            arc_of = {v: len(edges) + v - k - 1 for v in range(k + 1, n + 1)}
            edges = [edge._replace(tail=edge.tail + (n - k) * (edge.tail > k)) for edge in edges]
            edges += [Edge(v, v + n - k) for v in arc_of]
            for piece, (_, vertices) in zip(pieces, self._pieces, strict=True):
                piece += [arc_of[v] for v in vertices]
            cut = [arc_of[v] for v in cut]
            n += n - k
        return self._shuffled(Kind.EDGE if split else self.kind, n, edges, cut, pieces)

    def _shuffled(
        self, kind: Kind, n: int, edges: list[Edge], cut: list[int], pieces: list[list[int]]
    ) -> Question:
        vertex = dict(enumerate(self.dice.shuffled(range(1, n + 1)), 1))
        order = self.dice.shuffled(range(len(edges)))
        number = {place: new for new, place in enumerate(order, 1)}
        renamed = []
        for u, v, weight, two_way in (edges[place] for place in order):
            ends = sorted([vertex[u], vertex[v]]) if two_way else [vertex[u], vertex[v]]
            renamed.append(Edge(ends[0], ends[1], weight, two_way))
        instance = Instance(kind, n, renamed, sorted(vertex[t] for t in self.terminals))
        element = vertex if kind is Kind.VERTEX else number
        construction = Construction(
            tuple(sorted(element[x] for x in cut)),
            tuple(tuple(sorted(number[place] for place in piece)) for piece in pieces),
        )
        return Question(instance, construction=construction)

    def _add(self, u: int, v: int, weight: int) -> None:
        self._edges.append(Edge(u, v, weight, not self.is_directed))
        self._steps.update([(u, v)] if self.is_directed else [(u, v), (v, u)])

    def _may_lead(self, u: int, v: int) -> bool:
        tail = self._sides[u]
        head = self._sides[v]
        is_harmless = self.is_directed and (tail == UNREACHED or head == STRANDED)
        return tail == head or DELETED in (tail, head) or is_harmless

    def _is_cut(self, edge: Edge) -> bool:
        return not self._may_lead(edge.tail, edge.head)


# The pieces. Each function adds one, and returns its optimum.


def _hung(planting: Planting, homes: list[int], spared: set[int]) -> list[int]:
    """A vertex on each terminal. The cuts are then the vertex covers of what joins those."""
    vertices = []
    for place, home in enumerate(homes):
        vertices.append(planting.vertex(home if place in spared else DELETED))
        planting.join_both_ways(home, vertices[-1])
    return vertices


def clique(planting: Planting, size: int) -> int:
    """All its vertices but one have to go, where the LP pays half of each.

    Tied together, these are the forced satisfiable instances of Xu, Boussemart, Hemery and Lecoutre
    ("Random constraint satisfaction", Artificial Intelligence 171, 2007).
    """
    vertices = _hung(planting, planting.some_terminals(size), spared={0})
    for u, v in combinations(vertices, 2):
        planting.join_both_ways(u, v)
    return size - 1


def odd_cycle(planting: Planting, size: int) -> int:
    """Just over half of its vertices have to go."""
    vertices = _hung(planting, planting.some_terminals(size), spared=set(range(0, size - 1, 2)))
    for u, v in pairwise([*vertices, vertices[0]]):
        planting.join_both_ways(u, v)
    return (size + 1) // 2


def path(planting: Planting, size: int) -> int:
    """Between two terminals. In a digraph, either half of it may lie in a shadow of the cut."""
    dice = planting.dice
    source, sink = planting.some_terminals(2)
    before = dice.one_of([source, STRANDED]) if planting.is_directed else source
    after = dice.one_of([sink, UNREACHED]) if planting.is_directed else sink
    gate = dice.below(size)
    sides = [before] * gate + [DELETED] * (planting.kind is Kind.VERTEX) + [after] * (size - gate)
    for u, v in pairwise([source, *map(planting.vertex, sides), sink]):
        planting.join(u, v)
    return 1


def hub(planting: Planting, size: int) -> int:
    """A vertex on two-way edges to several terminals, of which it can keep one."""
    homes = planting.some_terminals(size)
    centre = planting.vertex(homes[0])
    for home in homes:
        planting.join(home, centre)
    return size - 1


def simplex(planting: Planting, size: int) -> int:
    """A vertex between each two of three terminals. The optimum is 8, and the LP at most 7.5.

    It is the example of Călinescu, Karloff and Rabani (JCSS 60, 2000), for two-way edges.
    """
    between = []
    for first, second in combinations(planting.some_terminals(size), 2):
        between.append(planting.vertex(first))
        planting.join(first, between[-1], 2)
        planting.join(second, between[-1], 2)
    for u, v in combinations(between, 2):
        planting.join(u, v)
    return 8
