"""Step 7: the two searches for an undirected cut, and the facts about the LP that one rests on."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from crosscheck.selfcheck.lemmas.claims import Scenario, claim
from crosscheck.selfcheck.lemmas.definitions import Setting, Vertices
from dmwc_fpt.graph import Graph
from dmwc_fpt.undirected import by_lp, by_separators, lp
from dmwc_fpt.undirected.pieces import Path
from dmwc_ref.deadline import Deadline


def _is_exact(x: Scenario, leaves: list[Vertices | None], found: Vertices | None) -> bool:
    solutions = set(x.g.underlying.solutions)
    return set(leaves) - {None} <= solutions and (
        found in solutions if solutions else found is None
    )


def _solved(x: Scenario) -> tuple[Setting, lp.Optimum | None]:
    """The undirected graph with only terminals undeletable, and its LP unless that exceeds p."""
    g = x.g.underlying.torso(x.g.deletable | x.g.terminals)
    return g, lp.solve_lp(Graph.of(g.vertices, sorted(g.arcs), g.terminals), g.p, Deadline())


@claim("Step 7")
def undirected_step(x: Scenario) -> Iterator[bool]:
    """the undirected search is exact, with at most 4^p leaves"""
    leaves = list(by_separators.search_tree_leaves(x.graph.underlying(), x.g.p))
    found = by_separators.multiway_cut_by_separators(x.graph, x.g.p)
    yield _is_exact(x, leaves, found) and len(leaves) <= 4**x.g.p


@claim("LP half")
def half_integrality(x: Scenario) -> Iterator[bool]:
    """lengths in halves weigh as much as a packing in halves"""
    g, optimum = _solved(x)
    if optimum:
        paths = [
            path.vertices
            for piece in optimum.packing.pieces
            for path in (
                [piece] * 2
                if isinstance(piece, Path)
                else map(piece.half_path, range(piece.halves))
            )
        ]
        load = Counter(v for path in paths for v in path[1:-1])
        yield (
            all(len({path[0], path[-1]} & g.terminals) == 2 for path in paths)
            and all(set(pairwise(path)) <= g.arcs for path in paths)
            and all(v in g.deletable and count <= 2 for v, count in load.items())
        )
        # A terminal path leaves one region and enters another, and pays a half at each border.
        regions = [{v for v, t in optimum.regions.items() if t == own} for own in g.terminals]
        halves = Counter(v for region in regions for v in g.out_neighbours(region))
        yield (
            all(optimum.regions.get(t) == t for t in g.terminals)
            and halves.keys().isdisjoint(optimum.regions)
            and sum(min(2, count) for count in halves.values()) == len(paths)
        )


@claim("LP keep")
def persistence(x: Scenario) -> Iterator[bool]:
    """some smallest cut avoids what the LP puts at distance 0"""
    g, optimum = _solved(x)
    if g.solutions:
        smallest = [s for s in g.solutions if len(s) == len(g.solutions[0])]
        yield optimum is not None and any(s.isdisjoint(optimum.regions) for s in smallest)


@claim("LP tree")
def lp_guided_step(x: Scenario) -> Iterator[bool]:
    """the LP's search is exact, within 4^(p - LP) and 2^p leaves"""
    p = x.g.p
    _, optimum = _solved(x)
    leaves = list(by_lp.search_tree_leaves(x.graph.underlying(), p))
    most = 2 ** min(p, 2 * p - optimum.packing.halves) if optimum else 1
    yield _is_exact(x, leaves, by_lp.multiway_cut_by_lp(x.graph, p)) and len(leaves) <= most
