"""A construction is a claim, and a false one yields no truth."""

import pytest

from crosscheck.generate.question import Construction, Question
from crosscheck.oracle.constructions import by_construction
from crosscheck.oracle.expected import CrossChecks
from crosscheck.oracle.oracles import establish
from dmwc_ref import Instance

#: Two paths from 1 to 2 that share their last edge, and a third of its own. The optimum is 2.
PATHS = Instance("edge", 6, [(1, 3), (3, 5), (1, 4), (4, 5), (5, 2), (1, 6), (6, 2)], [1, 2])


def expected_of(cut, *pieces):
    question = Question(PATHS, construction=Construction(cut, pieces))
    return by_construction(question, lambda piece: establish(piece.instance, CrossChecks()))


def test_a_true_one():
    assert expected_of((5, 6), (1, 2, 5), (6, 7)).optimum == 2


@pytest.mark.parametrize(
    "claim",
    [
        ((5,), (1, 2, 5)),  # no cut
        ((1, 3, 6), (1, 2, 5), (3, 4, 5), (6, 7)),  # two pieces share an edge
        ((1, 3, 6), (1, 2, 5), (3, 4), (6, 7)),  # a piece needs no cut
        ((1, 3, 6), (1, 2, 5), (6, 7), (6, 7)),
        ((1, 3, 6), (1, 2, 5), (6, 7), (0, 8)),
    ],
)
def test_a_false_one(claim):
    assert expected_of(*claim) is None
