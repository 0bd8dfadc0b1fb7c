"""DIMACS (``p max``, ``p min``, ``p edge``...), and PACE's ``p tw``, with bare edges."""

from dmwc_ref.errors import quoted
from dmwc_ref.formats.dmwc import rows_after_problem_line
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Row, Source
from dmwc_ref.instance import Edge, Kind

#: The problems whose arcs have numbers, and what these are called.
_NUMBERS = {"max": ["capacity"], "sp": ["length"], "min": ["low", "capacity", "cost"]}


def read(source: Source, request: Request) -> FileGraph:
    before: list[Row] = []
    (header_line, header), *rows = rows_after_problem_line(source, "p PROBLEM N M", before)
    if len(header) != 4:
        raise source.error(f"expected 'p PROBLEM N M', not {quoted(' '.join(header))}", header_line)
    problem = header[1].lower()
    n, m = source.sizes(header[2], header[3], header_line)
    rows = [(line, ["e", *row] if row[0][0].isdigit() else row) for line, row in rows]
    for line, (count, *terminals) in before:
        source.check_count("terminals", source.whole(count, "a count", line), len(terminals), line)
        rows.insert(0, (line, ["t", *terminals]))

    # Some collections count from 0. A file that uses both 0 and n fails the range check.
    ends = (x for _, row in rows for x in row[1 : {"a": 3, "e": 3, "t": None}.get(row[0], 2)])
    first = 0 if problem not in _NUMBERS and any(end in ("0", "0.0") for end in ends) else 1
    graph = FileGraph(range(first, first + n), kind=Kind.EDGE if problem == "max" else Kind.VERTEX)
    if first == 0:
        graph.notes.append("the vertices are numbered from 0")
    if problem == "cut":
        graph.notes.append("'p cut' is undirected, so its 'a' lines are two-way")
    _read_rows(source, request, graph, problem, rows, first)
    graph.notes = list(dict.fromkeys(graph.notes))
    _check_count(source, graph, m, header_line)
    if problem == "max" and request.terminals is None and len(set(graph.terminals)) < 2:
        raise source.error("'p max' needs a source 'n V s' and another sink 'n V t'", header_line)
    return graph


def _read_rows(
    source: Source, request: Request, graph: FileGraph, problem: str, rows: list[Row], first: int
) -> None:
    """``first`` is the number of the first vertex."""
    n = len(graph.labels)

    def vertex(field: str, line: int) -> int:
        label = source.whole(field, "a vertex", line)
        if label not in graph.labels:
            cause = f"vertex {label} is out of range: the vertices are {first}..{first + n - 1}"
            raise source.error(cause + ("" if first else ", as the file has a vertex 0"), line)
        return label - first + 1

    names = _NUMBERS.get(problem, [])
    for line, (key, *values) in rows:
        match key, values:
            case "a" | "e", [u, v, *numbers] if len(numbers) >= len(names):
                two_way = key == "e" or problem == "cut"
                graph.edges.append(Edge(vertex(u, line), vertex(v, line), two_way=two_way))
                if numbers and (request.kind or graph.kind) == Kind.EDGE:
                    place = _place(source, request, names, len(numbers), line)
                    graph.weigh(Kind.EDGE, len(graph.edges), source.amount(numbers[place], line))
                    if len(numbers) > 1 and request.weight is None:
                        graph.notes.append(
                            f"column {place + 3} is the weight; --weight picks another"
                        )
                elif numbers:
                    graph.offered[Kind.EDGE] = ["weight"]
            case "n", [v, "s" | "t" | "S" | "T"]:
                graph.terminals.append(vertex(v, line))
            case "n", [_, *_] if problem in ("min", "asn"):
                graph.notes.append("the supplies in the 'n' lines were left out")
            case "n", [v, amount] if problem != "max":
                graph.weigh(Kind.VERTEX, vertex(v, line), source.amount(amount, line))
            case "t", _:
                graph.terminals += [vertex(v, line) for v in values]
            case "d" | "v" | "x", _:  # the geometry and the parameters that it was made from
                graph.notes.append(f"the {key!r} lines are not used")
            case _:
                shape = f"a U V {' '.join(names).upper()}" if names else "e U V"
                found = quoted(" ".join([key, *values]))
                raise source.error(f"expected a line like '{shape}', not {found}", line)


def _place(source: Source, request: Request, names: list[str], count: int, line: int) -> int:
    """Which of the numbers after an arc's ends is its weight."""
    wanted = (request.weight or "weight").lower()
    if count == 1 or wanted == "weight":
        return names.index("capacity") if "capacity" in names else 0
    for choices in (names, [str(place + 3) for place in range(count)]):
        if wanted in choices:
            return choices.index(wanted)
    choice = ", ".join([*names, f"a number from 3 to {count + 2}"])
    raise source.error(f"--weight must be one of: {choice}", line)


def _check_count(source: Source, graph: FileGraph, m: int, line: int) -> None:
    """An undirected edge may be counted, or listed, from both of its ends."""
    if graph.edges and all(edge.two_way for edge in graph.edges):
        if m == 2 * len(graph.edges):
            graph.notes.append("the header counts each edge twice, unless half the file is lost")
            return
        if 2 * m == len(graph.edges) and graph.pair_up():
            graph.notes.append("each edge is listed from both ends, and counts once")
    source.check_count("edges", m, len(graph.edges), line)
