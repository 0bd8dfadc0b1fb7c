"""SteinLib's STP, with its terminals, and PACE 2018's dialect of it."""

from collections import Counter

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_whole
from dmwc_ref.formats.readers.attributed import point_at
from dmwc_ref.formats.source import Row, Source
from dmwc_ref.instance import Edge, Kind

_OWN_KEYS = ("nodes", "edges", "arcs", "terminals", "e", "a", "t", "tp", "root", "rootp")
_MOST_NOTED = 10


def read(source: Source, request: Request) -> FileGraph:
    sections = _sections(source)
    sizes = [(line, row) for line, row in sections.get("graph", []) if row[0] == "nodes"]
    if len(sizes) != 1 or len(sizes[0][1]) != 2:
        raise source.error("expected 'SECTION Graph' with one line 'Nodes N'", source.last_line)
    n, _ = source.sizes(sizes[0][1][1], "0", sizes[0][0])
    graph = FileGraph(range(1, n + 1))
    rows = sections["graph"] + sections.get("terminals", [])
    roots = _read_rows(source, request, graph, rows)
    _check_counts(source, graph, rows, len(roots))
    for root in set(roots) - set(graph.terminals):
        graph.terminals.append(root)
        graph.notes.append(f"the root {root} is a terminal too")
    _read_vertices(source, graph, sections)
    return graph


def _read_rows(source: Source, request: Request, graph: FileGraph, rows: list[Row]) -> list[int]:
    """The edges and the terminals go into the graph, and the roots are returned."""
    n = len(graph.labels)
    roots = []
    unused: dict[str, int] = {}
    for line, (key, *values) in rows:
        match key.lower(), values:
            case "e" | "a" as letter, [u, v, *weight] if len(weight) < 2:
                ends = source.vertex(u, n, line), source.vertex(v, n, line)
                graph.edges.append(Edge(*ends, two_way=letter == "e"))
                if weight and request.kind == Kind.EDGE:
                    graph.weigh(Kind.EDGE, len(graph.edges), source.amount(weight[0], line))
                elif weight:
                    graph.offered[Kind.EDGE] = ["weight"]
            case ("t", [v]) | ("tp", [v, _]):
                graph.terminals.append(source.vertex(v, n, line))
            case "root" | "rootp", [v]:
                roots.append(source.vertex(v, n, line))
            case "nodes" | "edges" | "arcs" | "terminals" | "obstacles", [_]:
                pass  # the obstacles belong to the geometry that the graph was made from
            case word, _ if word.isalpha() and word not in _OWN_KEYS:
                unused.setdefault(key, line)
            case _:
                shapes = "'E U V WEIGHT', 'A U V WEIGHT' or 'T V'"
                found = quoted(" ".join([key, *values]))
                raise source.error(f"expected {shapes}, not {found}", line)
    for key, line in list(unused.items())[:_MOST_NOTED]:
        graph.notes.append(f"the key {quoted(key)}, first on line {line}, is not used")
    return roots


def _check_counts(source: Source, graph: FileGraph, rows: list[Row], roots: int) -> None:
    declared = {
        key: (line, source.whole(values[0], f"the number of {key}", line))
        for line, (key, *values) in rows
        if key in ("edges", "arcs", "terminals")
    }
    found = Counter("edges" if edge.two_way else "arcs" for edge in graph.edges)
    found["terminals"] = len(graph.terminals)
    if "arcs" not in declared:  # some files count their arcs as edges
        found["edges"] += found["arcs"]
    for key, (line, size) in declared.items():
        if not (key == "terminals" and size == found[key] + roots):
            source.check_count(key, size, found[key], line)


def _read_vertices(source: Source, graph: FileGraph, sections: dict[str, list[Row]]) -> None:
    """Their weights and their places."""
    n = len(graph.labels)
    for position, (line, (_, *values)) in enumerate(sections.get("nodeweights", []), 1):
        vertex = source.vertex(values[0] if len(values) == 2 else str(position), n, line)
        graph.weigh(Kind.VERTEX, vertex, source.amount("".join(values[-1:]), line))
    for _, (_, *values) in sections.get("coordinates", []):
        if len(values) >= 3 and (point := point_at(*values[1:3])) is not None:
            vertex = as_whole(values[0]) or 0
            if 1 <= vertex <= n:
                graph.positions[vertex] = point


def _sections(source: Source) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {}
    rows: list[Row] | None = None
    for line, (key, *values) in source.rows():
        match key.lower():
            case "section" if rows is None:
                name = "".join(values).lower()
                if name == "graph" and name in sections:
                    raise source.error("a second graph; put each in a file of its own", line)
                rows = sections.setdefault(name, [])
            case "end":
                rows = None
            case "section" | "eof" if rows is not None:
                raise source.error("the section above has no 'END'", line)
            case word if rows is not None and not word.startswith("#"):
                rows.append((line, [word if word in _OWN_KEYS else key, *values]))
    if rows is not None:
        raise source.error("a section has no 'END'; is the file truncated?", source.last_line)
    return sections
