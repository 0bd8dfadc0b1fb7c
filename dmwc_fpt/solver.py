"""Algorithm 1: remove the shadows of a solution, and what is left is an undirected problem.

``algorithm_1`` is the paper's, with a loop over the sampler's sets in place of each call of
RandomSet. Around it, ``run`` reduces an instance to the paper's setting and raises p step by step.
A lower bound may skip a value of p, but every cut that is returned comes out of Step 7.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from random import Random

from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.narrowing import narrow
from dmwc_fpt.normal_form import NormalForm, TooHeavyError, in_units, normal_form, possible_sizes
from dmwc_fpt.packing import pack_paths
from dmwc_fpt.sampling import (
    CoinFlips,
    Phase,
    Sampler,
    SparseFlips,
    smaller_family,
    splitter_family,
)
from dmwc_fpt.shadows import important_family
from dmwc_fpt.torsos import torso
from dmwc_fpt.undirected.by_lp import multiway_cut_by_lp
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.instance import Instance, Kind

Step7 = Callable[[Graph, int, Deadline], Vertices | None]


@dataclass(frozen=True)
class Branch:
    """One pass through Steps 1 to 7. ``cut`` is None where the undirected instance has none."""

    first: Phase
    z1: Vertices
    second: Phase
    z2: Vertices
    torso: Graph
    cut: Vertices | None


#: For each p, the graph that was searched, and the pass that found a cut.
Searches = dict[int, tuple[Graph, Branch | None]]


def algorithm_1(
    g1: Graph,
    p: int,
    random_set: Sampler,
    deadline: Deadline,
    step_7: Step7 = multiway_cut_by_separators,
) -> Iterator[Branch]:
    """Every pass that the sampler leads to, but for those that repeat a set Z."""
    tried, second = set(), None
    first = Phase(g1, p, important_family(g1, p, deadline), deadline)
    for one in random_set(first):  # Step 1
        if second is None or one != second.previous:  # a random sampler often repeats itself
            g2 = g1.reversed().protecting(one.z | one.spared)  # Steps 2 and 3
            second = Phase(g2, p, important_family(g2, p, deadline), deadline, previous=one)
        for two in random_set(second):  # Step 4
            deadline.check()
            z = one.z | two.z  # Step 5
            if z not in tried:
                tried.add(z)
                g3 = torso(g1, g1.vertices - z)  # Step 6
                cut = step_7(g3, p, deadline)  # Step 7
                yield Branch(first, one.z, second, two.z, g3, cut)


@dataclass(frozen=True)
class Run:
    """An answer, and for a cut the graph and the pass that it came from."""

    answer: Answer
    form: NormalForm | None = None
    branch: Branch | None = None


def run(
    instance: Instance,
    random_set: Sampler,
    time_limit: float | None,
    *,
    exact: bool = True,
    step_7: Step7 = multiway_cut_by_separators,
    searches: Searches | None = None,
) -> Run:
    """Try p = 0, 1, 2... With a sampler that is not exact, a miss proves nothing: UNKNOWN.

    Runs that share ``searches`` do not repeat one on the same graph for the same p.
    """
    deadline = Deadline(time_limit)
    weights, unit = in_units(instance.deletable())
    if _has_undeletable_path(instance, weights):
        return Run(Answer(Status.NO, notes={"no_by": "bound"}))  # deleting everything is no cut

    largest = sum(weights.values()) if instance.budget is None else instance.budget // unit
    searched, missed = -1, None
    form, p = None, 0
    try:
        for p in possible_sizes(weights, largest):
            deadline.check()
            if form is None or len(form.twins) < sum(weight <= p for weight in weights.values()):
                # More elements are deletable now. The form for p = 1 serves p = 0 too.
                form = normal_form(instance, weights, max(p, 1))
                packed_for = -1
            if packed_for < p:  # one packing serves the next values of p too
                paths = pack_paths(form.graph, packed_for := min(largest, 2 * p + 16))
            graph = narrow(form.graph, p, paths)
            if graph is None:
                continue
            searched = p
            earlier, branch = (searches or {}).get(p, (None, None))
            if earlier != graph:
                branches = algorithm_1(graph, p, random_set, deadline, step_7)
                branch = next((branch for branch in branches if branch.cut is not None), None)
            if searches is not None:
                searches[p] = graph, branch
            if branch and branch.cut is not None:
                return Run(Answer.from_cut(instance, form.lift(branch.cut)), form, branch)
            if not exact:
                missed = p if missed is None else missed
                if instance.budget is None:
                    break  # a cut found at a larger p could not be called a cheapest one
    except OutOfTimeError:
        return Run(out_of_time(unit * (p if missed is None else missed)))
    except TooHeavyError as error:
        return Run(
            Answer(
                Status.UNKNOWN,
                reason=str(error),
                lower_bound=unit * (p if missed is None else missed),
            )
        )
    if missed is not None:
        return Run(
            Answer(Status.UNKNOWN, reason="no sample led to a cut", lower_bound=unit * missed)
        )
    assert instance.budget is not None, "deleting everything is a cut, and Theorem 1.1 finds it"
    return Run(Answer(Status.NO, notes={"no_by": "search" if searched == largest else "bound"}))


def solve_fpt(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question exactly, in the time of Theorem 1.1.

    >>> cycle = Instance("vertex", 4, [(1, 3), (3, 2), (2, 4), (4, 1)], [1, 2])
    >>> sorted(solve_fpt(cycle).cut), solve_fpt(cycle.with_budget(1)).status
    ([3, 4], <Status.NO: 'NO'>)
    """
    return run(instance, smaller_family, time_limit).answer


def solve_fpt_lp(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Like ``solve_fpt``, with the LP-guided algorithm in Step 7: 2^p in place of 4^p."""
    return run(instance, smaller_family, time_limit, step_7=multiway_cut_by_lp).answer


def solve_fpt_splitter(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve exactly with the family of Theorem 4.11 alone. Practical up to about p = 2."""
    return run(instance, splitter_family, time_limit).answer


def solve_fpt_random(
    instance: Instance, *, time_limit: float | None = None, seed: int = 0, repeats: int = 32
) -> Answer:
    """Run Algorithm 1 with Algorithm 2, ``repeats`` times for each p. A miss is UNKNOWN."""
    return run(instance, CoinFlips(Random(seed), repeats), time_limit, exact=False).answer


def solve_fpt_sparse(
    instance: Instance, *, time_limit: float | None = None, seed: int = 0, repeats: int = 32
) -> Answer:
    """Like ``solve_fpt_random``, with the sampling that succeeds with probability 2^-O(p²)."""
    return run(instance, SparseFlips(Random(seed), repeats), time_limit, exact=False).answer


def _has_undeletable_path(instance: Instance, weights: Mapping[int, int]) -> bool:
    by_vertex = instance.kind is Kind.VERTEX
    arcs = [(u, v) for u, v, edge in instance.arcs() if (v if by_vertex else edge) not in weights]
    vertices = {v for arc in arcs for v in arc}
    return bool(pack_paths(Graph.of(vertices, arcs, vertices.intersection(instance.terminals)), 0))
