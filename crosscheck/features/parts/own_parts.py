"""The parts of ``dmwc_fpt`` that need a few lines to take the signature that ``part`` calls."""

from collections.abc import Hashable, Sequence
from itertools import count
from typing import Any

import dmwc_fpt
from dmwc_fpt.normal_form import normal_form
from dmwc_fpt.separators import important_separators
from dmwc_fpt.speedups.data_reduction import RULES
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_fpt.torsos import torso
from dmwc_ref import INF, Instance, Kind, Status

#: In a bound, a heavier element counts as this much; a rule leaves its instance alone.
_HEAVY = 12


def _instance(graph: Any, terminals: Sequence[Hashable]) -> Instance:
    return Instance.from_networkx(graph, terminals, graph.graph["kind"], weight="weight")


def st_cut(graph: Any, s: Hashable, t: Hashable) -> set[Any] | None:
    """The smallest important separator, for the least p that has one."""
    instance = _instance(graph, [s, t])
    weights = instance.deletable()
    source, sink = instance.terminals
    if sink in normal_form(instance, dict.fromkeys(weights, 0), 0).graph.reach([source]):
        return None
    for p in count():
        form = normal_form(instance, weights, p)
        if found := important_separators(form.graph, {source}, {sink}, p):
            break
    return instance.labelled(form.lift(found[0]))


def important_sets(graph: Any, sources: set[Any], sinks: set[Any], limit: int) -> list[Any]:
    if graph.graph["kind"] == Kind.VERTEX:
        undeletable = [node for node, weight in graph.nodes(data="weight") if weight == INF]
        return dmwc_fpt.important_separators(graph, sources, sinks, limit, undeletable=undeletable)
    edges = graph.edges(keys=True) if graph.is_multigraph() else graph.edges
    undeletable = [edge for edge in edges if graph.edges[edge]["weight"] == INF]
    return dmwc_fpt.important_cuts(graph, sources, sinks, limit, undeletable=undeletable)


def two_pair_cut(graph: Any, pairs: Sequence[tuple[Hashable, Hashable]]) -> set[Any] | None:
    instance = _instance(graph, [])
    number = {node: v for v, node in enumerate(graph, 1)}
    reduction = dmwc_fpt.two_pair_multicut(instance, [(number[s], number[t]) for s, t in pairs])
    answer = dmwc_fpt.solve_fpt(reduction.instance)
    if answer.status is Status.UNKNOWN:
        raise MemoryError("the weights are too large to make twins of")
    return None if answer.cut is None else instance.labelled(reduction.lift(answer.cut))


def reduction(instance: Instance) -> tuple[Instance, int]:
    """The rules of data reduction, on the normal form."""
    weights = instance.deletable()
    if any(weight > _HEAVY for weight in weights.values()):
        return instance, 0
    whole = graph = normal_form(instance, weights, _HEAVY).graph
    for needless in RULES:
        graph = torso(graph, graph.vertices - needless(graph))
    if len(graph.vertices) == len(whole.vertices):
        return instance, 0
    number = dict(zip(graph.vertices, count(1)))
    arcs = graph.arcs()
    undeletable = graph.undeletable - graph.terminals
    smaller = Instance(
        Kind.VERTEX,
        len(number),
        [(number[u], number[v]) for u, v in arcs],
        map(number.__getitem__, graph.terminals),
        vertex_weights={number[v]: INF for v in undeletable},
        budget=instance.budget,
    )
    return smaller, 0


def packing_bound(instance: Instance) -> int:
    weights = {x: min(weight, _HEAVY) for x, weight in instance.deletable().items()}
    return len(pack_paths(normal_form(instance, weights, _HEAVY).graph, sum(weights.values())))
