"""A file's graph and the user's request, made into an instance."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import Labels, lookalikes
from dmwc_ref.formats.source import MOST_IDLE, Source
from dmwc_ref.instance import INF, Edge, Instance, Kind
from dmwc_ref.scaling import common_scale, scaled


@dataclass(frozen=True)
class Loaded:
    """An instance whose weights are ``scale`` times the file's, and what the user should know."""

    instance: Instance
    format: str
    scale: int
    notes: tuple[str, ...]

    #: Where the file draws its vertices, by their labels.
    positions: Mapping[Hashable, complex]

    def with_budget(self, budget: str | None) -> Instance:
        """The instance under a budget in the file's own units; with None, under its own."""
        if budget is None:
            return self.instance
        amount = Source("--budget", "").amount(budget, None)
        return self.instance.with_budget(None if amount == INF else int(amount * self.scale))


def assemble(source: Source, format: str, graph: FileGraph, request: Request) -> Loaded:
    if request.kind not in (None, *Kind):
        raise source.error(f"the kind must be 'vertex' or 'edge', not {request.kind!r}")
    kind = Kind(request.kind or graph.kind)
    notes = [*graph.notes, *_weight_notes(source, graph, request, kind)]

    amounts = graph.weights.get(kind, {})
    scale = common_scale(amounts.values())
    weights = {element: scaled(amount, scale) for element, amount in amounts.items()}
    if scale > 1:
        notes.append(f"the weights were multiplied by {scale} to make them whole")
        weights = dict.fromkeys(_elements(graph, kind), scale) | weights
    if alike := lookalikes(graph.labels):
        pair = " and ".join(map(quoted, alike[0]))
        more = f", as do {len(alike) - 1} more" if len(alike) > 1 else ""
        notes.append(f"{pair} are two vertices, but differ only in case or spacing{more}")

    terminals = _terminals(source, graph, request)
    for terminal, count in Counter(terminals).items():
        if count > 1:
            name = quoted(graph.labels[terminal - 1])
            notes.append(f"the terminal {name} is named {count} times, and counts once")
    edges = graph.edges
    edge_weights = weights if kind is Kind.EDGE else {}
    if edge_weights or request.undirected:
        edges = [
            Edge(u, v, edge_weights.get(number, 1), two_way or request.undirected)
            for number, (u, v, _, two_way) in enumerate(edges, 1)
        ]
    instance = Instance(
        kind,
        len(graph.labels),
        edges,
        terminals,
        vertex_weights=weights if kind is Kind.VERTEX else None,
        budget=graph.budget,
        vertex_labels=None if format == "dmwc" else graph.labels,
    )
    positions = {graph.labels[v - 1]: point for v, point in graph.positions.items()}
    return Loaded(instance, format, scale, tuple(notes), positions)


def _elements(graph: FileGraph, kind: Kind) -> Iterable[int]:
    if kind is Kind.VERTEX and len(graph.labels) > MOST_IDLE + 2 * len(graph.edges):
        return (end for edge in graph.edges for end in edge[:2])
    return range(1, len(graph.labels if kind is Kind.VERTEX else graph.edges) + 1)


def _terminals(source: Source, graph: FileGraph, request: Request) -> list[int]:
    if request.terminals is None:
        return graph.terminals
    labels = Labels(graph.labels)
    terminals = []
    for name in request.terminals:
        if (v := labels.find(name)) is None:
            raise source.error(f"terminals: {labels.explain_missing(name)}")
        terminals.append(v)
    return terminals


def _weight_notes(source: Source, graph: FileGraph, request: Request, kind: Kind) -> list[str]:
    """Say which of the file's weights do not count, and refuse a --weight that found none."""
    other = Kind.EDGE if kind is Kind.VERTEX else Kind.VERTEX
    elsewhere = other in graph.weights or graph.offered.get(other)
    offered = ", ".join(map(repr, graph.offered.get(kind, [])))
    if kind in graph.weights:
        return []
    if request.weight is not None:
        cause = f"no {kind} has a weight {request.weight!r}"
        cause += f"; the file has {offered}" if offered else ""
        cause += f"; the file's {other} weights count with --kind {other}" if elsewhere else ""
        raise source.error(cause)
    if offered:
        return [f"the weights were left out; --weight counts them (the file has {offered})"]
    return [f"the {other} weights were left out, as the kind is {kind}"] if elsewhere else []
