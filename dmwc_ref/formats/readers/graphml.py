"""GraphML. networkx's reader refuses mixed directions, and turns weights into floats."""

from collections.abc import Callable
from xml.etree.ElementTree import Element

from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.readers.attributed import few_of, from_attributes
from dmwc_ref.formats.readers.xml import one_of, required, the_graph
from dmwc_ref.formats.source import Source

_TWO_WAY_BY_DEFAULT = {"directed": False, "undirected": True}
_TWO_WAY = {"true": False, "false": True, "1": False, "0": True}


def read(source: Source, request: Request) -> FileGraph:
    root, top = the_graph(source, "graphml")
    if top.find(".//hyperedge") is not None:
        raise source.error("a hyperedge has no direction to cut; replace it by edges")
    attributes = _attributes_by(root, request)
    nodes: dict[str, dict[str, str]] = {}
    for node in top.iter("node"):  # a graph inside a node adds its own nodes and edges
        nodes.setdefault(required(source, node, "id"), {}).update(attributes(node))
    is_two_way = _directions_in(source, top, request)
    links = (
        (
            required(source, edge, "source"),
            required(source, edge, "target"),
            is_two_way(edge),
            attributes(edge),
        )
        for edge in top.iter("edge")
    )
    return from_attributes(source, request, nodes, links)


def _attributes_by(root: Element, request: Request) -> Callable[[Element], dict[str, str]]:
    """What gives a node or an edge its attributes, by the file's keys and their defaults."""
    names = {key.get("id"): key.get("attr.name") or key.get("id", "") for key in root.iter("key")}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    for tag in defaults:
        for key in root.iter("key"):
            if key.get("for", "all") in (tag, "all") and key.find("default") is not None:
                defaults[tag][names[key.get("id")]] = key.findtext("default", "")
        defaults[tag] = few_of(defaults[tag], request)

    def attributes(element: Element) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for data in element.findall("data"):
            if not len(data):
                values[names.get(data.get("key"), data.get("key", ""))] = data.text or ""
            elif drawn := data.findtext(".//{*}NodeLabel"):  # yEd's
                values.setdefault("label", drawn)
            if (box := data.find(".//{*}Geometry")) is not None:  # yEd's y points down
                values.setdefault("x", box.get("x", ""))
                values.setdefault("y", f"-{box.get('y', '')}".removeprefix("--"))
        return values

    return attributes


def _directions_in(source: Source, top: Element, request: Request) -> Callable[[Element], bool]:
    """What tells whether an edge is two-way."""
    usual: dict[Element, str | None] = {}
    for graph in top.iter("graph"):
        word = graph.get("edgedefault", top.get("edgedefault"))
        usual |= dict.fromkeys(graph.findall("edge"), word)

    def is_two_way(edge: Element) -> bool:
        if (word := edge.get("directed")) is not None:
            return one_of(source, word, _TWO_WAY, "an edge's 'directed'")
        if edge not in usual:
            raise source.error("an <edge> is not directly inside a <graph>")
        if (word := usual[edge]) is not None:
            return one_of(source, word, _TWO_WAY_BY_DEFAULT, "the edgedefault of a <graph>")
        if request.undirected:
            return True
        way_out = 'say --undirected, or add edgedefault="directed"'
        raise source.error(f"the <graph> does not say if its edges are directed; {way_out}")

    return is_two_way
