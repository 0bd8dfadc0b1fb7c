"""The ILP through PuLP: every back end that is installed, and back ends that lie."""

import tempfile

import pulp
import pytest
from hypothesis import given, settings

from dmwc_ref import (
    INF,
    InputError,
    Instance,
    Status,
    lp_bound,
    solve_ilp,
    solve_sat,
    to_pulp,
    verify,
)
from dmwc_ref.answer import Obstacle
from dmwc_ref.oracles import backends
from tests.support import SHADED, hard_cover, instances, vertex_cover


def installed(name):
    absent = not pulp.getSolver(name, msg=False).available()
    return pytest.param(name, marks=pytest.mark.skipif(absent, reason=f"{name} is not installed"))


every_backend = pytest.mark.parametrize(
    "backend", ["HiGHS", *map(installed, ["COIN_CMD", "GLPK_CMD", "SCIP_PY"])]
)


@every_backend
@settings(max_examples=40)
@given(instance=instances())
def test_it_agrees_with_sat(backend, instance):
    answer = solve_ilp(instance, backend=backend, time_limit=60)
    assert (answer.status, answer.weight) == (
        solve_sat(instance).status,
        solve_sat(instance).weight,
    )


@every_backend
def test_no_status_counts_after_a_time_out(backend):
    instance = hard_cover(80)
    answer = solve_ilp(instance, backend=backend, time_limit=0.5)
    assert answer.obstacle is Obstacle.TIME
    assert answer.best_cut is None or verify(instance, answer.best_cut)


@every_backend
def test_heavy_weights_give_a_cut_but_no_optimum(backend):
    instance = vertex_cover(4, weights={v: 10**6 + v for v in range(1, 5)})
    answer = solve_ilp(instance, backend=backend)
    assert (answer.status, answer.obstacle) == (Status.UNKNOWN, Obstacle.WEIGHTS)
    assert verify(instance, answer.best_cut)
    assert solve_ilp(instance.with_budget(10**7), backend=backend).status is Status.CUT
    assert solve_ilp(instance.with_budget(10), backend=backend).status is Status.UNKNOWN


@pytest.mark.parametrize(
    "lie", [{"infeasible": True}, {"cut": frozenset({1})}, {"objective": 2.5}], ids=str
)
def test_a_lie_is_named(monkeypatch, lie):
    real = backends._ask
    monkeypatch.setattr(backends, "_ask", lambda *given: real(*given)._replace(**lie))
    answer = solve_ilp(vertex_cover(5), backend="HiGHS")
    assert answer.obstacle is Obstacle.WRONG_BACKEND
    assert answer.reason.startswith("the back end HiGHS is wrong")


def test_a_missing_one_is_refused_with_those_installed():
    with pytest.raises(InputError, match=r"no back end 'NONE'.*HiGHS"):
        solve_ilp(vertex_cover(3), backend="NONE")


@given(instances(two_way=True))
def test_the_tightened_program_has_the_same_optimum(instance):
    undirected = instance.changed(edges=[e._replace(two_way=True) for e in instance.edges])
    assert solve_ilp(undirected, backend="HiGHS").weight == solve_sat(undirected).weight


def test_a_user_can_add_to_the_model():
    instance = Instance("vertex", 5, [(1, 3), (3, 4), (4, 2)], [1, 2], vertex_weights={4: 7})
    problem, deleted = to_pulp(instance)
    problem += deleted[3] == 0
    problem.solve(pulp.HiGHS(msg=False))
    assert deleted.keys() == {3, 4, 5}
    assert pulp.value(problem.objective) == 7


def test_the_lp_bound():
    assert lp_bound(vertex_cover(5)) == pytest.approx(2.5)
    assert lp_bound(Instance("vertex", 2, [(1, 2)], [1, 2])) == INF
    assert lp_bound(Instance("vertex", 2, [], [1, 2])) == 0


@every_backend
def test_it_leaves_no_file_behind(backend, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path = Instance("vertex", 3, [(1, 3), (3, 2)], [1, 2])
    assert solve_ilp(path, backend=backend).weight == 1
    assert not list(tmp_path.iterdir())


def test_an_optimum_with_an_unknown_gap_has_to_be_confirmed(monkeypatch):
    instance = vertex_cover(4)
    monkeypatch.setattr(backends.gaps, "leaves_no_gap", lambda backend: False)
    assert solve_ilp(instance, backend="HiGHS").weight == 3
    everything = backends._Claim(True, False, frozenset(instance.deletable()), 4)
    monkeypatch.setattr(backends, "_ask", lambda *_: everything)
    answer = solve_ilp(instance, backend="HiGHS")
    assert (answer.status, answer.best_cut) == (Status.UNKNOWN, everything.cut)


@every_backend
def test_a_program_with_no_solution(backend):
    assert solve_ilp(Instance("vertex", 2, [(1, 2)], [1, 2]), backend=backend).status is Status.NO


def test_weights_past_floating_point():
    assert solve_ilp(Instance("edge", 2, [(1, 2, 10**310)], [1, 2])).weight == 10**310
    apart = Instance("edge", 2, [(1, 2, 10**310), (2, 1, 3)], [1, 2])
    assert solve_ilp(apart, backend="HiGHS").obstacle is Obstacle.WEIGHTS


def test_a_back_end_that_fails_or_proves_nothing_gives_no_optimum(monkeypatch):
    def fails(*arguments):
        raise RuntimeError("the model is too large for this licence")

    monkeypatch.setattr(backends, "_ask", fails)
    answer = solve_ilp(SHADED, backend="HiGHS")
    assert (answer.status, "licence" in answer.reason) == ("UNKNOWN", True)
    monkeypatch.setattr(
        backends, "_ask", lambda *_: backends._Claim(False, False, frozenset({5}), 1)
    )
    answer = solve_ilp(SHADED, backend="HiGHS")
    assert (answer.status, answer.best_cut) == ("UNKNOWN", {5})
