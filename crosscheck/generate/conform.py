"""Bring a graph to the kind and the features that were asked for, with its trap intact."""

from collections import Counter

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Edge, Kind


def to_kind(random: Randomness, builder: Builder) -> Builder:
    if builder.kind is random.kind:
        return builder
    result = Builder(random.kind, builder.n, terminals=builder.terminals, optimum=builder.optimum)
    if random.kind is Kind.VERTEX:
        result.weights = dict.fromkeys(builder.inner, INF)
        for u, v, weight, two_way in builder.edges:
            result.join([u], result.add(1, weight), [v], two_way=two_way)
    elif random.settings.undirected:  # a two-way edge cannot stand for a vertex
        result.edges = builder.edges
        result.optimum = None
    else:
        exits = {v: result.add()[0] for v in builder.inner if builder.weights.get(v) != INF}
        result.edges = [Edge(v, exits[v], builder.weights.get(v, 1)) for v in exits]
        result.edges += [Edge(exits.get(u, u), v, INF) for u, v, _ in builder.instance().arcs()]
        _contract_needless_arcs(result)
    return result


def _contract_needless_arcs(builder: Builder) -> None:
    """An undeletable arc that is a vertex's only way in, or out, adds nothing."""
    gone = set()
    for near, far in ((0, 1), (1, 0)):
        degree = Counter(edge[near] for edge in builder.edges)
        for v in builder.inner:
            if degree[v] == 1:
                edge = next(edge for edge in builder.edges if edge[near] == v)
                if edge.weight == INF and edge.tail != edge.head:
                    builder.edges.remove(edge)
                    builder.merge(v, into=int(edge[far]))
                    gone.add(v)
    builder.drop(gone)


def to_features(random: Randomness, builder: Builder, rewriting: bool = True) -> None:
    """Rewrite what is not allowed; and if ``rewriting``, at times what is, to see both forms."""
    if random.settings.undirected:
        if not all(edge.two_way for edge in builder.edges):
            builder.optimum = None
        builder.edges = [edge._replace(two_way=True) for edge in builder.edges]
    elif not random.allows("two-way") or (rewriting and random.chance(0.3)):
        _split_two_way(random, builder)
    if not random.allows("undeletable") or (rewriting and random.chance(0.25)):
        _drop_undeletable(random, builder)
    if not random.allows("loops"):
        builder.edges = [edge for edge in builder.edges if edge.tail != edge.head]
    if not random.allows("parallel"):
        _separate_parallels(builder)


def _split_two_way(random: Randomness, builder: Builder) -> None:
    two_way = [edge for edge in builder.edges if edge.two_way]
    builder.edges = [edge for edge in builder.edges if not edge.two_way]
    as_one = builder.kind is Kind.EDGE and random.chance(0.7)
    for u, v, weight, _ in two_way:
        if as_one:
            a, b = builder.add(2)
            builder.join([b], [u, v], [a], weight=INF)
            builder.join([a], [b], weight=weight)
        else:
            builder.edges += [Edge(u, v, weight), Edge(v, u, weight)]
            builder.optimum = builder.optimum if builder.kind is Kind.VERTEX else None


def _drop_undeletable(random: Randomness, builder: Builder) -> None:
    builder.bypass_all([v for v in builder.inner if builder.weights.get(v) == INF])
    undeletable_edges = [edge for edge in builder.edges if edge.weight == INF]
    if undeletable_edges:
        builder.optimum = None
        builder.edges = [edge for edge in builder.edges if edge.weight != INF]
        if random.allows("weights") and random.chance(0.6):
            builder.edges += [
                edge._replace(weight=random.randint(11, 999)) for edge in undeletable_edges
            ]
        else:
            copies = random.randint(1, 3)
            builder.edges += [edge._replace(weight=1) for edge in undeletable_edges] * copies


def _separate_parallels(builder: Builder) -> None:
    edges = builder.edges
    builder.edges = []
    taken: set[tuple[int, int]] = set()
    for edge in edges:
        u, v, weight, two_way = edge
        steps = {(u, v), (v, u)} if two_way else {(u, v)}
        if not steps & taken:
            builder.edges.append(edge)
            taken |= steps
        elif builder.kind is Kind.EDGE and u != v:
            builder.join([u], builder.add(), [v], weight=weight, two_way=two_way)
        elif not steps <= taken:
            builder.optimum = None
