"""Graphviz DOT, parsed by pydot.

We walk its statements ourselves: networkx's conversion drops the edges inside subgraphs, and the
defaults set by ``edge [...]``.
"""

import re
from collections.abc import Hashable, Mapping
from itertools import accumulate, product
from typing import Any

from pydot import dot_parser

from dmwc_ref.formats.attributed import from_attributes
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source

MAX_CHARACTERS = 20_000_000
#: pydot's time doubles with each level of nesting.
MAX_DEPTH = 8
_QUOTED = r'"(?:[^"\\]|\\.)*"'


def read(source: Source, request: Request) -> FileGraph:
    top = _parse(source)
    walk = _Walk()
    walk.statements(top, {"node": {}, "edge": {}})
    directed, edges = top["type"].lower() == "digraph", walk.edges
    if top["strict"]:
        unique: dict[Hashable, tuple[Hashable, Hashable, dict[str, str]]] = {}
        for u, v, data in edges:
            unique.setdefault((u, v) if directed else frozenset((u, v)), (u, v, {}))[2].update(data)
        edges = list(unique.values())
    graph = from_attributes(source, request, walk.nodes, edges, directed)
    if any("dir" in data for _, _, data in edges):
        graph.notes.append("the 'dir' attribute only draws arrowheads, and was left out")
    return graph


def _parse(source: Source) -> Any:
    if len(source.text) > MAX_CHARACTERS:
        raise source.error(f"DOT files are limited to {MAX_CHARACTERS:,} characters")
    braces = re.findall(r"[{}]", re.sub(_QUOTED, "", source.text))
    if max(accumulate(1 if brace == "{" else -1 for brace in braces), default=0) > MAX_DEPTH:
        raise source.error(f"subgraphs are nested more than {MAX_DEPTH} deep")
    try:
        graphs = list(dot_parser.GraphParser.parser.parse_string(source.text, parse_all=True))
    except Exception as error:  # pyparsing's, or whatever pydot's own actions raise
        line = getattr(error, "lineno", None)
        raise source.error("not well-formed DOT from here on, or truncated", line) from None
    if len(graphs) != 1:
        raise source.error(f"expected one graph, but there are {len(graphs)}")
    return graphs[0].obj_dict


class _Walk:
    def __init__(self) -> None:
        self.nodes: dict[Hashable, dict[str, str]] = {}
        self.edges: list[tuple[Hashable, Hashable, dict[str, str]]] = []
        self._walked: dict[int, list[str]] = {}

    def statements(self, graph: Mapping[str, Any], outer: dict[str, dict[str, str]]) -> list[str]:
        """Take in a graph or subgraph in file order, and return the nodes that it mentions."""
        defaults, mentioned = {scope: dict(values) for scope, values in outer.items()}, []
        groups = (same for part in ("nodes", "edges", "subgraphs") for same in graph[part].values())
        for item in sorted((x for same in groups for x in same), key=lambda x: x["sequence"]):
            data = {_text(key): _text(value) for key, value in item["attributes"].items()}
            if "points" in item:
                tails, heads = (self._end(point, defaults) for point in item["points"])
                self.edges += [(u, v, defaults["edge"] | data) for u, v in product(tails, heads)]
                mentioned += tails + heads
            elif "nodes" in item:
                mentioned += self.statements(item, defaults)
            elif item["name"].lower() in ("node", "edge", "graph"):
                defaults.setdefault(item["name"].lower(), {}).update(data)
            else:
                mentioned += self._end(item["name"], defaults)
                self.nodes[mentioned[-1]].update(data)
        return list(dict.fromkeys(mentioned))

    def _end(self, point: Any, defaults: dict[str, dict[str, str]]) -> list[str]:
        if not isinstance(point, str):  # in a -> {b -> c} -> d, two edges share one subgraph
            if id(point) not in self._walked:
                self._walked[id(point)] = self.statements(point, defaults)
            return self._walked[id(point)]
        without_port = re.match(rf"{_QUOTED}|<.*>|[^:]*", point, re.DOTALL)
        name = _text(without_port[0] if without_port else point)
        self.nodes.setdefault(name, dict(defaults["node"]))
        return [name]


def _text(value: object) -> str:
    text = str(value)
    return text[1:-1].replace('\\"', '"') if re.fullmatch(_QUOTED, text, re.DOTALL) else text
