"""How often one run of Algorithm 1 succeeds with each random sampler, by the optimum p.

The instances are a campaign's, of kind vertex and with unit weights, that need shadow removal:
ignoring directions does not solve them.
"""

import argparse
from collections import defaultdict
from dataclasses import asdict
from itertools import count
from pathlib import Path
from random import Random
from statistics import fmean

from scipy.stats import binomtest

from crosscheck.features.table import CATALOGUE
from crosscheck.generate.generator import candidates
from crosscheck.generate.settings import BASIC_FEATURES, GeneratorSettings
from crosscheck.runner.plan import Mode
from crosscheck.runner.preconditions import Preconditions
from crosscheck.selfcheck.lemmas.claims import Scenario
from dmwc_fpt.sampling import CoinFlips, SparseFlips
from dmwc_fpt.solver import algorithm_1
from dmwc_fpt.undirected.by_separators import multiway_cut_by_separators
from dmwc_ref import solve_sat
from dmwc_ref.deadline import Deadline

SAMPLERS = {"fpt-random": CoinFlips, "fpt-sparse": SparseFlips}
SIZES = range(1, 6)


def outcomes(runs: int) -> dict[tuple[str, int], list[bool]]:
    """One run on each instance, so that the trials are independent."""
    results = defaultdict(list)
    random = Random(0)
    settings = GeneratorSettings(
        generator=1, kind="vertex", features=BASIC_FEATURES, max_vertices=30
    )
    plan = CATALOGUE.plan(asdict(settings) | {"solvers": ()}, Mode())
    violation = Preconditions.built_in(plan).violation
    for index in count():
        if all(len(results["fpt-random", p]) >= runs for p in SIZES):
            break
        instance = next(candidates(settings, index, violation=violation)).instance
        p = solve_sat(instance).weight
        if p in SIZES and len(results["fpt-random", p]) < runs:
            graph = Scenario(instance).graph
            for name, sampler in (
                SAMPLERS.items() if multiway_cut_by_separators(graph, p) is None else ()
            ):
                (only,) = algorithm_1(graph, p, sampler(random, 1), Deadline())
                results[name, p].append(only.cut is not None)
    return results


def proven_exponent(name: str, p: int) -> int:
    """One run succeeds with probability at least 2^-this, over its two phases."""
    if name == "fpt-random":
        return 2 * (2**p + p * 4**p)
    return 2 * (2 * p * p + 2 * p)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.success", description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="for each sampler and p")
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    rates = defaultdict(dict)
    print("| sampler | p | measured | 95% interval | proven |\n| --- | --- | --- | --- | --- |")
    for (name, p), results in sorted(outcomes(options.runs).items()):
        low, high = binomtest(sum(results), len(results)).proportion_ci()
        rates[name][p] = fmean(results), low, high
        measured = f"{fmean(results):.4f} | {low:.4f} to {high:.4f}"
        print(f"| `{name}` | {p} | {measured} | 2^-{proven_exponent(name, p)} |")
    if options.plot:
        from benchmarks.plots import plot_success

        plot_success(rates, options.plot)


if __name__ == "__main__":
    main()
