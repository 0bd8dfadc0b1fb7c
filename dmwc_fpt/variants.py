"""The public solvers: Algorithm 1 with each choice of RandomSet and of Step 7."""

from random import Random

from dmwc_fpt.driver import run
from dmwc_fpt.sampling import CoinFlips, SparseFlips, smaller_family, splitter_family
from dmwc_fpt.undirected.by_lp import multiway_cut_by_lp
from dmwc_ref.answer import Answer
from dmwc_ref.instance import Instance


def solve_fpt(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question exactly, in the time of Theorem 1.1.

    >>> cycle = Instance("vertex", 4, [(1, 3), (3, 2), (2, 4), (4, 1)], [1, 2])
    >>> sorted(solve_fpt(cycle).cut), solve_fpt(cycle.with_budget(1)).status
    ([3, 4], <Status.NO: 'NO'>)
    """
    return run(instance, smaller_family, time_limit)


def solve_fpt_lp(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Like ``solve_fpt``, with the LP-guided algorithm in Step 7: 2^p in place of 4^p."""
    return run(instance, smaller_family, time_limit, step_7=multiway_cut_by_lp)


def solve_fpt_splitter(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve exactly with the family of Theorem 4.11 alone. Practical up to about p = 2."""
    return run(instance, splitter_family, time_limit)


def solve_fpt_random(
    instance: Instance, *, time_limit: float | None = None, seed: int = 0, repeats: int = 32
) -> Answer:
    """Run Algorithm 1 with Algorithm 2, ``repeats`` times for each p. A miss is UNKNOWN."""
    return run(instance, CoinFlips(Random(seed), repeats), time_limit, exact=False)


def solve_fpt_sparse(
    instance: Instance, *, time_limit: float | None = None, seed: int = 0, repeats: int = 32
) -> Answer:
    """Like ``solve_fpt_random``, with the sampling that succeeds with probability 2^-O(p²)."""
    return run(instance, SparseFlips(Random(seed), repeats), time_limit, exact=False)
