"""Features that need no coverage: what sort of instance it is, and what sort of answer it got."""

from collections.abc import Iterable, Iterator

import numpy as np

from crosscheck.check.checker import Execution
from crosscheck.features.fuzz.feedback import BLOCK, CoverageFeatures
from crosscheck.generate.packing import by_packing
from crosscheck.oracle.expected import Expected
from crosscheck.runner.census import KERNEL_TRAITS
from crosscheck.runner.kernels import kernel_traits
from dmwc_ref import INF, Answer, Instance, Kind

#: Larger counts are not told apart.
_MOST_DEGREE = 3
_MOST_COUNT = 12
_Trait = tuple[int, ...]


def features_of(traits: Iterable[_Trait]) -> CoverageFeatures:
    """The hash of a tuple of whole numbers is the same in every process."""
    return np.array(sorted({hash(trait) % BLOCK for trait in traits}), np.int32)


def of_answers(executions: Iterable[Execution]) -> Iterator[_Trait]:
    """Whether a rule fired or a sampler missed, and how far the cut is from the oracle's."""
    for execution in executions:
        instance = execution.question.instance
        optimum = _capped(execution.expected.optimum)
        if execution.check.hit is not None and execution.system.part:
            yield 0, execution.check.hit, instance.n, instance.m // 2
        answer = execution.result.value
        if isinstance(answer, Answer) and answer.cut and execution.expected.cut:
            yield 1, optimum, len(answer.cut - execution.expected.cut)


def of_instance(instance: Instance, expected: Expected[object]) -> Iterator[_Trait]:
    by_edge = instance.kind is Kind.EDGE
    optimum = _capped(expected.optimum)
    terminals = _capped(len(instance.terminals))
    yield 2, by_edge, optimum, terminals
    if expected.optimum:
        # The further a simple bound is from the optimum, the more a solver has to search.
        gap = expected.optimum - int(min(by_packing(instance).lower, expected.optimum))
        weights = len(set(instance.deletable().values()))
        yield 3, by_edge, optimum, _capped(gap), min(weights, _MOST_DEGREE), terminals
        yield 4, by_edge, optimum, _capped(gap), instance.n // 2
        yield from (
            (5, by_edge, min(gap, 2), *sort) for sort in _sorts_of_vertices(instance, expected)
        )


def of_kernel(instance: Instance, expected: Expected[object]) -> Iterator[_Trait]:
    """Once all branches have run, what data reduction leaves to do still tells instances apart."""
    size = _capped(expected.optimum), len(instance.terminals), instance.n // 2
    for name in kernel_traits(instance, expected.optimum or 0):
        yield 6, list(KERNEL_TRAITS).index(name), *size


def _capped(count: int | None) -> int:
    return -1 if count is None else min(count, _MOST_COUNT + count.bit_length())


def _sorts_of_vertices(instance: Instance, expected: Expected[object]) -> set[_Trait]:
    """What a reduction rule would see of each vertex: its degrees, and the terminals next to it."""
    tails: dict[int, set[int]] = {v: set() for v in instance.vertices}
    heads: dict[int, set[int]] = {v: set() for v in instance.vertices}
    for u, v, _ in instance.arcs():
        heads[u].add(v)
        tails[v].add(u)
    terminals = set(instance.terminals)
    cut = expected.cut if expected.cut and instance.kind is Kind.VERTEX else frozenset()
    return {
        (
            min(len(tails[v]), _MOST_DEGREE),
            min(len(heads[v]), _MOST_DEGREE),
            tails[v] == heads[v],
            min(len(tails[v] & terminals), 2),
            min(len(heads[v] & terminals), 2),
            instance.vertex_weights.get(v) == INF,
            v in cut,
        )
        for v in instance.vertices
        if v not in terminals
    }
