"""Shadows (Definition 2.5), exact shadows (Definition 4.5) and the family I_p (Definition 4.3)."""

from collections import defaultdict
from collections.abc import Mapping, Set
from typing import TypeAlias

from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.separators import important_separators
from dmwc_ref.deadline import Deadline

#: The members of I_p, each with its exact reverse shadow.
ExactShadows: TypeAlias = Mapping[Vertices, Vertices]


def forward_shadow(graph: Graph, separator: Set[int]) -> Vertices:
    """f(S): what no terminal reaches once S is gone."""
    return frozenset(graph.vertices - graph.reach(graph.terminals, separator) - separator)


def reverse_shadow(graph: Graph, separator: Set[int]) -> Vertices:
    """r(S): what reaches no terminal once S is gone."""
    return forward_shadow(graph.reversed(), separator)


def exact_forward_shadow(graph: Graph, separator: Set[int]) -> Vertices:
    """The vertices v for which S is a *minimal* T-v separator."""
    shadow = forward_shadow(graph, separator)
    for spared in separator:
        shadow -= forward_shadow(graph, separator - {spared})
    return shadow


def exact_reverse_shadow(graph: Graph, separator: Set[int]) -> Vertices:
    """The vertices v for which S is a *minimal* v-T separator."""
    return exact_forward_shadow(graph.reversed(), separator)


def important_family(graph: Graph, p: int, deadline: Deadline | None = None) -> ExactShadows:
    """I_p with its exact reverse shadows: lines 1 and 2 of Algorithm 2.

    By Lemma 4.7, the exact reverse shadow of a member is the set of vertices that it was
    enumerated for. The empty set is a member if some vertex cannot reach T.
    """
    shadows = defaultdict(set)
    # A vertex with no small separator of its own is as good as T for those that come later,
    # and so keeps their searches short. Hence the order: nearest to T first.
    well_connected: set[int] = set()
    for v in _nearest_first(graph):
        members = important_separators(graph, {v}, graph.terminals, p, deadline, well_connected)
        for member in members:
            shadows[member].add(v)
        if not members:
            well_connected.add(v)
    return {member: frozenset(shadow) for member, shadow in shadows.items()}


def _nearest_first(graph: Graph) -> list[int]:
    order, seen = sorted(graph.terminals), set(graph.terminals)
    for v in order:
        order += [u for u in graph.predecessors[v] if u not in seen]
        seen.update(graph.predecessors[v])
    return order[len(graph.terminals) :] + sorted(graph.vertices - seen)
