import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmwc_ref import INF, Answer, Instance, Status, verify
from tests.support import instances

CYCLE = Instance("vertex", 5, [(1, 3), (3, 2), (2, 4), (4, 1)], [1, 2], vertex_weights={5: INF})


@pytest.mark.parametrize(
    ("instance", "answer", "fault", "reason"),
    [
        (CYCLE, {3}, "invalid-cut", "the path 2 -> 4 -> 1 survives"),
        (CYCLE, {1}, "invalid-cut", "vertex 1 cannot be deleted"),
        (CYCLE, {3, 4, 5}, "invalid-cut", "vertex 5 cannot be deleted"),
        (CYCLE, {3, 4, 0}, "invalid-cut", "there is no vertex 0"),
        (CYCLE, Answer(Status.YES), "invalid-cut", "holds no cut"),
        (CYCLE.with_budget(1), {3, 4}, "over-budget", "weighs 2"),
        (CYCLE, Answer(Status.CUT, frozenset({3, 4}), 1), "wrong-value", "weighs 2, not 1"),
    ],
)
def test_rejections(instance, answer, fault, reason):
    verdict = verify(instance, answer)
    assert not verdict
    assert verdict.fault == fault
    assert reason in verdict.reason


@given(instances(), st.randoms(use_true_random=True))
def test_it_agrees_with_networkx_and_its_path_is_real(instance, random):
    cut = {x for x in instance.deletable() if random.random() < 0.4}
    by_edge, terminals = instance.kind == "edge", set(instance.terminals)
    steps = [(u, v, e) for u, v, e in instance.arcs() if (e if by_edge else v) not in cut]
    graph = nx.DiGraph(step[:2] for step in steps)
    connected = any(nx.descendants(graph, t) & terminals for t in terminals & set(graph))

    verdict = verify(instance, cut)
    assert bool(verdict) != connected
    if connected:
        path = verdict.path
        assert len({path[0], path[-1]} & terminals) == 2
        assert set(zip(path[:-1], path[1:], verdict.path_edges, strict=True)) <= set(steps)
