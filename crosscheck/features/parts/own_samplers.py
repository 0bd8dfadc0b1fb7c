"""The four samplers of ``dmwc_fpt``, with the signature that ``part covering`` calls."""

import sys
from collections.abc import Hashable, Iterator, Set
from functools import cache
from random import Random
from typing import Any

from dmwc_fpt import sampling
from dmwc_fpt.graph import Graph
from dmwc_fpt.speedups.shared_searches import important_family
from dmwc_ref import INF
from dmwc_ref.deadline import Deadline

Sets = Iterator[Set[Hashable]]


def small_family(graph: Any, terminals: Set[Hashable], limit: int) -> Sets:
    return _sampled(sampling.small_family, graph, terminals, limit)


def splitter_family(graph: Any, terminals: Set[Hashable], limit: int) -> Sets:
    return _sampled(sampling.splitter_family, graph, terminals, limit)


def coin_flips(graph: Any, terminals: Set[Hashable], limit: int) -> Sets:
    return _sampled(sampling.CoinFlips(_random(graph), sys.maxsize), graph, terminals, limit)


def sparse_flips(graph: Any, terminals: Set[Hashable], limit: int) -> Sets:
    return _sampled(sampling.SparseFlips(_random(graph), sys.maxsize), graph, terminals, limit)


def phase_of(graph: Any, terminals: Set[Hashable], limit: int) -> sampling.Phase:
    """The first phase, on the nodes' places in the graph.

    The arcs that leave a terminal are dropped. That changes no member of I_p, and it leaves the
    small family no terminal path to prune by, so that it serves every thin set.
    """
    number = {node: v for v, node in enumerate(graph)}
    arcs = [(number[u], number[v]) for u in graph if u not in terminals for v in graph[u]]
    undeletable = [number[node] for node, weight in graph.nodes(data="weight") if weight == INF]
    numbered = Graph.of(number.values(), arcs, map(number.__getitem__, terminals), undeletable)
    return sampling.Phase(numbered, limit, important_family(numbered, limit), Deadline())


def _sampled(sampler: sampling.Sampler, graph: Any, terminals: Set[Hashable], limit: int) -> Sets:
    nodes = list(graph)
    named = cache(lambda z: frozenset(nodes[v] for v in z))
    return (named(sample.z) for sample in sampler(phase_of(graph, terminals, limit)))


def _random(graph: Any) -> Random:
    """Seeded by the graph, so that a campaign repeats."""
    return Random(str(list(graph.edges)))
