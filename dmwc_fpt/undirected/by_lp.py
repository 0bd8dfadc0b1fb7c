"""Undirected multiway cut in O*(2^p), guided by its LP.

After Cygan, Pilipczuk, Pilipczuk and Wojtaszczyk, *On Multiway Cut Parameterized above Lower
Bounds*. It rests on two facts about the regions of an optimum of the LP:

- Half-integrality: their border is a cut, of at most twice the LP's value. So only a value above
  p/2 needs a search.
- Persistence: some smallest cut avoids them.

A border vertex is deleted, or joins its region. A choice that keeps the gap between p and the LP
loses nothing. Otherwise both shrink it by a half, so there are at most 4^(p - LP) < 2^p leaves.
"""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_fpt.torsos import torso
from dmwc_fpt.undirected.lp import Optimum, solve_lp
from dmwc_fpt.undirected.pieces import Path
from dmwc_ref.deadline import Deadline


def multiway_cut_by_lp(graph: Graph, p: int, deadline: Deadline | None = None) -> Vertices | None:
    """A multiway cut of at most p vertices in the underlying undirected graph, or None."""
    leaves = search_tree_leaves(graph.underlying(), p, deadline)
    return next((cut for cut in leaves if cut is not None), None)


@dataclass(frozen=True)
class Node:
    graph: Graph
    deleted: Vertices
    lp: Optimum

    @property
    def halves(self) -> int:
        """Twice the lower bound on a cut that is found from here."""
        return 2 * len(self.deleted) + self.lp.packing.halves


def search_tree_leaves(
    graph: Graph, p: int, deadline: Deadline | None = None
) -> Iterator[Vertices | None]:
    """The search in a symmetric graph, leaf by leaf: a cut, or None for a dead end."""
    deadline = deadline or Deadline()
    graph = torso(graph, graph.vertices - (graph.undeletable - graph.terminals))
    lp = solve_lp(graph, p, deadline)
    if lp is None:
        yield None
        return
    stack = [Node(graph, NOTHING, lp)]
    while stack:
        node = stack.pop()
        around = border(node.graph, node.lp.regions)
        if len(cut := node.deleted.union(around)) <= p:
            yield cut
            continue
        branches = _branches(node, around, p, deadline)
        if not branches:
            yield None
        stack += branches


def border(graph: Graph, regions: dict[int, int]) -> dict[int, set[int]]:
    """The vertices next to a region, each with the terminals of the regions that it is next to."""
    around: dict[int, set[int]] = {}
    for u, terminal in regions.items():
        for v in graph.successors[u]:
            if v not in regions:
                around.setdefault(v, set()).add(terminal)
    return around


def _branches(node: Node, around: dict[int, set[int]], p: int, deadline: Deadline) -> list[Node]:
    inside = node.lp.regions.keys() - node.graph.terminals
    forced = {v for v, terminals in around.items() if len(terminals) > 1}
    v = max(sorted(around.keys() - forced), key=lambda u: len(node.graph.successors[u]))
    branches = []
    for deleted, joined in ((forced, inside | {v}), (forced | {v}, inside)):
        if branch := _child(node, deleted, joined, p, deadline):
            if branch.halves == node.halves:
                return [branch]
            branches.append(branch)
    return sorted(branches, key=lambda branch: -branch.halves)


def _child(
    node: Node, deleted: Set[int], joined: Set[int], p: int, deadline: Deadline
) -> Node | None:
    """The torso ties the neighbours of ``joined`` to their terminal. Whole paths stay packed."""
    graph = node.graph.without(deleted)
    graph = torso(graph, graph.vertices - joined)
    paths = [
        Path(tuple(v for v in piece.vertices if v not in joined))
        for piece in node.lp.packing.pieces
        if isinstance(piece, Path) and deleted.isdisjoint(piece.vertices)
    ]
    lp = solve_lp(graph, p - len(node.deleted) - len(deleted), deadline, paths)
    return Node(graph, node.deleted | deleted, lp) if lp else None
