"""An ILP for two-way edges: give each vertex a terminal's label, and pay where labels differ.

This is the formulation of Călinescu, Karloff and Rabani. Its relaxation is so much tighter than
that of the distance labels that HiGHS seldom has to branch.
"""

from typing import Any

import pulp

from dmwc_ref.deadline import Deadline
from dmwc_ref.instance import INF, Instance, Kind


def can_label(instance: Instance) -> bool:
    return instance.kind is Kind.EDGE and all(edge.two_way for edge in instance.edges)


def build_labelling(instance: Instance, deadline: Deadline) -> tuple[Any, dict[int, Any]]:
    problem, terminals = pulp.LpProblem("labelling", pulp.LpMinimize), instance.terminals
    share: dict[int, list[Any]] = {v: [int(v == t) for t in terminals] for v in terminals}
    for v in sorted({end for edge in instance.edges for end in edge[:2]} - share.keys()):
        share[v] = [problem.add_variable(f"y{v}_{t}", 0, 1, cat="Integer") for t in terminals]
        problem += pulp.lpSum(share[v]) == 1

    deleted = {}
    for number, (u, v, weight, _) in enumerate(instance.edges, 1):
        deadline.check()
        lost = [problem.add_variable(f"z{number}_{t}", 0, 1) for t in terminals]
        for loss, before, after in zip(lost, share[u], share[v], strict=True):
            problem += loss + after - before >= 0
        if weight != INF:
            deleted[number] = problem.add_variable(f"x{number}", 0, 1, cat="Integer")
        problem += pulp.lpSum(lost) - deleted.get(number, 0) <= 0
    problem += pulp.lpSum(instance.weight(number) * x for number, x in deleted.items())
    return problem, deleted
