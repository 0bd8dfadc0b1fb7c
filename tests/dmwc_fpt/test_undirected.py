"""The LP-guided search on graphs that are too large for the definitions, and have wheels."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

from crosscheck.selfcheck.lemmas.claims import Scenario
from crosscheck.selfcheck.lemmas.step_7 import half_integrality
from dmwc_fpt.graph import Graph
from dmwc_fpt.undirected import by_lp
from dmwc_fpt.undirected.lp import solve_lp
from dmwc_fpt.undirected.pieces import Path
from dmwc_ref import Edge, Instance, solve_sat, verify
from dmwc_ref.deadline import Deadline


def sparse(seed):
    random = Random(seed)
    k = random.randint(3, 6)
    inner = range(k + 1, k + random.randint(8, 40))
    pairs = [(random.randint(1, k), v) for v in random.sample(inner, len(inner) // 2)]
    pairs += [random.sample(inner, 2) for _ in range(int(len(inner) * random.uniform(1, 2)))]
    return Instance("vertex", inner[-1], [Edge(u, v, 1, True) for u, v in pairs], range(1, k + 1))


def test_every_packing_comes_with_lengths_of_the_same_weight():
    sizes = Counter()
    for seed in range(600):
        x = Scenario(sparse(seed).with_budget(40))
        assert list(half_integrality(x)) == [True, True]
        sizes.update(piece.halves for piece in solve_lp(x.graph, 40, Deadline()).packing.pieces)
    assert all(sizes[spokes] for spokes in (3, 5, 7))


def test_the_search_is_exact_and_keeps_its_bound():
    most = 0
    for seed in range(150):
        instance = sparse(seed)
        graph, p = Scenario(instance).graph, solve_sat(instance).weight
        assert verify(instance.with_budget(p), by_lp.multiway_cut_by_lp(graph, p))
        if p:
            leaves = list(by_lp.search_tree_leaves(graph, p - 1))
            gap_in_halves = 2 * (p - 1) - solve_lp(graph, p, Deadline()).packing.halves
            assert set(leaves) == {None}
            assert len(leaves) <= 2 ** max(0, gap_in_halves)
        most = max(most, len(list(by_lp.search_tree_leaves(graph, p))))
    assert most > 2


@pytest.mark.parametrize("k", range(2, 9))
def test_a_clique_has_half_its_size_for_an_lp(k):
    arcs = [*combinations(range(k, 2 * k), 2), *((t, t + k) for t in range(k))]
    graph = Graph.of(range(2 * k), arcs, range(k))
    assert solve_lp(graph.underlying(), k, Deadline()).packing.halves == k
    assert by_lp.multiway_cut_by_lp(graph, k - 2) is None
    assert len(by_lp.multiway_cut_by_lp(graph, k - 1)) == k - 1


def test_a_wheel_through_a_path_that_both_halves_of_the_route_have_changed():
    paths = [Path((3, 10, 7, 4, 11, 2)), Path((3, 12, 13, 8, 0))]
    arcs = [arc for path in paths for arc in zip(path.vertices, path.vertices[1:], strict=False)]
    graph = Graph.of(range(14), [*arcs, (2, 4), (11, 10), (7, 8), (12, 11)], range(4)).underlying()
    assert solve_lp(graph, 9, Deadline(), paths).packing.halves == 5
