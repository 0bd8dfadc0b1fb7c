"""Bounds on a small instance's optimum that cost far less than an oracle, and often meet.

Paths between terminals are packed greedily, one terminal after another. No element carries more
than its weight, so their total is a lower bound. When a terminal has no path left, the full
elements around what it still reaches part it from the others, and all those together are a cut.
"""

from typing import NamedTuple

from crosscheck.generate.paths import Paths
from dmwc_ref import INF, Instance


class Bounds(NamedTuple):
    """Both are infinite if there is no cut."""

    lower: float
    upper: float
    cut: frozenset[int]


def by_packing(instance: Instance) -> Bounds:
    paths = Paths(instance)
    weights = instance.deletable()
    room = dict(weights)
    full = {x for x in room if room[x] == 0}
    terminals = set(instance.terminals)
    packed = 0
    cut: set[int] = set()
    for terminal in instance.terminals:
        while True:
            came_by = paths.search([terminal], full, terminals)
            elements = [x for _, x in paths.steps_to_sink(came_by, terminals)]
            if not elements:
                break
            amount = min([room.get(x, INF) for x in elements])
            if amount == INF:
                return Bounds(INF, INF, frozenset())
            packed += int(amount)
            for x in room.keys() & elements:
                room[x] -= int(amount)
                if not room[x]:
                    full.add(x)
        cut |= paths.leaving(came_by)
    return Bounds(packed, sum(weights[x] for x in cut), frozenset(cut))


def pruned(instance: Instance, bounds: Bounds) -> Bounds:
    """The cut loses the elements that it can spare, costliest first, until the bounds meet."""
    if bounds.lower == bounds.upper:
        return bounds
    paths = Paths(instance)
    _, upper, cut = bounds
    for element in sorted(cut, key=lambda x: (-instance.weight(x), x)):
        rest = cut - {element}
        lighter = upper - instance.weight(element)
        if lighter >= bounds.lower and not paths.between(instance.terminals, rest):
            upper = lighter
            cut = rest
    return Bounds(bounds.lower, upper, cut)
