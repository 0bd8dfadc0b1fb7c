"""Whatever HiGHS gets wrong, the ILP oracle does not."""

from random import Random

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.ties import compare
from dmwc_ref import Edge, Instance, Status, solve, solve_approx, solve_brute, solve_ilp, solve_sat
from dmwc_ref.floating_point import TRUSTED_TOTAL
from dmwc_ref.oracles.branching import BranchAndBound
from tests.support import hard_cover, instances, vertex_cover

#: Ends, and the weight above 29,411,755. HiGHS's own bound on this instance is one too high.
NEARLY_TIED = """6 10 2,11 7 0,1 7 0,11 10 0,3 9 1,5 11 2,7 1 0,12 8 1,12 4 2,12 9 1,8 9 0,13 1 0,
6 11 0,11 5 1,12 8 2,6 11 1,11 4 1,2 12 0,7 5 2,11 7 2,9 6 0,13 12 0,9 10 0,12 6 1,5 12 2,7 5 2,
1 9 2,7 11 1,8 4 2,1 11 1,7 5 0,13 11 1,10 12 0,2 8 2"""


def weighted_cover(n, lightest, seed=0):
    random = Random(seed)
    pairs = [random.sample(range(1, n + 1), 2) for _ in range(3 * n)]
    return vertex_cover(n, pairs, {v: lightest + random.randint(0, 9) for v in range(1, n + 1)})


@pytest.mark.parametrize("solver", [solve_ilp, solve_sat, solve])
def test_the_instance_that_highs_gets_wrong_by_one(solver):
    rows = [map(int, row.split()) for row in NEARLY_TIED.split(",")]
    edges = [Edge(u, v, 29_411_755 + more, two_way=True) for u, v, more in rows]
    assert solver(Instance("edge", 13, edges, range(1, 7))).weight == 470_588_094


@pytest.mark.parametrize("seed", range(12))
def test_nearly_tied_weights(seed):
    assert compare(seed) == "agreed"


@given(instances(), st.randoms(use_true_random=True))
def test_no_lie_of_the_lp_solver_changes_the_answer(instance, random):
    real = highspy.Highs.getSolution

    def lying(highs):
        solution = real(highs)
        solution.row_dual = [dual * random.choice([1, 3, -1]) for dual in solution.row_dual]
        solution.col_value = [abs(x - random.choice([0, 0, 1])) for x in solution.col_value]
        return solution

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(highspy.Highs, "getSolution", lying)
        patch.setattr("dmwc_ref.oracles.branching._OWN_NODES", -1)
        assert solve_ilp(instance).weight == solve_brute(instance).weight


@pytest.mark.parametrize(("lightest", "trusted"), [(50, True), (TRUSTED_TOTAL // 20, False)])
def test_highs_searches_only_within_the_margin(monkeypatch, lightest, trusted):
    calls, real = [], BranchAndBound._hand_over
    monkeypatch.setattr("dmwc_ref.oracles.branching._OWN_NODES", 1)
    monkeypatch.setattr(BranchAndBound, "_hand_over", lambda *given: calls.append(real(*given)))
    instance = weighted_cover(20, lightest)
    assert solve_ilp(instance).weight == solve_sat(instance).weight
    assert bool(calls) == trusted


def test_what_highs_leaves_unproved_is_searched_on(monkeypatch):
    monkeypatch.setattr("dmwc_ref.oracles.branching._OWN_NODES", 1)
    monkeypatch.setattr("dmwc_ref.oracles.branching.EXACT_OPTIONS", {"mip_rel_gap": 0.9})
    instance = weighted_cover(30, 50)
    assert solve_ilp(instance).weight == solve_sat(instance).weight


def test_highs_cut_off_in_mid_search_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr("dmwc_ref.oracles.branching._OWN_NODES", 1)
    answer = solve_ilp(hard_cover(), time_limit=1)
    assert (answer.status, answer.reason) == (Status.UNKNOWN, "out of time")


def test_huge_weights_that_no_cheap_cut_needs_and_common_factors_are_no_obstacle():
    path = Instance("edge", 3, [Edge(1, 3, 2**62), Edge(3, 2, 3)], [1, 2])
    assert solve_ilp(path).weight == 3
    scaled = vertex_cover(5, weights=dict.fromkeys(range(1, 6), 2**60))
    assert solve_ilp(scaled).weight == 2**62
    assert solve_ilp(scaled.with_budget(2**62 - 1)).status is Status.NO


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_of_the_approximation_is_exact_too(seed):
    instance = weighted_cover(12, 10**10, seed)
    assert solve_approx(instance).lower_bound <= solve_sat(instance).weight


def test_a_search_is_not_swayed_by_the_one_before():
    """They share a HiGHS. A campaign's report must not depend on which job had which instance."""
    covers = [vertex_cover(n) for n in (5, 3, 6, 4)]
    forwards = [solve_ilp(cover) for cover in covers]
    backwards = [solve_ilp(cover) for cover in reversed(covers)][::-1]
    assert [answer.weight for answer in forwards] == [4, 2, 5, 3]
    assert [(a.cut, a.notes) for a in forwards] == [(a.cut, a.notes) for a in backwards]
