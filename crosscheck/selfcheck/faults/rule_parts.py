"""Wrong reduction rules and lower bounds."""

from crosscheck.selfcheck.faults.planting import wrong_block
from crosscheck.selfcheck.faults.tools import (
    Survivors,
    has_cut,
    isolating_cut,
    neighbours,
    weight_of,
)
from dmwc_ref import INF, Instance, Kind

Reduced = tuple[Instance, int]


def _deleting(instance: Instance, vertices: list[int], pay: bool = True) -> Reduced:
    """Delete the first of some vertices, if the budget allows it."""
    if instance.kind is Kind.VERTEX:
        for v in vertices[:1]:
            cost = int(instance.weight(v))
            budget = instance.budget
            if budget is None or cost <= budget:
                edges = [edge for edge in instance.edges if v not in edge[:2]]
                return instance.changed(edges=edges, budget=budget and budget - cost * pay), cost
    return instance, 0


def _between_terminals(instance: Instance) -> list[int]:
    before, after = neighbours(instance)
    t = set(instance.terminals)
    ins, outs = ({v: near[v] & t for v in instance.deletable()} for near in (before, after))
    return [v for v in ins if ins[v] and outs[v] and len(ins[v] | outs[v]) > 1]


@wrong_block("reduction")
def rule_ignores_directions(instance: Instance) -> Reduced:
    """A vertex next to two terminals is deleted, whichever way its arcs point."""
    before, after = neighbours(instance)
    t = set(instance.terminals)
    return _deleting(
        instance, [v for v in instance.deletable() if len((before[v] | after[v]) & t) > 1]
    )


@wrong_block("reduction")
def rule_keeps_the_budget(instance: Instance) -> Reduced:
    """A vertex between two terminals is rightly deleted, but the budget stays."""
    return _deleting(instance, _between_terminals(instance), pay=False)


@wrong_block("reduction")
def rule_spares_for_undeletable(instance: Instance) -> Reduced:
    """A vertex with one way on is spared for the next, though that may be undeletable."""
    _, after = neighbours(instance)
    inner = (
        set(instance.vertices) - set(instance.terminals) if instance.kind is Kind.VERTEX else set()
    )
    passing = [v for v in sorted(inner) if len(after[v]) == 1 and after[v] <= inner]
    return instance.reweighed(dict.fromkeys(passing[:1], INF)), 0


@wrong_block("reduction")
def rule_on_a_rare_triangle(instance: Instance) -> Reduced:
    """On a one-way triangle of three vertices of degree 4, one is taken to be worth deleting."""
    before, after = neighbours(instance)
    weights = instance.deletable()
    even = {v for v in weights if len(before[v]) == len(after[v]) == 2 and not before[v] & after[v]}
    return _deleting(
        instance, [u for u in even for v in after[u] & even if after[v] & before[u] & even]
    )


@wrong_block("lower-bound")
def half_the_isolating_cuts(instance: Instance) -> float:
    """Half the sum of the isolating cuts, as if every element touched two terminals at most."""
    return sum(weight_of(instance, isolating_cut(instance, t)) for t in instance.terminals) / 2


@wrong_block("lower-bound")
def both_directions_added(instance: Instance) -> float:
    """A terminal's cheapest cuts outwards and inwards are added, though they may share a part."""
    ways = [(t, inwards) for t in instance.terminals[:1] for inwards in (False, True)]
    return sum(weight_of(instance, isolating_cut(instance, *way)) for way in ways)


@wrong_block("lower-bound")
def paths_pay_their_first(instance: Instance) -> float:
    """Disjoint paths are packed, and each counts by one of its elements and not its lightest."""
    used: set[int] = set()
    total = 0.0
    paths = Survivors(instance)
    while has_cut(instance) and (path := paths.surviving(used)):
        used.update(path)
        total += instance.weight(path[0])
    return total
