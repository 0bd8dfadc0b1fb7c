"""A question as the networkx graph that a function gets, and the way back for what it returns."""

import math
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

from crosscheck.execute.result import MalformedError
from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import FRACTIONS, NAMES
from dmwc_ref import INF, Instance, Kind
from dmwc_ref.errors import quoted

#: A role with no vertices. Without it, a graph with no edge could be of either sort.
UNDIRECTED = "undirected"
#: More such roles: what vertex v is called. None of these names sort as the numbers do.
NAMINGS: dict[str, Callable[[int], Hashable]] = {
    "names-from-zero": lambda v: v - 1,
    "names-with-gaps": lambda v: 7 * v if v % 2 else -v,
    "names-as-strings": lambda v: f"v{v}",
    "names-as-tuples": lambda v: (v % 3, v),
    "names-of-mixed-types": lambda v: (v, str(v - 1), (v,), v + 0.5)[v % 4],
    # Since generator version 4, so that a solver that fails on one oddity still meets the others.
    "names-with-positive-gaps": lambda v: 7 * v if v % 2 else 1000 + v,
    "names-below-zero": lambda v: -v,
    "names-in-reverse": lambda v: 10**6 - v,
}
_NAMINGS_UP_TO_VERSION_3 = 5
#: This share of the questions has no names, or no fractions, so that those hide no other fault.
_PLAIN = 0.2
#: In floats, sums that differ by one unit have to differ by far more than the tolerance.
_MOST_UNITS_IN_FLOATS = 5 * 10**8
#: And the unit in which the weights are given, as floats.
UNITS = {
    "weights-in-tenths": Fraction(1, 10),
    "weights-in-thirds": Fraction(1, 3),
    "weights-in-millionths": Fraction(1, 10**6),
}
_FEATURE_OF = dict.fromkeys(NAMINGS, NAMES) | dict.fromkeys(UNITS, FRACTIONS)
#: A value that is a float may be off by this share of it.
TOLERANCE = 1e-9
#: No right answer has more items, so a function that yields more does so without end.
_MOST_ITEMS = 20_000


class Presented:
    def __init__(self, question: Question, is_undirected: bool = False) -> None:
        roles = dict(question.marks)
        instance = question.instance
        self.name = next((NAMINGS[role] for role in roles if role in NAMINGS), int)
        self.unit = next((UNITS[role] for role in roles if role in UNITS), None)
        self._is_renamed = not NAMINGS.keys().isdisjoint(roles)
        self._vertex = {self.name(v): v for v in instance.vertices}
        self._by_edge = instance.kind is Kind.EDGE

        named = instance.changed(vertex_labels=list(self._vertex))
        self.graph = named.to_networkx(directed=not (is_undirected or UNDIRECTED in roles))
        self.graph.graph["kind"] = instance.kind.value
        for v, (_, data) in enumerate(self.graph.nodes(data=True), 1):
            data["weight"] = _as_given(data["weight"], v, self.unit)
        for *_, data in self.graph.edges(data=True):
            data["weight"] = _as_given(data["weight"], data["number"], self.unit)
            data["capacity"] = data["weight"]  # where networkx's flows look for it
        self._contents = _contents(self.graph)

    def check_unchanged(self) -> None:
        now = _contents(self.graph)
        for what, old, new in zip(("nodes", "edges"), self._contents, now, strict=True):
            if old != new:
                raise MalformedError(f"it changed the {what} of the graph that it was given")

    def names(self, vertices: Iterable[int]) -> set[Hashable]:
        return set(map(self.name, vertices))

    def is_node(self, value: object) -> bool:
        return value in self.graph

    def vertex(self, node: Any) -> int:
        """Where the names are the numbers, one out of range is left for the checker to reject."""
        if self.is_node(node):
            return self._vertex[node]
        if hasattr(node, "__index__") and not self._is_renamed:
            return int(node)
        raise MalformedError(f"expected a set of nodes, but {quoted(repr(node))} is none")

    def vertices(self, value: Any) -> frozenset[int]:
        return frozenset(map(self.vertex, items(value, "a set of nodes")))

    def elements(self, value: Any) -> frozenset[int]:
        """Nodes; or the numbers of edges, where ``(u, v)`` stands for all that are parallel."""
        if not self._by_edge:
            return self.vertices(value)
        numbers: set[int] = set()
        for edge in items(value, "a set of edges"):
            try:
                data = self.graph.get_edge_data(*edge[: 3 if self.graph.is_multigraph() else 2])
                parallel = [data] if "number" in data else data.values()
                numbers |= {each["number"] for each in parallel}
            except (TypeError, KeyError):
                raise MalformedError(f"{quoted(repr(edge))} is not an edge of the graph") from None
        return frozenset(numbers)

    def weight(self, value: Any) -> Any:
        """A weight in the instance's own units: a whole number, if it is within the tolerance."""
        if self.unit is None or not math.isfinite(value):
            return value
        in_units = value / float(self.unit)
        is_whole = math.isclose(in_units, round(in_units), rel_tol=TOLERANCE, abs_tol=TOLERANCE)
        return round(in_units) if is_whole else in_units


def items(value: Any, expected: str, most: int = _MOST_ITEMS) -> list[Any]:
    """What a function returned or yields."""
    listed = list(islice(iterable(value, expected), most + 1))
    if len(listed) > most:
        raise MalformedError(f"it yields without end: over {most:,} items for {expected}")
    return listed


def iterable(value: Any, expected: str) -> Iterable[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise MalformedError(f"expected {expected}, not {quoted(repr(value))}")
    return value


def choose_presentation(random: Randomness, builder: Builder) -> None:
    """Names for the vertices and a unit for the weights, where those features are asked for."""
    is_new = random.settings.generator >= 4
    if random.allows(NAMES) and not (is_new and random.chance(_PLAIN)):
        namings = list(NAMINGS) if is_new else list(NAMINGS)[:_NAMINGS_UP_TO_VERSION_3]
        builder.marks[random.choice(namings)] = []
    if random.allows(FRACTIONS) and not (is_new and random.chance(_PLAIN)):
        builder.marks[random.choice(list(UNITS))] = []


def fits_its_floats(question: Question) -> bool:
    is_in_floats = FRACTIONS in presentation_of(question)
    return not is_in_floats or sum(question.instance.deletable().values()) <= _MOST_UNITS_IN_FLOATS


def presentation_of(question: Question) -> list[str]:
    """The features that lie in how the graph is handed over."""
    roles = [role for role, _ in question.marks]
    return [_FEATURE_OF[role] for role in roles if role in _FEATURE_OF]


def presented_plainly(question: Question, features: Container[str]) -> Question:
    """Without the names or fractions that are not among the features."""
    unwanted = {role for role, feature in _FEATURE_OF.items() if feature not in features}
    marks = tuple(mark for mark in question.marks if mark[0] not in unwanted)
    return question if marks == question.marks else replace(question, marks=marks, verbatim=None)


def legend(question: Question) -> str:
    """How the function's graph differed from the instance, for a finding."""
    told = []
    for role, _ in question.marks:
        if role in NAMINGS:
            names = (f"{v} is {NAMINGS[role](v)!r}" for v in question.instance.vertices)
            told.append(f"vertex {', '.join(names)}")
        elif role in UNITS:
            told.append(f"each weight is a float, about {UNITS[role]} of the one above:")
            told += _floats(question.instance, UNITS[role])
    return "\n".join(told)


def _floats(instance: Instance, unit: Fraction) -> Iterator[str]:
    for element, weight in instance.deletable().items():
        name = f"vertex {element}"
        if instance.kind is Kind.EDGE:
            tail, head, _, two_way = instance.edges[element - 1]
            name = f"{tail} {'-' if two_way else '->'} {head}"
        yield f"{name} weighs {_as_given(weight, element, unit)!r}"


def _as_given(weight: float, element: int, unit: Fraction | None) -> float:
    """Equal weights come out as floats that may differ in their last place."""
    if unit is None or weight == INF:
        return weight
    nearest = float(Fraction(weight) * unit)
    return math.nextafter(nearest, (nearest, 0, INF)[element % 3]) if weight else nearest


def _contents(graph: Any) -> tuple[dict[Any, Any], dict[Any, Any]]:
    edges = graph.edges(data=True, keys=True) if graph.is_multigraph() else graph.edges(data=True)
    ends = tuple if graph.is_directed() else frozenset
    return (
        {node: dict(data) for node, data in graph.nodes(data=True)},
        {(ends(row[:2]), *row[2:-1]): dict(row[-1]) for row in edges},
    )
