"""networkx's node-link JSON."""

import json
from collections.abc import Hashable
from typing import Any

from dmwc_ref.errors import quoted
from dmwc_ref.formats.attributed import from_attributes
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.labels import as_whole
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
    directed = data.get("directed", False)
    if directed not in (True, False):
        raise source.error(f"'directed' must be true or false, not {quoted(directed)}")

    nodes: dict[Hashable, Any] = {}
    for position, node in enumerate(_objects(source, data, "nodes", ())):
        name = _label(node.get("id", position))
        if name in nodes:
            raise source.error(f"nodes[{position}]: the id {quoted(name)} is used twice")
        nodes[name] = node
    links = _objects(source, data, "links" if "links" in data else "edges", ("source", "target"))
    edges = ((_label(link.pop("source")), _label(link.pop("target")), link) for link in links)
    return from_attributes(source, request, nodes, edges, directed)


def _objects(source: Source, data: Any, name: str, keys: tuple[str, ...]) -> list[dict[str, Any]]:
    items = data.get(name)
    if not isinstance(items, list):
        raise source.error(f"expected a list {name!r}, as networkx's node_link_data writes it")
    for position, item in enumerate(items):
        if not isinstance(item, dict) or not item.keys() >= set(keys):
            raise source.error(
                f"{name}[{position}] must be an object{' with ' * bool(keys)}{' and '.join(keys)}"
            )
    return items


def _exact(decimal: str) -> int | str:
    whole = as_whole(decimal)
    return decimal if whole is None else whole


def _label(value: Any) -> Hashable:
    return value if type(value) in (str, int) else json.dumps(value)
