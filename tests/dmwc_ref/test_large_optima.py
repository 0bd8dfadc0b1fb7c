"""The route of large optima: its rules, its bounds on the way, and what an interruption leaves."""

import json
import re
import signal

import pytest
from hypothesis import given

from benchmarks import large_optima
from crosscheck.instances.generator import candidates
from crosscheck.instances.recipe import Recipe
from crosscheck.solvers import own_rules
from dmwc_ref import format_instance, solve_brute, solve_ilp, solve_sat, verify
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast import solve_by_labels
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.labelling import tightening
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.reductions import reduced
from dmwc_ref.fast.labelling.search import Search
from tests.support import hard_cover, instances, posix_only, start

RULES = "detours", "dominated", "isolating", "components", "together", "heavy"


@given(instances())
def test_each_rule_keeps_the_optimum(instance):
    optimum = solve_brute(instance).weight
    for rule in RULES:
        smaller, offset = getattr(own_rules, rule)(instance)
        assert (solve_sat(smaller).weight, offset) == (optimum, 0), rule


@pytest.mark.parametrize(
    "instance",
    [
        large_optima.streets(9, 3),
        large_optima.streets(9, 3, "vertex"),
        large_optima.random_arcs(60, 180, 4, "vertex"),
        large_optima.many_terminals(30, 110, 5, degree=8),
    ],
    ids=["streets", "crossings", "arcs", "terminals"],
)
def test_the_bounds_hold_the_optimum_at_every_step(instance):
    optimum, bounds = solve_ilp(instance).weight, Bounds(instance)
    for _ in tightening(bounds, Deadline()):
        assert bounds.lower <= optimum
        assert verify(instance, bounds.best)
    assert bounds.answer().weight == solve_by_labels(instance).weight == optimum


def test_the_search_does_not_lose_itself_in_chains():
    instance = next(candidates(Recipe(), 1013)).instance
    search = Search(reduced(LabelGraph.of(instance)))
    for _ in search.steps():
        assert search.visited < 100
    assert search.lower == search.upper == solve_sat(instance).weight == 8


def test_two_way_streets_leave_no_gap_for_a_background_of_mixed_labels():
    search = Search(reduced(LabelGraph.of(large_optima.streets(16, 3, "vertex"))))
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
