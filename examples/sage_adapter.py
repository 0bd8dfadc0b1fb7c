"""SageMath's ``multiway_cut`` as a solver. It needs the extra ``sage``, and knows edges only.

crosscheck --solver examples.sage_adapter:solve --kind edge --with weights
"""

from collections import defaultdict

from passagemath_graphs import DiGraph, Graph

from dmwc_ref import INF, Answer, Instance, Kind, Status


def solve(instance: Instance) -> Answer:
    two_way = {edge.two_way for edge in instance.edges}
    if instance.kind is Kind.VERTEX or len(two_way) > 1:
        return Answer(Status.UNKNOWN, reason="Sage takes only edges, all one-way or all two-way")
    undirected = two_way == {True}

    # Sage wants a simple graph and finite weights: merge parallel edges, and price the rest out.
    too_dear = sum(instance.deletable().values()) + 1
    bundles = defaultdict(list)
    for number, (u, v, _, _) in enumerate(instance.edges, 1):
        if u != v:
            bundles[(min(u, v), max(u, v)) if undirected else (u, v)].append(number)
    edges = [
        (*ends, min(too_dear, sum(map(instance.weight, numbers))))
        for ends, numbers in bundles.items()
    ]
    graph = (Graph if undirected else DiGraph)(
        [list(instance.vertices), edges], format="vertices_and_edges"
    )
    cut = []
    if len(instance.terminals) > 1:
        cut = graph.multiway_cut(instance.terminals, use_edge_labels=True)

    numbers = {number for u, v, _ in cut for number in bundles[u, v]}
    weight = sum(map(instance.weight, numbers))
    if weight == INF or (instance.budget is not None and weight > instance.budget):
        return Answer(Status.NO)
    return Answer.from_cut(instance, numbers)
