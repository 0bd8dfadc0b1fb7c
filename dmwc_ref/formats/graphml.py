"""GraphML, through networkx, with guards where its reader would lose something in silence."""

import warnings
from xml.etree import ElementTree
from xml.parsers import expat

import networkx as nx

from dmwc_ref.errors import quoted
from dmwc_ref.formats.attributed import from_attributes
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"


def read(source: Source, request: Request) -> FileGraph:
    root = _parse(source)
    graphs = root.findall(f"{_NAMESPACE}graph")
    if len(graphs) != 1:
        raise source.error(f"expected one <graph> in a <graphml>, but there are {len(graphs)}")
    direction = graphs[0].get("edgedefault", "").strip().lower()
    if direction not in ("directed", "undirected"):
        raise source.error('<graph> must say edgedefault="directed" or "undirected"')
    graphs[0].set("edgedefault", direction)

    for key in root.iter(f"{_NAMESPACE}key"):
        key.set("attr.type", "string")  # a weight must never pass through a float
        key.set("attr.name", key.get("attr.name") or key.get("id", ""))
    declared = {node.get("id") for node in root.iter(f"{_NAMESPACE}node")}
    edges = list(root.iter(f"{_NAMESPACE}edge"))
    for position, edge in enumerate(edges):
        edge.set("id", str(position))  # parallel edges with one id would be merged
        for end in {edge.get("source"), edge.get("target")} - declared:
            raise source.error(f"an edge ends at {quoted(end)}, which is not among the nodes")
    try:
        with warnings.catch_warnings(action="ignore"):
            text = ElementTree.tostring(root, encoding="unicode")
            graph = nx.parse_graphml(text, force_multigraph=True)
    except (nx.NetworkXError, ValueError, AttributeError, RecursionError) as error:
        raise source.error(f"GraphML that networkx cannot read: {quoted(error, 200)}") from None
    if (len(graph), graph.number_of_edges()) != (len(declared), len(edges)):
        raise source.error("graphs nested inside nodes are not supported")

    shared = {
        key.get("attr.name", ""): default.text
        for key in root.iter(f"{_NAMESPACE}key")
        if key.get("for", "all") == "all"
        and (default := key.find(f"{_NAMESPACE}default")) is not None
    }
    node_default, edge_default = (shared | graph.graph[f"{x}_default"] for x in ("node", "edge"))
    in_file_order = sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[2])
    return from_attributes(
        source,
        request,
        {node: node_default | data for node, data in graph.nodes(data=True)},
        ((u, v, edge_default | data) for u, v, _, data in in_file_order),
        graph.is_directed(),
    )


def _parse(source: Source) -> ElementTree.Element:
    if (position := source.text.find("<!ENTITY")) >= 0:
        cause = "XML entity declarations are refused, as they can expand without bound"
        raise source.error(cause, source.line_at(position))
    text = source.text.lstrip()
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        line = source.line_at(len(source.text) - len(text)) + error.position[0] - 1
        cause = f"not well-formed XML, or truncated: {expat.ErrorString(error.code)}"
        raise source.error(cause, line) from None
    # Files in the wild have no namespace, or an older one.
    own = root.tag.removesuffix("graphml")
    for element in root.iter():
        if element.tag.startswith(own) and "}" not in (name := element.tag.removeprefix(own)):
            element.tag = _NAMESPACE + name
    return root
