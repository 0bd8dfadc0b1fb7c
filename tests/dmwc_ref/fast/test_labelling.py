"""The route of large optima: its rules, its bounds on the way, and what an interruption leaves."""

import json
import re
import signal
from itertools import islice

import numpy as np
import pytest
from hypothesis import given

from benchmarks import large_optima
from crosscheck.generate.generator import candidates
from crosscheck.generate.settings import GeneratorSettings
from dmwc_ref import Edge, Instance, format_instance, solve_brute, solve_ilp, solve_sat, verify
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.labelling import settings, tightening
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.reductions import parts, reduced
from dmwc_ref.fast.labelling.search import LabelSearch
from dmwc_ref.fast.max_flow import FlowNetwork
from dmwc_ref.fast.routes import solve_by_labels
from dmwc_ref.instance import INF
from tests.dmwc_ref.fast import rules
from tests.support import hard_cover, instances, posix_only, start

RULES = "detours", "dominated", "isolating", "components", "together", "heavy"


@given(instances())
def test_each_rule_keeps_the_optimum(instance):
    optimum = solve_brute(instance).weight
    for rule in RULES:
        smaller, offset = getattr(rules, rule)(instance)
        assert (solve_sat(smaller).weight, offset) == (optimum, 0), rule


SMALL = {
    "streets": large_optima.streets(9, 3),
    "crossings": large_optima.streets(9, 3, "vertex"),
    "arcs": large_optima.random_arcs(60, 180, 4, "vertex"),
    "terminals": large_optima.many_terminals(30, 110, 5, degree=8),
}


@pytest.mark.parametrize("name", SMALL)
def test_the_bounds_hold_the_optimum_at_every_step(name, monkeypatch):
    instance = SMALL[name]
    optimum = solve_ilp(instance).weight
    for few, long_round in [(9, INF), (0, INF), (0, 0)]:  # all labels; pricing; groups first
        monkeypatch.setattr(settings, "LONG_ROUND", long_round)
        bounds = Bounds(instance)
        for _ in tightening(bounds, Deadline(), few):
            assert bounds.lower <= optimum
            assert verify(instance, bounds.best)
        assert bounds.answer().weight == optimum


def test_most_labels_are_never_held():
    graph = reduced(LabelGraph.of(large_optima.many_terminals(320, 1500, 40)))
    search = LabelSearch(max(parts(graph), key=lambda part: part.size))
    list(search.steps())
    assert search.lower == search.upper
    assert search.program.slots.depth < search.graph.k / 3


def test_with_no_room_for_the_lp_the_cut_is_still_good(monkeypatch):
    instance = large_optima.many_terminals(100, 400, 15, degree=8)
    optimum = solve_by_labels(instance).weight
    monkeypatch.setattr(settings, "MOST_POTENTIALS", 0)
    answer = solve_by_labels(instance)
    assert "too large" in answer.reason
    assert answer.lower_bound < optimum <= verify(instance, answer.best_cut).weight < 1.02 * optimum


def test_a_near_tie_among_heavy_edges_is_settled():
    arcs = [(1, 4, INF), (4, 1, 10**6), (2, 3, 1), (3, 4, 10**6), (4, 3, 10**6 + 1), (2, 4, 10**6)]
    instance = Instance("edge", 4, [Edge(*arc) for arc in [*arcs, (3, 2, INF)]], [1, 2])
    search = LabelSearch(LabelGraph.of(instance))
    list(islice(search.steps(), 300))
    assert search.lower == search.upper == solve_brute(instance).weight


def test_parallel_and_opposite_pipes_share_a_flow():
    tails, heads = np.array([1, 1, 0, 0]), np.array([0, 0, 1, 2])
    flow = FlowNetwork(tails, heads, 3).flow(np.array([2, 3, 9, 99]), np.array([7, 7, 4, 0]))
    assert flow.tolist() == [2, 3, -4, 9]


def test_the_search_does_not_lose_itself_in_chains():
    instance = next(candidates(GeneratorSettings(generator=2), 1013)).instance
    search = LabelSearch(reduced(LabelGraph.of(instance)))
    for _ in search.steps():
        assert search.visited < 100
    assert search.lower == search.upper == solve_sat(instance).weight == 8


def test_a_chain_of_vertices_shrinks_to_its_lightest():
    instance = next(
        candidates(GeneratorSettings(generator=2, seed=2, max_optimum=100_000), 848)
    ).instance
    assert reduced(LabelGraph.of(instance)).size < 20 < 1000 < instance.m
    assert solve_by_labels(instance).weight == solve_sat(instance).weight


def test_two_way_streets_leave_no_gap_for_a_background_of_mixed_labels():
    search = LabelSearch(reduced(LabelGraph.of(large_optima.streets(16, 3, "vertex"))))
    for _ in search.steps():
        assert search.visited < 5
    assert search.lower == search.upper > 0


@posix_only
def test_ctrl_c_hands_over_the_best_cut(tmp_path):
    instance, path = hard_cover(), tmp_path / "hard.dmwc"
    path.write_text(format_instance(instance))
    with start("solve", path, "--timeout", 60, "--json", "-") as process:
        assert any(re.search("under [1-9].*best so far", line) for line in process.stderr)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.stdout.read())
    assert (process.returncode, answer["status"], answer["proved"]) == (130, "UNKNOWN", False)
    assert verify(instance, answer["best_cut"]).weight == answer["best_weight"]
    assert 0 < answer["lower_bound"] < answer["best_weight"]
