"""The project's own instance format."""

import re

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Row, Source, is_number
from dmwc_ref.instance import INF, Edge, Instance, Kind, Weight

HEADER = "p dmwc KIND N M"
_SHAPES = {
    "t": "t V...",
    "b": "b P",
    "w": "w V WEIGHT",
    "a": "a U V [WEIGHT]",
    "e": "e U V [WEIGHT]",
}


def format_instance(instance: Instance, comment: str = "") -> str:
    """The text of a ``.dmwc`` file.

    >>> print(format_instance(Instance("edge", 2, [Edge(1, 2, 3)], [1, 2], budget=3)), end="")
    p dmwc edge 2 1
    t 1 2
    b 3
    a 1 2 3
    """
    lines = [f"c {line}" for line in comment.splitlines()]
    lines.append(f"p dmwc {instance.kind} {instance.n} {instance.m}")
    if instance.terminals:
        lines.append(f"t {' '.join(map(str, instance.terminals))}")
    if instance.budget is not None:
        lines.append(f"b {instance.budget}")
    lines += [f"w {v} {weight}" for v, weight in sorted(instance.vertex_weights.items())]
    for u, v, weight, two_way in instance.edges:
        lines.append(f"{'e' if two_way else 'a'} {u} {v}{'' if weight == 1 else f' {weight}'}")
    return "\n".join(lines) + "\n"


def rows_after_problem_line(
    source: Source, header: str, before: list[Row] | None = None
) -> list[Row]:
    """The ``p`` line and what follows, without comments and in lower case. A title may precede.

    So may one row of numbers, if there is a list ``before`` to take it.
    """
    rows: list[Row] = []
    for number, fields in source.rows():
        key = fields[0] = fields[0].lower()
        if key.startswith(("c", "#", "%")):
            continue
        if key == "p" and rows:
            raise source.error(f"a second 'p' line; the first is line {rows[0][0]}", number)
        if key == "p" or rows:
            rows.append((number, fields))
        elif before == [] and all(map(is_number, fields)):
            before.append((number, fields))
        elif re.fullmatch(r"[a-z]? ?[\d .]+( inf| s| t)?", " ".join(fields)):
            raise source.error(f"data before the header '{header}'", number)
    if not rows:
        raise source.error(f"the header '{header}' is missing", 1)
    return rows


def read(source: Source, request: Request) -> FileGraph:
    (header_line, header), *rows = rows_after_problem_line(source, HEADER)
    if len(header) != 5 or header[1].lower() != "dmwc":
        raise source.error(f"expected '{HEADER}', not {quoted(' '.join(header))}", header_line)
    if header[2].lower() not in tuple(Kind):
        cause = f"the kind must be 'vertex' or 'edge', not {quoted(header[2])}"
        raise source.error(cause, header_line)
    n, m = source.sizes(header[3], header[4], header_line)
    graph = FileGraph(range(1, n + 1), kind=Kind(header[2].lower()))

    for line, (key, *values) in rows:
        match key, values:
            case "t", _:
                graph.terminals += [source.vertex(value, n, line) for value in values]
            case "b", [budget]:
                if graph.budget is not None:
                    raise source.error("a second budget", line)
                graph.budget = source.whole(budget, "the budget", line)
            case "w", [vertex, amount]:
                v = source.vertex(vertex, n, line)
                _weigh(source, graph, Kind.VERTEX, v, amount, line)
            case "a" | "e", [tail, head, *weight] if len(weight) <= 1:
                ends = source.vertex(tail, n, line), source.vertex(head, n, line)
                graph.edges.append(Edge(*ends, two_way=key == "e"))
                if weight:
                    _weigh(source, graph, Kind.EDGE, len(graph.edges), weight[0], line)
            case _ if key in _SHAPES:
                found = quoted(" ".join([key, *values]))
                raise source.error(f"expected '{_SHAPES[key]}', not {found}", line)
            case _:
                raise source.error(
                    f"a line starts with c, t, b, w, a or e, not {quoted(key)}", line
                )
    source.check_count("edges", m, len(graph.edges), header_line)
    return graph


def _weigh(
    source: Source, graph: FileGraph, kind: Kind, element: int, text: str, line: int
) -> None:
    if graph.kind is not kind:
        raise source.error(f"a weight for this {kind}, but the kind is '{graph.kind}'", line)
    infinite = text.lower() in ("inf", "infinity")
    weight: Weight = INF if infinite else source.whole(text, "a weight other than inf", line)
    if graph.weights.get(kind, {}).get(element, weight) != weight:
        raise source.error(f"a second, different weight for vertex {element}", line)
    graph.weigh(kind, element, weight)
