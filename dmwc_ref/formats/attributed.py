"""What the formats with named attributes have in common: GraphML, GML, DOT and node-link JSON."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source, is_number
from dmwc_ref.instance import Edge, Kind

Attributes = Mapping[str, Any]
_LAYOUT = {"id", "key", "label", "name", "x", "y", "z", "width", "height", "fontsize", "penwidth"}


def from_attributes(
    source: Source,
    request: Request,
    nodes: Mapping[Hashable, Attributes],
    edges: Iterable[tuple[Hashable, Hashable, Attributes]],
    directed: bool,
) -> FileGraph:
    number = {node: v for v, node in enumerate(nodes, 1)}
    if len({str(node) for node in nodes}) < len(nodes):
        raise source.error("two nodes have labels that differ only in type, such as 1 and '1'")
    graph = FileGraph(list(nodes))
    owners: dict[Kind, list[tuple[Any, Attributes]]] = {
        Kind.VERTEX: list(nodes.items()),
        Kind.EDGE: [],
    }
    for u, v, attributes in edges:
        for end in (u, v):
            if end not in number:
                raise source.error(f"an edge ends at {quoted(end)}, which is not among the nodes")
        graph.edges.append(Edge(number[u], number[v], two_way=not directed))
        owners[Kind.EDGE].append(((u, v), attributes))

    for kind, elements in owners.items():
        numeric = {name for _, data in elements for name in data if is_number(str(data[name]))}
        graph.offered[kind] = sorted(numeric - _LAYOUT)
        if request.weighs(kind):
            for element, (owner, data) in enumerate(elements, 1):
                if (value := data.get(request.weight or "")) not in (None, ""):
                    amount = source.amount(str(value), None, f" of {kind} {quoted(owner)}")
                    graph.weigh(kind, element, amount)
            if 0 < (found := len(graph.weights.get(kind, {}))) < len(elements):
                missing = len(elements) - found
                graph.notes.append(
                    f"{request.weight!r} is missing {missing} times, and counts as 1"
                )
    return graph
