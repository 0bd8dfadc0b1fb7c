"""Matrix Market files: entry (i, j) is an edge from i to j.

SciPy's reader would turn the values into floats, and weights have to stay exact.
"""

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.readers.matrix import add_entry
from dmwc_ref.formats.source import Row, Source
from dmwc_ref.instance import Edge, Kind

_FIELDS = {"pattern": 2, "integer": 3, "unsigned-integer": 3, "real": 3, "double": 3, "complex": 4}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(source: Source, request: Request) -> FileGraph:
    rows = list(source.rows())
    start = next((i for i, (_, fields) in enumerate(rows) if fields[0].startswith("%")), None)
    line, banner = (1, []) if start is None else rows[start]
    match " ".join(banner).lower().lstrip("% ").split():
        case ["matrixmarket", "matrix", "coordinate" | "array" as layout, field, symmetry] if (
            field in _FIELDS and symmetry in _SYMMETRIES
        ):
            rows = rows[(start or 0) + 1 :]
            notes = []
        case _ if _lacks_its_banner(banner, rows):
            layout, symmetry = "coordinate", "general"
            _, first_entry = _uncommented(rows)[1]
            field = "pattern" if len(first_entry) == 2 else "real"
            notes = [
                "there is no banner, so the matrix counts as general, and its edges as one-way"
            ]
        case _:
            expected = "'%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'"
            raise source.error(f"expected {expected}, not {quoted(' '.join(banner))}", line)

    width = _FIELDS[field]
    entries = _uncommented(rows)
    if layout == "array":
        return _array(source, request, entries, symmetry)
    header_line, header = _commented_sizes(rows, entries) or (
        entries.pop(0) if entries else (source.last_line, [])
    )
    if len(header) != 3:
        raise source.error("expected the sizes 'ROWS COLUMNS ENTRIES'", header_line)
    n, m = source.sizes(header[0], header[2], header_line)
    if source.whole(header[1], "the number of columns", header_line) != n:
        raise source.error("the matrix is not square, so it is no adjacency matrix", header_line)

    graph = FileGraph(range(1, n + 1), notes=notes)
    if width == 3:
        graph.offered[Kind.EDGE] = ["weight"]
    for line, fields in entries:
        if len(fields) != width:
            raise source.error(f"a {field} entry has {width} fields, not {len(fields)}", line)
        ends = source.vertex(fields[0], n, line), source.vertex(fields[1], n, line)
        graph.edges.append(Edge(*ends, two_way=symmetry != "general"))
        if width == 3 and request.weighs(Kind.EDGE):
            graph.weigh(Kind.EDGE, len(graph.edges), source.amount(fields[2], line))
    source.check_count("entries", m, len(graph.edges), header_line)
    return graph


def _uncommented(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not row[1][0].startswith("%")]


def _lacks_its_banner(first_comment: list[str], rows: list[Row]) -> bool:
    """Whether the file has sizes and entries, and not even a misspelled banner."""
    if "matrixmarket" in " ".join(first_comment).lower():
        return False
    data = _uncommented(rows)
    return len(data) > 1 and _is_header(data)


def _commented_sizes(rows: list[Row], entries: list[Row]) -> Row | None:
    """Some collections put the sizes in a comment, so that the file is an edge list too."""
    above = [row for row in rows[:1000] if entries and row[0] < entries[0][0]]
    if not above:
        return None
    sizes = " ".join(above[-1][1]).lstrip("%").split()
    fits = len(sizes) == 3 and all(map(str.isdigit, sizes)) and not _is_header(entries)
    return (above[-1][0], sizes) if fits else None


def _is_header(rows: list[Row]) -> bool:
    """Whether the first row has the sizes of a square matrix with the others as its entries."""
    first = rows[0][1]
    return len(first) == 3 and first[0] == first[1] and first[2] == str(len(rows) - 1)


def _array(source: Source, request: Request, rows: list[Row], symmetry: str) -> FileGraph:
    """The entries come column by column; of a symmetric matrix, only the lower triangle."""
    header_line, header = rows[0] if rows else (source.last_line, [])
    if len(header) != 2:
        raise source.error("expected the sizes 'ROWS COLUMNS'", header_line)
    n, _ = source.sizes(header[0], "0", header_line)
    if source.whole(header[1], "the number of columns", header_line) != n:
        raise source.error("the matrix is not square, so it is no adjacency matrix", header_line)
    two_way = symmetry != "general"
    skew = symmetry == "skew-symmetric"
    size = n * (n + 1) // 2 if two_way else n * n
    if skew:  # it leaves out the diagonal
        size -= n
    source.check_count("entries", size, len(rows) - 1, header_line)

    graph = FileGraph(range(1, n + 1))
    places = ((i, j) for j in range(1, n + 1) for i in range(j + skew if two_way else 1, n + 1))
    for (i, j), (line, fields) in zip(places, rows[1:], strict=True):
        if len(fields) != 1:
            raise source.error("an entry of an array is one real number", line)
        add_entry(source, request, graph, Edge(i, j, two_way=two_way), fields[0], line)
    return graph
