"""The shrinker's quality, on mistakes whose smallest witness is known."""

from pathlib import Path

import networkx as nx
import pytest

from dmwc_ref import read_instance
from tests.crosscheck.rogues import as_function
from tests.support import module


@pytest.mark.parametrize(
    ("fault", "vertices", "edges"),
    [
        ("directions-ignored", 3, 2),  # two terminals that enter one vertex
        ("parallel-edges-merged", 2, 2),
        ("two-way-as-two-arcs", 2, 1),
        ("last-terminal-no-source", 2, 1),
        ("no-terminal-crashes", 1, 0),
        ("neighbour-of-two-terminals", 3, 2),
        ("eight-terminals", 9, 1),
        ("reach-of-32-steps", 34, 33),
    ],
)
@pytest.mark.slow
def test_it_comes_close_to_the_smallest_witness(cli, fault, vertices, edges):
    solver = f"crosscheck.selfcheck.faults:{fault.replace('-', '_')}"
    options = "--with", "two-way", "--fail-fast", "--json", "-"
    (finding,) = cli("--solver", solver, *options).json["discrepancies"]
    assert finding["vertices"] <= vertices + 1
    assert finding["edges"] <= edges + 2


@pytest.mark.slow
def test_a_shrunk_instance_has_no_feature_that_was_ruled_out(cli):
    options = "--without", "parallel,loops,undeletable", "--kind", "edge", "--fail-fast"
    solver = "crosscheck.selfcheck.faults:search_depth_of_eight"
    (finding,) = cli("--solver", solver, *options, "--json", "-").json["discrepancies"]
    arcs = [line for line in finding["instance"].splitlines() if line.startswith("a")]
    assert len(set(arcs)) == len(arcs) >= 9


def test_the_search_is_bounded(cli, workers_here, monkeypatch):
    monkeypatch.setattr("crosscheck.runner.shrinking._MOST_SECONDS", 0)
    result = cli("--solver", "examples.buggy:solve", "--fail-fast", "--json", "-")
    (finding,) = result.json["discrepancies"]
    assert finding["instance"] == finding["original"]


def test_a_flaky_fault_is_shrunk_measured_and_replayed_often_enough(cli):
    solver = as_function("sometimes")
    (finding,) = cli(*solver, "--fail-fast", "--json", "-").json["discrepancies"]
    assert (finding["flaky"], finding["vertices"], finding["edges"]) == (True, 4, 0)
    assert 0 < finding["shown"][0] < finding["shown"][1]
    repeats = int(Path(finding["file"]).read_text().split("c repeat ")[1].split()[0])
    assert 0.4**repeats < 1e-6
    assert cli("replay", finding["file"], *solver).code == 1


def test_replay_asks_as_often_as_it_is_told(cli, ring):
    assert cli("replay", ring, "--repeat", 5, "--json", "-").json["answers"] == {"fpt": 25}


def test_shrinking_keeps_to_the_preconditions(cli):
    options = "--min-terminals", 3, "--assume", "connected,solvable", "--fail-fast", "--json", "-"
    (finding,) = cli(*as_function("false_no"), "--max-vertices", 9, *options).json["discrepancies"]
    graph = read_instance(finding["file"]).to_networkx().to_undirected()
    assert sum(terminal for _, terminal in graph.nodes(data="terminal")) == 3
    assert nx.is_connected(graph)


@pytest.mark.slow
def test_a_hang_is_shrunk_under_a_short_limit(cli):
    module("def solve(instance): time.sleep(99 * (instance.m > 3)); return solve_sat(instance)")
    options = "--timeout", 1, "--timeout-is-fault", "--fail-fast", "--json", "-"
    (finding,) = cli("--solver", "mine:solve", *options).json["discrepancies"]
    assert (finding["fault"], finding["edges"], finding["unshrunk"]) == ("timeout", 4, "")
