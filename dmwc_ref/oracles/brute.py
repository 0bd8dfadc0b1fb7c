"""The third voice: try every set of deletable elements, cheapest first."""

import heapq

from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.instance import INF, Instance, Kind


def solve_brute(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve a tiny instance by exhaustion.

    >>> solve_brute(Instance("edge", 2, [(1, 2), (2, 1)], [1, 2])).weight
    2
    """
    try:
        return _search(instance, Deadline(time_limit))
    except OutOfTimeError:
        return out_of_time()


def _search(instance: Instance, deadline: Deadline) -> Answer:
    exits: dict[int, list[tuple[int, int]]] = {v: [] for v in instance.vertices}
    for u, v, edge in instance.arcs():
        exits[u].append((v, edge if instance.kind is Kind.EDGE else v))
    terminals = set(instance.terminals)

    def separates(cut: set[int]) -> bool:
        for terminal in terminals:
            deadline.check()
            seen = {terminal}
            stack = [terminal]
            while stack:
                for v, element in exits[stack.pop()]:
                    if v not in seen and element not in cut:
                        if v in terminals:
                            return False
                        seen.add(v)
                        stack.append(v)
        return True

    weights = instance.deletable()
    if not separates(set(weights)):
        return Answer(Status.NO)
    free = {x for x in weights if weights[x] == 0}
    alike: dict[object, list[int]] = {}  # parallel edges are of use only all together
    for x in sorted(weights.keys() - free):
        key = instance.edges[x - 1]._replace(weight=1) if instance.kind is Kind.EDGE else x
        alike.setdefault(key, []).append(x)
    paid = sorted((sum(weights[x] for x in group), group) for group in alike.values())
    budget = INF if instance.budget is None else instance.budget

    # A set leads to two others: one that adds the next element, one that swaps its last for it.
    # That reaches every set once, and never from a costlier one.
    heap: list[tuple[int, tuple[int, ...]]] = [(0, ())]
    while heap and heap[0][0] <= budget:
        deadline.check()
        weight, picks = heapq.heappop(heap)
        cut = free.union(*(paid[i][1] for i in picks))
        if separates(cut):
            return Answer.from_cut(instance, cut)
        following = picks[-1] + 1 if picks else 0
        if following < len(paid):
            weight += paid[following][0]
            heapq.heappush(heap, (weight, (*picks, following)))
            if picks:
                heapq.heappush(heap, (weight - paid[picks[-1]][0], (*picks[:-1], following)))
    return Answer(Status.NO)
