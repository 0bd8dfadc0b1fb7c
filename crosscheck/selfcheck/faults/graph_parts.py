"""Wrong cuts, separators, shadows and torsos."""

from typing import Any
from unittest.mock import patch

import networkx as nx

import dmwc_fpt
from crosscheck.features.parts.own_parts import important_sets, st_cut, two_pair_cut
from crosscheck.selfcheck.faults.planting import wrong_block, wrong_blocks
from dmwc_fpt.separators import search_tree_leaves
from dmwc_ref import INF

Nodes = set[int]
Pairs = list[tuple[int, int]]


def _without(graph: Any, cut: Any) -> Any:
    rest = graph.copy()
    (rest.remove_edges_from if graph.graph["kind"] == "edge" else rest.remove_nodes_from)(cut)
    return rest


@wrong_block("st-cut")
def arc_back_means_adjacent(graph: Any, s: int, t: int) -> Any:
    """An arc from t to s is taken to mean that there is no cut."""
    return None if graph.has_edge(t, s) else st_cut(graph, s, t)


@wrong_block("st-cut")
def both_directions_cut(graph: Any, s: int, t: int) -> Any:
    """The paths from t to s are cut as well."""
    there = st_cut(graph, s, t)
    back = st_cut(graph, t, s)
    return None if there is None else there | (back or set())


@wrong_block("st-cut")
def saturated_arcs_are_the_cut(graph: Any, s: int, t: int) -> Any:
    """Two cheapest cuts are both saturated, and both are returned."""
    near = st_cut(graph, s, t)
    if near is None or not graph.is_directed():
        return near
    far = st_cut(graph.reverse(), t, s) or set()
    return near | {(x[1], x[0], *x[2:]) if isinstance(x, tuple) else x for x in far}


@wrong_block("st-cut", feature="names")
def nodes_are_sorted(graph: Any, s: Any, t: Any) -> Any:
    """The nodes are put in order, which names of mixed types do not have."""
    ordered = type(graph)(**graph.graph)
    ordered.add_nodes_from(sorted(graph))
    ordered.update(graph)
    return st_cut(ordered, s, t)


@wrong_block("st-cut", feature="fractions")
def capacities_truncated(graph: Any, s: int, t: int) -> Any:
    """Capacities are turned into integers."""
    copy = graph.copy()
    for *_, data in [*copy.nodes(data=True), *copy.edges(data=True)]:
        if data["weight"] != INF:
            data["weight"] = int(data["weight"])
    return st_cut(copy, s, t)


@wrong_block("important-separators", feature="undeletable")
def undeletable_not_spared(graph: Any, sources: Nodes, sinks: Nodes, limit: int) -> Any:
    """Every vertex and edge may be in a separator."""
    return important_sets(_all_deletable(graph), sources, sinks, limit)


def _all_deletable(graph: Any) -> Any:
    copy = graph.copy()
    for *_, data in [*copy.nodes(data=True), *copy.edges(data=True)]:
        data["weight"] = 1
    return copy


@wrong_block("important-separators")
def limit_is_exclusive(graph: Any, sources: Nodes, sinks: Nodes, limit: int) -> Any:
    """Separators of exactly the limit's size are lost, unless they are the smallest."""
    found = important_sets(graph, sources, sinks, limit)
    return [s for s in found if len(s) < limit or s is found[0]]


@wrong_block("important-separators")
def candidates_not_filtered(graph: Any, sources: Nodes, sinks: Nodes, limit: int) -> Any:
    """Every leaf of Algorithm 3 is listed."""

    def leaves(*arguments: Any) -> Any:
        return [leaf[0] for leaf in search_tree_leaves(*arguments) if leaf]

    with patch("dmwc_fpt.separators.important_separators", leaves):
        return important_sets(graph, sources, sinks, limit)


@wrong_block("important-separators")
def one_of_each_size(graph: Any, sources: Nodes, sinks: Nodes, limit: int) -> Any:
    """Only one important separator of each size is kept."""
    return list({len(s): s for s in important_sets(graph, sources, sinks, limit)}.values())


@wrong_block("important-separators")
def first_source_only(graph: Any, sources: Nodes, sinks: Nodes, limit: int) -> Any:
    """The search starts from one source."""
    return important_sets(graph, {min(sources)}, sinks, limit)


def _wrong_shadows(side: str, other_side: str) -> None:
    right, other = (getattr(dmwc_fpt, f"{each}_shadow") for each in (side, other_side))

    def turned_round(graph: Any, terminals: Nodes, cut: Nodes) -> Any:
        """The arcs are followed the wrong way."""
        return other(graph, terminals, cut)

    def only_if_new(graph: Any, terminals: Nodes, cut: Nodes) -> Any:
        """What was apart from the terminals before the cut is left out."""
        return right(graph, terminals, cut) - right(graph, terminals, set())

    def of_each_alone(graph: Any, terminals: Nodes, cut: Nodes) -> Any:
        """The shadows of the cut's vertices are found one by one, and united."""
        return (
            right(graph, terminals, set()).union(*(right(graph, terminals, {v}) for v in cut)) - cut
        )

    wrong_blocks(f"{side}-shadow", turned_round, only_if_new, of_each_alone)


_wrong_shadows("reverse", "forward")
_wrong_shadows("forward", "reverse")


@wrong_block("torso")
def shortcuts_through_kept(graph: Any, kept: Nodes) -> Any:
    """A shortcut may pass through kept vertices."""
    return nx.transitive_closure(dmwc_fpt.torso(graph, kept), reflexive=None)


@wrong_block("torso")
def isolated_kept_lost(graph: Any, kept: Nodes) -> Any:
    """The torso is built from its arcs alone."""
    small = dmwc_fpt.torso(graph, kept)
    return type(small)(small.edges)


@wrong_block("torso")
def components_are_cliques(graph: Any, kept: Nodes) -> Any:
    """All that enters a weak component of the rest is joined to all that leaves it."""
    small = dmwc_fpt.torso(graph, kept)
    for part in nx.connected_components(nx.Graph(graph.subgraph(graph.nodes - kept))):
        entering = [u for u in kept if part.intersection(graph[u])]
        small.add_edges_from((u, v) for u in entering for v in nx.node_boundary(graph, part))
    return small


@wrong_block("two-pair-multicut")
def pairs_one_after_the_other(graph: Any, pairs: Pairs) -> Any:
    """The first pair is cut, and then what is left of the second."""
    first = two_pair_cut(graph, pairs[:1] * 2)
    rest = _without(graph, first or ())
    second = two_pair_cut(rest, pairs[1:] * 2) if rest.nodes >= {*pairs[1]} else set()
    return None if first is None or second is None else first | second


@wrong_block("two-pair-multicut")
def one_flow_for_both(graph: Any, pairs: Pairs) -> Any:
    """Each source is also cut from the other pair's sink."""
    (s1, t1), (s2, t2) = pairs
    cut = two_pair_cut(graph, pairs)
    rest = _without(graph, cut or ())
    crossed = [(s, t) for s, t in ((s1, t2), (s2, t1)) if s != t and rest.nodes >= {s, t}]
    more = two_pair_cut(rest, (crossed * 2)[:2]) if crossed else set()
    return None if cut is None or more is None else cut | more


@wrong_block("two-pair-multicut")
def second_pair_reversed(graph: Any, pairs: Pairs) -> Any:
    """Corollary 1.2 is wired with the second pair the wrong way round."""
    return two_pair_cut(graph, [pairs[0], (pairs[1][1], pairs[1][0])])
