"""Each speed-up is pinned by the route that is taken, or by a count of steps."""

import pytest

from benchmarks import instances, large_optima, shapes
from dmwc_ref import solve, solve_sat
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast import portfolio, routes
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.labelling import settings, tightening
from tests.support import vertex_cover, wait_until


def test_the_laplacian_step_saves_turns_on_a_map(monkeypatch):
    def turns():
        return sum(1 for _ in tightening(Bounds(large_optima.streets(30, 4)), Deadline()))

    with_it = turns()
    monkeypatch.setattr(settings, "MAP_WIDTH", 0)
    assert 3 * with_it < 2 * turns()


def test_a_small_cut_in_a_large_graph_is_found_through_a_part(monkeypatch):
    monkeypatch.setattr(routes, "solve_whole", lambda *_: pytest.fail("the whole graph was solved"))
    monkeypatch.setattr(routes, "try_cores", lambda *_: pytest.fail("the whole graph was encoded"))
    monkeypatch.setattr("dmwc_ref.fast.lazy._SECONDS_PER_EDGE", 1)  # a busy machine is no fault
    instance = instances.clusters(5000)
    assert solve(instance).weight == solve_sat(instance).weight


def test_maxsat_settles_a_gap_while_the_lp_is_stuck(monkeypatch):
    def stuck(bounds, deadline):
        yield True
        wait_until(lambda: bounds.settled)
        yield True

    monkeypatch.setattr(portfolio, "tightening", stuck)
    bounds = Bounds(vertex_cover(6))
    portfolio.solve_whole(bounds, Deadline())
    assert bounds.answer().weight == 5


@pytest.mark.parametrize("shape", shapes.SHAPES)
def test_easy_shapes_take_one_flow(shape, monkeypatch):
    monkeypatch.setattr(routes, "solve_whole", None)
    monkeypatch.setattr(routes, "try_cores", None)
    assert solve(shape(60)).weight == solve_sat(shape(60)).weight
