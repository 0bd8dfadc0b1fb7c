"""Pajek ``.net`` files, and the first network of a ``.paj`` project.

networkx's reader is not used: it takes all that follows ``*Arcs`` for arcs, even an ``*Edges``
section, and passes over lines that it does not understand.
"""

import re
from collections.abc import Hashable, Iterator

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.readers.attributed import point_at
from dmwc_ref.formats.source import MOST_IDLE, Row, Source, is_number
from dmwc_ref.instance import Edge, Kind

_FIELD = re.compile(r'"([^"]*)"|([^\s;]+)')
_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
#: A relation's number and name follow a section's heading, or its number leads a row.
_RELATION_OF_SECTION = re.compile(r"[^:]*:\s*(\d+)\s*(.*)")
_RELATION_OF_ROW = re.compile(r"(\d+):")
#: Links that name no relation belong to the first.
_FIRST_RELATION = "1"


def read(source: Source, request: Request) -> FileGraph:
    network = _Network(source, request)
    for line, fields in _first_network(source, network.graph.notes):
        network.take(line, fields)
    return network.finished()


class _Network:
    def __init__(self, source: Source, request: Request) -> None:
        self.source = source
        self.request = request
        self.graph = FileGraph(range(0))
        self.n = 0
        self.first_mode = 0
        self.header_line: int | None = None
        self.section = ""
        self.matrix_row = 0
        self.names: dict[int, str] = {}
        self.relation = _FIRST_RELATION
        self.relation_names: dict[str, str] = {}
        #: Each link with its relation, its weight and its line.
        self.links: list[tuple[Edge, str, str | None, int]] = []

    def take(self, line: int, fields: list[str]) -> None:
        key = fields[0].lower()
        if self.header_line is None:
            self._take_header(line, fields)
        elif key.partition(":")[0] in _SECTIONS:
            self._open_section(fields)
        elif key.startswith("*"):
            raise self.source.error(f"the section {quoted(fields[0])} is not supported here", line)
        elif self.section == "*vertices":
            self._take_vertex(line, fields)
        elif len(fields) > 1 and (own := _RELATION_OF_ROW.fullmatch(key)):
            self._take_links(line, fields[1:], own[1])
        else:
            self._take_links(line, fields, self.relation)

    def _take_header(self, line: int, fields: list[str]) -> None:
        """A title, or ``*Network``, may come before it."""
        key = fields[0].lower()
        if key == "*vertices" and len(fields) > 1:
            self.section = key
            self.header_line = line
            self.n, _ = self.source.sizes(fields[1], "0", line)
            if len(fields) > 2 and is_number(fields[2]):
                self.first_mode = self.source.whole(fields[2], "the size of the first mode", line)
        elif is_number(key) or key in _SECTIONS:
            raise self.source.error("data before '*Vertices N'", line)

    def _open_section(self, fields: list[str]) -> None:
        self._close_section()
        self.section = fields[0].lower().partition(":")[0]
        self.matrix_row = 0
        named = _RELATION_OF_SECTION.fullmatch(" ".join(fields))
        self.relation = named[1] if named else _FIRST_RELATION
        if named and named[2]:
            self.relation_names[self.relation] = named[2]

    def _close_section(self) -> None:
        if self.section == "*matrix":
            rows = self.first_mode or self.n
            self.source.check_count("matrix rows", rows, self.matrix_row, self.header_line or 1)

    def _take_vertex(self, line: int, fields: list[str]) -> None:
        v = self.source.vertex(fields[0], self.n, line)
        if v in self.names:
            raise self.source.error(f"vertex {v} is listed twice", line)
        self.names[v] = fields[1] if len(fields) > 1 else str(v)
        if len(fields) > 3 and (point := point_at(fields[2], fields[3])) is not None:
            self.graph.positions[v] = point.conjugate()  # Pajek's y points down

    def _take_links(self, line: int, fields: list[str], relation: str) -> None:
        is_two_mode = self.section == "*matrix" and self.first_mode > 0
        two_way = self.section.startswith("*edges") or is_two_mode
        for u, v, weight in self._links_in(line, fields):
            self.links.append((Edge(u, v, two_way=two_way), relation, weight, line))

    def _links_in(self, line: int, fields: list[str]) -> Iterator[tuple[int, int, str | None]]:
        source = self.source
        if self.section == "*matrix":
            self.matrix_row += 1
            rows = self.first_mode or self.n
            columns = self.n - self.first_mode
            if len(fields) != columns or self.matrix_row > rows:
                raise source.error(f"the matrix must have {rows} rows of {columns} entries", line)
            for v, entry in enumerate(fields, self.first_mode + 1):
                if source.amount(entry.lstrip("-"), line):
                    yield self.matrix_row, v, entry
        elif self.section.endswith("list"):
            for head in fields[1:]:
                tail = source.vertex(fields[0], self.n, line)
                yield tail, source.vertex(head, self.n, line), None
        elif len(fields) < 2:
            raise source.error("an edge needs two ends; is the file truncated?", line)
        else:
            u, v = (source.vertex(end, self.n, line) for end in fields[:2])
            yield u, v, fields[2] if len(fields) > 2 and is_number(fields[2]) else None

    def finished(self) -> FileGraph:
        source = self.source
        graph = self.graph
        if self.header_line is None or self.section == "*vertices":
            cause = "expected '*Vertices N' and then '*Arcs' or '*Edges'; is the file truncated?"
            raise source.error(cause, source.last_line)
        self._close_section()
        if self.names and self.n - len(self.names) > MOST_IDLE + 2 * len(self.links):
            cause = f"only {len(self.names):,} of {self.n:,} vertices are named"
            doubt = "most are on no edge; is the count right?"
            raise source.error(f"{cause}, and {doubt}", self.header_line)
        chosen = self._chosen_relations()
        for edge, relation, weight, line in self.links:
            if relation in chosen:
                graph.edges.append(edge)
                if weight is not None:
                    graph.offered[Kind.EDGE] = ["weight"]
                if weight is not None and self.request.weighs(Kind.EDGE):
                    graph.weigh(Kind.EDGE, len(graph.edges), source.amount(weight, line))
        self._label()
        return graph

    def _chosen_relations(self) -> set[str]:
        used = {relation: relation for _, relation, _, _ in self.links}
        known = used | self.relation_names
        listed = ", ".join(map(quoted, list(known.values())[:20]))
        wanted = self.request.relation
        if wanted is None:
            if len(used) > 1:
                merged = f"{len(used)} relations were merged ({listed})"
                self.graph.notes.append(f"{merged}; --relation picks one")
            return set(used)
        by_name = {number for number, name in known.items() if name == wanted}
        if not by_name and wanted not in known:
            raise self.source.error(f"--relation: there is no {quoted(wanted)}, only {listed}")
        return by_name or {wanted}

    def _label(self) -> None:
        vertices = self.graph.labels = range(1, self.n + 1)
        if not self.names:
            return
        labels: list[Hashable] = [self.names.get(v, str(v)) for v in vertices]
        if len(set(labels)) < len(labels):
            self.graph.notes.append("two vertices share a name, so the labels are their numbers")
        else:
            self.graph.labels = labels


def _first_network(source: Source, notes: list[str]) -> Iterator[Row]:
    inside = True
    begun = False
    for line, text in source.lines():
        fields = [quote or bare for quote, bare in _FIELD.findall(text)]
        key = fields[0].lower() if fields else "%"
        if key == "*network" and begun:
            notes.append(f"the project's other networks, from line {line} on, were left out")
            return
        inside = key == "*network" or (inside and key not in _OTHER_OBJECTS)
        if inside and not key.startswith("%"):
            begun |= key == "*vertices"
            yield line, fields
