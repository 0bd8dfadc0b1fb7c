"""The paper's algorithm."""

from collections import Counter
from functools import partial
from pathlib import Path
from unittest.mock import patch

from benchmarks import instances
from benchmarks.measure import measure
from benchmarks.suites import Headlines, check, row
from crosscheck.generate.generator import candidates
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.runner.kernels import kernel_traits
from dmwc_fpt import solve_fpt
from dmwc_fpt.normal_form import normal_form
from dmwc_fpt.undirected import by_lp, by_separators
from dmwc_ref import Answer, Instance, solve_sat


def _fpt_unreduced(instance: Instance) -> Answer:
    with patch("dmwc_fpt.speedups.data_reduction._REDUCE_ABOVE", instance.n):
        return solve_fpt(instance)


def scaling(plot: Path | None) -> Headlines:
    sizes = (1000, 3000, 10_000)
    curves = {}
    row("milliseconds, by n", *sizes)
    for label, method, family in (
        ("no gap", solve_fpt, instances.shadowed),
        ("no gap, no reduction", _fpt_unreduced, instances.shadowed),
        ("an LP gap", solve_fpt, instances.gapped),
    ):
        for p in (1, 2, 3, 4):
            timings = [measure(method, partial(family, n, p), 150) for n in sizes]
            check(f"{label}, p = {p}", p, *timings)
            row(f"{label}, p = {p}", *timings)
            curves[label, p] = [timing.seconds for timing in timings]
        growth = max(times[-1] / times[0] for (name, _), times in curves.items() if name == label)
        yield f"fpt, {label}: 10,000 / 1,000 vertices, worst p", f"{growth:.1f}"
    if plot:
        from benchmarks.plots import plot_scaling

        plot_scaling(sizes, curves, plot)


def _leaves(search, p: int, optimum: int, instance: Instance) -> int:
    """How many leaves a search visits, up to its first cut."""
    graph = normal_form(instance, instance.deletable(), p).graph.underlying()
    leaves = 0
    cut = None
    for cut in search(graph, p):
        leaves += 1
        if cut is not None:
            break
    if (cut is None) != (p < optimum):
        raise RuntimeError(f"the optimum is {optimum}, but the answer for {p} is {cut}")
    return leaves


def step_7(data: Path) -> Headlines:
    row("milliseconds", "p", "4^p", "its leaves", "2^p", "its leaves")
    searches = (by_separators.search_tree_leaves, by_lp.search_tree_leaves)
    finished = []
    for name, build, optimum in instances.outside_cases(data):
        if not name.startswith("published/fafianie"):
            continue
        for p in (optimum - 1, optimum):
            both = [measure(partial(_leaves, search, p, optimum), build) for search in searches]
            row(name, p, *(cell for timing in both for cell in (timing, timing.value or "-")))
            finished.append([timing.finished for timing in both])
    counts = " and ".join(str(sum(column)) for column in zip(*finished, strict=True))
    yield "Step 7: questions answered in 20 s, by 4^p and 2^p", f"{counts} of {len(finished)}"


def speedups() -> Headlines:
    """How many of a campaign's questions the packing and the data reduction settle."""
    settings = GeneratorSettings()
    counts: Counter[str] = Counter()
    for index in range(2000):
        solved = ((case.instance, solve_sat(case.instance)) for case in candidates(settings, index))
        instance, answer = next(x for x in solved if (x[1].weight or 0) <= settings.max_optimum)
        if answer.weight:
            counts["positive"] += 1
            counts[solve_fpt(instance.with_budget(answer.weight - 1)).notes["no_by"]] += 1
            counts.update(kernel_traits(instance, answer.weight))
    yield "instances with a positive optimum", str(counts["positive"])
    yield "of those, a bound gives the NO below the optimum", str(counts["bound"])
    yield "of those, shadow removal is needed after reduction", str(counts["needed_shadow_removal"])
