"""A local search with no lower bound at all. It walks along plateaus of labellings.

A vertex has the label of the terminal on whose side it lies, or is unreached, stranded or deleted.
A move gives one vertex another label, and deletes whatever then stands in its way.
"""

from collections import defaultdict
from random import Random

from crosscheck.generate.packing import by_packing
from crosscheck.generate.paths import Paths
from dmwc_ref import INF, Answer, Instance, Kind

_UNREACHED, _STRANDED, _DELETED = -1, -2, -3
_MOVES_FOR_A_VERTEX = 1500
_MOST_MOVES = 400_000
#: The chance of a move that costs one unit.
_UPHILL = 0.004


def local_search(instance: Instance) -> Answer:
    random = Random(0)
    best = set(by_packing(instance).cut)
    walk = _Walk(instance, best)
    inner = [v for v in walk.near if v not in instance.terminals]
    weight = least = sum(map(instance.weight, walk.cut))
    for _ in range(min(_MOST_MOVES, _MOVES_FOR_A_VERTEX * len(inner))):
        v = random.choice(inner)
        label = walk.labels[random.choice(walk.near[v])[0]]
        if label == _DELETED:
            label = random.choice([_UNREACHED, _STRANDED])
        taken, freed = walk.effect(v, label)
        change = sum(map(instance.weight, taken)) - sum(map(instance.weight, freed))
        if change <= 0 or (change < INF and random.random() < _UPHILL**change):
            walk.move(v, label, taken, freed)
            weight += change
            if weight < least:
                best, least = set(walk.cut), weight
    return Answer.from_cut(instance, best)


class _Walk:
    def __init__(self, instance: Instance, cut: set[int]) -> None:
        self._by_vertex = instance.kind is Kind.VERTEX
        self.cut = set(cut)
        #: For each vertex: a neighbour, the edge between them, and whether the arc leaves it.
        self.near = defaultdict(list)
        for u, v, edge in instance.arcs():
            self.near[u].append((v, edge, True))
            self.near[v].append((u, edge, False))
        self.labels = dict.fromkeys(instance.vertices, _UNREACHED)
        paths = Paths(instance)
        for terminal in instance.terminals:
            for v in paths.reach([terminal], cut):
                self.labels[v] = terminal if self.labels[v] == _UNREACHED else _STRANDED
        self.labels |= dict.fromkeys(cut if self._by_vertex else (), _DELETED)

    def effect(self, v: int, label: int) -> tuple[set[int], set[int]]:
        """What a move adds to the cut, and what it takes out."""
        broken = set()
        for u, edge, leaves in self.near[v]:
            tail, head = (label, self.labels[u]) if leaves else (self.labels[u], label)
            if not (tail in (head, _UNREACHED, _DELETED) or head in (_STRANDED, _DELETED)):
                broken.add(u if self._by_vertex else edge)
        own = {v} if self._by_vertex else {edge for _, edge, _ in self.near[v]}
        return broken - self.cut, (own & self.cut) - broken

    def move(self, v: int, label: int, taken: set[int], freed: set[int]) -> None:
        self.cut ^= taken | freed
        self.labels[v] = label
        self.labels |= dict.fromkeys(taken if self._by_vertex else (), _DELETED)
