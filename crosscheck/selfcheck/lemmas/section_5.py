"""Section 5: pushing, and the solution S* whose shadows the two phases cover."""

from collections.abc import Iterator

from crosscheck.selfcheck.lemmas.claims import Scenario, claim
from crosscheck.selfcheck.lemmas.definitions import Setting, Vertices


@claim("Lem 5.2")
def minimal_is_thin(x: Scenario) -> Iterator[bool]:
    """a minimal solution is thin"""
    return map(x.g.is_thin, x.g.minimal_solutions)


@claim("Lem 5.3")
def pushing(x: Scenario) -> Iterator[bool]:
    """without an important separator, a solution can be pushed"""
    g = x.g
    for s in g.solutions:
        if g.r(s) - g.coverable(s):
            yield any(
                len(other) <= len(s) and g.r(s) < g.r(other) and g.closure(s) <= g.closure(other)
                for other in g.solutions
            )


def _reverse_shadow_is_coverable(g: Setting, chosen: list[Vertices]) -> Iterator[bool]:
    return (g.r(s) <= g.coverable(s) for s in chosen if g.r(s))


@claim("Sec 5", gap=True)
def s_star_as_printed(x: Scenario) -> Iterator[bool]:
    """S*, among minimal solutions, has a separator for all r(S*)"""
    return _reverse_shadow_is_coverable(x.g, x.g.s_stars(x.g.minimal_solutions))


@claim("corrected")
def s_star_corrected(x: Scenario) -> Iterator[bool]:
    """the same, with S* among the smallest solutions (for Lem 5.4)"""
    return _reverse_shadow_is_coverable(x.g, x.g.s_stars(x.g.smallest_solutions))


def _nothing_to_push_into(g: Setting, among: list[Vertices]) -> Iterator[bool]:
    chosen = [s for s in g.shadow_maximal(among) if not g.f(s) & g.deletable]
    return _reverse_shadow_is_coverable(g, chosen)


@claim("Lem 5.5", gap=True)
def no_pushing_as_printed(x: Scenario) -> Iterator[bool]:
    """so has any shadow-maximal S with f(S) undeletable"""
    return _nothing_to_push_into(x.g, x.g.minimal_solutions)


@claim("corrected")
def no_pushing_corrected(x: Scenario) -> Iterator[bool]:
    """the same, with S among the smallest solutions"""
    return _nothing_to_push_into(x.g, x.g.smallest_solutions)


@claim("Lem 5.6")
def second_phase(x: Scenario) -> Iterator[bool]:
    """in G2, the corrected S* is thin and f(S*) can be covered"""
    g = x.g
    for s in g.s_stars(g.smallest_solutions):
        if g.f(s):
            for extra in x.some(g.inner - s, 2):
                g2 = g.with_arcs(g.reversed.arcs, protecting=g.r(s) | extra)
                yield g2.is_thin(s) and g.f(s) <= g2.coverable(s)


@claim("Lem 5.7")
def undirected_in_the_end(x: Scenario) -> Iterator[bool]:
    """with both shadows gone, S* solves the undirected torso"""
    g = x.g
    for s in g.s_stars(g.smallest_solutions):
        if z := g.closure(s) - s:
            yield g.torso(g.vertices - z).underlying.is_cut(s)
