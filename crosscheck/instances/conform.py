"""Bring a sketch to the kind and the features that were asked for, with its trap intact."""

from collections import Counter

from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from dmwc_ref import INF, Edge, Kind


def to_kind(random: Randomness, sketch: Sketch) -> Sketch:
    if sketch.kind is random.kind:
        return sketch
    result = Sketch(random.kind, sketch.n, terminals=sketch.terminals, optimum=sketch.optimum)
    if random.kind is Kind.VERTEX:
        result.weights = dict.fromkeys(sketch.inner, INF)
        for u, v, weight, two_way in sketch.edges:
            result.join([u], result.add(1, weight), [v], two_way=two_way)
    elif random.recipe.undirected:  # a two-way edge cannot stand for a vertex
        result.edges = sketch.edges
        result.optimum = None
    else:
        exits = {v: result.add()[0] for v in sketch.inner if sketch.weights.get(v) != INF}
        result.edges = [Edge(v, exits[v], sketch.weights.get(v, 1)) for v in exits]
        result.edges += [Edge(exits.get(u, u), v, INF) for u, v, _ in sketch.instance().arcs()]
        _contract_needless_arcs(result)
    return result


def _contract_needless_arcs(sketch: Sketch) -> None:
    """An undeletable arc that is a vertex's only way in, or out, adds nothing."""
    gone = set()
    for near, far in ((0, 1), (1, 0)):
        degree = Counter(edge[near] for edge in sketch.edges)
        for v in sketch.inner:
            if degree[v] == 1:
                edge = next(edge for edge in sketch.edges if edge[near] == v)
                if edge.weight == INF and edge.tail != edge.head:
                    sketch.edges.remove(edge)
                    sketch.merge(v, into=int(edge[far]))
                    gone.add(v)
    sketch.keep([v for v in sketch.vertices if v not in gone])


def to_features(random: Randomness, sketch: Sketch, rewriting: bool = True) -> None:
    """Rewrite what is not allowed; and if ``rewriting``, at times what is, to see both forms."""
    if random.recipe.undirected:
        if not all(edge.two_way for edge in sketch.edges):
            sketch.optimum = None
        sketch.edges = [edge._replace(two_way=True) for edge in sketch.edges]
    elif not random.allows("two-way") or (rewriting and random.chance(0.3)):
        _split_two_way(random, sketch)
    if not random.allows("undeletable") or (rewriting and random.chance(0.25)):
        _drop_undeletable(random, sketch)
    if not random.allows("loops"):
        sketch.edges = [edge for edge in sketch.edges if edge.tail != edge.head]
    if not random.allows("parallel"):
        _separate_parallels(sketch)


def _split_two_way(random: Randomness, sketch: Sketch) -> None:
    two_way = [edge for edge in sketch.edges if edge.two_way]
    sketch.edges = [edge for edge in sketch.edges if not edge.two_way]
    as_one = sketch.kind is Kind.EDGE and random.chance(0.7)
    for u, v, weight, _ in two_way:
        if as_one:
            a, b = sketch.add(2)
            sketch.join([b], [u, v], [a], weight=INF)
            sketch.join([a], [b], weight=weight)
        else:
            sketch.edges += [Edge(u, v, weight), Edge(v, u, weight)]
            sketch.optimum = sketch.optimum if sketch.kind is Kind.VERTEX else None


def _drop_undeletable(random: Randomness, sketch: Sketch) -> None:
    undeletable = [v for v in sketch.inner if sketch.weights.get(v) == INF]
    for v in undeletable:
        sketch.bypass(v)
    sketch.keep([v for v in sketch.vertices if v not in undeletable])
    undeletable_edges = [edge for edge in sketch.edges if edge.weight == INF]
    if undeletable_edges:
        sketch.optimum = None
        sketch.edges = [edge for edge in sketch.edges if edge.weight != INF]
        if random.allows("weights") and random.chance(0.6):
            sketch.edges += [
                edge._replace(weight=random.randint(11, 999)) for edge in undeletable_edges
            ]
        else:
            sketch.edges += [
                edge._replace(weight=1) for edge in undeletable_edges
            ] * random.randint(1, 3)


def _separate_parallels(sketch: Sketch) -> None:
    edges = sketch.edges
    sketch.edges = []
    taken: set[tuple[int, int]] = set()
    for edge in edges:
        u, v, weight, two_way = edge
        steps = {(u, v), (v, u)} if two_way else {(u, v)}
        if not steps & taken:
            sketch.edges.append(edge)
            taken |= steps
        elif sketch.kind is Kind.EDGE and u != v:
            sketch.join([u], sketch.add(), [v], weight=weight, two_way=two_way)
        elif not steps <= taken:
            sketch.optimum = None
