"""JSON: node-link as networkx, D3 and Graphology have it, adjacency data; and a map of lists."""

import json
from collections.abc import Hashable, Iterator
from typing import Any

from dmwc_ref.errors import quoted
from dmwc_ref.formats.foreign import refusal
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_whole
from dmwc_ref.formats.readers.attributed import Link, from_attributes
from dmwc_ref.formats.source import Source


def read(source: Source, request: Request) -> FileGraph:
    try:
        # Decimals stay text, so that they never pass through a float.
        data = json.loads(source.text, parse_float=_exact, parse_constant=str)
    except json.JSONDecodeError as error:
        raise source.error(
            f"not well-formed JSON, or truncated: {error.msg}", error.lineno
        ) from None
    except (ValueError, RecursionError):
        raise source.error("JSON that is nested too deeply, or has an endless number") from None
    if not isinstance(data, dict):
        raise source.error("expected a node-link object with 'nodes', and 'edges' or 'links'")
    if "elements" in data and "nodes" not in data:
        raise refusal(source.name, "Cytoscape's JSON")
    if (
        data
        and not {"nodes", "links", "edges", "graph"} & set(data)
        and all(map(_is_neighbours, data.values()))
    ):
        return _from_map(source, request, data)
    directed = data.get("directed", _is_directed_by_default(data))
    if directed not in (True, False):
        raise source.error(f"'directed' must be true or false, not {quoted(directed)}")

    nodes: dict[Hashable, Any] = {}
    for position, node in enumerate(_objects(source, data, "nodes", ())):
        name = _label(node.get("id", node.get("key", position)))
        if name in nodes:
            raise source.error(f"nodes[{position}]: the id {quoted(name)} is used twice")
        nodes[name] = node
    if "adjacency" in data and "links" not in data and "edges" not in data:
        return from_attributes(
            source, request, nodes, _adjacent(source, data, list(nodes), not directed)
        )

    items = _objects(source, data, "links" if "links" in data else "edges", ("source", "target"))
    ends = [_label(item.pop(end)) for item in items for end in ("source", "target")]
    if not all(end in nodes for end in ends):  # D3 may give a node's name, or its place in the list
        by_name = {_label(node.get("name")): key for key, node in nodes.items()}
        by_place: dict[Hashable, Hashable] = (
            {} if any(type(key) is int for key in nodes) else dict(enumerate(nodes))
        )
        for way in (by_name, by_place):
            if len(way) == len(nodes) and all(end in way for end in ends):
                ends = list(map(way.__getitem__, ends))
                break
    pairs = zip(ends[::2], ends[1::2], items, strict=True)
    return from_attributes(source, request, nodes, ((u, v, not directed, x) for u, v, x in pairs))


def _adjacent(source: Source, data: Any, nodes: list[Hashable], two_way: bool) -> Iterator[Link]:
    """A list of neighbours for each node. A two-way edge is in both lists, and counts once."""
    lists = data["adjacency"]
    place = {node: position for position, node in enumerate(nodes)}
    if not isinstance(lists, list) or len(lists) != len(nodes):
        raise source.error(f"'adjacency' must have a list for each of the {len(nodes)} nodes")
    listed: set[tuple[Hashable, Hashable]] = set()
    for u in nodes:
        name = f"adjacency[{place[u]}]"
        for item in _objects(source, {name: lists[place[u]]}, name, ("id",)):
            v = _label(item["id"])
            if u == v or not (two_way and (v, u) in listed):
                listed.add((u, v))
                yield u, v, two_way, item


def _is_neighbours(value: Any) -> bool:
    if isinstance(value, dict):
        return all(type(data) in (dict, int, str) for data in value.values())
    return isinstance(value, list) and all(type(item) in (int, str) for item in value)


def _from_map(source: Source, request: Request, data: dict[str, Any]) -> FileGraph:
    """``{"a": ["b"]}``, ``{"a": {"b": 3}}`` or ``{"a": {"b": {"weight": 3}}}``."""
    links: list[Link] = []
    for u, heads in data.items():
        for v in heads:
            value = heads[v] if isinstance(heads, dict) else {}
            links.append(
                (u, str(v), False, value if isinstance(value, dict) else {"weight": value})
            )
    nodes: dict[Hashable, Any] = {node: {} for node in [*data, *(link[1] for link in links)]}
    graph = from_attributes(source, request, nodes, links)
    graph.settle_mirrors(request)
    return graph


def _objects(source: Source, data: Any, name: str, keys: tuple[str, ...]) -> list[dict[str, Any]]:
    items = data.get(name)
    if not isinstance(items, list):
        raise source.error(f"expected a list {name!r}, as networkx's node_link_data writes it")
    for position, item in enumerate(items):
        if not isinstance(item, dict) or not item.keys() >= set(keys):
            members = f" with {' and '.join(keys)}" if keys else ""
            raise source.error(f"{name}[{position}] must be an object{members}")
    return list(map(_flattened, items))


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    """Graphology keeps an element's attributes in an object of their own."""
    inner = item.get("attributes")
    if not isinstance(inner, dict):
        return item
    return {name: value for name, value in inner.items() if name != "id"} | item


def _is_directed_by_default(data: dict[str, Any]) -> bool:
    """Graphology names a type among its options. In a mixed graph, an edge says if it is not."""
    options = data.get("options")
    sort = options.get("type", data.get("type")) if isinstance(options, dict) else data.get("type")
    return str(sort).lower() in ("directed", "mixed", "digraph")


def _exact(decimal: str) -> int | str:
    whole = as_whole(decimal)
    return decimal if whole is None else whole


def _label(value: Any) -> Hashable:
    return value if type(value) in (str, int) else json.dumps(value)
