"""Every solver through one validator, whose truth is the definition itself."""

from random import Random

import pytest
from hypothesis import given, settings

from dmwc_fpt import solve_fpt
from dmwc_ref import (
    Edge,
    Instance,
    Status,
    read_instance,
    solve,
    solve_approx,
    solve_brute,
    solve_ilp,
    solve_sat,
    verify,
)
from dmwc_ref.fast.routes import solve_as_if_large, solve_by_labels, solve_by_pricing
from tests.support import (
    DATA,
    cheapest,
    hard_cover,
    instances,
    needs_data,
    outside_cases,
    vertex_cover,
)

EXACT = [
    solve_brute,
    solve_ilp,
    solve_sat,
    solve,
    solve_as_if_large,
    solve_by_labels,
    solve_by_pricing,
    solve_fpt,
]


def optimum_of(instance):
    return cheapest(instance.deletable(), lambda cut: verify(instance, cut))


def check(solver, instance, optimum):
    for budget in [None, 0, 2] if optimum is None else [None, optimum, optimum + 1, optimum - 1]:
        if budget != -1:
            question = instance.with_budget(budget)
            answer = solver(question)
            if optimum is None or budget == optimum - 1:
                assert answer.status is Status.NO
            else:
                assert verify(question, answer)
                assert budget is not None or answer.weight == optimum


@settings(max_examples=100)
@given(instances())
def test_exact_solvers_meet_the_definition(instance):
    optimum = optimum_of(instance)
    for solver in EXACT:
        check(solver, instance, optimum)


@settings(max_examples=50)
@given(instances("edge"))
def test_the_labelling_formulation(instance):
    two_way = instance.changed(edges=[edge._replace(two_way=True) for edge in instance.edges])
    check(solve_by_labels, two_way, solve_brute(two_way).weight)


@pytest.mark.parametrize("solver", EXACT)
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        pytest.param(Instance("vertex", 0, [], []), 0, id="no vertex"),
        pytest.param(Instance("edge", 2, [], [1, 2]), 0, id="no edge"),
        pytest.param(Instance("vertex", 2, [(1, 1), (2, 2)], [1, 2]), 0, id="loops at terminals"),
        pytest.param(Instance("vertex", 2, [(1, 2)], [1, 2]), None, id="adjacent terminals"),
        pytest.param(Instance("edge", 2, [Edge(1, 2, 0), (2, 1)], [1, 2]), 1, id="weight 0"),
        pytest.param(Instance("vertex", 9, [(1, 3), (3, 2)], [1, 2]), 1, id="unused variables"),
        pytest.param(Instance("edge", 2, [(1, 2)] * 3, [1, 2]), 3, id="few literals"),
        pytest.param(vertex_cover(6), 5, id="integrality gap"),
    ],
)
def test_corner_cases(solver, instance, optimum):
    check(solver, instance, optimum)


@given(instances())
def test_the_approximation_keeps_within_twice_its_bound(instance):
    answer, optimum = solve_approx(instance), solve_brute(instance).weight
    if optimum is None:
        assert answer.status is Status.NO
    else:
        assert verify(instance, answer)
        assert answer.lower_bound <= optimum <= answer.weight <= 2 * answer.lower_bound


def test_the_approximation_does_not_guess_at_a_budget():
    statuses = [solve_approx(vertex_cover(8).with_budget(p)).status for p in (3, 5, 8)]
    assert statuses == [Status.NO, Status.UNKNOWN, Status.CUT]


@pytest.mark.parametrize("solver", EXACT)
@pytest.mark.parametrize("time_limit", [0, 0.3])
@pytest.mark.parametrize("budget", [None, 110])
def test_out_of_time_is_unknown_and_never_no(solver, time_limit, budget):
    instance = hard_cover()
    answer = solver(instance.with_budget(budget), time_limit=time_limit)
    assert (answer.status, answer.cut) == (Status.UNKNOWN, None)
    assert answer.best_cut is None or verify(instance, answer.best_cut)


def test_weights_beyond_floating_point():
    heavy = 2**60
    instance = Instance("edge", 3, [Edge(1, 3, heavy + 1), Edge(3, 2, heavy), (2, 1)], [1, 2])
    assert solve_ilp(instance).status is Status.UNKNOWN
    assert solve_sat(instance).weight == solve(instance).weight == heavy + 1


@pytest.mark.parametrize("capacity", [2**29, 2**31, 2**70])
def test_one_flow_does_not_overflow(capacity):
    edges = [Edge(1, 3, capacity + 1, True), Edge(3, 2, capacity, True)] * 2
    assert solve(Instance("edge", 3, edges, [1, 2])).weight == 2 * capacity


def test_the_ilp_works_after_another_user_has_set_the_threads_of_highs():
    import highspy

    highspy.Highs.resetGlobalScheduler(True)
    other = highspy.Highs()
    other.silent()
    other.setOptionValue("threads", 3)
    other.addVar(0, 1)
    other.run()
    assert solve_ilp(vertex_cover(5)).weight == 4
    highspy.Highs.resetGlobalScheduler(True)


def test_an_optimum_in_the_thousands():
    random = Random(0)
    edges = [Edge(*random.sample(range(1, 41), 2), random.randint(1, 500), True) for _ in range(99)]
    instance = Instance("edge", 40, edges, range(1, 6))
    assert solve(instance).weight == solve_ilp(instance).weight > 1000


PUBLISHED = [c for c in outside_cases() if not c.values[0] or ".dmwc" in c.values[0]["file"]]


@needs_data
@pytest.mark.parametrize("case", PUBLISHED)
def test_published_optima(case):
    instance, optimum = read_instance(DATA / case["file"]), int(case["optimum"])
    assert solve_sat(instance).weight == optimum
    assert solve(instance).weight == optimum


@pytest.mark.slow
@pytest.mark.parametrize("solver", [solve_ilp, solve_fpt, solve_brute])
@pytest.mark.parametrize("case", PUBLISHED)
def test_published_optima_that_a_slower_solver_reaches(case, solver):
    answer = solver(read_instance(DATA / case["file"]), time_limit=0.25)
    if answer.status is Status.UNKNOWN:
        pytest.skip(answer.reason)
    assert answer.weight == int(case["optimum"])
