"""Section 4: important separators, exact shadows and sampling."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from crosscheck.selfcheck.lemmas.claims import Scenario, claim
from crosscheck.selfcheck.lemmas.definitions import Vertices, subsets
from dmwc_fpt import sampling, separators, shadows
from dmwc_fpt.graph import Graph
from dmwc_fpt.speedups import shared_searches
from dmwc_ref.deadline import Deadline


@claim("Def 4.1")
def separators_as_defined(x: Scenario) -> Iterator[bool]:
    """Algorithm 3 lists the important separators, each once"""
    for sources, sinks in x.sides():
        found = separators.important_separators(x.graph, sources, sinks, x.g.p)
        wanted = [s for s in x.g.important(sources, sinks) if len(s) <= x.g.p]
        yield len(found) == len(wanted) and set(found) == set(wanted)


@claim("Lem 4.2")
def at_most_4_to_the_p(x: Scenario) -> Iterator[bool]:
    """important separators <= counted search-tree leaves <= 4^p"""
    for sources, sinks in x.sides():
        for p in range(x.g.p + 1):
            leaves = sum(1 for _ in separators.search_tree_leaves(x.graph, sources, sinks, p))
            yield sum(len(s) <= p for s in x.g.important(sources, sinks)) <= leaves <= 4**p


@claim("Def 4.3")
def family_as_defined(x: Scenario) -> Iterator[bool]:
    """the code's I_p is the defined one, of size <= 4^p n (Rem 4.4)"""
    found = shared_searches.important_family(x.graph, x.g.p)
    small = len(found) <= 4**x.g.p * len(x.g.vertices)
    yield small and found == {member: x.g.exact_r(member) for member in x.g.family}


@claim("Def 4.5")
def exact_shadows_as_defined(x: Scenario) -> Iterator[bool]:
    """the code's exact shadows are the defined ones"""
    for s in x.some(x.g.deletable):
        found = shadows.exact_reverse_shadow(x.graph, s), shadows.exact_forward_shadow(x.graph, s)
        yield found == (x.g.exact_r(s), x.g.reversed.exact_r(s))


@claim("Lem 4.6")
def few_shadows_for_each_vertex(x: Scenario) -> Iterator[bool]:
    """a vertex is in at most 4^p exact shadows of members"""
    exact = [x.g.exact_r(member) for member in x.g.family]
    for v in frozenset().union(*exact):
        yield sum(v in shadow for shadow in exact) <= 4**x.g.p


@claim("Lem 4.7")
def members_are_important_for_their_shadow(x: Scenario) -> Iterator[bool]:
    """a member is important for all of its exact shadow"""
    for member in x.g.family:
        yield from (member in x.g.important({v}, x.g.terminals) for v in x.g.exact_r(member))


@claim("Rem 4.8")
def exactness_matters(x: Scenario) -> Iterator[bool]:
    """in the example, b is in r shadows and one exact shadow"""
    yield _example(2 + len(x.g.arcs) % 6)


@cache
def _example(r: int) -> bool:
    a = range(1, r + 1)
    b = range(r + 1, 2 * r + 1)
    arcs = [(v, 0) for v in a] + list(zip(b, a, strict=True))
    arcs += [(c, v) for c, pair in enumerate(combinations(a, 2), 2 * r + 1) for v in pair]
    graph = Graph.of({v for arc in arcs for v in arc}, arcs, [0])
    family = shared_searches.important_family(graph, 2)
    holding = [member for member in family if b[0] in shadows.reverse_shadow(graph, member)]
    return len(holding) == r and [m for m in holding if b[0] in family[m]] == [{a[0]}]


def _thin_sets(x: Scenario) -> list[Vertices]:
    return [s for s in subsets(x.g.deletable) if len(s) <= x.g.p and x.g.is_thin(s)]


def _phase(x: Scenario, p: int) -> sampling.Phase:
    return sampling.Phase(x.graph, p, shared_searches.important_family(x.graph, p), Deadline())


@claim("Thm 4.10")
def few_coins_matter(x: Scenario) -> Iterator[bool]:
    """for thin S, 2^p heads and p 4^p tails make Z right"""
    g = x.g
    exact = {member: g.exact_r(member) for member in g.family}
    for s in _thin_sets(x):
        heads = {shadow for member, shadow in exact.items() if member <= s}
        tails = {shadow for shadow in exact.values() if shadow & s}
        few = len(heads) <= 2**g.p and len(tails) <= g.p * 4**g.p
        yield few and not heads & tails and g.coverable(s) <= frozenset().union(*heads)


@claim("Thm 4.11")
def splitter_family_suffices(x: Scenario) -> Iterator[bool]:
    """for thin S, the splitter family has a right Z"""
    if x.g.p <= 3:
        family = {sample.z for sample in sampling.splitter_family(_phase(x, x.g.p))}
        for s in _thin_sets(x):
            needed = x.g.coverable(s)
            yield any(needed <= z and not z & s for z in family)


@claim("(ours)")
def small_family_suffices(x: Scenario) -> Iterator[bool]:
    """for a minimal solution, the small family has a right Z"""
    family = list(sampling.small_family(_phase(x, x.g.p)))
    for s in x.g.minimal_solutions:
        needed = x.g.coverable(s)
        yield any(
            needed <= z and assumed <= s and not (z | spared) & s
            for z, assumed, spared, _ in family
        )
