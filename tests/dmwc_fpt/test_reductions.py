import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmwc_fpt import (
    deletable_terminals,
    edge_to_vertex,
    solve_fpt,
    two_pair_multicut,
    vertex_to_edge,
)
from dmwc_ref import INF, InputError, Instance, solve_ilp, solve_sat, verify
from tests.support import cheapest, instances


@given(instances(), st.integers(0, 3))
def test_lemmas_2_2_and_2_3(instance, p):
    instance = instance.with_budget(p)
    reduction = (vertex_to_edge if instance.kind == "vertex" else edge_to_vertex)(instance)
    answer = solve_sat(reduction.instance)
    assert reduction.instance.kind != instance.kind
    assert answer.status == solve_ilp(instance).status
    assert answer.cut is None or verify(instance, reduction.lift(answer.cut))


def check_against_definition(reduction, instance, pairs):
    """No path joins a pair. Terminals have no part in it, and vertices can all be deleted."""
    plain = instance.changed(terminals=[])

    def is_cut(cut):
        by_edge = instance.kind == "edge"
        graph = nx.DiGraph((u, v) for u, v, e in instance.arcs() if not (by_edge and e in cut))
        graph.add_nodes_from(instance.vertices)
        graph.remove_nodes_from(() if by_edge else cut)
        return not any(s in graph and t in graph and nx.has_path(graph, s, t) for s, t in pairs)

    optimum = cheapest(plain.deletable(), is_cut)
    for solver in (solve_sat, solve_fpt):
        answer = solver(reduction.instance)
        assert answer.weight == optimum
        assert optimum is None or is_cut(reduction.lift(answer.cut))


@given(instances("vertex"))
def test_deletable_terminals(instance):
    pairs = [(s, t) for s in instance.terminals for t in instance.terminals if s != t]
    check_against_definition(deletable_terminals(instance), instance, pairs)


@given(instances(weights=(1, 1, 1, 2, INF), most_vertices=6), st.randoms(use_true_random=True))
def test_two_pair_multicut(instance, random):
    instance = instance.changed(edges=instance.edges[:8])
    pairs = [random.choices(instance.vertices, k=2) for _ in range(2)]
    check_against_definition(two_pair_multicut(instance, pairs), instance, pairs)


def test_refusals():
    instance = Instance("edge", 2, [(1, 2)], [1, 2])
    with pytest.raises(InputError, match="budget"):
        edge_to_vertex(instance)
    with pytest.raises(InputError, match="kind 'vertex'"):
        deletable_terminals(instance)
    with pytest.raises(InputError, match="two pairs"):
        two_pair_multicut(instance, [(1, 2)])
