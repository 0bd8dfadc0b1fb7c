"""The ILP oracle: distance labels, with HiGHS for the relaxations.

``x[e]`` is 1 if element e is deleted. For each terminal t, ``d[t, v]`` is at most the distance
from t to v when deleted elements have length 1, and every other terminal is at distance 1.

A cut is walked and weighed in whole numbers. ``highs.py`` says when a bound counts.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from functools import partial

from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.highs import MAX_TOTAL_WEIGHT, TOO_HEAVY, TRUSTED_TOTAL, Program
from dmwc_ref.instance import Instance, Kind
from dmwc_ref.oracles.branching import Search

Steps = dict[int, list[tuple[int, int]]]


def solve_ilp(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question with an integer linear program.

    >>> triangle = Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])
    >>> solve_ilp(triangle).weight, solve_ilp(triangle.with_budget(1)).status
    (2, <Status.NO: 'NO'>)
    """
    deadline, weights = Deadline(time_limit), instance.deletable()
    separates = partial(_separates, instance, _steps(instance))
    if not separates(weights):
        return Answer(Status.NO)
    if separates(()):
        return Answer.from_cut(instance, (), lp=0.0)
    if sum(weights.values()) > TRUSTED_TOTAL:
        weights = _worth_deleting(weights, separates)
    unit = math.gcd(*weights.values()) or 1
    try:
        program = build_program(
            instance, {x: weight // unit for x, weight in weights.items()}, deadline
        )
    except OutOfTimeError:
        return out_of_time()
    if sum(program.costs) > MAX_TOTAL_WEIGHT:
        return Answer(Status.UNKNOWN, reason=TOO_HEAVY)

    budget = None if instance.budget is None else instance.budget // unit
    search = Search(program, separates, budget)
    try:
        search.run(deadline)
    except OutOfTimeError:
        return out_of_time(search.lower * unit, search.best)
    notes = {} if search.lp is None else {"lp": search.lp * unit}
    if search.best is None or (budget is not None and search.upper > budget):
        return Answer(Status.NO, notes=notes)
    return Answer.from_cut(instance, search.best, **notes)


def _worth_deleting(
    weights: dict[int, int], separates: Callable[[Container[int]], bool]
) -> dict[int, int]:
    """Without the elements that each weigh more than a whole cut of lighter ones."""
    order = sorted(weights, key=weights.__getitem__)
    enough = bisect_left(range(len(order)), True, key=lambda size: separates(set(order[:size])))
    total = sum(weights[x] for x in order[:enough])
    return {x: weight for x, weight in weights.items() if weight <= total}


def build_program(instance: Instance, weights: Mapping[int, int], deadline: Deadline) -> Program:
    """The distance-label formulation: d[t, u] + x[e] - d[t, v] >= 0 for each step from u to v."""
    program, steps, terminals = Program(), _steps(instance), set(instance.terminals)
    for source in instance.terminals:
        deadline.check()
        inner = sorted(_reach(source, terminals, steps, ()) - terminals)
        distance = {v: program.variable(f"d{source}_{v}") for v in inner}
        for u in (source, *inner):
            for v, element in steps[u]:
                if v != source:
                    terms = {distance[w]: sign for w, sign in ((u, 1), (v, -1)) if w in distance}
                    if element in weights:
                        terms[program.deleting(element, weights[element])] = 1
                    program.rows.append((terms, int(v in terminals)))
    return program


def _steps(instance: Instance) -> Steps:
    """For each vertex, where a path can go next and which element would stop it."""
    steps: Steps = defaultdict(list)
    by_vertex = instance.kind is Kind.VERTEX
    unique = dict.fromkeys((u, v, v if by_vertex else e) for u, v, e in instance.arcs() if u != v)
    for u, v, element in unique:
        steps[u].append((v, element))
    return steps


def _reach(source: int, terminals: set[int], steps: Steps, cut: Container[int]) -> set[int]:
    reached, frontier = {source}, {source}
    while frontier:
        frontier = {v for u in frontier for v, x in steps[u] if x not in cut} - reached
        reached |= frontier
        frontier -= terminals
    return reached


def _separates(instance: Instance, steps: Steps, cut: Container[int]) -> bool:
    terminals = set(instance.terminals)
    return all(_reach(t, terminals, steps, cut) & terminals == {t} for t in terminals)
