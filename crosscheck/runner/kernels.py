"""What is left for Algorithm 1 to do at the optimum, after the usual data reduction.

This only describes an instance. No verdict rests on it, so it may use the paper's code.
"""

from contextlib import suppress

from dmwc_fpt.graph import NOTHING, Graph
from dmwc_fpt.normal_form import in_units, normal_form
from dmwc_fpt.sampling import Phase, small_family
from dmwc_fpt.speedups import data_reduction
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_fpt.speedups.shared_searches import important_family
from dmwc_fpt.torsos import torso
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref import Instance
from dmwc_ref.deadline import Deadline, OutOfTimeError

#: With a larger optimum, in units of weight, or more edges, the paper's steps would take too long.
_LARGEST_P = 10
_MOST_EDGES = 2000
_MOST_SECONDS = 5


def kernel_traits(instance: Instance, optimum: int) -> list[str]:
    weights, unit = in_units(instance.deletable())
    p = optimum // unit
    if not 0 < p <= _LARGEST_P or instance.m > _MOST_EDGES:
        return []
    graph = normal_form(instance, weights, p).graph
    paths = pack_paths(graph, p)
    traits = ["packing_gap"] if len(paths) < p else []
    deadline = Deadline(_MOST_SECONDS)
    with suppress(OutOfTimeError):  # a trait that was not seen is not counted
        kernel = data_reduction.kernel(graph, p, paths, deadline)
        if multiway_cut_by_separators(kernel, p, deadline) is None:
            traits.append("needed_shadow_removal")
            if not any(_one_phase_will_do(way, p, deadline) for way in (kernel, kernel.reversed())):
                traits.append("needed_both_phases")
    return traits


def _one_phase_will_do(graph: Graph, p: int, deadline: Deadline) -> bool:
    phase = Phase(graph, p, important_family(graph, p, deadline), deadline)
    # What lies in no exact shadow is in every torso, and mostly has no small cut even by itself.
    always_kept = graph.without(NOTHING.union(*phase.shadows.values()))
    if multiway_cut_by_separators(always_kept, p, deadline) is None:
        return False
    torsos = (torso(graph, graph.vertices - each.z) for each in small_family(phase) if each.z)
    return any(multiway_cut_by_separators(each, p, deadline) is not None for each in torsos)
