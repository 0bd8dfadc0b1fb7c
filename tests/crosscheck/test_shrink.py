"""The shrinker's quality, on mistakes whose smallest witness is known."""

import pytest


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
def test_it_comes_close_to_the_smallest_witness(cli, fault, vertices, edges):
    solver = f"crosscheck.faults:{fault.replace('-', '_')}"
    options = "--with", "two-way", "--fail-fast", "--json", "-"
    (finding,) = cli("--solver", solver, *options).json["discrepancies"]
    assert finding["vertices"] <= vertices + 1
    assert finding["edges"] <= edges + 2


def test_a_shrunk_instance_has_no_feature_that_was_ruled_out(cli):
    options = "--without", "parallel,loops,undeletable", "--kind", "edge", "--fail-fast"
    solver = "crosscheck.faults:search_depth_of_eight"
    (finding,) = cli("--solver", solver, *options, "--json", "-").json["discrepancies"]
    arcs = [line for line in finding["instance"].splitlines() if line.startswith("a")]
    assert len(set(arcs)) == len(arcs) >= 9


def test_the_search_is_bounded(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.minimise._MOST_SECONDS", 0)
    result = cli("--solver", "examples.buggy:solve", "--fail-fast", "--json", "-")
    (finding,) = result.json["discrepancies"]
    assert finding["instance"] == finding["original"]
