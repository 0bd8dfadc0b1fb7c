"""What the formats with named attributes have in common: GraphML, GEXF, GML, DOT and JSON."""

import cmath
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from dmwc_ref.errors import quoted
from dmwc_ref.formats.directions import Directions
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import Labels, as_whole
from dmwc_ref.formats.source import Source, is_number
from dmwc_ref.instance import Edge, Kind

Attributes = Mapping[str, Any]
Nodes = Mapping[Any, Attributes]
#: Two ends, whether the edge is two-way, and its attributes.
Link = tuple[Hashable, Hashable, bool, Attributes]

_LAYOUT = {"id", "key", "label", "name", "x", "y", "z", "width", "height", "fontsize", "penwidth"}
_NAMING = ("name", "label", "Name", "Label", "id")
#: These attributes say what an element is, or where.
_MEANINGFUL = (*_NAMING, "key", "dir", "directed", "oneway", "pos", "x", "y")
_MOST_DEFAULTS = 32


def from_attributes(
    source: Source, request: Request, nodes: Nodes, links: Iterable[Link]
) -> FileGraph:
    number = {node: v for v, node in enumerate(nodes, 1)}
    if len({str(node) for node in nodes}) < len(nodes):
        raise source.error("two nodes have labels that differ only in type, such as 1 and '1'")
    graph = FileGraph(list(nodes))
    links = list(links)
    directions = Directions(source, request, sorted(set().union(*(link[3] for link in links))))
    if directions.names:
        links = [(u, v, directions.is_two_way(data, usual), data) for u, v, usual, data in links]
    try:
        graph.edges = [Edge(number[u], number[v], 1, two_way) for u, v, two_way, _ in links]
    except KeyError as error:
        cause = f"an edge ends at {quoted(error.args[0])}, which is not among the nodes"
        raise source.error(cause) from None
    _name(source, request, graph, nodes)
    points = {v: _position(data) for v, data in enumerate(nodes.values(), 1)}
    graph.positions = {v: point for v, point in points.items() if point is not None}
    owned = {Kind.VERTEX: list(nodes.values()), Kind.EDGE: [link[3] for link in links]}
    for kind, elements in owned.items():
        numeric = set(_LAYOUT)
        for data in elements:
            if not numeric.issuperset(data):
                numeric.update(name for name in data if is_number(str(data[name])))
        graph.offered[kind] = sorted(numeric - _LAYOUT)[:50]
        if not request.weighs(kind):
            continue
        for x, data in enumerate(elements, 1):
            if (value := data.get(request.weight or "")) not in (None, ""):
                owner = graph.labels[x - 1] if kind is Kind.VERTEX else links[x - 1][:2]
                graph.weigh(kind, x, source.amount(str(value), None, f" of {kind} {quoted(owner)}"))
        if 0 < (found := len(graph.weights.get(kind, {}))) < len(elements):
            missing = len(elements) - found
            graph.notes.append(f"{request.weight!r} is missing {missing} times, and counts as 1")
    return graph


def few_of(defaults: dict[str, str], request: Request) -> dict[str, str]:
    """Every element gets a copy of the defaults, so of very many keep those that can matter."""
    if len(defaults) <= _MOST_DEFAULTS:
        return defaults
    needed = [*_MEANINGFUL, request.weight, request.label]
    kept = [*islice(defaults, _MOST_DEFAULTS - len(needed)), *needed]
    return {name: defaults[name] for name in kept if name and name in defaults}


def point_at(x: object, y: object) -> complex | None:
    """A position only serves a drawing, so one that is no pair of numbers is passed over."""
    try:
        point = complex(float(str(x)), float(str(y)))
    except ValueError:
        return None
    return point if cmath.isfinite(point) else None


def _position(data: Attributes) -> complex | None:
    if "x" in data and "y" in data:
        return point_at(data["x"], data["y"])
    if "pos" in data:
        x, _, rest = str(data["pos"]).strip("[]()!").partition(",")
        return point_at(x, rest.partition(",")[0])
    return None


def _name(source: Source, request: Request, graph: FileGraph, nodes: Nodes) -> None:
    """Name the vertices by an attribute, if asked to, or if the ids are not what was typed."""
    present = dict.fromkeys(name for data in nodes.values() for name in data)
    if request.label is not None:
        if request.label in present:
            graph.labels = _labels(nodes, request.label)
        elif request.label != "id":
            has = ", ".join(map(quoted, islice(present, 20))) or "none"
            raise source.error(f"--label: no node has {quoted(request.label)}; they have {has}")
        return
    typed = [*(request.terminals or ()), *request.mentioned]

    def found(labels: Sequence[Hashable]) -> tuple[int | None, ...]:
        return tuple(map(Labels(labels).find, typed))

    by_id = found(graph.labels)
    choices = {name: _labels(nodes, name) for name in _NAMING if typed and name in present}
    readings = {name: found(labels) for name, labels in choices.items()}
    fitting = [name for name, vertices in readings.items() if None not in vertices]
    if None not in by_id:
        for name in fitting:
            if readings[name] != by_id and name != "id":
                graph.notes.append(
                    f"by their {name!r} these are other vertices; --label {name} takes them"
                )
    elif len({readings[name] for name in fitting}) > 1:
        ways = " or ".join(f"--label {name}" for name in fitting)
        raise source.error(f"the terminals are other vertices by each attribute; say {ways}")
    elif choices:
        # Even if some are missing, the best reading gives the most helpful error.
        name = min(choices, key=lambda name: readings[name].count(None))
        if readings[name].count(None) <= by_id.count(None):
            graph.labels = choices[name]
            graph.notes.append(f"the vertices are named by their {name!r}")


def _labels(nodes: Nodes, attribute: str) -> list[Hashable]:
    """A node without the attribute keeps its id, and namesakes become NAME#ID."""
    given = [(node, str(data.get(attribute, "")).strip()) for node, data in nodes.items()]
    names = [str(node) if name in ("", "\\N", "None") else name for node, name in given]
    names = [name if (whole := as_whole(name)) is None else str(whole) for name in names]
    while len(count := Counter(names)) < len(names):
        names = [
            x if count[x] == 1 else f"{x}#{node}" for x, node in zip(names, nodes, strict=True)
        ]
    return list(names)
