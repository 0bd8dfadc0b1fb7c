"""The reductions of ``solve``, with the signature that ``part reduction`` calls."""

from collections.abc import Callable, Iterable

from dmwc_ref import INF, Edge, Instance, Kind
from dmwc_ref.fast.heavy import heaviest_needed
from dmwc_ref.fast.labelling import reductions
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.network import Network
from dmwc_ref.instance import Weight

Reduced = tuple[Instance, int]


def detours(instance: Instance) -> Reduced:
    return _applied(instance, lambda graph: [reductions.without_detours(graph)])


def dominated(instance: Instance) -> Reduced:
    return _applied(instance, lambda graph: [reductions.dominated_contracted(graph)])


def isolating(instance: Instance) -> Reduced:
    return _applied(instance, lambda graph: [reductions.isolating_contracted(graph)])


def components(instance: Instance) -> Reduced:
    return _applied(instance, reductions.parts)


def together(instance: Instance) -> Reduced:
    return _applied(instance, lambda graph: reductions.parts(reductions.reduced(graph)))


def heavy(instance: Instance) -> Reduced:
    if not Network(instance).has_cut(instance):
        return instance, 0
    most = heaviest_needed(instance, light=0)  # so that small weights put it under test too
    return instance.reweighed({x: INF for x, w in instance.deletable().items() if w > most}), 0


def _applied(instance: Instance, rule: Callable[[LabelGraph], Iterable[LabelGraph]]) -> Reduced:
    """What the rule leaves, side by side and each with terminals of its own."""
    if not Network(instance).has_cut(instance) or not (graph := LabelGraph.of(instance)).exact:
        return instance, 0
    left = [as_instance(part) for part in rule(graph)]
    if [part.m for part in left] in ([len(graph.tails)], []):
        return instance, 0
    n = 0
    edges: list[Edge] = []
    terminals: list[int] = []
    weights: dict[int, Weight] = {}
    for part in left:
        edges += [Edge(n + u, n + v, weight, two_way) for u, v, weight, two_way in part.edges]
        terminals += [n + t for t in part.terminals]
        weights |= {n + v: weight for v, weight in part.vertex_weights.items()}
        n += part.n
    return instance.changed(n=n, edges=edges, terminals=terminals, vertex_weights=weights), 0


def as_instance(graph: LabelGraph) -> Instance:
    """With the same optimum, if the weights are exact."""
    weights = [w if w == INF else int(w) * graph.unit for w in graph.weights.tolist()]
    on_edges = [1] * len(graph.tails) if graph.of_vertices else weights
    ends = (graph.tails + 1).tolist(), (graph.heads + 1).tolist()
    edges = map(Edge, *ends, on_edges, graph.two_way.tolist())
    terminals = range(1, graph.k + 1)
    if graph.of_vertices:
        inner = dict(enumerate(weights[graph.k :], graph.k + 1))
        return Instance(Kind.VERTEX, graph.size, edges, terminals, vertex_weights=inner)
    return Instance(Kind.EDGE, graph.size, edges, terminals)
