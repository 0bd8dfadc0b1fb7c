"""Mistakes that only show on large numbers. Some need the sizes of a ladder."""

import struct
from collections import Counter
from dataclasses import replace

import dmwc_ref
from crosscheck.selfcheck.faults.planting import at_size, wrong_solver
from crosscheck.selfcheck.faults.tools import (
    NO,
    Survivors,
    as_optimum,
    as_value,
    by_way_of,
    without_edges,
)
from dmwc_ref import INF, Answer, Instance, Kind, solve_sat


def _signed(value: int, bits: int) -> int:
    return (value + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def _with_budget_of(instance: Instance, bits: int) -> Answer:
    budget = instance.budget and _signed(instance.budget, bits)
    return NO if (budget or 0) < 0 else solve_sat(instance.with_budget(budget))


@wrong_solver
def budget_of_8_bits(instance: Instance) -> Answer:
    """The budget is kept in a signed byte."""
    return _with_budget_of(instance, 8)


@wrong_solver
def budget_of_32_bits(instance: Instance) -> Answer:
    """The budget is kept in an int."""
    return _with_budget_of(instance, 32)


@wrong_solver
def four_to_the_budget_wraps(instance: Instance) -> Answer:
    """The search may take 4^p steps, counted in 64 bits."""
    return NO if (instance.budget or 0) >= 32 else solve_sat(instance)


@wrong_solver
def weights_of_32_bits(instance: Instance) -> Answer:
    """A weight is kept in an unsigned int."""
    weights = {x: weight % 2**32 for x, weight in instance.deletable().items()}
    return by_way_of(instance, instance.reweighed(weights))


@wrong_solver
def capacities_sum_in_32_bits(instance: Instance) -> Answer:
    """The weights of parallel edges are added in an int, though each alone fits."""
    if instance.kind is Kind.VERTEX:
        return solve_sat(instance)
    total: Counter[tuple[int, int]] = Counter()
    for u, v, weight, _ in instance.edges:
        total[u, v] += int(weight) if weight < 2**31 else 0
    edges = enumerate(instance.edges, 1)
    return by_way_of(
        instance, without_edges(instance, [i for i, e in edges if _signed(total[e[:2]], 32) < 0])
    )


def _with_infinity(instance: Instance, infinity: int, bits: int) -> Answer:
    undeletable = Counter(edge[:2] for edge in instance.edges if edge.weight == INF)
    edges = enumerate(instance.edges, 1)
    lost = [
        i
        for i, edge in edges
        if undeletable[edge[:2]] and _signed(undeletable[edge[:2]] * infinity, bits) <= 0
    ]
    return by_way_of(instance, without_edges(instance, lost))


@wrong_solver
def infinity_overflows_an_int(instance: Instance) -> Answer:
    """Infinity is 10^9, and parallel edges are added in an int."""
    return _with_infinity(instance, 10**9, 32)


@wrong_solver
def infinity_overflows_a_long(instance: Instance) -> Answer:
    """Infinity is 2^60, and parallel edges are added in 64 bits."""
    return _with_infinity(instance, 2**60, 64)


@wrong_solver
def arc_keys_of_radix_1000(instance: Instance) -> Answer:
    """Arcs are told apart by the key 1000u + v."""
    first: dict[int, tuple[int, int]] = {}
    edges = enumerate(instance.edges, 1)
    lost = [i for i, e in edges if first.setdefault(e.tail * 1000 + e.head, e[:2]) != e[:2]]
    return by_way_of(instance, without_edges(instance, lost))


@wrong_solver
def table_of_2048_vertices(instance: Instance) -> Answer:
    """Arcs at a vertex past a fixed table are dropped."""
    edges = enumerate(instance.edges, 1)
    return by_way_of(instance, without_edges(instance, [i for i, e in edges if max(e[:2]) >= 2048]))


@at_size("vertices")
def vertices_of_15_bits(instance: Instance) -> Answer:
    """A vertex number is kept in a short, and an arc to a negative one is skipped."""
    edges = enumerate(instance.edges, 1)
    lost = [i for i, edge in edges if _signed(edge.head, 16) < 0]
    return by_way_of(instance, without_edges(instance, lost), exact=dmwc_ref.solve)


@at_size("edges")
def room_for_10000_edges(instance: Instance) -> Answer:
    """Edges past a fixed array are dropped."""
    return by_way_of(
        instance, instance.changed(edges=instance.edges[:10_000]), exact=dmwc_ref.solve
    )


@at_size("terminals")
def terminals_of_8_bits(instance: Instance) -> Answer:
    """The number of terminals is kept in a byte."""
    kept = instance.terminals[: len(instance.terminals) % 256]
    return by_way_of(instance, instance.changed(terminals=kept), exact=dmwc_ref.solve)


@at_size("degree")
def degree_of_1024(instance: Instance) -> Answer:
    """A vertex with over 1,024 arcs out is taken for a hub that every cut holds, or cuts off."""
    degree = Counter(edge.tail for edge in instance.edges)
    edges = enumerate(instance.edges, 1)
    return by_way_of(
        instance,
        without_edges(instance, [i for i, e in edges if degree[e.tail] > 1024]),
        exact=dmwc_ref.solve,
    )


@at_size("depth")
def paths_of_4096_steps(instance: Instance) -> Answer:
    """A path that fills a fixed stack is not followed."""
    answer = dmwc_ref.solve(instance.with_budget(None))
    paths = Survivors(instance)
    cut = set(answer.cut or ())
    spared = {x for x in cut if len(paths.surviving(cut - {x}) or ()) > 4096}
    return as_optimum(instance, None if answer.cut is None else cut - spared)


@at_size("optimum")
def cap_on_the_search_is_no(instance: Instance) -> Answer:
    """The search gives up at a depth of 20, and says NO."""
    answer = dmwc_ref.solve(instance.with_budget(None))
    return as_optimum(instance, None if len(answer.cut or ()) > 20 else answer.cut)


@at_size("optimum")
def optimum_of_8_bits(instance: Instance) -> Answer:
    """The weight of the cut is counted in a byte."""
    weight = dmwc_ref.solve(instance.with_budget(None)).weight
    return as_value(instance, weight and weight % 256)


@at_size("weight")
def weights_as_single_floats(instance: Instance) -> Answer:
    """Weights are compared as floats of 24 bits."""
    rounded = {
        x: int(struct.unpack("f", struct.pack("f", w))[0]) for x, w in instance.deletable().items()
    }
    return by_way_of(instance, instance.reweighed(rounded))


@at_size("budget")
def large_budget_buys_infinity(instance: Instance) -> Answer:
    """An undeletable element costs 10^9, which a budget may afford."""
    undeletable = [x for x in instance.elements if instance.weight(x) == INF]
    answer = solve_sat(
        instance.reweighed(dict.fromkeys(undeletable, 10**9)).with_budget(instance.budget or 10**8)
    )
    return replace(answer, weight=None) if instance.budget else solve_sat(instance)
