"""Graphviz's DOT, by the grammar at graphviz.org/doc/info/lang.html."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import product

from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.readers.attributed import Link, few_of, from_attributes
from dmwc_ref.formats.readers.dot_tokens import Tokens
from dmwc_ref.formats.source import Source

MAX_DEPTH = 100
#: ``{a b} -> {c d}`` makes four edges of a few characters. This many more than characters may be.
MAX_IMPLIED_EDGES = 500_000

_Data = dict[str, str]


def read(source: Source, request: Request) -> FileGraph:
    parser = _Parser(source, request)
    parser.graph()
    links = parser.links()
    return from_attributes(source, request, parser.nodes, links)


@dataclass
class _Subgraph:
    members: dict[str, None] = field(default_factory=dict)
    defaults: dict[str, _Data] = field(default_factory=lambda: {"node": {}, "edge": {}})
    named: dict[str, "_Subgraph"] = field(default_factory=dict)


class _Parser(Tokens):
    def __init__(self, source: Source, request: Request) -> None:
        super().__init__(source)
        self.request = request
        self.strict = False
        self.nodes: dict[str, _Data] = {}
        #: For each arrow: the nodes at its two ends, the defaults in force, and its attributes.
        self.hops: list[tuple[tuple[str, ...], tuple[str, ...], _Data, _Data]] = []
        self.room = MAX_IMPLIED_EDGES + len(source.text)
        self.open = [_Subgraph()]
        self.defaults = dict(self.open[0].defaults)
        self._lists: dict[str, _Data] = {}

    def graph(self) -> None:
        self.strict = self.take("strict")
        if not self.take("digraph"):
            self.expect("graph", "'graph' or 'digraph'")
            self.arrow = "--"
        if self.tokens[self.at] != "{":
            self.name()
        self.body()
        self.take(";")
        self.expect("\0", "the end of the file, after one graph")

    def body(self) -> None:
        self.expect("{", "'{'")
        tokens = self.tokens
        while (token := tokens[self.at]) != "}":
            if token == ";":
                self.at += 1
            elif tokens[self.at + 1] == "=":
                self.name()
                self.at += 1
                self.name()
            elif token not in self.names and token.lower() in ("node", "edge", "graph"):
                self.at += 1
                self.set_defaults(token.lower())
            else:
                self.nodes_or_edges()
        self.at += 1

    def set_defaults(self, scope: str) -> None:
        if not self.tokens[self.at].startswith("["):
            raise self.unexpected("'['")
        data = self.attributes()
        if scope != "graph":
            for defaults in (self.defaults, self.open[-1].defaults):
                defaults[scope] = few_of(defaults[scope] | data, self.request)

    def nodes_or_edges(self) -> None:
        tails = self.end()
        if self.tokens[self.at] != self.arrow:
            data = self.attributes()
            if isinstance(tails, list):
                for node in tails:
                    self.nodes[node].update(data)
            return
        hops = []
        while self.tokens[self.at] == self.arrow:
            self.at += 1
            heads = self.end()
            hops.append((tails, heads, len(self.hops)))
            self.hops.append(((), (), {}, {}))
            tails = heads
        own = self.attributes()
        # Only now are the members known: the statement may have opened a subgraph twice.
        for tails, heads, place in hops:
            size = len(tails) * len(heads)
            if (room := self.room - size) < 0:
                cause = f"{size:,} more edges are too many for so short a file; write them out"
                raise self.source.error(cause, self.line(self.at - 1))
            if size:
                self.hops[place] = tuple(tails), tuple(heads), self.defaults["edge"], own
                self.room = room

    def end(self) -> list[str] | dict[str, None]:
        """A list of nodes, or the members of a subgraph."""
        token = self.tokens[self.at]
        if token not in self.names and (token == "{" or token.lower() == "subgraph"):
            return self.subgraph()
        nodes = [self.node()]
        while self.tokens[self.at] == ",":
            self.at += 1
            nodes.append(self.node())
        return nodes

    def node(self) -> str:
        node = self.name()
        while self.tokens[self.at] == ":":  # a port
            self.at += 1
            self.name()
        if node not in self.nodes:
            self.nodes[node] = dict(self.defaults["node"])
        if node not in self.open[-1].members:
            for subgraph in self.open:
                subgraph.members[node] = None
        return node

    def subgraph(self) -> dict[str, None]:
        inner = _Subgraph()
        outer = self.defaults
        if self.take("subgraph") and self.tokens[self.at] != "{":
            inner = self.open[-1].named.setdefault(self.name(), inner)
        if len(self.open) > MAX_DEPTH:
            cause = f"subgraphs are nested more than {MAX_DEPTH} deep"
            raise self.source.error(cause, self.line(self.at))
        self.defaults = {x: few_of(outer[x] | inner.defaults[x], self.request) for x in outer}
        self.open.append(inner)
        self.body()
        self.open.pop()
        self.defaults = outer
        return inner.members

    def attributes(self) -> _Data:
        data: _Data = {}
        while (token := self.tokens[self.at]).startswith("["):
            if token not in self._lists:
                self._lists[token] = few_of(self.entries(), self.request)
            data = data | self._lists[token] if data else self._lists[token]
            self.at += 1
        return data

    def links(self) -> list[Link]:
        """Two statements are about one edge if the graph is strict, or they give the same key."""
        two_way = self.arrow == "--"
        links: list[Link] = []
        known: dict[Hashable, _Data] = {}
        for tails, heads, defaults, own in self.hops:
            data = defaults | own if defaults else own
            for u, v in product(tails, heads):
                if not self.strict and "key" not in own:
                    links.append((u, v, two_way, data))
                    continue
                identity = frozenset((u, v)) if two_way else (u, v), self.strict or own["key"]
                if identity not in known:
                    links.append((u, v, two_way, known.setdefault(identity, dict(defaults))))
                known[identity].update(own)
        return links
