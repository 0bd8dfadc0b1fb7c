"""DIMACS (``p max``, ``p sp``, ``p edge``), and PACE's ``p tw`` and its like, with bare edges."""

from dmwc_ref.errors import quoted
from dmwc_ref.formats.dmwc import rows_after_problem_line
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source
from dmwc_ref.instance import Edge, Kind

_DIRECTED = {"max", "sp"}
_UNDIRECTED = {"edge", "edges", "col", "tw", "td", "tdp", "cep", "ds", "tww", "vc"}


def read(source: Source, request: Request) -> FileGraph:
    (header_line, header), *rows = rows_after_problem_line(source, "p PROBLEM N M")
    problem = header[1].lower() if len(header) == 4 else ""
    if problem not in _DIRECTED | _UNDIRECTED:
        found = quoted(" ".join(header))
        raise source.error(f"expected 'p dmwc|max|sp|edge ... N M', not {found}", header_line)
    n, m = source.sizes(header[2], header[3], header_line)
    rows = [(line, ["e", *row] if row[0][0].isdigit() else row) for line, row in rows]

    # Some `p edge` collections count from 0. A file that uses both 0 and n fails the range check.
    ends = (field for _, row in rows for field in row[1 : 3 if row[0] == "e" else 2])
    first = 0 if problem not in _DIRECTED and any(end in ("0", "0.0") for end in ends) else 1
    graph = FileGraph(range(first, first + n), kind=Kind.EDGE if problem == "max" else Kind.VERTEX)
    if first == 0:
        graph.notes.append("the vertices are numbered from 0")

    def vertex(field: str, line: int) -> int:
        label = source.whole(field, "a vertex", line)
        if label not in graph.labels:
            cause = f"vertex {label} is out of range: the vertices are {first}..{first + n - 1}"
            raise source.error(cause + ("" if first else ", as the file has a vertex 0"), line)
        return label - first + 1

    for line, (key, *values) in rows:
        match key, values:
            case "a" | "e", [u, v, *weight] if len(weight) == 1 or not (
                weight or problem in _DIRECTED
            ):
                graph.edges.append(Edge(vertex(u, line), vertex(v, line), two_way=key == "e"))
                if weight and (request.kind or graph.kind) == Kind.EDGE:
                    graph.weigh(Kind.EDGE, len(graph.edges), source.amount(weight[0], line))
                elif weight:
                    graph.offered[Kind.EDGE] = ["weight"]
            case "n", [v, "s" | "t" | "S" | "T"]:
                graph.terminals.append(vertex(v, line))
            case "n", [v, amount] if problem != "max":
                graph.weigh(Kind.VERTEX, vertex(v, line), source.amount(amount, line))
            case "t", _:
                graph.terminals += [vertex(v, line) for v in values]
            case _:
                found = quoted(" ".join([key, *values]))
                shape = "a U V WEIGHT" if problem in _DIRECTED else "e U V"
                raise source.error(f"expected a line like '{shape}', not {found}", line)
    source.check_count("edges", m, len(graph.edges), header_line)
    if problem == "max" and request.terminals is None and len(set(graph.terminals)) < 2:
        raise source.error("'p max' needs a source 'n V s' and another sink 'n V t'", header_line)
    return graph
