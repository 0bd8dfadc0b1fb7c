"""Matrix Market coordinate files: entry (i, j) is an edge from i to j.

SciPy's reader would turn the values into floats, and weights have to stay exact.
"""

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source
from dmwc_ref.instance import Edge, Kind

_FIELDS = {"pattern": 2, "integer": 3, "real": 3, "double": 3, "complex": 4}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(source: Source, request: Request) -> FileGraph:
    rows = source.rows()
    line, banner = next((row for row in rows if row[1][0].startswith("%")), (1, []))
    match " ".join(banner).lower().lstrip("% ").split():
        case ["matrixmarket", "matrix", "coordinate", field, symmetry] if (
            field in _FIELDS and symmetry in _SYMMETRIES
        ):
            width = _FIELDS[field]
        case _:
            expected = "'%%MatrixMarket matrix coordinate FIELD SYMMETRY'"
            raise source.error(f"expected {expected}, not {quoted(' '.join(banner))}", line)

    entries = (row for row in rows if not row[1][0].startswith("%"))
    header_line, header = next(entries, (source.last_line, []))
    if len(header) != 3:
        raise source.error("expected the sizes 'ROWS COLUMNS ENTRIES'", header_line)
    n, m = source.sizes(header[0], header[2], header_line)
    if source.whole(header[1], "the number of columns", header_line) != n:
        raise source.error("the matrix is not square, so it is no adjacency matrix", header_line)

    graph = FileGraph(range(1, n + 1), offered={Kind.EDGE: ["weight"] * (width == 3)})
    for line, fields in entries:
        if len(fields) != width:
            raise source.error(f"a {field} entry has {width} fields, not {len(fields)}", line)
        ends = source.vertex(fields[0], n, line), source.vertex(fields[1], n, line)
        graph.edges.append(Edge(*ends, two_way=symmetry != "general"))
        if width == 3 and request.weighs(Kind.EDGE):
            graph.weigh(Kind.EDGE, len(graph.edges), source.amount(fields[2], line))
    source.check_count("entries", m, len(graph.edges), header_line)
    return graph
