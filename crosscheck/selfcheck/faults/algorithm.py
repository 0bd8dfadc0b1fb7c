"""Mistakes in each stage of the paper's algorithm."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from crosscheck.selfcheck.faults.planting import wrong_part, wrong_solver
from dmwc_fpt import solve_fpt, solve_fpt_lp, solve_fpt_random
from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_fpt.sampling import Phase, Sample
from dmwc_fpt.shadows import ExactShadows
from dmwc_fpt.speedups.shared_searches import important_family
from dmwc_fpt.torsos import torso
from dmwc_ref import Answer, Instance, Status

in_family = wrong_part(solve_fpt, "dmwc_fpt.solver.important_family")
in_separators = wrong_part(solve_fpt, "dmwc_fpt.speedups.shared_searches.important_separators")
in_sampler = wrong_part(solve_fpt, "dmwc_fpt.variants.smaller_family")
in_union = wrong_part(solve_fpt, "dmwc_fpt.sampling.shadows_inside")
in_torso = wrong_part(solve_fpt, "dmwc_fpt.solver.torso")
in_undirected = wrong_part(solve_fpt, "dmwc_fpt.undirected.by_separators.important_separators")
in_lp_child = wrong_part(solve_fpt_lp, "dmwc_fpt.undirected.by_lp._child")


@in_family
def separators_below_p(real: Any, graph: Graph, p: int, deadline: Any) -> Any:
    """I_p holds the important separators of size up to p - 1 only."""
    return real(graph, max(0, p - 1), deadline)


@in_separators
def minimum_separators_only(real: Any, *arguments: Any) -> Any:
    """Each vertex gives I_p only its minimum important separator."""
    return real(*arguments)[:1]


@in_separators
def four_separators_each(real: Any, *arguments: Any) -> Any:
    """The enumeration keeps four important separators of each vertex, and not 4^p."""
    return real(*arguments)[:4]


@in_family
def empty_separator_forgotten(real: Any, *arguments: Any) -> Any:
    """Algorithm 3 has no base case, so what cannot reach T at all is in no shadow."""
    return {member: shadow for member, shadow in real(*arguments).items() if member}


@in_family
def one_member_for_each_vertex(real: Any, *arguments: Any) -> Any:
    """A vertex is filed under one exact shadow, the last that it was found in."""
    home = {v: member for member, shadow in real(*arguments).items() for v in shadow}
    shadows: dict[Vertices, Vertices] = defaultdict(frozenset)
    for v, member in home.items():
        shadows[member] |= {v}
    return dict(shadows)


@in_family
def shadows_of_neighbours_only(real: Any, graph: Graph, *arguments: Any) -> Any:
    """An exact shadow is searched for two steps back from its separator, and no further."""

    def near(vertices: Vertices) -> Vertices:
        return vertices.union(*(graph.predecessors[v] for v in vertices))

    family = real(graph, *arguments)
    return {m: shadow & near(near(m)) if m else shadow for m, shadow in family.items()}


def _first_shadows(shadows: ExactShadows, vertices: Vertices, most: int) -> Vertices:
    inside = [shadow for member, shadow in shadows.items() if member and member <= vertices]
    return shadows.get(NOTHING, NOTHING).union(*sorted(inside, key=len, reverse=True)[:most])


@in_union
def union_of_one_shadow(real: Any, shadows: ExactShadows, vertices: Vertices) -> Vertices:
    """Z is one exact shadow."""
    return _first_shadows(shadows, vertices, 1)


@in_union
def union_of_three_shadows(real: Any, shadows: ExactShadows, vertices: Vertices) -> Vertices:
    """Z is a union of at most three exact shadows."""
    return _first_shadows(shadows, vertices, 3)


@in_union
def union_of_p_shadows(real: Any, shadows: ExactShadows, vertices: Vertices) -> Vertices:
    """Z is a union of at most as many exact shadows as S has vertices, and not 2^p."""
    return _first_shadows(shadows, vertices, len(vertices))


@in_sampler
def first_phase_skipped(real: Any, phase: Phase) -> Any:
    """Step 1 is left out: reverse shadows stay."""
    return real(phase) if phase.previous else iter([Sample(NOTHING)])


@in_sampler
def second_phase_skipped(real: Any, phase: Phase) -> Any:
    """Step 4 is left out: forward shadows stay."""
    return iter([Sample(NOTHING)]) if phase.previous else real(phase)


@in_sampler
def few_samples(real: Any, phase: Phase) -> Iterator[Sample]:
    """Each phase gives up after two sets."""
    return islice(real(phase), 2)


@wrong_part(solve_fpt, "dmwc_fpt.graph.Graph.reversed")
def arcs_not_reversed(real: Any, graph: Graph) -> Graph:
    """Step 2 is left out: both phases look for reverse shadows."""
    return graph


@wrong_part(solve_fpt, "dmwc_fpt.driver.algorithm_1")
def step_3_skipped(
    real: Any, g1: Graph, p: int, random_set: Any, deadline: Any, step_7: Any
) -> Any:
    """Step 3 is left out: Z1 stays deletable in the second phase."""
    unprotected = important_family(g1.reversed(), p, deadline)

    def sampler(phase: Phase) -> Any:
        return random_set(replace(phase, shadows=unprotected) if phase.previous else phase)

    return real(g1, p, sampler, deadline, step_7)


@in_sampler
def shadows_must_be_disjoint(real: Any, phase: Phase) -> Iterator[Sample]:
    """A second set is skipped if it meets the first, as if no vertex were in both shadows."""
    return (s for s in real(phase) if not (phase.previous and s.z & phase.previous.z))


@in_torso
def torso_is_deletion(real: Any, graph: Graph, kept: Vertices, deadline: Any) -> Graph:
    """Z is deleted, and no shortcuts are added."""
    arcs = [(u, v) for u, v in graph.arcs() if u in kept and v in kept]
    return Graph.of(kept, arcs, graph.terminals, graph.undeletable & kept)


@in_torso
def torso_of_short_paths(real: Any, graph: Graph, kept: Vertices, deadline: Any) -> Graph:
    """The torso follows a path through two vertices of Z at most."""
    arcs: list[tuple[int, int]] = []
    for a in kept:
        frontier = {a}
        for _ in range(3):
            frontier = {v for u in frontier for v in graph.successors[u]}
            arcs += [(a, v) for v in frontier & kept]
            frontier -= kept
    return Graph.of(kept, arcs, graph.terminals, graph.undeletable & kept)


@in_torso
def torso_after_underlying(real: Any, graph: Graph, kept: Vertices, deadline: Any) -> Graph:
    """Directions are dropped before the torso is taken, and not after."""
    return torso(graph.underlying(), kept)


@in_torso
def torso_forgets_undeletable(real: Any, graph: Graph, kept: Vertices, deadline: Any) -> Graph:
    """The torso protects the terminals only."""
    return torso(graph, kept)._replace(undeletable=graph.terminals)


@in_undirected
def undirected_minimum_only(real: Any, *arguments: Any) -> Any:
    """Step 7 isolates each terminal by a minimum separator, and does not branch."""
    return real(*arguments)[:1]


@wrong_part(solve_fpt_lp, "dmwc_fpt.undirected.by_lp._branches")
def lp_only_rounded(real: Any, *arguments: Any) -> Any:
    """Step 7 deletes what has length in the LP, and gives up if that is too much."""
    return []


@in_lp_child
def lp_halves_persist(real: Any, node: Any, deleted: Any, joined: Any, *rest: Any) -> Any:
    """Persistence is claimed for a length of a half: a border vertex is always deleted."""
    return real(node, deleted, joined, *rest) if joined <= node.lp.regions.keys() else None


@wrong_part(solve_fpt_lp, "dmwc_fpt.undirected.by_lp._branches")
def lp_best_branch_only(real: Any, *arguments: Any) -> Any:
    """Only the branch with the lower LP is followed, even if the LP has risen."""
    return real(*arguments)[-1:]


@in_lp_child
def lp_prunes_ties(real: Any, node: Any, deleted: Any, joined: Any, p: int, deadline: Any) -> Any:
    """A branch is dropped when its LP reaches the budget, and not only when it exceeds it."""
    branch = real(node, deleted, joined, p, deadline)
    return branch if branch and branch.halves < 2 * p else None


@wrong_part(solve_fpt, "dmwc_fpt.sampling.pack_paths")
def bound_prunes_ties(real: Any, graph: Graph, *arguments: Any) -> Any:
    """The packing bound prunes when it reaches the budget, and not only when it exceeds it."""
    paths = real(graph, *arguments)
    return paths + paths[:1]


@wrong_part(solve_fpt, "dmwc_fpt.normal_form.product")
def twins_matched_in_pairs(real: Any, tails: Any, heads: Any) -> Any:
    """The twins of two heavy neighbours are joined in pairs, and not completely."""
    return (
        zip(tails, heads, strict=False) if min(len(tails), len(heads)) > 1 else real(tails, heads)
    )


@wrong_solver
def miss_taken_for_no(instance: Instance) -> Answer:
    """Algorithm 2 is repeated 32 times, and a miss is reported as NO."""
    answer = solve_fpt_random(instance)
    return Answer(Status.NO) if answer.status is Status.UNKNOWN else answer
