"""What is special to the paper's algorithm. tests/dmwc_ref/test_solvers.py has it as a solver."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given

from dmwc_fpt import sampling, solve_fpt, solve_fpt_random, solve_fpt_sparse, solve_fpt_splitter
from dmwc_fpt.driver import run
from dmwc_fpt.graph import Graph
from dmwc_fpt.normal_form import possible_sizes
from dmwc_fpt.speedups.data_reduction import reduced
from dmwc_ref import Edge, Instance, Status, solve_sat, verify
from dmwc_ref.deadline import Deadline
from tests.support import SHADED, instances, vertex_cover


@given(instances())
def test_every_cut_comes_out_of_step_7(instance):
    answer = run(instance, sampling.smaller_family, None, exact=False, step_7=lambda *_: None)
    assert answer.cut is None


def test_without_shadow_removal_the_cut_is_missed():
    def nothing(phase):
        yield sampling.Sample(frozenset())

    assert solve_fpt(SHADED.with_budget(1)).cut == {5}
    assert run(SHADED.with_budget(1), nothing, None).cut is None


@given(instances())
def test_the_splitter_family_is_exact(instance):
    question = instance.with_budget(2)
    assert solve_fpt_splitter(question).status == solve_sat(question).status


@pytest.mark.parametrize("solver", [solve_fpt_random, solve_fpt_sparse])
class TestRandomSamplers:
    @given(instance=instances())
    def test_they_may_miss_but_are_never_wrong(self, solver, instance):
        answer = solver(instance, repeats=2)
        assert answer.status is Status.UNKNOWN or answer.weight == solve_sat(instance).weight
        assert answer.cut is None or verify(instance, answer)

    def test_a_miss_is_unknown_and_the_seed_decides(self, solver):
        def statuses():
            question = SHADED.with_budget(1)
            return [solver(question, seed=seed, repeats=1).status for seed in range(40)]

        assert statuses() == statuses()
        assert set(statuses()) == {Status.CUT, Status.UNKNOWN}


@pytest.mark.parametrize(
    ("members", "family"), [(20_676, "small_family"), (20_677, "splitter_family")]
)
def test_the_smaller_family_is_taken(members, family):
    shadows = {frozenset({v}): frozenset() for v in range(members)}
    phase = sampling.Phase(Graph.of([], []), 1, shadows, Deadline())
    assert sampling.smaller_family(phase).__name__ == family


def test_a_no_says_whether_a_bound_or_the_search_gave_it():
    answers = [solve_fpt(vertex_cover(6).with_budget(p)) for p in (2, 4)]
    assert [answer.notes["no_by"] for answer in answers] == ["bound", "search"]


@pytest.mark.parametrize("weights", [[], [0, 3], [1, 1, 7], [5, 6, 30], [2, 2, 2]])
def test_no_weight_that_a_cut_can_have_is_skipped(weights):
    sums = {sum(c) for size in range(4) for c in combinations(weights, size)}
    assert sums <= set(possible_sizes(dict(enumerate(weights)), 99))


def test_weights_too_heavy_for_twins_give_unknown():
    answer = solve_fpt(Instance("edge", 2, [Edge(1, 2, 1000), Edge(2, 1, 1001)], [1, 2]))
    assert answer.status is Status.UNKNOWN
    assert "twins" in answer.reason


def test_a_two_way_chain_is_reduced_to_one_vertex():
    """Else I_p has a member for each choice of one link from each chain."""
    edges, n = [], 8
    for u, v, _, _ in vertex_cover(4).edges:
        chain = [u, *range(n + 1, n + 6), v]
        edges += [Edge(a, b, two_way=True) for a, b in pairwise(chain)]
        n += 5
    graph = Graph.of(
        range(1, n + 1), [arc[:2] for arc in Instance("vertex", n, edges, []).arcs()], range(5, 9)
    )
    assert len(reduced(graph, 3, [], Deadline()).vertices) <= 8 + 10
