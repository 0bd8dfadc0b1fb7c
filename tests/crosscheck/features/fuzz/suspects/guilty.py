"""Solvers with one mistake each, in a function of its own."""

import sys

from dmwc_ref import Answer, Status, solve_sat


def count_loops(instance):
    loops = 0
    for edge in instance.edges:
        if edge.tail == edge.head:
            loops += 1
    return loops


def drop_a_parallel_edge(instance):
    edges = list(instance.edges)
    for place, edge in enumerate(edges):
        if edge in edges[:place]:
            edges[place] = edge._replace(head=edge.tail)  # the guilty line
    return instance.changed(edges=edges)


def solve(instance):
    print(f"<b>{instance.m} edges</b>")
    print("::error::on the side", file=sys.stderr)
    count_loops(instance)
    return solve_sat(drop_a_parallel_edge(instance))


def always_no(instance):
    return Answer(Status.NO)


def raises(instance):
    secret = 6 * 7
    return solve_sat(instance) if instance.m < 2 else {}[secret]
