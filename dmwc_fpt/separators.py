"""Important separators (Definition 4.1), enumerated by Algorithm 3 and then filtered.

Two departures from the printed algorithm. It lacks a base case: when X cannot reach Y, the empty
set is the one important separator. And where the appendix filters with one more flow for each
candidate, we compare the candidates with each other, which Definition 4.1 allows because every
important separator is among them.
"""

from collections.abc import Iterator, Set

from dmwc_fpt.flow import Flow
from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_ref.deadline import Deadline

#: A separator S, and R⁺(X) in G - S.
Candidate = tuple[Vertices, Vertices]


def important_separators(
    graph: Graph,
    sources: Set[int],
    sinks: Set[int],
    p: int,
    deadline: Deadline | None = None,
    outlets: Set[int] = NOTHING,
) -> list[Vertices]:
    """The important X-Y separators of size at most p, smallest first (Lemma 4.2).

    >>> diamond = Graph.of(range(5), [(0, 1), (1, 2), (1, 3), (2, 4), (3, 4)])
    >>> [sorted(separator) for separator in important_separators(diamond, {0}, {4}, 2)]
    [[1], [2, 3]]
    """
    deadline = deadline or Deadline()
    candidates = list(filter(None, search_tree_leaves(graph, sources, sinks, p, deadline, outlets)))
    # Whatever beats a candidate is no larger and reaches further, so it comes earlier.
    candidates.sort(key=lambda candidate: (len(candidate[0]), -len(candidate[1])))
    important: list[Candidate] = []
    for separator, reach in candidates:
        deadline.check()
        if not any(reach <= further for _, further in important):
            important.append((separator, reach))
    return [separator for separator, _ in important]


def search_tree_leaves(
    graph: Graph,
    sources: Set[int],
    sinks: Set[int],
    p: int,
    deadline: Deadline | None = None,
    outlets: Set[int] = NOTHING,
) -> Iterator[Candidate | None]:
    """Algorithm 3, leaf by leaf: a candidate, or None for a dead end. At most 4^p of them.

    Once v is deleted, the rest of S* is the new S*. So the first recursive call is a loop, and the
    leaf at its end has all of S*. A vertex does not join X if one with the same successors has been
    deleted: that one could then be spared, and so no separator of the branch is minimal.
    """
    stack = [(Flow(graph, sinks, outlets, deadline or Deadline()), sorted(sources), NOTHING)]
    while stack:
        flow, new_sources, chosen = stack.pop()
        if not flow.add_sources(new_sources, limit=p - len(chosen)):  # lines 1-4: λ > p
            yield None
            continue
        separator = flow.separator()
        yield chosen | separator, flow.reach()
        if flow.value == p - len(chosen):  # pushing past any vertex would raise λ above p
            continue
        of_the_deleted = set()
        for v in sorted(separator):  # line 6
            successors = frozenset(graph.successors[v])
            if successors not in of_the_deleted:
                stack.append((flow.copy(), [v], chosen))  # lines 9-10: v joins X
            flow.delete(v)  # lines 7-8: v is in the separator
            chosen |= {v}
            of_the_deleted.add(successors)
