"""Push-relabel gives the nearest minimum cut, and its work grows gently on easy shapes."""

from collections import Counter
from random import Random
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from benchmarks import shapes
from crosscheck.features.ladder.assembly import Assembly
from crosscheck.generate.settings import GeneratorSettings
from dmwc_ref import INF, Kind, apart, solve
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast import network, push_relabel
from dmwc_ref.fast.max_flow import exact_source_side, limited_by, source_side
from tests.support import instances


def nearest_side(arcs, size):
    graph = nx.empty_graph(size, nx.DiGraph)
    for u, v, capacity in arcs:
        before = graph.get_edge_data(v, u, {"capacity": 0})["capacity"]
        graph.add_edge(v, u, capacity=before + capacity)
    _, (_, side) = nx.minimum_cut(graph, 1, 0)  # it keeps the second side small
    return side


@pytest.mark.parametrize("arcs_per_level", [0, 10**9], ids=["in waves", "node by node"])
@pytest.mark.parametrize("unit", [3, 2**31, 2**50, 2**70])
def test_flows_of_any_size_give_the_nearest_minimum_cut(unit, arcs_per_level, monkeypatch):
    monkeypatch.setattr(push_relabel, "_ARCS_PER_LEVEL", arcs_per_level)
    random = Random(unit)
    for size in [*range(2, 26)] * 2:
        arcs = []
        for _ in range(random.randint(1, 5 * size)):
            capacity = max(0, random.choice([0, 1, 1, 2, 9]) * unit - random.randint(0, 2))
            arcs.append((random.randrange(size), random.randrange(size), capacity))
        tails, heads, capacities = np.array(arcs, object).T
        capacities = capacities.astype(np.int64 if unit < 2**60 else object)
        side = exact_source_side(tails.astype(int), heads.astype(int), capacities, 0, 1, size)
        assert set(np.flatnonzero(side).tolist()) == nearest_side(arcs, size)


@pytest.fixture
def phases(monkeypatch):
    counts = Counter()

    def count(name):
        phase = getattr(push_relabel.Preflow, name)

        def counted(*arguments):
            counts[name] += 1
            phase(*arguments)

        monkeypatch.setattr(push_relabel.Preflow, name, counted)

    count("_in_waves")
    count("_node_by_node")
    return counts


def comb(kind, teeth, spine):
    """With teeth of weight 10^9, and a spine that weighs as much as so many of them."""
    assembly = Assembly(Random(0), GeneratorSettings(), kind)
    assembly.add_comb(teeth)
    plain = assembly.builder.instance()
    inner = [x for x in plain.elements if kind is Kind.EDGE or x not in plain.terminals]
    return plain.reweighed({x: 10**9 * (spine if plain.weight(x) == INF else 1) for x in inner})


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("spine", [INF, 1001])
def test_a_spine_that_outweighs_the_teeth_needs_no_phase(phases, spine, kind):
    assert solve(comb(kind, 1000, spine)).weight == 1000 * 10**9
    assert not phases


@pytest.mark.parametrize("kind", Kind)
def test_a_lighter_spine_takes_a_few_phases_node_by_node(phases, kind):
    assert solve(comb(kind, 1000, spine=700)).weight == 700 * 10**9
    assert 1 <= phases["_node_by_node"] == phases.total() <= 3


@pytest.mark.skipif(not apart.CAN_FORK, reason="needs fork")
@pytest.mark.parametrize(("seconds", "processes"), [(None, 0), (600, 0), (5, 1)])
def test_a_flow_gets_a_process_only_if_it_could_miss_the_deadline(seconds, processes, monkeypatch):
    started = []
    start = apart.Apart
    monkeypatch.setattr(apart, "Apart", lambda *work: started.append(work) or start(*work))
    nodes = np.arange(40_000)
    with limited_by(Deadline(seconds)):
        side = source_side(nodes, nodes + 1, np.ones_like(nodes), 0, 1, len(nodes) + 1)
    assert (side.sum(), len(started)) == (1, processes)


def test_a_grid_goes_in_waves(phases):
    assert solve(shapes.heavy_grid(6000)).weight == 22_208_394_442
    assert 0 < phases["_in_waves"] <= 60
    assert phases["_node_by_node"] <= 1


@given(instances())
def test_both_ways_to_find_the_ends_of_paths_agree(instance):
    with patch.object(network, "_FEW_TERMINALS", 0):
        for_all = network.Network(instance).ends_of_paths()
    for_each = network.Network(instance).ends_of_paths()
    assert tuple(map(sorted, for_each)) == for_all
