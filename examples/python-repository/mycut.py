"""Directed multiway cut of vertices, by branching on a shortest path between two terminals."""

import networkx as nx

from dmwc_ref import INF, Answer, Status


def solve(instance):
    graph = instance.to_networkx(directed=True)
    most = len(instance.deletable()) if instance.budget is None else instance.budget
    if a_path(graph, instance, set(instance.deletable())) is None:
        for size in range(most + 1):
            if (cut := search(graph, instance, set(), set(), size)) is not None:
                return Answer.from_cut(instance, cut)
    return Answer(Status.NO)


def search(graph, instance, cut, kept, size):
    path = a_path(graph, instance, cut)
    if path is None:
        return cut
    choices = [v for v in path if instance.weight(v) != INF and v not in kept]
    if len(cut) < size:
        for place, v in enumerate(choices):
            if found := search(graph, instance, cut | {v}, kept | set(choices[:place]), size):
                return found
    return None


def a_path(graph, instance, cut):
    rest = nx.restricted_view(graph, cut, [])
    paths = []
    for source in instance.terminals:
        from_source = nx.single_source_shortest_path(rest, source)
        paths += [from_source[t] for t in instance.terminals if t != source and t in from_source]
    return min(paths, key=len, default=None)
