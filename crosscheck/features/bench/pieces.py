"""The pieces that a set is planted from. Each function adds one, and returns its optimum."""

from itertools import combinations, pairwise

from crosscheck.features.bench.planting import DELETED, STRANDED, UNREACHED, Planting
from dmwc_ref import Kind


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


def cycle(planting: Planting, size: int) -> int:
    """Of an odd size. Just over half of its vertices have to go."""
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
