"""The optimum of an instance too large for the oracles, from the pieces that it was built of.

A cut of the whole is a cut of each piece. So if no two pieces share an element, the sum of their
optima is a lower bound; and a verified cut of that weight is a cheapest one.
"""

from collections.abc import Callable

from crosscheck.generate.paths import Paths
from crosscheck.generate.question import Question
from crosscheck.oracle.expected import Expected
from dmwc_ref import INF, Answer, Instance, Kind, verify
from dmwc_ref.subgraphs import subgraph

#: A larger piece is not put to the oracles, and counts only by a plain lower bound.
_MOST_EDGES = 2000


def by_construction(
    question: Question, consult: Callable[[Question], Expected[object]]
) -> Expected[object] | None:
    """None if the construction does not bear out, and the oracles have to be asked after all."""
    instance = question.instance.with_budget(None)
    construction = question.construction
    assert construction
    if not (verdict := verify(instance, construction.cut)):
        return None
    bound = 0
    used: set[int] = set()
    checks_of_pieces = []
    for numbers in map(sorted, map(set, construction.pieces)):
        if not all(1 <= number <= instance.m for number in numbers):
            return None
        piece, originals = subgraph(instance, numbers)
        elements = {originals[x - 1] for x in piece.deletable()}
        if used & elements:
            return None
        used |= elements
        if piece.m > _MOST_EDGES:
            bound += max(_lightest_on_a_path(piece), _forced_weight(piece))
        else:
            expected = consult(Question(piece))
            bound += expected.optimum or 0
            checks_of_pieces.append(set(expected.cross_checks))
    if bound != verdict.weight:
        return None
    # The cross-checks on the optimum of each piece also hold for the whole.
    cross_checks = set.intersection(*checks_of_pieces) if checks_of_pieces else set()
    cheapest = Answer.from_cut(instance, construction.cut)
    return Expected(
        cheapest, bound, cheapest.cut, cross_checks=("constructed", *sorted(cross_checks))
    )


def _lightest_on_a_path(piece: Instance) -> int:
    verdict = verify(piece, ())
    path = verdict.path if piece.kind is Kind.VERTEX else verdict.path_edges
    return int(min((w for x in path if (w := piece.weight(x)) != INF), default=0))


def _forced_weight(piece: Instance) -> int:
    """Of the elements that are all that is deletable on some path between two fixed terminals."""
    path = verify(piece, ()).path
    weights = piece.deletable()
    forwards = Paths(piece)
    backwards = Paths(piece, backwards=True)
    ahead = forwards.reach(path[:1], weights.keys())
    behind = backwards.reach(path[-1:], weights.keys())
    if piece.kind is Kind.VERTEX:
        forced = forwards.next_to(ahead) & backwards.next_to(behind)
    else:
        forced = {edge for u, v, edge in piece.arcs() if u in ahead and v in behind}
    return sum(weights.get(element, 0) for element in forced)
