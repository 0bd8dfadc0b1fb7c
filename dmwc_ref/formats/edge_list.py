"""Edge lists: SNAP, KONECT, CSV and TSV. They are directed unless they say otherwise."""

import ast
import re
from collections import defaultdict
from collections.abc import Hashable
from itertools import chain, count, takewhile

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_whole
from dmwc_ref.formats.source import Source, is_number
from dmwc_ref.formats.table import Table, read_table
from dmwc_ref.instance import Edge, Kind

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b", re.IGNORECASE)
_KONECT_COUNTS = re.compile(r"%\s*(?P<m>\d{1,18})\s+(?P<n>\d{1,18})\s+(?P<right>\d{1,18})\s*$")
_SNAP_COUNTS = re.compile(r"#\s*nodes:\s*(?P<n>\d{1,18})\s+edges:\s*(?P<m>\d{1,18})", re.IGNORECASE)
_SNAP_UNDIRECTED = re.compile(r"#\s*undirected\b", re.IGNORECASE)
_MISSING = re.compile(r"nan|#?n/?a|null|none|-?inf(inity)?|#\S+[!?]", re.IGNORECASE)


def read(source: Source, request: Request) -> FileGraph:
    table = read_table(source, request)
    rows = table.rows()
    first = next(rows, None)
    if first is None:
        raise source.error("there is a header, but no edge", table.after)
    above = [(n, s.strip()) for n, s in takewhile(lambda x: x[0] < first[0], source.lines())]
    konect = next((found[1].lower() for _, s in above if (found := _KONECT.match(s))), None)
    undirected = konect in ("sym", "bip") or any(_SNAP_UNDIRECTED.match(s) for _, s in above)

    graph = FileGraph([], notes=list(table.notes), offered={Kind.EDGE: _offered(table, first[1])})
    weight_column = _weight_column(table, request, first[1]) if request.weighs(Kind.EDGE) else None
    names = [name.lower() for name in table.names]
    type_column = names.index("type") if "type" in names[: len(first[1])] else None  # Gephi's
    number: dict[str, int] = defaultdict(count(1).__next__)
    (tail, head), width, edges = table.ends, len(first[1]), graph.edges
    if width <= max(table.ends):
        raise source.error(f"an edge needs two ends, not {quoted(' '.join(first[1]))}", first[0])

    for line, fields in chain([first], rows):
        if len(fields) != width:
            _check_width(source, fields, width, line)
        u, v = fields[tail], fields[head]
        if not (u and v):
            raise source.error("an end of this edge is empty", line)
        if konect == "bip":  # each side counts from 1
            u, v = f"L{u}", f"R{v}"
        two_way = undirected or (
            type_column is not None and fields[type_column].lower() == "undirected"
        )
        edges.append(Edge(number[u], number[v], 1, two_way))
        if weight_column is not None:
            text = _weight_text(source, fields[weight_column], request, line)
            graph.weigh(Kind.EDGE, len(edges), source.amount(text, line))

    _label(table, graph, list(number))
    if konect == "bip":
        graph.notes.append(
            "bipartite: the labels are L1, L2... on the left and R1, R2... on the right"
        )
    for line, text in above:
        if counts := _SNAP_COUNTS.match(text) or (konect and _KONECT_COUNTS.match(text)):
            source.check_count("edges", int(counts["m"]), len(edges), line)
            # A list of edges cannot show isolated vertices, so only too many is wrong.
            if konect != "bip" and len(graph.labels) > int(counts["n"]):
                source.check_count("vertices", int(counts["n"]), len(graph.labels), line)
    return graph


def _check_width(source: Source, fields: list[str], width: int, line: int) -> None:
    if len(fields) < width or any(fields[width:]):
        cause = f"{len(fields)} fields where the first edge has {width}"
        hint = "is the file truncated, or adjacency lists (--format metis or pace)?"
        raise source.error(f"{cause}; {hint}", line)


def _label(table: Table, graph: FileGraph, names: list[str]) -> None:
    """If every label is a whole number they become numbers, and 3.0 is the same vertex as 3."""
    wholes = list(map(as_whole, names))
    if None in wholes:
        words = [name for name, whole in zip(names, wholes, strict=True) if whole is None]
        if len(words) < len(names) and all(map(_MISSING.fullmatch, words)):
            line = next(
                line for line, row in table.rows() if words[0] in [row[c] for c in table.ends]
            )
            cause = f"the vertices are numbers, and {quoted(words[0])} marks a missing one"
            raise table.source.error(cause, line)
        graph.labels = names
        return
    number: dict[Hashable, int] = {w: v for v, w in enumerate(dict.fromkeys(wholes), 1)}
    graph.labels = list(number)
    if len(number) < len(names):
        merged = [0, *(number[whole] for whole in wholes)]
        graph.edges = [
            edge._replace(tail=merged[edge.tail], head=merged[edge.head]) for edge in graph.edges
        ]


def _offered(table: Table, fields: list[str]) -> list[str]:
    if len(fields) == 3 and fields[2].startswith("{"):
        return re.findall(r"'([^']+)': [\d.]", fields[2])
    columns = [c for c, field in enumerate(fields) if c not in table.ends and is_number(field)]
    return [
        table.names[c] if c < len(table.names) and table.names[c] else str(c + 1) for c in columns
    ]


def _weight_column(table: Table, request: Request, fields: list[str]) -> int | None:
    wanted, names = (request.weight or "").strip().lower(), [name.lower() for name in table.names]
    if wanted in names:
        column = names.index(wanted)
    elif re.fullmatch(r"[1-9][0-9]{0,5}", wanted):
        column = int(wanted) - 1
    elif fields[-1].startswith("{") or (wanted == "weight" and len(names) < 3):
        column = 2
    else:
        return None
    if column in table.ends:
        raise table.source.error(f"--weight: column {column + 1} holds an end of each edge")
    return column if column < len(fields) else None


def _weight_text(source: Source, field: str, request: Request, line: int) -> str:
    """The field itself, or an entry of the ``{'weight': 3}`` that networkx writes."""
    if not field.startswith("{"):
        return field
    try:
        return str(ast.literal_eval(field)[request.weight])
    except (ValueError, SyntaxError, TypeError, KeyError, RecursionError, MemoryError):
        raise source.error(f"no {request.weight!r} can be read in {quoted(field)}", line) from None
