"""The building blocks against the paper's definitions, which try every set."""

from itertools import pairwise, product
from math import comb

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dmwc_fpt
from crosscheck.selfcheck.lemmas.claims import Scenario
from dmwc_fpt import separators, shadows, torsos
from dmwc_fpt.graph import Graph
from dmwc_fpt.normal_form import normal_form
from dmwc_fpt.separators import important_separators
from dmwc_fpt.speedups import data_reduction, shared_searches
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref import INF, InputError, Instance, solve_sat
from dmwc_ref.deadline import Deadline, OutOfTimeError
from tests.support import instances

subjects = st.builds(
    lambda instance, p: Scenario(instance.with_budget(p)),
    instances("vertex", weights=(1, 1, 1, 1, INF), most_vertices=9).filter(lambda i: i.terminals),
    st.integers(0, 4),
)


@given(subjects)
def test_important_separators(x):
    for sources, sinks in x.sides():
        found = important_separators(x.graph, sources, sinks, x.g.p)
        wanted = [s for s in x.g.important(sources, sinks) if len(s) <= x.g.p]
        assert sorted(map(sorted, found)) == sorted(map(sorted, wanted))


@pytest.mark.parametrize("p", range(1, 7))
def test_a_binary_tree_has_catalan_many_important_separators(p):
    tree = nx.balanced_tree(2, p, nx.DiGraph)
    tree.add_edges_from([("s", 0), *((v, "t") for v in tree if not tree[v])])
    found = dmwc_fpt.important_separators(tree, "s", "t", p)
    assert sum(len(separator) == p for separator in found) == comb(2 * p - 2, p - 1) // p


@given(subjects)
def test_shadows(x):
    for s in x.some(x.g.deletable):
        assert shadows.reverse_shadow(x.graph, s) == x.g.r(s)
        assert shadows.forward_shadow(x.graph, s) == x.g.f(s)
        assert shadows.exact_reverse_shadow(x.graph, s) == x.g.exact_r(s)
        assert shadows.exact_forward_shadow(x.graph, s) == x.g.reversed.exact_r(s)


@pytest.mark.parametrize("module", [shadows, shared_searches])
@given(x=subjects)
def test_the_family_and_its_exact_shadows(module, x):
    assert module.important_family(x.graph, x.g.p) == {s: x.g.exact_r(s) for s in x.g.family}


@given(st.randoms(use_true_random=True), st.integers(1, 4))
def test_the_shortcuts_for_large_shadows_change_nothing(random, p):
    """Arcs mostly lead down, so that high vertices lie behind narrow necks."""
    heads = {u: range(max(0, u - random.choice([3, 6])), min(40, u + 3)) for u in range(40)}
    arcs = [(u, random.choice(heads[u])) for u in heads for _ in range(random.randint(2, 6))]
    graph = Graph.of(heads, arcs, [0, 1], random.sample(range(40), 5))
    assert shared_searches.important_family(graph, p) == shadows.important_family(graph, p)


@given(subjects)
def test_torso(x):
    for removed in x.some(x.g.inner):
        kept = x.g.vertices - removed
        assert set(torsos.torso(x.graph, kept).arcs()) == x.g.torso(kept).arcs


@given(subjects)
def test_the_undirected_step(x):
    cut, solutions = multiway_cut_by_separators(x.graph, x.g.p), x.g.underlying.solutions
    assert cut in solutions if solutions else cut is None


@given(subjects)
def test_a_packing_is_a_lower_bound(x):
    assert all(len(pack_paths(x.graph, x.g.p)) <= len(s) for s in x.g.solutions)


@given(subjects)
def test_data_reduction_keeps_a_solution(x):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(data_reduction, "_REDUCE_ABOVE", 0)
        reduced = data_reduction.reduced(x.graph, x.g.p, pack_paths(x.graph, x.g.p), Deadline())
    assert not x.g.solutions or any(s <= reduced.vertices for s in x.g.solutions)


@pytest.mark.parametrize("rule", data_reduction.RULES)
@given(instance=instances(weights=(1, 1, 2, 2, 3, INF)))
def test_each_rule_of_data_reduction_keeps_the_optimum_among_twins(rule, instance):
    graph = normal_form(instance, instance.deletable(), 3).graph
    reduced = torsos.torso(graph, graph.vertices - rule(graph))
    weights = dict.fromkeys(reduced.undeletable, INF)
    n = max(graph.vertices, default=0)
    smaller = Instance("vertex", n, reduced.arcs(), graph.terminals, vertex_weights=weights)
    assert solve_sat(smaller).weight == solve_sat(instance).weight


def test_twins_give_way_to_as_many_successors_and_not_to_more():
    def between(*layers):
        arcs = [arc for pair in pairwise([[0], *layers, [1]]) for arc in product(*pair)]
        return Graph.of({v for arc in arcs for v in arc}, arcs, [0, 1])

    assert data_reduction.dominated(between([2, 3], [4, 5])) == {2, 3}
    assert data_reduction.dominated(between([2, 3], [4, 5, 6])) == set()
    assert data_reduction.dominated_backwards(between([2, 3], [4, 5, 6])) == {4, 5, 6}


def test_the_library_speaks_in_the_graphs_own_labels():
    graph = nx.MultiDiGraph([("s", (1, 2)), ((1, 2), 3.5), (3.5, "t"), ("s", "dead end")])
    separators = dmwc_fpt.important_separators
    assert separators(graph, iter("s"), "t", 1) == [{3.5}]
    assert separators(graph, "s", "t", 1, undeletable=[3.5]) == [{(1, 2)}]
    assert separators(graph, "t", "s", 1) == [set()]
    assert separators(graph.to_undirected(), "t", "s", 1) == [{(1, 2)}]
    assert dmwc_fpt.reverse_shadow(graph, "st", [3.5]) == {(1, 2), "dead end"}
    assert dmwc_fpt.exact_reverse_shadow(graph, "st", [3.5]) == {(1, 2)}
    assert dmwc_fpt.exact_forward_shadow(graph, "st", [(1, 2)]) == {3.5}
    assert list(dmwc_fpt.torso(graph, "st").edges) == [("s", "t")]


@pytest.mark.parametrize(
    ("sources", "sinks", "size", "message"),
    [("a", "x", 1, "'x' is not a node"), ("a", "a", 1, "disjoint"), ("a", "b", -1, "max_size")],
)
def test_the_library_refuses_bad_arguments(sources, sinks, size, message):
    with pytest.raises(InputError, match=message):
        dmwc_fpt.important_separators(nx.DiGraph(["ab"]), sources, sinks, size)


class AfterSomeLooks(Deadline):
    def __init__(self, looks):
        self.looks = looks

    def is_over(self):
        self.looks -= 1
        return self.looks < 0


def test_the_deadline_is_heeded_within_one_flow_and_one_torso():
    """Each takes quadratic time on a comb."""
    teeth = range(2, 200)
    graph = Graph.of(range(200), [arc for v in teeth for arc in ((0, v), (v, 1))], [0, 1])
    with pytest.raises(OutOfTimeError):
        next(separators.search_tree_leaves(graph, {0}, {1}, 200, AfterSomeLooks(20)))
    with pytest.raises(OutOfTimeError):
        torsos.torso(graph, set(teeth), AfterSomeLooks(20))
