"""What made an instance hard, if anything did."""

from contextlib import suppress

from crosscheck.generate.paths import Paths
from dmwc_fpt.graph import Graph
from dmwc_fpt.normal_form import in_units, normal_form
from dmwc_fpt.sampling import Phase, small_family
from dmwc_fpt.speedups import data_reduction
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_fpt.speedups.shared_searches import important_family
from dmwc_fpt.torsos import torso
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref import INF, Answer, Edge, Instance, Kind, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError

#: The keys of a report's ``coverage``, with their wording.
TRAITS = {
    "forward_shadow": "had a forward shadow",
    "reverse_shadow": "had a reverse shadow",
    "directions_matter": "could not be solved by ignoring directions",
    "lp_gap": "had an optimum above the LP bound, rounded up",
    "packing_gap": "had an optimum above a greedy packing of paths",
    "needed_shadow_removal": "needed shadow removal after data reduction",
    "needed_both_phases": "needed both of its phases",
}
#: With a larger optimum, in units of weight, or more edges, the paper's steps would take too long.
_LARGEST_P = 10
_MOST_EDGES = 2000


def directed_traits(instance: Instance, cheapest: Answer, time_limit: float) -> list[str]:
    """The traits that a cheapest cut shows. A vertex that was cut off before is no shadow."""
    cut = cheapest.cut or frozenset()
    deleted_vertices = cut if instance.kind is Kind.VERTEX else frozenset()
    traits = []
    for trait, backwards in (("forward_shadow", False), ("reverse_shadow", True)):
        paths = Paths(instance, backwards)
        after = paths.reach(instance.terminals, cut) | deleted_vertices
        if len(after) < instance.n and paths.reach(instance.terminals) - after:
            traits.append(trait)
    if _directions_matter(instance, cheapest, time_limit):
        traits.append("directions_matter")
    return traits


def _directions_matter(instance: Instance, cheapest: Answer, time_limit: float) -> bool:
    """Whether the optimum rises if all edges are two-way. Disjoint paths mostly show it."""
    from dmwc_ref.oracles.sat import solve_sat

    paths = Paths(instance, two_way=True)
    if not paths.between(instance.terminals, cheapest.cut or frozenset()):
        return False
    used: set[int] = set()
    packed = 0.0
    while steps := paths.between(instance.terminals, used):
        weights = {x: instance.weight(x) for _, x in steps}
        packed += min(weights.values())
        if packed > (cheapest.weight or 0):
            return True
        used.update(x for x in weights if weights[x] != INF)
    two_way = [Edge(u, v, weight, True) for u, v, weight, _ in instance.edges]
    undirected = instance.changed(edges=two_way, budget=cheapest.weight)
    return solve_sat(undirected, time_limit=time_limit).status is Status.NO


def kernel_traits(instance: Instance, optimum: int, time_limit: float) -> list[str]:
    """What is left to do for Algorithm 1 at the optimum, after the usual data reduction."""
    weights, unit = in_units(instance.deletable())
    p = optimum // unit
    if not 0 < p <= _LARGEST_P or instance.m > _MOST_EDGES:
        return []
    graph = normal_form(instance, weights, p).graph
    paths = pack_paths(graph, p)
    traits = ["packing_gap"] if len(paths) < p else []
    kernel = data_reduction.kernel(graph, p, paths)
    deadline = Deadline(time_limit)
    with suppress(OutOfTimeError):  # a trait that was not seen is not counted
        if multiway_cut_by_separators(kernel, p, deadline) is None:
            traits.append("needed_shadow_removal")
            if not any(_one_phase_will_do(way, p, deadline) for way in (kernel, kernel.reversed())):
                traits.append("needed_both_phases")
    return traits


def _one_phase_will_do(graph: Graph, p: int, deadline: Deadline) -> bool:
    phase = Phase(graph, p, important_family(graph, p, deadline), deadline)
    torsos = (torso(graph, graph.vertices - each.z) for each in small_family(phase) if each.z)
    return any(multiway_cut_by_separators(each, p, deadline) is not None for each in torsos)
