"""TNTP road networks: metadata in angle brackets, and then one directed link on each line."""

import re

from dmwc_ref.formats.directions import is_ignored
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Row, Source, is_number
from dmwc_ref.formats.tables.columns import plain_name
from dmwc_ref.instance import Edge, Kind

#: The columns after the two ends, as the format fixes them.
_COLUMNS = ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"]


def read(source: Source, request: Request) -> FileGraph:
    metadata, heading, rows = _parts(source)
    if not {"numberofnodes", "numberoflinks"} <= set(metadata):
        cause = "expected <NUMBER OF NODES> and <NUMBER OF LINKS>, as a TNTP file '_net' has them"
        raise source.error(cause, 1)
    line, links = metadata["numberoflinks"]
    n, m = source.sizes(metadata["numberofnodes"][1], links, line)
    source.check_count("links", m, len(rows), line)

    width = len(rows[0][1]) if rows else 2
    spellings = (re.split(r"\s*[\t;]\s*", heading), heading.split())
    names = next((names[2:] for names in spellings if len(names) == width), _COLUMNS[: width - 2])
    column = _column(request, names) if request.weighs(Kind.EDGE) else None
    graph = FileGraph(range(1, n + 1), offered={Kind.EDGE: names})
    ends = []
    for line, fields in rows:
        if len(fields) < max(2, width):
            raise source.error(f"a link needs {max(2, width)} fields; is the file truncated?", line)
        ends.append([source.whole(field, "a node", line) for field in fields[:2]])
        if column is not None:
            graph.weigh(Kind.EDGE, len(ends), source.amount(fields[column], line))

    used = sorted({node for pair in ends for node in pair})
    number = {node: node for node in used}
    if used and not 1 <= used[0] <= used[-1] <= n:  # some networks keep the ids of their survey
        source.check_count("nodes", n, max(n, len(used)), metadata["numberofnodes"][0])
        graph.labels = used
        number = {node: v for v, node in enumerate(used, 1)}
    graph.edges = [Edge(number[u], number[v]) for u, v in ends]
    line, first = metadata.get("firstthrunode", (1, "1"))
    has_zones = is_number(first) and first[0] != "-" and source.whole(first, "a node", line) > 1
    if has_zones and not is_ignored(request, "firstthrunode"):
        cause = f"traffic may not pass through the nodes below {first}, but a path may pass any"
        raise source.error(f"{cause}; --ignore first-thru-node reads the links as they are", line)
    return graph


def _parts(source: Source) -> tuple[dict[str, tuple[int, str]], str, list[Row]]:
    metadata = {}
    heading = ""
    rows: list[Row] = []
    for line, text in source.lines():
        if tag := re.match(r"\s*<([^<>]*)>(.*)", text):
            metadata[plain_name(tag[1])] = line, tag[2].strip("; \t")
        elif text.lstrip().startswith("~"):
            heading = heading if rows else text.strip("~; \t")
        elif (fields := text.partition("~")[0].replace(";", " ").split()) and metadata:
            if rows or is_number(fields[0]):
                rows.append((line, fields))
            else:
                heading = text.strip("; \t")
    return metadata, heading, rows


def _column(request: Request, names: list[str]) -> int | None:
    numbers = [str(c + 3) for c in range(len(names))]
    for choices in (names, _COLUMNS[: len(names)], numbers):
        if (wanted := plain_name(request.weight or "")) in (
            plain := list(map(plain_name, choices))
        ):
            return plain.index(wanted) + 2
    return None
