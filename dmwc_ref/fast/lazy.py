"""Solve a large graph through a small part of it.

The cheapest cut of a subgraph is a lower bound, and if it cuts the whole graph too, it is the
answer. So start with nothing, and keep adding terminal-to-terminal paths that the last cut missed.
Solving the subgraph, and not just hitting the paths, also covers every way to splice them.
"""

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.cores import try_cores
from dmwc_ref.fast.network import Network
from dmwc_ref.fast.portfolio import has_few_weights, solve_whole
from dmwc_ref.subgraphs import subgraph

_MOST_ROUNDS = 40
_PATHS_PER_SEARCH = 4
#: The optimum is evidently not small and local once the cut, or the part's share, is above these.
_MOST_ELEMENTS = 60
_LARGEST_SHARE = 1 / 8
_ALWAYS_SMALL = 200
#: For each edge of the whole graph, a part may take this many seconds.
_SECONDS_PER_EDGE = 2e-5
#: With fewer edges, labelling a part costs about as much as labelling the whole.
_WORTH_LABELLING = 10_000
#: Then MaxSAT has to solve the parts alone, and with many weights it is quick on no more elements.
_MOST_WEIGHTED = 12


def try_lazily(network: Network, bounds: Bounds, deadline: Deadline) -> None:
    """Tighten the bounds. They meet if the optimum is small."""
    instance = bounds.instance
    kept: set[int] = set()
    cut: frozenset[int] = frozenset()
    weighted = instance.m < _WORTH_LABELLING and not has_few_weights(instance)
    # A turn of MaxSAT on many weights is costly, so look harder for a sign that it is in vain.
    most, sweeps = (_MOST_WEIGHTED, 5) if weighted else (_MOST_ELEMENTS, 2)
    for round_number in range(_MOST_ROUNDS):
        missed = _missed_edges(network, cut, sweeps + round_number, most, deadline)
        if not missed:
            bounds.tighten(cut=None if missed is None else cut)
            return
        kept |= missed
        if len(kept) > max(_ALWAYS_SMALL, _LARGEST_SHARE * instance.m):
            return
        part, originals = subgraph(instance, sorted(kept))
        found = Bounds(part)
        turn = deadline.at_most(0.1 + _SECONDS_PER_EDGE * instance.m)
        try_cores(found, turn)
        if not found.settled and instance.m >= _WORTH_LABELLING and Network(part).has_cut(part):
            solve_whole(found, turn)
        bounds.tighten(found.lower)
        if bounds.settled or not found.settled or len(found.best or ()) > most:
            return
        cut = frozenset(originals[x - 1] for x in found.best or ())


def _missed_edges(
    network: Network, cut: frozenset[int], sweeps: int, most: int, deadline: Deadline
) -> set[int] | None:
    """The edges of some paths that avoid the cut.

    None if time ran out, or if more than ``most`` of them are disjoint, so that no cut is small.
    """
    missed: set[int] = set()
    used: set[int] = set()
    disjoint = 0
    network.delete_only(cut)
    for source in network.terminals:
        for _ in range(sweeps):
            if deadline.is_over() or disjoint > most:
                return None
            if not (paths := network.violations(source, _PATHS_PER_SEARCH)):
                break
            for path in paths:
                if used.isdisjoint(stops := network.stops(path)):
                    used.update(stops)
                    disjoint += 1
            arcs = [arc for path in paths for arc in path]
            missed.update(network.edges[arcs].tolist())
            network.close(arcs)
    return missed
