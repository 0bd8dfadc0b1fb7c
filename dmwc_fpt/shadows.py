"""Shadows (Definition 2.5), exact shadows (Definition 4.5) and the family I_p (Definition 4.3)."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Set
from dataclasses import replace
from typing import TypeAlias

from dmwc_fpt.flow import Flow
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
    shadows, order = defaultdict(set), _nearest_first(graph)
    graph = _downhill(graph, order)
    # A vertex with no small separator of its own is as good as T for those that come later,
    # and so keeps their searches short. Hence the order: nearest to T first.
    well_connected: set[int] = set()
    anchors = set(graph.terminals)  # T, and the well-connected vertices that are undeletable
    necks = _Necks(graph)
    known: dict[Vertices, list[Vertices]] = {}  # a vertex's separators depend on its successors
    for v in order[len(graph.terminals) :]:
        ahead = frozenset(graph.successors[v])
        anchored = not ahead.isdisjoint(anchors) or len(ahead & well_connected) > p
        members = [] if anchored else known.get(ahead)
        if members is None:
            members = necks.recall(v)
        if members is None:
            members = important_separators(graph, {v}, graph.terminals, p, deadline, well_connected)
            necks.note(v, members)
        known[ahead], known[frozenset([v])] = members, _one_step_before(graph, v, members, p)
        for member in members:
            shadows[member].add(v)
        if not members:
            well_connected.add(v)
            anchors |= graph.undeletable & {v}
    return {member: frozenset(shadow) for member, shadow in shadows.items()}


def _one_step_before(graph: Graph, v: int, members: list[Vertices], p: int) -> list[Vertices]:
    """What leads only to v has v's important separators, and {v} unless one of those beats it."""
    if v in graph.undeletable or p == 0 or (members and len(members[0]) <= 1):
        return members
    return [frozenset([v]), *members]


class _Necks:
    """Spares the vertices of a large shadow from each searching all of it.

    A vertex's *neck* is its furthest minimum separator. All its important separators lie beyond
    the neck (Lemma A.5), and depend on nothing else. So they are shared by every vertex in the
    neck's shadow that has no smaller separator.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._searched: Counter[Vertices] = Counter()
        self._owners: dict[Vertices, set[int]] = defaultdict(set)
        self._likely: dict[int, list[Vertices]] = {}

    def note(self, v: int, members: list[Vertices]) -> None:
        for neck in members[:1]:
            self._owners[neck].add(v)
            self._searched[neck] += len(self._graph.reach({v}, neck))
            if self._searched[neck] > len(self._graph.vertices):  # now the whole shadow pays
                self._likely |= dict.fromkeys(reverse_shadow(self._graph, neck), members)
                del self._searched[neck]

    def recall(self, v: int) -> list[Vertices] | None:
        if (members := self._likely.get(v)) is None:
            return None
        neck = members[0]
        flow = Flow(self._graph, self._graph.terminals, outlets=self._owners[neck])
        if neck and flow.add_sources([v], limit=len(neck) - 1):
            return None
        self._owners[neck].add(v)
        return members


def _nearest_first(graph: Graph) -> list[int]:
    order, seen = sorted(graph.terminals), set(graph.terminals)
    for v in order:
        order += [u for u in graph.predecessors[v] if u not in seen]
        seen.update(graph.predecessors[v])
    return order + sorted(graph.vertices - seen)


def _downhill(graph: Graph, order: list[int]) -> Graph:
    """Each vertex's successors with the nearest to T last, which a flow tries first."""
    successors: dict[int, list[int]] = {v: [] for v in order}
    for v in reversed(order):
        for u in graph.predecessors[v]:
            successors[u].append(v)
    return replace(graph, successors=successors)
