"""What a capable user would write instead, and the one other solver that we know of."""

from collections import defaultdict

import highspy
import pulp
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, IDPool

from dmwc_ref import INF, Instance, Kind


def plain_rc2(instance: Instance) -> int:
    """MaxSAT with one reachability variable for each terminal and vertex."""
    pool = IDPool()
    formula = WCNF()
    weights = instance.deletable()
    for t in instance.terminals:
        for other in instance.terminals:
            formula.append([pool.id((t, other)) * (1 if other == t else -1)])
        for u, v, edge in instance.arcs():
            element = edge if instance.kind is Kind.EDGE else v
            deleted = [pool.id(element)] if element in weights else []
            formula.append([-pool.id((t, u)), pool.id((t, v)), *deleted])
    for element, weight in weights.items():
        if weight:
            formula.append([-pool.id(element)], weight=weight)
    with RC2(formula) as solver:
        solver.compute()
        return solver.cost


def textbook_ilp(instance: Instance) -> int:
    """Distance labels from each terminal, with PuLP and HiGHS."""
    problem = pulp.LpProblem("textbook")
    weights = instance.deletable()
    x = {element: problem.add_variable(f"x{element}", 0, 1, cat="Integer") for element in weights}
    problem += pulp.lpSum(weights[element] * x[element] for element in x)
    for t in instance.terminals:
        d = {v: problem.add_variable(f"d{t}_{v}", 0, 1) for v in instance.vertices}
        for other in instance.terminals:
            problem += d[other] == int(other != t)
        for u, v, edge in instance.arcs():
            if u != v:
                problem += d[v] <= d[u] + x.get(edge if instance.kind is Kind.EDGE else v, 0)
    problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    assert problem.solverModel.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(problem.solverModel.getObjectiveValue())


def plain_labelling(instance: Instance) -> int:
    """A label for each vertex, straight into HiGHS.

    The labels are the terminals and, last, stranded; a share that is left over is unreached.
    To cut two-way edges alone, the terminals' labels suffice.
    """
    n = instance.n
    k = len(instance.terminals)
    weights = instance.deletable()
    undirected = instance.kind is Kind.EDGE and all(edge.two_way for edge in instance.edges)
    if undirected:
        arcs = [(u, v, e) for e, (u, v, _, _) in enumerate(instance.edges, 1)]
    elif instance.kind is Kind.EDGE:
        arcs = list(instance.arcs())
    else:
        arcs = [(n + u if u in weights else u, v, None) for u, v, _ in instance.arcs()]
        arcs += [(v, n + v, v) for v in weights]
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    columns = defaultdict(lambda: len(columns))
    rows = []  # each says that the first columns sum to at most the second, plus a constant
    for v in {end for arc in arcs for end in arc[:2]}:
        rows.append(([columns["y", v, i] for i in range(k + 1)], [], 1))
        rows += [([], [columns["y", v, i] for i in range(k)], -1)] * undirected
    rows += [([], [columns["y", t, i]], -1) for i, t in enumerate(instance.terminals)]
    for a, (u, v, element) in enumerate(arcs):
        drops = [columns["drop", a, i] for i in range(k)]
        rows += [([columns["y", u, i]], [columns["y", v, i], drops[i]], 0) for i in range(k)]
        deleted = [columns["x", element]] if element in weights else []
        rows.append(([columns["y", u, k], *drops], [columns["y", v, k], *deleted], 0))
    chosen = [columns["x", element] for element in weights]
    highs.addVars(len(columns), [0] * len(columns), [1] * len(columns))
    highs.changeColsCost(len(chosen), chosen, list(weights.values()))
    for plus, minus, most in rows:
        features = [1] * len(plus) + [-1] * len(minus)
        highs.addRow(-highspy.kHighsInf, most, len(features), plus + minus, features)
    highs.changeColsIntegrality(len(chosen), chosen, [1] * len(chosen))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(highs.getObjectiveValue())


def sage_takes(instance: Instance) -> bool:
    return instance.kind is Kind.EDGE and len({edge.two_way for edge in instance.edges}) == 1


def sage(instance: Instance) -> int:
    """Sage's multiway_cut, with parallel edges merged."""
    from passagemath_graphs import DiGraph, Graph

    directions = {edge.two_way for edge in instance.edges}
    merged: dict[tuple[int, int], int] = {}
    for u, v, weight, two_way in instance.edges:
        assert weight != INF
        if u != v:
            ends = (min(u, v), max(u, v)) if two_way else (u, v)
            merged[ends] = merged.get(ends, 0) + weight
    graph = (Graph if directions == {True} else DiGraph)(
        [list(instance.vertices), [(*ends, weight) for ends, weight in merged.items()]],
        format="vertices_and_edges",
    )
    return round(graph.multiway_cut(instance.terminals, value_only=True, use_edge_labels=True))
