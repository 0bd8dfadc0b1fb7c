"""The ILP's stand-in, where the weights are beyond floating point: branching in whole numbers.

A cut holds some element of every path between terminals. So take a shortest path, and try each of
its elements in turn, while those before it stay. Paths that are packed greedily bound the rest.
"""

from collections.abc import Mapping

from crosscheck.generate.paths import Paths
from dmwc_ref import INF, Answer, Instance, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time


def solve_by_branching(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """It only minimizes.

    >>> from dmwc_ref import Edge
    >>> heavy = [Edge(1, 3, 2**60 + 1), Edge(3, 2, 2**60)]
    >>> solve_by_branching(Instance("edge", 3, heavy, [1, 2])).cut
    frozenset({2})
    """
    deadline = Deadline(time_limit)
    paths = Paths(instance)
    best: frozenset[int] | None = None
    best_weight = INF
    weights = instance.deletable()
    free = frozenset(element for element, weight in weights.items() if not weight)
    stack: list[tuple[frozenset[int], int, Mapping[int, int]]] = [(free, 0, weights)]
    try:
        while stack:
            deadline.check()
            cut, weight, deletable = stack.pop()
            bound, path = _packing(paths, instance, cut, deletable)
            if bound == INF or weight + bound >= best_weight:
                continue
            if not bound:
                best = cut
                best_weight = weight
            branches = []
            rest = dict(deletable)
            for element in sorted(path, key=weights.__getitem__):
                del rest[element]
                branches.append((cut | {element}, weight + weights[element], dict(rest)))
            stack += reversed(branches)
    except OutOfTimeError:
        return out_of_time()
    return Answer(Status.NO) if best is None else Answer.from_cut(instance, best)


def _packing(
    paths: Paths, instance: Instance, cut: frozenset[int], deletable: Mapping[int, int]
) -> tuple[float, list[int]]:
    """A lower bound on the rest of the cut, and the packed path with the fewest choices."""
    room = dict(deletable)
    full = set(cut)
    total = 0
    packed = []
    while steps := paths.between(instance.terminals, full):
        choices = [element for _, element in steps if element in room]
        if not choices:
            return INF, []
        amount = min(room[element] for element in choices)
        total += amount
        packed.append(choices)
        for element in choices:
            room[element] -= amount
            if not room[element]:
                full.add(element)
    return total, min(packed, key=len, default=[])
