"""An instance of directed multiway cut.

Vertices are 1..n and edges 1..m. The *elements* are what a cut is made of: the vertices for kind
``vertex``, the edges for kind ``edge``.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple, TypeAlias

from dmwc_ref.errors import InputError
from dmwc_ref.weighing import Weigher, edge_weights, node_weights

#: A whole number from 0 up, or INF.
Weight: TypeAlias = int | float
#: The weight of what cannot be deleted.
INF = math.inf


class Kind(StrEnum):
    """What a cut deletes."""

    VERTEX = "vertex"
    EDGE = "edge"


_KINDS = {kind.value: kind for kind in Kind}


class Edge(NamedTuple):
    """An arc, or a two-way edge that is walked both ways and deleted as one."""

    tail: int
    head: int
    weight: Weight = 1
    two_way: bool = False


@dataclass(frozen=True, init=False)
class Instance:
    """A graph, its terminals, a kind and maybe a budget.

    With a budget the question is *decide*, without one *minimize*. ``vertex_weights`` holds the
    weights other than 1. The labels say what the numbers stood for in the caller's graph.

    >>> path = Instance("vertex", 4, [(1, 3), (3, 4), (4, 2)], [1, 2], vertex_weights={3: INF})
    >>> path.deletable()
    {4: 1}
    """

    kind: Kind
    n: int
    edges: tuple[Edge, ...]
    terminals: tuple[int, ...]
    vertex_weights: Mapping[int, Weight] = field(hash=False)
    budget: int | None
    vertex_labels: Sequence[Hashable] | None = field(compare=False, repr=False)
    edge_labels: Sequence[Hashable] | None = field(compare=False, repr=False)

    def __init__(
        self,
        kind: Kind | str,
        n: int,
        edges: Iterable[Edge | tuple[int, int]],
        terminals: Iterable[int],
        *,
        vertex_weights: Mapping[int, Weight] | None = None,
        budget: int | None = None,
        vertex_labels: Sequence[Hashable] | None = None,
        edge_labels: Sequence[Hashable] | None = None,
    ) -> None:
        if not isinstance(kind, str) or kind not in _KINDS:
            raise InputError(f"the kind must be 'vertex' or 'edge', not {kind!r}")
        vars(self).update(
            kind=_KINDS[kind],
            n=n,
            edges=tuple([edge if isinstance(edge, Edge) else Edge(*edge) for edge in edges]),
            terminals=tuple(dict.fromkeys(terminals)),
            vertex_weights={v: w for v, w in (vertex_weights or {}).items() if w != 1},
            budget=_checked_budget(budget),
            vertex_labels=vertex_labels,
            edge_labels=edge_labels,
        )
        _validate(self)

    def __getstate__(self) -> dict[str, Any]:
        """Text and four columns are pickled many times as fast as an enum and named tuples."""
        columns = tuple(zip(*self.edges, strict=True))
        return vars(self) | {"kind": str(self.kind), "edges": (), "columns": columns}

    def __setstate__(self, state: dict[str, Any]) -> None:
        rows = zip(*state.pop("columns"), strict=True)
        edges: Iterable[Edge] = map(tuple.__new__, repeat(Edge), rows)
        vars(self).update(state, kind=_KINDS[state["kind"]], edges=tuple(edges))

    @staticmethod
    def from_networkx(
        graph: Any,
        terminals: Iterable[Hashable],
        kind: Kind | str = "vertex",
        *,
        weight: Weigher = None,
        budget: int | None = None,
    ) -> Instance:
        """Number the nodes and edges of any networkx graph, in the graph's own order.

        ``weight`` names an attribute of the nodes or edges; where it is missing, the weight is 1.
        Or it is a function: ``weight(u, v, data)`` as in networkx, or ``weight(node, data)``.

        >>> import networkx as nx
        >>> instance = Instance.from_networkx(nx.path_graph("abc"), "ac")
        >>> instance.terminals, instance.labelled({2})
        ((1, 3), {'b'})
        """
        number = {node: v for v, node in enumerate(graph, 1)}
        chosen = list(terminals)
        for terminal in chosen:
            if terminal not in number:
                raise InputError(f"terminal {terminal!r} is not a node of the graph")

        edges = edge_weights(graph, weight if kind == Kind.EDGE else None)
        nodes = node_weights(graph, None if kind == Kind.EDGE else weight)
        two_way = not graph.is_directed()
        return Instance(
            kind,
            len(number),
            (Edge(number[e[0]], number[e[1]], _whole(e, w), two_way) for e, w in edges.items()),
            (number[terminal] for terminal in chosen),
            vertex_weights={number[v]: _whole(v, w) for v, w in nodes.items()},
            budget=budget,
            vertex_labels=list(number),
            edge_labels=list(edges),
        )

    def to_networkx(self, *, directed: bool | None = None) -> Any:
        """The graph, in the plainest class that holds it; ``directed`` settles a free choice.

        Nodes have ``weight`` and ``terminal``, edges ``weight`` and ``number``. In a directed
        graph a two-way edge is two arcs of one number.

        >>> graph = Instance("edge", 2, [Edge(1, 2, 5)], [1, 2]).to_networkx()
        >>> type(graph).__name__, graph.edges[1, 2]
        ('DiGraph', {'weight': 5, 'number': 1})
        """
        import networkx as nx

        one_way = any(not edge.two_way for edge in self.edges)
        directed = one_way or (not self.edges if directed is None else directed)
        steps = sorted({(e, u, v) if directed else (e, *sorted((u, v))) for u, v, e in self.arcs()})
        simple = len({step[1:] for step in steps}) == len(steps)
        graph = [[nx.MultiGraph, nx.Graph], [nx.MultiDiGraph, nx.DiGraph]][directed][simple]()
        terminals = set(self.terminals)
        label = self.label
        for v in self.vertices:
            graph.add_node(label(v), weight=self.vertex_weights.get(v, 1), terminal=v in terminals)
        for number, u, v in steps:
            graph.add_edge(label(u), label(v), weight=self.edges[number - 1].weight, number=number)
        return graph

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def vertices(self) -> range:
        return range(1, self.n + 1)

    @property
    def elements(self) -> range:
        return self.vertices if self.kind is Kind.VERTEX else range(1, self.m + 1)

    def weight(self, element: int) -> Weight:
        """What it costs to delete a vertex or an edge, by the kind. Terminals cost INF."""
        if self.kind is Kind.EDGE:
            return self.edges[element - 1].weight
        return INF if element in self._terminal_set else self.vertex_weights.get(element, 1)

    @cached_property
    def _terminal_set(self) -> frozenset[int]:
        return frozenset(self.terminals)

    def deletable(self) -> dict[int, int]:
        """The elements of finite weight, with their weights."""
        if self.kind is Kind.EDGE:
            return {e: int(edge[2]) for e, edge in enumerate(self.edges, 1) if edge[2] != INF}
        weights = dict.fromkeys(self.vertices, 1)
        for v, weight in self.vertex_weights.items():
            if weight == INF:
                del weights[v]
            else:
                weights[v] = int(weight)
        for terminal in self.terminals:
            weights.pop(terminal, None)
        return weights

    def arcs(self) -> Iterator[tuple[int, int, int]]:
        """Every step a path can take, as (from, to, edge number)."""
        for number, (tail, head, _, two_way) in enumerate(self.edges, 1):
            yield tail, head, number
            if two_way:
                yield head, tail, number

    def with_budget(self, budget: int | None) -> Instance:
        """The same graph under another question: *decide*, or with None, *minimize*."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), budget=_checked_budget(budget))
        return twin

    def changed(self, **fields: Any) -> Instance:
        """A copy with other values for some of the constructor's arguments, and no labels."""
        kept = ("kind", "n", "edges", "terminals", "vertex_weights", "budget")
        return Instance(**{name: getattr(self, name) for name in kept} | fields)

    def reweighed(self, weights: Mapping[int, Weight]) -> Instance:
        """A copy in which some elements have other weights."""
        if self.kind is Kind.VERTEX:
            return self.changed(vertex_weights={**self.vertex_weights, **weights})
        edges = enumerate(self.edges, 1)
        return self.changed(edges=[Edge(u, v, weights.get(e, w), b) for e, (u, v, w, b) in edges])

    def label(self, vertex: int) -> Hashable:
        return vertex if self.vertex_labels is None else self.vertex_labels[vertex - 1]

    def labelled(self, cut: Iterable[int]) -> set[Hashable]:
        """A cut in the terms of the graph that this instance was made from."""
        labels = self.vertex_labels if self.kind is Kind.VERTEX else self.edge_labels
        return set(cut) if labels is None else {labels[x - 1] for x in cut}


_WEIGHT_RULE = "a weight is a whole number from 0 up, or inf"


def _whole(owner: Hashable, value: Any) -> Weight:
    try:
        if value >= 0 and (value == INF or value == int(value)):
            return INF if value == INF else int(value)
    except (TypeError, ArithmeticError):
        pass
    raise InputError(f"{owner!r} has weight {value!r}: {_WEIGHT_RULE}")


def _is_count(value: object) -> bool:
    return type(value) is int and value >= 0


def _checked_budget(budget: int | None) -> int | None:
    if budget is not None and not _is_count(budget):
        raise InputError(f"the budget must be a whole number from 0 up, not {budget!r}")
    return budget


def _validate(instance: Instance) -> None:
    n = instance.n
    if not _is_count(n):
        raise InputError(f"the number of vertices must be a whole number from 0 up, not {n!r}")
    for number, (u, v, weight, _) in enumerate(instance.edges, 1):
        if not (type(u) is type(v) is int and 0 < u <= n and 0 < v <= n):
            raise InputError(f"edge {number} joins {u!r} and {v!r}, but the vertices are 1..{n}")
        if type(weight) is int and weight == 1:
            continue
        if instance.kind is Kind.VERTEX:
            raise InputError(f"edge {number} has a weight, but the kind is 'vertex'")
        if weight != INF and not _is_count(weight):
            raise InputError(f"edge {number} has weight {weight!r}: {_WEIGHT_RULE}")
    for v in (*instance.terminals, *instance.vertex_weights):
        if type(v) is not int or not 0 < v <= n:
            raise InputError(f"there is no vertex {v!r}: the vertices are 1..{n}")
    for v, weight in instance.vertex_weights.items():
        if instance.kind is Kind.EDGE:
            raise InputError(f"vertex {v} has a weight, but the kind is 'edge'")
        if weight != INF and not _is_count(weight):
            raise InputError(f"vertex {v} has weight {weight!r}: {_WEIGHT_RULE}")
