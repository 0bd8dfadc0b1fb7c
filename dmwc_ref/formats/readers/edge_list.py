"""Edge lists: SNAP, KONECT, CSV and TSV. They are directed unless they say otherwise."""

import ast
import re
from collections import defaultdict
from collections.abc import Hashable
from itertools import count, islice, takewhile

from dmwc_ref.errors import quoted
from dmwc_ref.formats.directions import Directions
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_seen, as_whole
from dmwc_ref.formats.source import Row, Source, is_number
from dmwc_ref.formats.tables import doubts
from dmwc_ref.formats.tables.table import Table, comments_of, read_table
from dmwc_ref.instance import Edge, Kind

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b", re.IGNORECASE)
_KONECT_COUNTS = re.compile(r"%\s*(?P<m>\d{1,18})\s+(?P<n>\d{1,18})\s+(?P<right>\d{1,18})\s*$")
_SNAP_COUNTS = re.compile(r"#\s*nodes:\s*(?P<n>\d{1,18})\s+edges:\s*(?P<m>\d{1,18})", re.IGNORECASE)
_SNAP_UNDIRECTED = re.compile(r"#\s*undirected\b", re.IGNORECASE)
_MISSING = re.compile(r"nan|#?n/?a|null|none|-?inf(inity)?|#\S+[!?]", re.IGNORECASE)


def read(source: Source, request: Request) -> FileGraph:
    table = read_table(source, request)
    first = next(table.rows(), None)
    if first is None:
        raise source.error("there is a header, but no edge", table.after)
    lines_above = takewhile(lambda line: line[0] < first[0], source.lines(empty=False))
    above = [(number, text.strip()) for number, text in lines_above]
    konect = next((found[1].lower() for _, s in above if (found := _KONECT.match(s))), None)
    undirected = konect in ("sym", "bip") or any(_SNAP_UNDIRECTED.match(s) for _, s in above)

    graph = FileGraph([], notes=list(table.notes), offered={Kind.EDGE: _offered(table, first[1])})
    names = _read_edges(table, request, graph, first, undirected, is_bipartite=konect == "bip")
    _label(table, graph, names)
    _check_counts(table, graph)
    if not konect:
        doubts.check_first_row(table, graph, request, first)
    if konect == "bip":
        graph.notes.append(
            "bipartite: the labels are L1, L2... on the left and R1, R2... on the right"
        )
    graph.notes += comments_of(source).doubts(names, len(first[1]))
    _check_commented_counts(source, graph, above, konect)
    return graph


def _read_edges(
    table: Table,
    request: Request,
    graph: FileGraph,
    first: Row,
    undirected: bool,
    is_bipartite: bool,
) -> list[str]:
    """It returns the vertices' names, as they are spelled."""
    source = table.source
    width = len(first[1])
    weight_column = _weight_column(table, request, first[1]) if request.weighs(Kind.EDGE) else None
    doubts.check_columns(table, request, third_is_weight=weight_column == 2)
    if weight_column is not None:
        _watch_commas(table)
    columns = {name: c for c, name in enumerate(table.names[:width]) if c not in table.ends}
    directions = Directions(source, request, columns)
    number: dict[str, int] = defaultdict(count(1).__next__)
    tail, head = table.ends
    edges = graph.edges
    if width <= max(table.ends):
        where = f" in columns {tail + 1} and {head + 1}" if request.columns else ""
        cause = f"an edge needs two ends{where}, not {quoted(' '.join(first[1]))}"
        raise source.error(cause, first[0])

    for line, fields in table.rows():
        if len(fields) != width:
            _check_width(source, fields, width, line)
        u = fields[tail]
        v = fields[head]
        if not (u and v):
            raise source.error("an end of this edge is empty", line)
        if is_bipartite:  # each side counts from 1
            u = f"L{u}"
            v = f"R{v}"
        two_way = undirected
        if directions.names:
            own = {name: fields[columns[name]] for name in directions.names}
            two_way = directions.is_two_way(own, undirected, line)
        edges.append(Edge(number[u], number[v], 1, two_way))
        if weight_column is not None:
            text = _weight_text(source, fields[weight_column], request, line)
            graph.weigh(Kind.EDGE, len(edges), source.amount(text, line))
    return list(number)


def _check_commented_counts(
    source: Source, graph: FileGraph, above: list[tuple[int, str]], konect: str | None
) -> None:
    for line, text in above:
        if counts := _SNAP_COUNTS.match(text) or (konect and _KONECT_COUNTS.match(text)):
            source.check_count("edges", int(counts["m"]), len(graph.edges), line)
            # A list of edges cannot show isolated vertices, so only too many is wrong.
            if konect != "bip" and len(graph.labels) > int(counts["n"]):
                source.check_count("vertices", int(counts["n"]), len(graph.labels), line)


def _watch_commas(table: Table) -> None:
    """A decimal comma in any column bears on what a point in the weights means."""
    for line, fields in islice(table.rows(), 1000):
        for field in fields:
            if re.fullmatch(r"-?[\d.]+,(\d{1,2}|\d{4,})", field):
                table.source.watch_marks(field, line)


def _check_counts(table: Table, graph: FileGraph) -> None:
    """One number above the edges counts the vertices or the edges; two count both."""
    if not table.counts:
        return
    line = table.counts[0][0]
    counts = [int(x) for _, fields in table.counts for x in fields]
    if len(counts) == 2:
        table.source.check_count("edges", counts[1], len(graph.edges), line)
    if counts[0] < len(graph.labels) and counts != [len(graph.edges)]:
        table.source.check_count("vertices", counts[0], len(graph.labels), line)
    graph.notes.append(
        f"{' and '.join(map(str, counts))} above the edges only count them or the vertices"
    )


def _check_width(source: Source, fields: list[str], width: int, line: int) -> None:
    if len(fields) < width or any(fields[width:]):
        cause = f"{len(fields)} fields where the first edge has {width}"
        hint = "is the file truncated, or adjacency lists (--format adjlist, metis or pace)?"
        raise source.error(f"{cause}; {hint}", line)


def _label(table: Table, graph: FileGraph, names: list[str]) -> None:
    """If every label is a whole number they become numbers, and 3.0 is the same vertex as 3."""
    seen = list(map(as_seen, names))
    wholes = list(map(as_whole, seen))
    keys: list[Hashable] = list(wholes)
    if None in wholes:
        words = [name for name, whole in zip(names, wholes, strict=True) if whole is None]
        if len(words) < len(names) and all(map(_MISSING.fullmatch, words)):
            line = next(
                line for line, row in table.rows() if words[0] in [row[c] for c in table.ends]
            )
            cause = f"the vertices are numbers, and {quoted(words[0])} marks a missing one"
            raise table.source.error(cause, line)
        keys = list(seen)
    number = {key: v for v, key in enumerate(dict.fromkeys(keys), 1)}
    graph.labels = list(number)
    if None in wholes:  # a word keeps its first spelling
        spelling = dict(zip(reversed(keys), reversed(names), strict=True))
        graph.labels = [spelling[key] for key in number]
        for name, key in zip(names, keys, strict=True):
            if name != spelling[key]:
                pair = f"{spelling[key][:60]!a} and {name[:60]!a}"
                graph.notes.append(f"labels that look the same are one vertex, such as {pair}")
                break
    if len(number) < len(names):
        merged = [0, *(number[key] for key in keys)]
        graph.edges = [
            edge._replace(tail=merged[edge.tail], head=merged[edge.head]) for edge in graph.edges
        ]


def _offered(table: Table, fields: list[str]) -> list[str]:
    if len(fields) == 3 and fields[2].startswith("{"):
        return re.findall(r"'([^']+)': [\d.]", fields[2][:5000])
    columns = [c for c, field in enumerate(fields[:50]) if c not in table.ends and is_number(field)]
    return [
        table.names[c] if c < len(table.names) and table.names[c] else str(c + 1) for c in columns
    ]


def _weight_column(table: Table, request: Request, fields: list[str]) -> int | None:
    wanted = (request.weight or "").strip().lower()
    names = [name.lower() for name in table.names]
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
        return str(ast.literal_eval(field[:100_000])[request.weight])
    except (ValueError, SyntaxError, TypeError, KeyError, RecursionError, MemoryError):
        raise source.error(f"no {request.weight!r} can be read in {quoted(field)}", line) from None
