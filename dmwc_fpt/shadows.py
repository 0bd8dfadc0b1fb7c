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

    Algorithm 1 calls the one in ``speedups/shared_searches.py``, which finds the same with less
    work.
    """
    shadows = defaultdict(set)
    for v in graph.vertices - graph.terminals:
        for member in important_separators(graph, {v}, graph.terminals, p, deadline):
            shadows[member].add(v)
    return {member: frozenset(shadow) for member, shadow in shadows.items()}
