"""Lists of neighbours, as networkx writes them: a vertex, and then those that it has arcs to."""

from collections import defaultdict
from itertools import count

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_seen, as_whole
from dmwc_ref.formats.source import Source
from dmwc_ref.formats.tables.table import all_rows, comments_of
from dmwc_ref.instance import Edge


def read(source: Source, request: Request) -> FileGraph:
    number: dict[str | int, int] = defaultdict(count(1).__next__)

    def vertex(label: str) -> int:
        whole = as_whole(label)
        return number[as_seen(label) if whole is None else whole]

    graph = FileGraph([])
    for line, (owner, *neighbours) in all_rows(source):
        owner, _, joined = owner.partition(": ")  # as in "a: b, c"
        if not owner:
            raise source.error("this list does not begin with its vertex", line)
        u = vertex(owner.removesuffix(":"))
        for label in filter(None, [*joined.split(), *neighbours]):
            if label.startswith("{"):
                raise source.error(f"expected a neighbour, not {quoted(label)}", line)
            if label not in (":", "->"):
                graph.edges.append(Edge(u, vertex(label)))
    if not number:
        raise source.error("there is no graph in this file", 1)
    graph.labels = list(number)
    graph.notes += comments_of(source).doubts(graph.labels, width=None)
    graph.settle_mirrors(request)
    return graph
