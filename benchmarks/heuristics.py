"""Simple heuristics. A set of instances is worth little if one of them is mostly optimal."""

import networkx as nx

from crosscheck.generate.packing import by_packing
from crosscheck.generate.paths import Paths
from dmwc_ref import Answer, Instance, Kind


def _isolating_cuts(instance: Instance) -> list[frozenset[int]]:
    """For each terminal, a cheapest cut from it to all the others."""
    network = nx.DiGraph()
    for element, weight in instance.deletable().items():
        network.add_edge(("in", element), ("out", element), capacity=weight)
    terminals = set(instance.terminals)
    for u, v, edge in instance.arcs():
        if instance.kind is Kind.EDGE:
            network.add_edges_from([(u, ("in", edge)), (("out", edge), v)])
        else:
            network.add_edge(
                u if u in terminals else ("out", u), v if v in terminals else ("in", v)
            )
    cuts = []
    for terminal in terminals.intersection(network):
        others = [(other, "sink") for other in terminals - {terminal}]
        network.add_edges_from(others)
        _, (near, _) = nx.minimum_cut(network, terminal, "sink")
        network.remove_edges_from(others)
        inside = (x for x in instance.deletable() if ("in", x) in near and ("out", x) not in near)
        cuts.append(frozenset(inside))
    return cuts


def _minimal(instance: Instance, cut: frozenset[int]) -> Answer:
    """Whatever the cut can do without is put back, the heaviest first."""
    paths = Paths(instance)
    for element in sorted(cut, key=instance.weight, reverse=True):
        if not paths.between(instance.terminals, cut - {element}):
            cut -= {element}
    return Answer.from_cut(instance, cut)


def isolating_cuts(instance: Instance) -> Answer:
    """Their union. In an undirected graph the heaviest one is left out."""
    cuts = sorted(_isolating_cuts(instance), key=lambda cut: sum(map(instance.weight, cut)))
    is_undirected = all(edge.two_way for edge in instance.edges)
    return Answer.from_cut(instance, frozenset().union(*cuts[: -1 if is_undirected else None]))


def isolating_cuts_made_minimal(instance: Instance) -> Answer:
    return _minimal(instance, isolating_cuts(instance).cut)


def packing_made_minimal(instance: Instance) -> Answer:
    """What a greedy packing of paths fills."""
    return _minimal(instance, by_packing(instance).cut)
