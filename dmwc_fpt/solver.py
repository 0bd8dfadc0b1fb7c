"""Algorithm 1: remove the shadows of a solution, and what is left is an undirected problem.

This is the paper's algorithm, with a loop over the sampler's sets in place of each call of
RandomSet. It takes a graph in the paper's setting and one value of p. ``driver.py`` brings an
instance there, and ``variants.py`` has the public solvers.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.sampling import Phase, Sampler
from dmwc_fpt.speedups.shared_searches import important_family
from dmwc_fpt.torsos import torso
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref.deadline import Deadline

Step7 = Callable[[Graph, int, Deadline], Vertices | None]


@dataclass(frozen=True)
class Pass:
    """One pass through Steps 1 to 7. ``cut`` is None where the undirected instance has none."""

    first: Phase
    z1: Vertices
    second: Phase
    z2: Vertices
    torso: Graph
    cut: Vertices | None


def algorithm_1(
    g1: Graph,
    p: int,
    random_set: Sampler,
    deadline: Deadline,
    step_7: Step7 = multiway_cut_by_separators,
) -> Iterator[Pass]:
    """Every pass that the sampler leads to, but for those that repeat a set Z."""
    tried = set()
    second = None
    first = Phase(g1, p, important_family(g1, p, deadline), deadline)
    for one in random_set(first):  # Step 1
        if second is None or one != second.previous:  # a random sampler often repeats itself
            g2 = g1.reversed()  # Step 2
            g2 = g2.protecting(one.z | one.spared)  # Step 3, and what the sampler ruled out of S
            second = Phase(g2, p, important_family(g2, p, deadline), deadline, previous=one)
        for two in random_set(second):  # Step 4
            deadline.check()
            z = one.z | two.z  # Step 5
            if z not in tried:
                tried.add(z)
                g3 = torso(g1, g1.vertices - z, deadline)  # Step 6
                cut = step_7(g3, p, deadline)  # Step 7
                yield Pass(first, one.z, second, two.z, g3, cut)
