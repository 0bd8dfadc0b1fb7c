"""Heuristics sold as exact. Each returns a true cut, and often a cheapest one."""

from collections import Counter
from collections.abc import Callable, Iterator, Set
from functools import lru_cache
from random import Random

import dmwc_ref
from crosscheck.generate.packing import by_packing
from crosscheck.selfcheck.faults.planting import wrong_solver
from crosscheck.selfcheck.faults.tools import (
    NO,
    Survivors,
    as_optimum,
    has_cut,
    isolating_cut,
    weight_of,
)
from dmwc_ref import Answer, Instance, Kind, solve_sat

#: It offers one cut after another.
Heuristic = Callable[[Instance], Iterator[Set[int]]]
_ROUNDS = 300


@lru_cache(maxsize=16)
def _lightest(heuristics: tuple[Heuristic, ...], instance: Instance) -> Set[int]:
    """The budget changes nothing, so one run serves all the questions about an instance."""
    unbeatable = by_packing(instance).lower
    cuts = []
    for heuristic in heuristics:
        for cut in heuristic(instance):
            if weight_of(instance, cut) == unbeatable:
                return cut
            cuts.append(cut)
    return min(cuts, key=lambda cut: weight_of(instance, cut))


def _best(instance: Instance, *heuristics: Heuristic) -> Answer:
    if not has_cut(instance):
        return NO
    return as_optimum(instance, _lightest(heuristics, instance.with_budget(None)))


def _greedy(instance: Instance) -> Iterator[Set[int]]:
    paths = Survivors(instance)
    degree = Counter(end for edge in instance.edges for end in edge[:2])

    def score(x: int) -> float:
        ends = [x] if instance.kind is Kind.VERTEX else instance.edges[x - 1][:2]
        return sum(degree[v] for v in ends) / (instance.weight(x) or 1e-9)

    cut: list[int] = []
    while path := paths.surviving(set(cut)):
        cut.append(max(path, key=score))
    yield paths.pruned(cut)


def _flows(instance: Instance) -> Iterator[Set[int]]:
    terminals = instance.terminals
    paths = Survivors(instance)
    for start in range(min(3, len(terminals)) or 1):
        for inwards in (False, True):
            cut: set[int] = set()
            for terminal in terminals[start:] + terminals[:start]:
                cut |= isolating_cut(instance.reweighed(dict.fromkeys(cut, 0)), terminal, inwards)
            yield paths.pruned(sorted(cut, key=instance.weight, reverse=True))


def _local_search(instance: Instance) -> Iterator[Set[int]]:
    paths = Survivors(instance)
    random = Random(0)

    def repaired(cut: set[int]) -> set[int]:
        while path := paths.surviving(cut):
            cut.add(random.choice(path))
        return paths.pruned(random.sample(sorted(cut), len(cut)))

    best = repaired(set())
    for _ in range(_ROUNDS):
        kept = random.sample(sorted(best), random.randint(0, max(0, len(best) - 1)))
        best = min(repaired(set(kept)), best, key=lambda cut: weight_of(instance, cut))
        yield best


def _rounding(instance: Instance) -> Iterator[Set[int]]:
    yield dmwc_ref.solve_approx(instance).cut or frozenset()


@wrong_solver
def greedy_by_degree(instance: Instance) -> Answer:
    """From each path that survives, the element with the most edges at it is deleted."""
    return _best(instance, _greedy)


@wrong_solver
def isolating_cuts_in_turn(instance: Instance) -> Answer:
    """Terminals are cut off by one flow each, in the best of six orders."""
    return _best(instance, _flows)


@wrong_solver
def ruin_and_repair(instance: Instance) -> Answer:
    """Local search, for 300 rounds."""
    return _best(instance, _local_search)


@wrong_solver
def lp_rounding(instance: Instance) -> Answer:
    """The 2-approximation, with what it can spare taken out."""
    return _best(instance, _rounding)


@wrong_solver
def flows_and_local_search(instance: Instance) -> Answer:
    """The better of the flows and the local search."""
    return _best(instance, _local_search, _flows)


@wrong_solver
def flows_and_rounding(instance: Instance) -> Answer:
    """The better of the flows and the LP's rounding."""
    return _best(instance, _flows, _rounding)


@wrong_solver
def heuristic_if_large(instance: Instance) -> Answer:
    """Exact up to 64 vertices; beyond, the flows and the rounding take over in silence."""
    return flows_and_rounding(instance) if instance.n > 64 else solve_sat(instance)


@wrong_solver
def heuristic_if_dear(instance: Instance) -> Answer:
    """Exact up to a budget of eight; beyond, the flows and the rounding take over in silence."""
    answer = solve_sat(instance.with_budget(8))
    return flows_and_rounding(instance) if answer.cut is None else solve_sat(instance)
