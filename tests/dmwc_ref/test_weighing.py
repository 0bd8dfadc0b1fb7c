"""``weight=`` on networkx graphs never gives unit weights in silence."""

import warnings
from typing import ClassVar

import networkx as nx
import pytest
from hypothesis import given

from dmwc_ref import Answer, Edge, Instance, minimum_multiway_cut, solve_sat, verify
from tests.support import instances


def path(kind=nx.DiGraph):
    graph = kind([("s", "a", {"c": 5}), ("a", "b", {"c": 2}), ("b", "t", {"c": 7})])
    nx.set_node_attributes(graph, {"a": 4, "b": 3}, "c")
    return graph


def by_instance(graph, terminals, kind, weight):
    return solve_sat(Instance.from_networkx(graph, terminals, kind, weight=weight)).weight


def directly(graph, terminals, kind, weight):
    return minimum_multiway_cut(graph, terminals, kind, weight=weight)[0]


either_way = pytest.mark.parametrize("optimum", [by_instance, directly])


@either_way
@pytest.mark.parametrize(
    ("graph", "kind", "weight", "expected"),
    [
        (path(), "edge", lambda u, v, data: 2 * data["c"], 4),
        (path(), "edge", lambda u, v, data: None if u == "b" else 9, 0),
        (path(nx.MultiGraph), "edge", lambda u, v, keys: min(d["c"] for d in keys.values()), 2),
        (path(nx.MultiGraph), "edge", lambda u, v, data: data.get("c", 1), 2),
        (path(), "vertex", lambda v, data: data.get("c", 0), 3),
        (path(), "vertex", dict.fromkeys("sabt", 6).get, 6),
        (path(), "vertex", "c", 3),
    ],
)
def test_weights_count(optimum, graph, kind, weight, expected):
    with warnings.catch_warnings(action="error"):
        assert optimum(graph, "st", kind, weight) == expected


@either_way
@pytest.mark.parametrize(
    ("kind", "weight"), [("edge", "cost"), ("vertex", "cost"), ("vertex", lambda u, v, data: 5)]
)
def test_weights_that_nothing_has_get_a_warning(optimum, kind, weight):
    with pytest.warns(UserWarning, match="every weight is 1"):
        assert optimum(path(), "st", kind, weight) == 1


def test_attributes_that_edges_share_are_left_alone():
    class ThinGraph(nx.Graph):
        shared: ClassVar = {"weight": 0.5}

        def edge_attr_dict_factory(self):
            return self.shared

    graph = ThinGraph([(1, 2), (2, 3), (1, 3)])
    assert minimum_multiway_cut(graph, [1, 3], "edge", weight="weight")[0] == 1
    assert ThinGraph.shared == {"weight": 0.5}


@pytest.mark.parametrize("cut", [{1}, {4}, {0}, {99}])
def test_an_answer_can_be_made_of_any_set_and_is_then_no_cut(cut):
    instance = Instance("vertex", 4, [(1, 3), (3, 2)], [1, 2], vertex_weights={4: float("inf")})
    assert verify(instance, Answer.from_cut(instance, {3, *cut})).fault == "invalid-cut"


@pytest.mark.parametrize(
    ("edges", "name"),
    [
        ([(1, 2), (2, 1)], "DiGraph"),
        ([(1, 2), (1, 2)], "MultiDiGraph"),
        ([Edge(1, 2, 1, True), Edge(1, 1, 1, True)], "Graph"),
        ([Edge(1, 2, 1, True), Edge(2, 1, 1, True)], "MultiGraph"),
        ([], "DiGraph"),
    ],
)
def test_to_networkx_takes_the_plainest_class(edges, name):
    assert type(Instance("edge", 2, edges, [1, 2]).to_networkx()).__name__ == name


@given(instances("vertex") | instances("edge", two_way=False))
def test_to_networkx_and_back_keeps_the_optimum(instance):
    graph = instance.to_networkx()
    with warnings.catch_warnings(action="ignore"):
        back = by_instance(graph, instance.terminals, instance.kind, "weight")
    assert back == solve_sat(instance).weight


def test_a_function_may_ask_one_of_parallel_edges_for_its_attribute():
    graph = nx.MultiDiGraph([(1, 2, {"cost": 3}), (1, 2, {"cost": 4})])
    assert minimum_multiway_cut(graph, [1, 2], "edge", weight=lambda u, v, d: d["cost"])[0] == 7
