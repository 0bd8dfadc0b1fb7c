"""The forms in which a function may answer, and what is held of each."""

from pathlib import Path

import numpy as np
import pytest

from crosscheck.check.cut_answers import check_answer, check_by_bounds
from crosscheck.check.whole_solver import WholeSolver
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.generate.question import Question
from dmwc_ref import INF, Answer, Edge, Instance, Status
from tests.support import module

#: Edge 2 is its one cheapest cut.
PATH = Instance("edge", 3, [Edge(1, 3, 5, True), Edge(3, 2, 2, True)], [1, 2])


def answered(value, budget=None):
    return WholeSolver().call(lambda instance: value, Question(PATH.with_budget(budget)), 1)


def cut(elements, weight=None):
    return Answer(Status.CUT, frozenset(elements), weight)


@pytest.mark.parametrize(
    ("value", "budget", "faults"),
    [
        (["a", "b", "a"], None, []),
        (np.array([0, 1, 0]), None, []),
        ({3: "x", 2: "y", 1: "x"}, 2, []),
        (["a", "b", "a"], 1, []),  # labels cannot say NO, and these are the cheapest
        (["a", "b", "b"], 1, ["suboptimal"]),
        (["a", "b", "b"], None, ["suboptimal"]),
        (["a", "a", "a"], None, ["invalid-cut"]),
        (2.0, 1, []),
        (INF, None, ["false-no"]),
        (Answer(Status.YES), None, ["malformed"]),
        (Answer(Status.VALUE, weight=2), 2, ["malformed"]),
        (cut([1], weight=2), None, ["wrong-value", "suboptimal"]),
        (cut([1], weight=2), 2, ["over-budget", "wrong-value"]),
    ],
)
def test_the_faults_of_an_answer(value, budget, faults):
    check = check_answer(PATH.with_budget(budget), 2, answered(value, budget), Promise())
    assert [each.fault for each in check.faults] == faults


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (cut(["a"]), "whole numbers"),
        (cut([2], weight=2.5), "a weight is a whole number"),
        (Answer(Status.CUT), "lacks its cut"),
        (Answer(Status.VALUE), "lacks its weight"),
        (-1, "from 0 up"),
        (float("nan"), "from 0 up"),
        ({1: "a", 2: "b"}, "leave out vertex 3"),
        (["a", "b"], "2 labels for 3 vertices"),
    ],
)
def test_what_is_no_answer(value, cause):
    with pytest.raises(MalformedError, match=cause):
        answered(value)


def test_a_costlier_cut_is_a_miss_of_a_one_sided_solver():
    check = check_answer(PATH, 2, cut([1]), Promise("one-sided"))
    assert (check.fault, check.hit) == (None, False)


@pytest.mark.parametrize(
    ("answer", "budget", "outcome"),
    [
        (Answer(Status.VALUE, weight=0), None, "wrong-value"),
        (Answer(Status.VALUE, weight=3), None, "inconclusive"),
        (Answer(Status.VALUE, weight=6), None, "wrong-value"),
        (Answer(Status.YES), 0, "false-yes"),
        (Answer(Status.YES), 3, "inconclusive"),
        (Answer(Status.NO), 0, "right"),
        (Answer(Status.NO), 3, "inconclusive"),
        (Answer(Status.NO), 5, "false-no"),
    ],
)
def test_where_only_bounds_are_known(answer, budget, outcome):
    check = check_by_bounds(PATH.with_budget(budget), 1, 5, answer, Promise())
    assert (check.fault or ("inconclusive" if check.inconclusive else "right")) == outcome


def test_wrong_labels_are_told_and_drawn_as_blocks(cli):
    module("def solve(instance): return list(instance.vertices)")
    options = "--kind", "edge", "--undirected", "--assume", "solvable", "--without", "undeletable"
    result = cli("--solver", "mine:solve", *options, "--fail-fast", "--html", "r.html")
    assert (result.code, "the blocks 1: {1}" in result.out) == (1, True)
    assert "block 1" in Path("r.html").read_text()
