"""An ILP for two-way edges: give each vertex a terminal's label, and pay where labels differ.

This is the formulation of Călinescu, Karloff and Rabani. Its relaxation is so much tighter than
that of the distance labels that HiGHS seldom has to branch.
"""

from collections.abc import Mapping

from dmwc_ref.deadline import Deadline
from dmwc_ref.highs import Program
from dmwc_ref.instance import Instance, Kind


def can_label(instance: Instance) -> bool:
    return instance.kind is Kind.EDGE and all(edge.two_way for edge in instance.edges)


def build_labelling(instance: Instance, weights: Mapping[int, int], deadline: Deadline) -> Program:
    program, terminals = Program(), instance.terminals
    share: dict[int, list[int]] = {}
    for v in sorted({end for edge in instance.edges for end in edge[:2]}):
        share[v] = [program.variable(f"y{v}_{t}") for t in terminals]
        program.rows += [(dict.fromkeys(share[v], sign), sign) for sign in (1, -1)]
        if v in terminals:
            program.rows.append(({share[v][terminals.index(v)]: 1}, 1))

    for number, (u, v, _, _) in enumerate(instance.edges, 1):
        deadline.check()
        lost = [program.variable(f"z{number}_{t}") for t in terminals]
        for loss, before, after in zip(lost, share[u], share[v], strict=True):
            program.rows += [({loss: 1, after: 1, before: -1}, 0)] * (u != v)
        paid = {program.deleting(number, weights[number]): 1} if number in weights else {}
        program.rows.append((paid | dict.fromkeys(lost, -1), 0))
    return program
