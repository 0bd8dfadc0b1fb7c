"""The paper's notation, on the definitions that parts are checked by.

Nothing is from ``dmwc_fpt``.
"""

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import Any

from crosscheck.generate.paths import Paths
from crosscheck.oracle import definitions
from dmwc_ref import INF, Instance

Vertices = frozenset[int]


def subsets(items: Iterable[int]) -> Iterator[Vertices]:
    """Smallest first."""
    ordered = sorted(items)
    for size in range(len(ordered) + 1):
        yield from map(frozenset, combinations(ordered, size))


@dataclass(frozen=True)
class Setting:
    """(G, T, p), with the vertices that may be deleted."""

    vertices: Vertices
    arcs: frozenset[tuple[int, int]]
    terminals: Vertices
    deletable: Vertices
    p: int
    _known: dict[Any, Any] = field(default_factory=dict, init=False, compare=False)

    @staticmethod
    def of(instance: Instance) -> "Setting":
        arcs = frozenset((u, v) for u, v, _ in instance.arcs() if u != v)
        terminals = frozenset(instance.terminals)
        deletable = frozenset(instance.deletable())
        return Setting(
            frozenset(instance.vertices), arcs, terminals, deletable, instance.budget or 0
        )

    def with_arcs(
        self, arcs: Iterable[tuple[int, int]], protecting: Set[int] = frozenset()
    ) -> "Setting":
        return Setting(
            self.vertices, frozenset(arcs), self.terminals, self.deletable - protecting, self.p
        )

    @cached_property
    def reversed(self) -> "Setting":
        return self.with_arcs((v, u) for u, v in self.arcs)

    @cached_property
    def underlying(self) -> "Setting":
        return self.with_arcs(self.arcs | self.reversed.arcs)

    @property
    def inner(self) -> Vertices:
        return self.vertices - self.terminals

    @cached_property
    def _instance(self) -> Instance:
        numbers = range(1, max(self.vertices, default=1) + 1)
        weights = {v: INF for v in numbers if v not in self.deletable | self.terminals}
        return Instance("vertex", len(numbers), self.arcs, self.terminals, vertex_weights=weights)

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._instance)

    def out_neighbours(self, a: Set[int]) -> Vertices:
        """N⁺(A)."""
        return frozenset(self._paths.next_to(a) - a)

    def reach(self, x: Iterable[int], s: Vertices) -> Vertices:
        """R⁺(X) in G - S."""
        sources = frozenset(x) - s
        if (sources, s) not in self._known:
            self._known[sources, s] = self._paths.reach(sources, s)
        reached: Vertices = self._known[sources, s]
        return reached

    def separates(self, s: Vertices, x: Set[int], y: Set[int]) -> bool:
        """Definition 2.4."""
        return s <= self.deletable - x - y and not self.reach(x, s) & y

    def separators(self, x: Set[int], y: Set[int]) -> list[Vertices]:
        return [s for s in subsets(self.deletable - x - y) if self.separates(s, x, y)]

    def important(self, x: Set[int], y: Set[int]) -> list[Vertices]:
        """Definition 4.1, of any size."""
        if (key := ("important", frozenset(x), frozenset(y))) not in self._known:
            protected = self._instance.reweighed(dict.fromkeys(self.deletable & {*x, *y}, INF))
            self._known[key] = definitions.important_separators(protected, x, y, len(self.vertices))
        return list(self._known[key])

    def r(self, s: Vertices) -> Vertices:
        return definitions.shadow(self._instance, s, reverse=True) & self.vertices

    def f(self, s: Vertices) -> Vertices:
        return definitions.shadow(self._instance, s, reverse=False) & self.vertices

    def exact_r(self, s: Vertices) -> Vertices:
        return definitions.exact_shadow(self._instance, s, reverse=True) & self.vertices

    def closure(self, s: Vertices) -> Vertices:
        return self.r(s) | self.f(s) | s

    @cached_property
    def family(self) -> set[Vertices]:
        """I_p, Definition 4.3."""
        every = (s for v in self.inner for s in self.important({v}, self.terminals))
        return {s for s in every if len(s) <= self.p}

    def coverable(self, s: Vertices) -> Vertices:
        """The vertices v for which S contains an important v-T separator."""
        t = self.terminals
        return frozenset(v for v in self.inner if any(o <= s for o in self.important({v}, t)))

    def is_thin(self, s: Vertices) -> bool:
        return definitions.is_thin(self.reversed._paths, sorted(self.terminals), s)

    def is_cut(self, s: Vertices) -> bool:
        return all(self.reach({t}, s) & self.terminals <= {t} for t in self.terminals)

    @cached_property
    def solutions(self) -> list[Vertices]:
        return [s for s in subsets(self.deletable) if len(s) <= self.p and self.is_cut(s)]

    @cached_property
    def minimal_solutions(self) -> list[Vertices]:
        return [s for s in self.solutions if not any(other < s for other in self.solutions)]

    @cached_property
    def smallest_solutions(self) -> list[Vertices]:
        return [s for s in self.solutions if len(s) == len(self.solutions[0])]

    def shadow_maximal(self, among: list[Vertices]) -> list[Vertices]:
        """Definition 5.1, when ``among`` is the minimal solutions."""
        return [s for s in among if not any(self.closure(s) < self.closure(o) for o in among)]

    def s_stars(self, among: list[Vertices]) -> list[Vertices]:
        """Section 5's choices of S*: shadow-maximal, with a maximal reverse shadow."""
        maximal = self.shadow_maximal(among)
        return [s for s in maximal if not any(self.r(s) < self.r(other) for other in maximal)]

    def torso(self, c: Vertices) -> "Setting":
        arcs = definitions.torso(self._instance, c)
        return Setting(c, arcs, self.terminals & c, self.deletable & c, self.p)
