"""GML, through networkx."""

import re

import networkx as nx

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_whole
from dmwc_ref.formats.readers.attributed import from_attributes
from dmwc_ref.formats.source import Source, is_number

OPENING = re.compile(r"^[ \t]*graph\s*\[", re.IGNORECASE | re.MULTILINE)
_TOKEN = re.compile(r'"[^"]*"|#.*|[^\s\[\]"]+')
_SPECIAL = re.compile(r"[+-]?(inf(inity)?|nan)", re.IGNORECASE)
_KEYWORDS = {"graph", "node", "edge", "directed", "id", "label", "source", "target"}


def read(source: Source, request: Request) -> FileGraph:
    opening = OPENING.search(source.text)
    if opening is None:
        raise source.error("expected 'graph ['", 1)
    # Without "multigraph 1", networkx refuses parallel edges. The padding keeps the line numbers.
    text = "\n" * (source.line_at(opening.end()) - 1) + "graph [ multigraph 1 "
    text += _TOKEN.sub(_normalize, source.text[opening.end() :])
    try:
        graph = nx.parse_gml(text.split("\n"), label=None)
    except (
        nx.NetworkXError,
        ValueError,
        TypeError,
        AttributeError,
        LookupError,
        RecursionError,
    ) as error:
        place = re.search(r" at \((\d+), \d+\)", str(error))
        line = min(int(place[1]), source.last_line) if place else None
        raise source.error(
            f"not well-formed GML, or truncated: {quoted(error, 200)}", line
        ) from None

    label = {node: str(data.get("label", node)) for node, data in graph.nodes(data=True)}
    by_id = len(set(label.values())) < len(label)
    name = {node: node for node in graph} if by_id else label
    nodes = {name[node]: data | {"id": node} for node, data in graph.nodes(data=True)}
    two_way = not graph.is_directed()
    links = ((name[u], name[v], two_way, data) for u, v, data in graph.edges(data=True))
    result = from_attributes(source, request, nodes, links)
    result.notes += ["two nodes share a label, so the labels are their ids"] * (
        by_id and result.labels == list(nodes)
    )
    return result


def _normalize(match: re.Match[str]) -> str:
    """Keywords in lower case, and decimals in quotes, so that they never pass through a float."""
    token = match[0]
    if token.lower() in _KEYWORDS:
        return token.lower()
    if (whole := as_whole(token)) is not None:
        return str(whole)
    return f'"{token}"' if is_number(token) or _SPECIAL.fullmatch(token) else token
