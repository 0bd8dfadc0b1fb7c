"""Local search by minimum cuts: the expansion moves of Boykov, Veksler and Zabih (2001).

In a move, any set of nodes may take one label. The cost of a link obeys the triangle inequality in
its labels, so the best such set is a minimum cut. From a labelling in which each terminal is alone,
a terminal's move finds its isolating cut; later moves drop what the other cuts have made needless.
"""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from dmwc_ref.fast.arrays import MOST_CAPACITY, Array, source_side
from dmwc_ref.fast.labelling.graph import LabelGraph


def improvements(graph: LabelGraph, labelling: Array, labels: Sequence[int]) -> Iterator[Array]:
    """The best labelling after each move, until none of these labels' moves gains."""
    cost, idle = graph.cost(labelling), 0
    move = _expanded_over_vertices if graph.split else _expanded
    for label in cycle(labels):
        weights = np.floor(graph.weights / (1 + cost // (MOST_CAPACITY // 2)))
        moved = move(graph, labelling, label, weights)
        if (new_cost := graph.cost(moved)) <= cost:
            labelling, cost, idle = moved, new_cost, idle * (new_cost == cost)
        yield labelling
        if (idle := idle + 1) == len(labels):
            return


def _expanded(graph: LabelGraph, labelling: Array, label: int, weights: Array) -> Array:
    every, u, v = slice(None), graph.tails, graph.heads
    both_keep = graph.broken(labelling)
    tail_keeps = graph.breaks(labelling[u], label, every)
    head_keeps = graph.breaks(label, labelling[v], every)
    keeps = _cheapest_keepers(
        graph,
        weights,
        (u, v, tail_keeps & (head_keeps | ~both_keep)),
        (v, u, head_keeps & ~both_keep),
        (np.where(head_keeps, v, u), np.full(len(u), graph.size), both_keep),
    )
    return np.where(keeps, labelling, label)


def _expanded_over_vertices(
    graph: LabelGraph, labelling: Array, label: int, weights: Array
) -> Array:
    """A vertex has a third choice, to be deleted: then only its exit is among the keepers."""
    every, u, v = slice(None), graph.tails, graph.heads
    vertex, deleted = graph.elements > 0, graph.broken(labelling)
    twin = np.arange(graph.size)
    twin[u[vertex]], twin[v[vertex]] = v[vertex], u[vertex]
    keeps = _cheapest_keepers(
        graph,
        weights,
        (v, u, vertex & ~deleted),
        (v, np.full(len(u), graph.size), deleted),
        (v, u, ~vertex & graph.breaks(label, labelling[v], every)),
        (twin[u], twin[v], ~vertex & graph.breaks(labelling[u], label, every)),
        firm=(u[vertex], v[vertex]),
    )
    moved = np.where(keeps, labelling, label)
    gone = vertex & keeps[v] & (deleted | ~keeps[u])
    moved[u[gone]], moved[v[gone]] = graph.k + 1, graph.k
    return moved


def _cheapest_keepers(
    graph: LabelGraph,
    weights: Array,
    *charges: tuple[Array, Array, Array],
    firm: tuple[Array, Array] | None = None,
) -> Array:
    """Which nodes keep their labels. Terminals do, and the node ``graph.size`` does not.

    A charge gives each link two nodes, and says which links are paid for if only the first keeps.
    """
    arcs = [(first[paid], second[paid], weights[paid]) for first, second, paid in charges]
    arcs += [(*firm, np.full(len(firm[0]), np.inf))] if firm else []
    tails, heads, capacities = map(np.concatenate, zip(*arcs, strict=True))
    tails, heads = (np.where(end < graph.k, 0, end) for end in (tails, heads))
    keeps = source_side(tails, heads, capacities, 0, graph.size, graph.size + 1)[:-1]
    keeps[: graph.k] = True
    return keeps
