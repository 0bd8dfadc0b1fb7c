"""The regression suite, and the instances that survive data reduction."""

from collections import Counter

import pytest

from crosscheck.generate.generator import candidates
from crosscheck.generate.regression import regression_cases, suite_size
from crosscheck.generate.settings import GeneratorSettings, features_of
from crosscheck.generate.versions import VERSIONS
from crosscheck.runner.kernels import kernel_traits
from dmwc_ref import INF, Answer, Edge, Instance, Status, solve_sat
from tests.support import vertex_cover

SETTINGS = GeneratorSettings()


def of_the_suite(settings, indices):
    return [case.instance for index in indices for case in regression_cases(settings, index, None)]


def test_the_suite_comes_first_as_it_is_and_then_in_disguise():
    size = suite_size(SETTINGS)
    first = of_the_suite(SETTINGS, range(size))
    assert len(set(first)) == size >= 200
    assert first == of_the_suite(GeneratorSettings(seed=1), range(size))
    later = of_the_suite(SETTINGS, range(size, size + 100))
    assert later != of_the_suite(GeneratorSettings(seed=1), range(size, size + 100))
    assert len(set(later) - set(first)) >= 14


def test_it_keeps_to_the_kind_and_the_features():
    drawn = of_the_suite(GeneratorSettings(kind="edge", features=("parallel",)), range(0, 600, 6))
    assert {instance.kind for instance in drawn} == {"edge"}
    assert "undeletable" not in set().union(*map(features_of, drawn))


@pytest.mark.parametrize("settings", [{"generator": 4}, {"families": ("tiny",)}])
def test_other_campaigns_have_none(settings):
    assert of_the_suite(GeneratorSettings(**settings), range(4)) == []


def test_a_short_run_stays_short_and_counts_it_apart(cli):
    counts = cli("--n", 5, "--solver", "sat", "--json", "-").json["counts"]
    assert (counts["instances"], counts["regression"]) == (5, 5)


def test_a_fifth_of_a_campaign_needs_both_phases():
    traits = Counter()
    for index in range(200, 700):
        instance = next(candidates(SETTINGS, index)).instance
        traits.update(kernel_traits(instance, solve_sat(instance.with_budget(10)).weight or 0))
    assert traits["needed_shadow_removal"] > traits["needed_both_phases"] >= 90


def test_an_undirected_gap_needs_no_shadow_removal():
    assert kernel_traits(vertex_cover(5), 4) == ["packing_gap"]


def test_a_budget_stands_above_every_infinity_where_there_is_no_cut():
    assert all(max(VERSIONS[5].budgets(None, index)) > 2**62 for index in range(20))


def has_a_finite_infinity(instance):
    if instance.budget is None or instance.kind == "vertex":
        return solve_sat(instance)
    edges = [Edge(u, v, 2**62 if w == INF else w, both) for u, v, w, both in instance.edges]
    answer = solve_sat(instance.changed(edges=edges))
    return Answer(Status.YES) if answer.status is Status.CUT else answer


@pytest.mark.slow
@pytest.mark.parametrize("words", [("--n", 600), ("ladder", "--axis", "budget")])
def test_a_finite_infinity_is_caught(cli, words):
    assert cli(*words, "--solver", f"{__name__}:has_a_finite_infinity", "--fail-fast").code == 1


def overwrites_the_way_back(graph, s, t):
    import networkx as nx

    room = {(u, v): 0 for edge in graph.edges for u, v in (edge, edge[::-1])}
    room |= {(u, v): capacity for u, v, capacity in graph.edges(data="capacity")}
    own = dict(room)
    total = 0
    while nx.has_path(rest := nx.DiGraph([(s, s), (t, t), *filter(room.get, room)]), s, t):
        path = list(nx.utils.pairwise(nx.shortest_path(rest, s, t)))
        amount = min(map(room.get, path))
        for u, v in path:
            room[u, v] -= amount
            room[v, u] = room[v, u] + amount if own[v, u] else amount
        total += amount
    return total


@pytest.mark.slow
def test_a_flow_is_tried_with_capacities(cli):
    solver = "--solver", f"{__name__}:overwrites_the_way_back"
    result = cli("part", "st-cut", "--kind", "edge", *solver, "--fail-fast", "--json", "-")
    assert result.json["discrepancies"][0]["fault"] == "wrong-value"


def test_an_instance_with_no_cut_has_no_traits():
    assert kernel_traits(Instance("vertex", 2, [(1, 2)], [1, 2]), 0) == []
