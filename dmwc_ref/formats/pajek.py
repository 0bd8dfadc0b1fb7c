"""Pajek ``.net`` files.

networkx's reader is not used: it takes all that follows ``*Arcs`` for arcs, even an ``*Edges``
section, and passes over lines that it does not understand.
"""

import re
from collections.abc import Hashable

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source, is_number
from dmwc_ref.instance import Edge, Kind

_FIELD = re.compile(r'"([^"]*)"|([^\s;]+)')
_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read(source: Source, request: Request) -> FileGraph:
    graph, n, section, matrix_row = FileGraph(range(0)), 0, "", 0
    names: dict[int, str] = {}
    header_line = None

    def add(u: int, v: int, weight: str | None, line: int) -> None:
        graph.edges.append(Edge(u, v, two_way=section.startswith("*edges")))
        if weight is not None:
            graph.offered[Kind.EDGE] = ["weight"]
            if request.weighs(Kind.EDGE):
                graph.weigh(Kind.EDGE, len(graph.edges), source.amount(weight, line))

    for line, text in source.lines():
        fields = [inside or bare for inside, bare in _FIELD.findall(text)]
        if not fields or fields[0].startswith("%"):
            continue
        key = fields[0].lower()
        if key == "*vertices" and header_line is None and len(fields) > 1:
            section, header_line = key, line
            n, _ = source.sizes(fields[1], "0", line)
        elif header_line is None and not is_number(key) and key not in _SECTIONS:
            continue  # a title, or *Network
        elif header_line is None:
            raise source.error("data before '*Vertices N'", line)
        elif key in _SECTIONS:
            section = key
        elif key.startswith("*"):
            raise source.error(f"the section {quoted(fields[0])} is not supported here", line)
        elif section == "*vertices":
            v = source.vertex(key, n, line)
            if v in names:
                raise source.error(f"vertex {v} is listed twice", line)
            names[v] = fields[1] if len(fields) > 1 else str(v)
        elif section == "*matrix":
            matrix_row += 1
            if len(fields) != n or matrix_row > n:
                raise source.error(f"the matrix must have {n} rows of {n} entries", line)
            for v, entry in enumerate(fields, 1):
                if source.amount(entry.lstrip("-"), line):
                    add(matrix_row, v, entry, line)
        elif section.endswith("list"):
            for head in fields[1:]:
                add(source.vertex(key, n, line), source.vertex(head, n, line), None, line)
        elif len(fields) < 2:
            raise source.error("an edge needs two ends; is the file truncated?", line)
        else:
            weight = fields[2] if len(fields) > 2 and is_number(fields[2]) else None
            add(source.vertex(key, n, line), source.vertex(fields[1], n, line), weight, line)

    if header_line is None or section == "*vertices":
        cause = "expected '*Vertices N' and then '*Arcs' or '*Edges'; is the file truncated?"
        raise source.error(cause, source.last_line)
    if matrix_row or section == "*matrix":
        source.check_count("matrix rows", n, matrix_row, header_line)
    graph.labels = range(1, n + 1)
    labels: list[Hashable] = [names.get(v, str(v)) for v in range(1, n + 1)] if names else []
    if len(set(labels)) < len(labels):
        graph.notes.append("two vertices share a name, so the labels are their numbers")
    elif labels:
        graph.labels = labels
    return graph
