import pickle

import networkx as nx
import pytest

from dmwc_ref import INF, Edge, InputError, Instance, minimum_multiway_cut


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"kind": "arc"}, "kind must be"),
        ({"n": -1}, "number of vertices"),
        ({"edges": [(1, 4)]}, "edge 1 joins 1 and 4"),
        ({"edges": [Edge(1, 2, -1)]}, "edge 1 has weight -1"),
        ({"edges": [Edge(1, 2, 0.5)]}, "edge 1 has weight 0.5"),
        ({"edges": [Edge(1, 2, 2)], "kind": "vertex"}, "the kind is 'vertex'"),
        ({"vertex_weights": {3: 2}}, "the kind is 'edge'"),
        ({"terminals": [0]}, "no vertex 0"),
        ({"budget": -1}, "budget"),
        ({"budget": True}, "budget"),
    ],
)
def test_a_bad_instance_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Instance("edge", 3, [(1, 2)], [1, 2]).changed(**changes)


def test_a_terminal_is_undeletable_whatever_its_weight():
    instance = Instance("vertex", 3, [], [1, 1], vertex_weights={1: 0, 2: INF})
    assert (instance.terminals, instance.deletable()) == ((1,), {3: 1})


def test_with_budget_leaves_the_original_alone():
    instance = Instance("edge", 2, [(1, 2)], [1, 2])
    assert (instance.with_budget(0).budget, instance.budget) == (0, None)


@pytest.mark.parametrize(
    ("graph_class", "weight"),
    [(nx.Graph, 1), (nx.DiGraph, 2), (nx.MultiGraph, 3), (nx.MultiDiGraph, 3)],
)
def test_every_graph_class_gets_a_cut_in_its_own_edges(graph_class, weight):
    s, t = ("s", 0), frozenset("t")
    graph = graph_class([(s, t), (s, t), (t, s)])
    found, cut = minimum_multiway_cut(graph, iter([s, t]), kind="edge")
    graph.remove_edges_from(cut)
    assert (found, len(cut), graph.number_of_edges()) == (weight, weight, 0)


def test_a_two_way_edge_is_not_two_arcs():
    petersen = nx.petersen_graph()
    assert minimum_multiway_cut(petersen, [0, 7, 9], kind="edge")[0] == 5
    assert minimum_multiway_cut(petersen.to_directed(), [0, 7, 9], kind="edge")[0] == 9


def test_decimal_weights_are_exact_and_the_graph_is_untouched():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 0.1), (1, 0, 0.2)], "capacity")
    assert minimum_multiway_cut(graph, [0, 1], "edge", weight="capacity")[0] == 0.3
    assert graph.edges[0, 1] == {"capacity": 0.1}


def test_errors_follow_networkx():
    graph = nx.DiGraph([(0, 1, {"weight": -1})])
    with pytest.raises(nx.NetworkXUnfeasible):
        minimum_multiway_cut(graph, [0, 1])
    with pytest.raises(nx.NodeNotFound):
        minimum_multiway_cut(graph, [0, 2])
    with pytest.raises(InputError, match=r"\(0, 1\) has weight -1"):
        minimum_multiway_cut(graph, [0, 1], "edge", weight="weight")


@pytest.mark.parametrize("edges", [[], [Edge(1, 2, INF), Edge(2, 3, 5, True)]])
def test_an_instance_survives_a_pickle(edges):
    instance = Instance("edge", 3, edges, [1, 3], budget=4, vertex_labels="abc")
    copy = pickle.loads(pickle.dumps(instance))
    assert vars(copy) == vars(instance)
    assert copy.kind is instance.kind
    assert all(type(edge) is Edge for edge in copy.edges)
