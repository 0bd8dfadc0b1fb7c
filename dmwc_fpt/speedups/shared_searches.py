"""I_p as in ``shadows.important_family``, with one vertex's search serving others.

This is not in the paper, which enumerates the important v-T separators anew for each v. Each rule
here gives a vertex exactly the separators that its own search would:

1. They depend only on the vertex's successors, so vertices with the same successors share them.
2. Call a vertex *well connected* if it has no separator of size p. A small separator that holds
   no well-connected vertex w leaves w a path to T. So a search may end on leaving w, and a vertex
   is well connected if it leads to p + 1 such vertices, or to an undeletable one. If it leads to
   fewer, and to nothing else, they are its one separator.
3. A vertex whose only successor is v takes its separators from v's: see ``_one_step_before``.
4. Vertices with the same furthest minimum separator share theirs: see ``_Furthest``.
"""

from collections import defaultdict

from dmwc_fpt.flow import Flow
from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.separators import important_separators
from dmwc_fpt.shadows import ExactShadows, reverse_shadow
from dmwc_ref.deadline import Deadline


def important_family(graph: Graph, p: int, deadline: Deadline | None = None) -> ExactShadows:
    """The vertices nearest to T come first, so that rule 2 keeps the later searches short."""
    deadline = deadline or Deadline()
    order, graph = _downhill(graph)
    shadows = defaultdict(set)
    by_successors: dict[Vertices, list[Vertices]] = {}
    well_connected: set[int] = set()
    anchors = set(graph.terminals)  # T, and the well-connected vertices that are undeletable
    by_furthest = _Furthest(graph, deadline)

    def separators_of(v: int, successors: Vertices) -> list[Vertices]:
        if not successors.isdisjoint(anchors) or len(successors & well_connected) > p:
            return []
        if successors <= well_connected:
            return [successors]
        if successors in by_successors:
            return by_successors[successors]
        members = by_furthest.recall(v)
        if members is None:
            members = important_separators(graph, {v}, graph.terminals, p, deadline, well_connected)
            by_furthest.note(v, members)
        return members

    for v in order[len(graph.terminals) :]:
        successors = frozenset(graph.successors[v])
        members = separators_of(v, successors)
        by_successors[successors] = members
        by_successors[frozenset([v])] = _one_step_before(graph, v, members, p)
        for member in members:
            shadows[member].add(v)
        if not members:
            well_connected.add(v)
            if v in graph.undeletable:
                anchors.add(v)
    return {member: frozenset(shadow) for member, shadow in shadows.items()}


def _one_step_before(graph: Graph, v: int, members: list[Vertices], p: int) -> list[Vertices]:
    """What leads only to v has v's important separators, and {v} unless one of those beats it."""
    if v in graph.undeletable or p == 0 or (members and len(members[0]) <= 1):
        return members
    return [frozenset([v]), *members]


class _Furthest:
    """Spares the vertices of a large shadow from each searching all of it.

    Let S* be the furthest minimum v-T separator. Every important v-T separator lies beyond S*
    (Lemma A.5), so the list depends on S* alone. Any other vertex in the reverse shadow of S* that
    has no smaller separator has the same S*, and therefore the same list.
    """

    def __init__(self, graph: Graph, deadline: Deadline) -> None:
        self._deadline = deadline
        self._graph = graph
        self._searched: dict[Vertices, int] = defaultdict(int)
        self._owners: dict[Vertices, set[int]] = defaultdict(set)
        self._likely: dict[int, list[Vertices]] = {}

    def note(self, v: int, members: list[Vertices]) -> None:
        for furthest in members[:1]:
            self._owners[furthest].add(v)
            self._searched[furthest] += len(self._graph.reach({v}, furthest))
            if self._searched[furthest] > len(self._graph.vertices):  # now the whole shadow pays
                self._likely |= dict.fromkeys(reverse_shadow(self._graph, furthest), members)
                del self._searched[furthest]

    def recall(self, v: int) -> list[Vertices] | None:
        if (members := self._likely.get(v)) is None:
            return None
        furthest = members[0]
        flow = Flow(self._graph, self._graph.terminals, self._owners[furthest], self._deadline)
        if furthest and flow.add_sources([v], limit=len(furthest) - 1):
            return None
        self._owners[furthest].add(v)
        return members


def _downhill(graph: Graph) -> tuple[list[int], Graph]:
    """The vertices by their distance to T, and the graph with each one's nearest successor last.

    A flow tries that successor first.
    """
    predecessors = graph.predecessors
    order = sorted(graph.terminals)
    successors: dict[int, list[int]] = {t: [] for t in order}
    for v in order:
        for u in predecessors[v]:
            if u in successors:
                successors[u].append(v)
            else:
                successors[u] = [v]
                order.append(u)
    for heads in successors.values():
        heads.reverse()
    for v in graph.vertices - successors.keys():  # it cannot reach T, and no flow needs it
        successors[v] = []
        order.append(v)
    return order, Graph(successors, predecessors, graph.terminals, graph.undeletable)
