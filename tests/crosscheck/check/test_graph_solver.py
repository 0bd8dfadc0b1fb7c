"""A solver ``f(graph, terminals)``."""

import shlex

import networkx as nx
import pytest

from crosscheck.check.graph_solver import GraphSolver
from crosscheck.generate.question import Question
from crosscheck.testing import check_solver
from dmwc_ref import minimum_multiway_cut
from tests.support import SHADED, module

FEW = "--n", 12, "--max-vertices", 12


def only_the_cut(graph, terminals):
    try:
        return minimum_multiway_cut(graph, terminals, kind=graph.graph["kind"])[1]
    except nx.NetworkXUnfeasible:
        return None


def forgets_directions(graph, terminals):
    return minimum_multiway_cut(graph.to_undirected(), terminals)


def spoils_its_graph(graph, terminals):
    cut = only_the_cut(graph, terminals)
    graph.remove_nodes_from(cut or ())
    return cut


def silent(graph, terminals):
    return None


@pytest.mark.parametrize("options", [{}, {"kind": "edge", "with_features": ["weights", "names"]}])
def test_our_own_function_passes(cli, options):
    check_solver(minimum_multiway_cut, n=12, max_vertices=12, **options)


@pytest.mark.parametrize("name", ["forgets_directions", "spoils_its_graph", "silent"])
def test_a_wrong_one_gets_a_finding_that_replays(cli, name):
    result = cli(*FEW, "--solver", f"{__name__}:{name}", "--fail-fast", "--json", "-")
    replay = shlex.split(result.json["discrepancies"][0]["replay"])
    assert cli(*replay[replay.index("replay") :]).code == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        ("fuzz", "--n", 20),
        ("exhaustive", "--max-vertices", 3),
        ("ladder", "--axis", "optimum", "--max-optimum", 3),
        ("bench", "--set", "small-1", "--kind", "vertex", "--max-optimum", 4),
        (*FEW, "--kind", "edge", "--undirected", "--solver", "sat"),
    ],
)
def test_it_works_in_every_command(cli, words):
    assert cli(*words, "--solver", f"{__name__}:only_the_cut").code == 0


@pytest.mark.parametrize(
    ("outcome", "status"),
    [
        (nx.NetworkXUnfeasible(), "NO"),
        (TimeoutError(), "UNKNOWN"),
        ((float("inf"), set()), "NO"),
        (1, "VALUE"),
    ],
)
def test_other_ways_to_answer(outcome, status):
    def solver(graph, terminals):
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    assert GraphSolver().call(solver, Question(SHADED), 1).status == status


@pytest.mark.slow
def test_fractions_and_names(cli):
    options = "--n", 40, "--kind", "edge", "--with", "fractions,names"
    assert cli("--solver", "dmwc_ref:minimum_multiway_cut", *options).code == 0
    module("def solve(graph, terminals): return sorted(graph) and None")
    assert "given as" in cli("--solver", "mine:solve", *options).out
