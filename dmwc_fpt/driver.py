"""From an instance to calls of Algorithm 1, for p = 0, 1, 2... until one finds a cut.

A lower bound may skip a value of p, but every cut that is returned comes out of Step 7.
"""

from bisect import bisect_right
from collections.abc import Mapping

from dmwc_fpt.graph import Graph
from dmwc_fpt.normal_form import NormalForm, TooHeavyError, in_units, normal_form, possible_sizes
from dmwc_fpt.sampling import Sampler
from dmwc_fpt.solver import Step7, algorithm_1
from dmwc_fpt.speedups.data_reduction import reduced
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.instance import INF, Instance, Kind

#: A packing is made for a budget of 2p and this much, so that it serves the next values of p too.
_PACKING_AHEAD = 16
#: The normal form for this p serves all smaller ones, which cannot afford its heavier twins.
_FIRST_FORM = 4


def run(
    instance: Instance,
    random_set: Sampler,
    time_limit: float | None,
    *,
    exact: bool = True,
    step_7: Step7 = multiway_cut_by_separators,
) -> Answer:
    """With a sampler that is not exact, a miss proves nothing, and the answer is UNKNOWN."""
    deadline = Deadline(time_limit)
    weights, unit = in_units(_on_some_edge(instance))
    if _has_undeletable_path(instance, weights):
        return Answer(Status.NO, notes={"no_by": "bound"})
    largest = sum(weights.values()) if instance.budget is None else instance.budget // unit
    graphs = _Graphs(instance, weights, largest)

    lower_bound = 0
    last_searched = None
    missed = False
    try:
        for p in possible_sizes(weights, largest):
            if not missed:
                lower_bound = unit * p
            deadline.check()
            form, graph = graphs.for_size(p, deadline)
            if graph is None:
                continue
            last_searched = p
            for each in algorithm_1(graph, p, random_set, deadline, step_7):
                if each.cut is not None:
                    return Answer.from_cut(instance, form.lift(each.cut))
            missed = not exact
            if missed and instance.budget is None:
                break  # a cut found at a larger p could not be called a cheapest one
    except OutOfTimeError:
        return out_of_time(lower_bound)
    except TooHeavyError as error:
        return Answer(Status.UNKNOWN, reason=str(error), lower_bound=lower_bound)

    if missed:
        return Answer(Status.UNKNOWN, reason="no sample led to a cut", lower_bound=lower_bound)
    assert instance.budget is not None, "deleting everything is a cut, and Theorem 1.1 finds it"
    no_by = "search" if last_searched == largest else "bound"
    return Answer(Status.NO, notes={"no_by": no_by})


class _Graphs:
    """The graph that Algorithm 1 gets, for rising values of p."""

    def __init__(self, instance: Instance, weights: Mapping[int, int], largest: int) -> None:
        self._instance = instance
        self._weights = weights
        self._rising = sorted(weights.values())
        self._largest = largest
        self._form: NormalForm | None = None
        self._packed_for = -1

    def for_size(self, p: int, deadline: Deadline) -> tuple[NormalForm, Graph | None]:
        """The normal form, and its reduced graph; None for that if a packing rules p out."""
        affordable = bisect_right(self._rising, p)
        if self._form is None or len(self._form.twins) < affordable:
            self._form = normal_form(self._instance, self._weights, max(p, _FIRST_FORM))
            self._packed_for = -1
        if self._packed_for < p:
            self._packed_for = min(self._largest, 2 * p + _PACKING_AHEAD)
            self._paths = pack_paths(self._form.graph, self._packed_for, deadline=deadline)
        return self._form, reduced(self._form.graph, p, self._paths, deadline)


def _on_some_edge(instance: Instance) -> dict[int, int]:
    """The weights of the deletable elements, less the vertices that no path can pass."""
    if instance.kind is Kind.EDGE or instance.n <= instance.m:
        return instance.deletable()
    ends = {end for edge in instance.edges for end in edge[:2]}
    return {v: int(weight) for v in ends if (weight := instance.weight(v)) != INF}


def _has_undeletable_path(instance: Instance, weights: Mapping[int, int]) -> bool:
    """Whether deleting everything is no cut."""
    by_vertex = instance.kind is Kind.VERTEX
    arcs = [(u, v) for u, v, edge in instance.arcs() if (v if by_vertex else edge) not in weights]
    if set(instance.terminals).isdisjoint([u for u, _ in arcs]):
        return False
    vertices = {v for arc in arcs for v in arc}
    remains = Graph.of(vertices, arcs, vertices.intersection(instance.terminals))
    return bool(pack_paths(remains, 0))
