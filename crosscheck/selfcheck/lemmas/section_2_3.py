"""Sections 2 and 3: the reductions, shadows, the torso and Algorithm 1."""

from collections.abc import Iterator
from itertools import permutations
from random import Random

from crosscheck.selfcheck.lemmas.claims import Scenario, claim
from crosscheck.selfcheck.lemmas.definitions import subsets
from dmwc_fpt import reductions, sampling, shadows, solver, torsos
from dmwc_ref import solve_sat, verify
from dmwc_ref.deadline import Deadline


@claim("Cor 1.2")
def two_pairs(x: Scenario) -> Iterator[bool]:
    """two-pair multicut reduces to two terminals"""
    g = x.g
    if len(g.vertices) >= 2:
        random = Random(len(g.arcs))
        pairs = [(s, t) for s, t in (random.sample(sorted(g.vertices), 2) for _ in range(2))]
        cuts = [
            s
            for s in subsets(g.deletable | g.terminals)
            if len(s) <= g.p and not any(t in g.reach({source}, s) for source, t in pairs)
        ]
        reduction = reductions.two_pair_multicut(x.instance, pairs)
        cut = solve_sat(reduction.instance).cut
        yield not cuts if cut is None else reduction.lift(cut) in cuts


@claim("Sec 2")
def deletable_terminals(x: Scenario) -> Iterator[bool]:
    """deletable terminals reduce to undeletable ones"""
    g = x.g
    cuts = [s for s in subsets(g.deletable | g.terminals) if len(s) <= g.p and g.is_cut(s)]
    reduction = reductions.deletable_terminals(x.instance)
    cut = solve_sat(reduction.instance).cut
    yield not cuts if cut is None else reduction.lift(cut) in cuts


@claim("Lem 2.2")
def vertex_to_edge(x: Scenario) -> Iterator[bool]:
    """vertex to edge keeps the answer"""
    if x.g.p <= 3:
        reduction = reductions.vertex_to_edge(x.instance)
        cut = solve_sat(reduction.instance).cut
        yield not x.g.solutions if cut is None else reduction.lift(cut) in x.g.solutions


@claim("Lem 2.3")
def edge_to_vertex(x: Scenario) -> Iterator[bool]:
    """edge to vertex keeps the answer"""
    if x.g.p <= 3:
        instance = x.instance.changed(kind="edge", vertex_weights=None)
        reduction = reductions.edge_to_vertex(instance)
        cut = solve_sat(reduction.instance).cut
        yield (
            solve_sat(instance).cut is None
            if cut is None
            else bool(verify(instance, reduction.lift(cut)))
        )


@claim("Def 2.5")
def shadows_as_defined(x: Scenario) -> Iterator[bool]:
    """the code's shadows are the defined ones"""
    for s in x.some(x.g.deletable):
        found = shadows.forward_shadow(x.graph, s), shadows.reverse_shadow(x.graph, s)
        yield found == (x.g.f(s), x.g.r(s))


@claim("Lem 3.1")
def shadowless_is_undirected(x: Scenario) -> Iterator[bool]:
    """a shadowless solution cuts the undirected graph"""
    return (x.g.underlying.is_cut(s) for s in x.g.solutions if x.g.closure(s) == s)


@claim("Def 3.2")
def torso_as_defined(x: Scenario) -> Iterator[bool]:
    """the code's torso is the defined one"""
    for c in x.some(x.g.vertices):
        yield set(torsos.torso(x.graph, c).arcs()) == x.g.torso(c).arcs


@claim("Lem 3.3")
def torso_keeps_separation(x: Scenario) -> Iterator[bool]:
    """the torso keeps who reaches whom"""
    for c in x.some(x.g.vertices, 2):
        small = x.g.torso(c)
        for s in x.some(c, 2):
            for a, b in permutations(c - s, 2):
                yield (b in x.g.reach({a}, s)) == (b in small.reach({a}, s))


@claim("Lem 3.5.1")
def reduced_solutions_lift(x: Scenario) -> Iterator[bool]:
    """a solution of I/Z solves I"""
    for z in x.some(x.g.inner, 2):
        yield from map(x.g.is_cut, x.g.torso(x.g.vertices - z).solutions)


@claim("Lem 3.5.2")
def covering_removes_shadows(x: Scenario) -> Iterator[bool]:
    """if Z covers its shadows, S is shadowless in I/Z"""
    for s in x.g.minimal_solutions:
        for extra in x.some(x.g.inner - s, 2):
            small = x.g.torso(x.g.vertices - extra - (x.g.closure(s) - s))
            yield small.is_cut(s) and small.closure(s) == s


@claim("Lem 3.6")
def no_false_yes(x: Scenario) -> Iterator[bool]:
    """whatever the coins, Algorithm 1 returns only solutions"""
    for branch in solver.algorithm_1(x.graph, x.g.p, sampling.CoinFlips(Random(0), 3), Deadline()):
        if branch.cut is not None:
            yield branch.cut in x.g.solutions


@claim("Lem 3.7")
def some_branch_succeeds(x: Scenario) -> Iterator[bool]:
    """on a yes-instance, some Z1 and Z2 lead to a solution"""
    if x.g.solutions:
        p = len(x.g.solutions[0])
        branches = solver.algorithm_1(x.graph, p, sampling.smaller_family, Deadline())
        yield any(branch.cut in x.g.solutions for branch in branches)
