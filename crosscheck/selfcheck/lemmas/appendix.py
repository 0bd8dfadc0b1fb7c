"""The appendix: why there are at most 4^p important separators."""

from collections.abc import Iterator
from itertools import combinations

from crosscheck.selfcheck.lemmas.claims import Scenario, claim
from crosscheck.selfcheck.lemmas.definitions import Setting, Vertices


@claim("Lem A.1.1")
def deleting_a_vertex(x: Scenario) -> Iterator[bool]:
    """an important S less v is important in G less v"""
    for sources, sinks in x.sides()[:1]:
        for s in x.g.important(sources, sinks):
            for v in s:
                rest = x.g.with_arcs((arc for arc in x.g.arcs if v not in arc), protecting={v})
                yield s - {v} in rest.important(sources, sinks)


@claim("Lem A.1.2")
def growing_x(x: Scenario) -> Iterator[bool]:
    """an important S stays so for a larger X that it separates"""
    for sources, sinks in x.sides():
        for s in x.g.important(sources, sinks):
            for larger in (sources | {v} for v in x.g.vertices - sources - sinks):
                if x.g.separates(s, larger, sinks):
                    yield s in x.g.important(larger, sinks)


@claim("Lem A.2")
def submodularity(x: Scenario) -> Iterator[bool]:
    """the number of out-neighbours is submodular"""

    def gamma(a: Vertices) -> int:
        return len(x.g.out_neighbours(a))

    for a, b in combinations(x.some(x.g.vertices), 2):
        yield gamma(a) + gamma(b) >= gamma(a | b) + gamma(a & b)


@claim("Lem A.3")
def uncrossing(x: Scenario) -> Iterator[bool]:
    """union and intersection of two reaches give separators"""
    for sources, sinks in x.sides():
        reaches = {x.g.reach(sources, s) for s in x.g.separators(sources, sinks)}
        for a, b in combinations(reaches, 2):
            yield all(x.g.separates(x.g.out_neighbours(c), sources, sinks) for c in (a | b, a & b))


def _furthest_smallest(g: Setting, sources: Vertices, sinks: Vertices) -> list[Vertices]:
    every = g.separators(sources, sinks)
    smallest = [s for s in every if len(s) == len(every[0])]
    return [
        s for s in smallest if not any(g.reach(sources, s) < g.reach(sources, o) for o in smallest)
    ]


@claim("Lem A.4")
def one_furthest(x: Scenario) -> Iterator[bool]:
    """one smallest separator reaches furthest"""
    for sources, sinks in x.sides():
        if furthest := _furthest_smallest(x.g, sources, sinks):
            yield len(furthest) == 1


@claim("Lem A.5")
def all_lie_beyond(x: Scenario) -> Iterator[bool]:
    """every important separator lies beyond that one"""
    for sources, sinks in x.sides():
        for star in _furthest_smallest(x.g, sources, sinks):
            for s in x.g.important(sources, sinks):
                yield x.g.reach(sources, star) <= x.g.reach(sources, s)
