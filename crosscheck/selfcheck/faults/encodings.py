"""Mistakes in reductions and encodings: the right solver is given the wrong instance."""

from collections import Counter
from typing import Any

from crosscheck.selfcheck.faults.planting import wrong_part, wrong_solver
from crosscheck.selfcheck.faults.tools import NO, as_optimum, as_value, by_way_of, without_edges
from dmwc_fpt import vertex_to_edge
from dmwc_ref import INF, Answer, Edge, Instance, Kind, solve_ilp, solve_sat
from dmwc_ref.floating_point import integer_bound


@wrong_solver
def directions_ignored(instance: Instance) -> Answer:
    """Every edge is taken as two-way."""
    edges = [edge._replace(two_way=True) for edge in instance.edges]
    return by_way_of(instance, instance.changed(edges=edges))


@wrong_solver
def two_way_as_two_arcs(instance: Instance) -> Answer:
    """A two-way edge becomes two arcs, and each is paid for."""
    arcs = [Edge(u, v, instance.edges[edge - 1].weight) for u, v, edge in instance.arcs()]
    return as_value(instance, solve_sat(instance.changed(edges=arcs, budget=None)).weight)


@wrong_solver
def parallel_edges_merged(instance: Instance) -> Answer:
    """The graph is kept as a set of edges, so parallel ones cost one."""
    simple = instance.changed(edges=dict.fromkeys(instance.edges), budget=None)
    return as_value(instance, solve_sat(simple).weight)


@wrong_solver
def weights_ignored(instance: Instance) -> Answer:
    """The fewest elements are deleted, and not the cheapest."""
    return by_way_of(instance, instance.reweighed(dict.fromkeys(instance.deletable(), 1)))


@wrong_solver
def weight_zero_is_hard(instance: Instance) -> Answer:
    """A soft clause of weight 0 is taken as hard, as RC2 takes it."""
    free = [x for x, weight in instance.deletable().items() if weight == 0]
    return by_way_of(instance, instance.reweighed(dict.fromkeys(free, INF)))


@wrong_solver
def infinity_is_finite(instance: Instance) -> Answer:
    """Undeletable elements get a large weight, and nobody looks whether one was cut."""
    undeletable = [x for x in instance.elements if instance.weight(x) == INF]
    return by_way_of(instance, instance.reweighed(dict.fromkeys(undeletable, 10**6)))


@wrong_solver
def copies_one_short(instance: Instance) -> Answer:
    """Lemma 2.2 with p copies of each edge, and not p + 1."""
    if instance.kind is Kind.EDGE or (instance.budget or 0) < 1:
        return solve_sat(instance)
    reduction = vertex_to_edge(instance.with_budget((instance.budget or 0) - 1))
    bundles = Counter(reduction.instance.edges[len(reduction.origin) :])
    edges = [*reduction.instance.edges[: len(reduction.origin)]]
    edges += [edge._replace(weight=copies) for edge, copies in bundles.items()]
    cut = solve_sat(reduction.instance.changed(edges=edges, budget=instance.budget)).cut
    return NO if cut is None else as_optimum(instance, reduction.lift(cut))


@wrong_part(solve_sat, "dmwc_ref.oracles.sat.build_formula")
def one_label_each(real: Any, instance: Instance, deadline: Any) -> Any:
    """Each vertex gets one terminal's label or none, though two terminals may reach it."""
    formula = real(instance.changed(terminals=()), deadline)
    k = len(instance.terminals)
    weights = instance.deletable()

    def label(v: int, i: int) -> int:
        return len(instance.elements) + (v - 1) * k + i + 1

    formula.extend([label(t, i)] for i, t in enumerate(instance.terminals))
    for v in instance.vertices:
        formula.extend([-label(v, i), -label(v, j)] for i in range(k) for j in range(i))
    for u, v, edge in instance.arcs():
        x = edge if instance.kind is Kind.EDGE else v
        deleted = [x] if x in weights else []
        formula.extend([-label(u, i), label(v, i), *deleted] for i in range(k))
    return formula


@wrong_solver
def last_terminal_no_source(instance: Instance) -> Answer:
    """The last terminal is not cut off, as in an undirected graph it need not be."""
    last = instance.terminals[-1:]
    leaving = [i for i, e in enumerate(instance.edges, 1) if e.tail in last and not e.two_way]
    return by_way_of(instance, without_edges(instance, leaving))


def _within_gap(instance: Instance, gap: int) -> Answer:
    answer = solve_ilp(instance.with_budget(None))
    if answer.weight is None:
        return NO
    return as_value(instance, min(answer.weight, integer_bound(answer.notes["lp"]) + gap))


@wrong_solver
def lp_rounded_up(instance: Instance) -> Answer:
    """The LP's bound, rounded up, is given as the optimum."""
    return _within_gap(instance, 0)


@wrong_solver
def gap_of_one_assumed(instance: Instance) -> Answer:
    """The search stops one above the LP's bound, and gives that."""
    return _within_gap(instance, 1)


@wrong_solver
def gap_of_two_assumed(instance: Instance) -> Answer:
    """The search stops two above the LP's bound, and gives that."""
    return _within_gap(instance, 2)


@wrong_solver
def lp_if_large(instance: Instance) -> Answer:
    """Past 128 vertices the ILP is not run, and the LP's bound is given."""
    return lp_rounded_up(instance) if instance.n > 128 else solve_sat(instance)


@wrong_solver
def two_terminals_have_no_gap(instance: Instance) -> Answer:
    """With two terminals the LP is taken to be exact, as it is for undirected graphs."""
    return lp_rounded_up(instance) if len(instance.terminals) == 2 else solve_sat(instance)
