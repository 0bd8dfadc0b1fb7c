"""Solve a large graph through a small part of it.

The cheapest cut of a subgraph is a lower bound, and if it cuts the whole graph too, it is the
answer. So start with nothing, and keep adding terminal-to-terminal paths that the last cut missed.
Solving the subgraph, and not just hitting the paths, also covers every way to splice them.
"""

from collections.abc import Sequence

from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.network import Network
from dmwc_ref.fast.portfolio import solve_whole
from dmwc_ref.instance import Edge, Instance, Kind

_MOST_ROUNDS = 40
_PATHS_PER_SEARCH = 4


def solve_lazily(network: Network, deadline: Deadline, bounds: Bounds) -> Answer | None:
    """The answer; or None if the optimum is evidently not small and local."""
    instance = bounds.instance
    kept: set[int] = set()
    cut: frozenset[int] = frozenset()
    for round_number in range(_MOST_ROUNDS):
        missed = _missed_edges(network, cut, 2 + round_number, deadline)
        if missed is None:
            return bounds.answer()
        if not missed:
            return Answer.from_cut(instance, cut)
        kept |= missed
        part, originals = _subgraph(instance, sorted(kept))
        found = solve_whole(part, deadline, Bounds(part))
        if found.status is Status.NO:
            return found
        # A cut that is merely within a budget bounds nothing.
        bounds.tighten(found.lower_bound or (found.weight if instance.budget is None else 0))
        if found.cut is None:
            return bounds.answer()
        cut = frozenset(originals[x - 1] for x in found.cut)
    return None


def _missed_edges(
    network: Network, cut: frozenset[int], sweeps: int, deadline: Deadline
) -> set[int] | None:
    """The edges of some paths that avoid the cut; None if time ran out."""
    missed: set[int] = set()
    network.delete_only(cut)
    for source in network.terminals:
        for _ in range(sweeps):
            if deadline.remaining() == 0:
                return None
            arcs = [arc for path in network.violations(source, _PATHS_PER_SEARCH) for arc in path]
            if not arcs:
                break
            missed.update(network.edges[arcs].tolist())
            network.close(arcs)
    return missed


def _subgraph(instance: Instance, numbers: Sequence[int]) -> tuple[Instance, Sequence[int]]:
    """The instance on some of the edges, and the original number of each of its elements."""
    edges = [instance.edges[number - 1] for number in numbers]
    vertices = sorted({end for edge in edges for end in edge[:2]})
    new = {v: i for i, v in enumerate(vertices, 1)}
    part = Instance(
        instance.kind,
        len(vertices),
        (Edge(new[u], new[v], weight, two_way) for u, v, weight, two_way in edges),
        (new[t] for t in instance.terminals if t in new),
        vertex_weights={new[v]: instance.vertex_weights.get(v, 1) for v in vertices},
        budget=instance.budget,
    )
    return part, vertices if instance.kind is Kind.VERTEX else numbers
