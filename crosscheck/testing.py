"""A campaign as one test in another project's suite."""

import threading
import time
import warnings
from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path

import cloudpickle

from crosscheck.campaign import Campaign
from crosscheck.crew import LocalCrew
from crosscheck.exits import Exit
from crosscheck.generators.recipe import SMALL_OPTIMUM, Recipe
from crosscheck.isolation.processes import PLATFORM_GAPS, Limits
from crosscheck.plan import DEFAULT_LIMITS, Plan, fitted
from crosscheck.reports import text
from crosscheck.reports.report import Report
from crosscheck.solvers import Contestant, Promise
from dmwc_ref import Answer

__all__ = ["check_solver"]


def check_solver(
    solver: Callable[..., Answer],
    n: int = 500,
    *,
    seed: int = 0,
    jobs: int = 1,
    kind: str | None = None,
    question: str | None = None,
    with_features: Iterable[str] = (),
    without_features: Iterable[str] = (),
    undirected: bool = False,
    max_vertices: int | None = None,
    max_terminals: int | None = None,
    max_optimum: int = SMALL_OPTIMUM,
    expect: str = "exact",
    timeout: float = DEFAULT_LIMITS.seconds,
    memory: int = DEFAULT_LIMITS.megabytes,
    out: str | Path = "crosscheck-findings",
) -> None:
    """Raise ``AssertionError``, with the shrunk instance, unless a campaign passes.

    The arguments mean what the command line's options do. The solver runs in another process,
    to which it travels by cloudpickle.
    """
    __tracebackhide__ = True
    name = f"{solver.__module__}:{getattr(solver, '__qualname__', type(solver).__name__)}"
    contestants = (Contestant(name, Promise(expect), target=cloudpickle.dumps(solver)),)
    recipe = Recipe(
        seed,
        kind,
        undirected=undirected,
        max_vertices=max_vertices,
        max_terminals=max_terminals,
        max_optimum=max_optimum,
    )
    recipe = fitted(recipe, contestants, with_features, without_features)
    plan, started = Plan(recipe, contestants, question, Limits(timeout, memory)), time.monotonic()
    for gap in PLATFORM_GAPS:
        warnings.warn(gap, stacklevel=2)
    with closing(LocalCrew(plan, jobs, threading.Event())) as crew:
        campaign = Campaign(crew, fail_fast=True)
        campaign.run(range(n))
    options = plan.describe() | {"mode": "campaign", "n": n, "shard": None}
    report = Report(options, campaign.tally, time.monotonic() - started, Path(out))
    code, verdict = report.outcome()
    if code is not Exit.AGREED:
        report.save_findings()
        shown = [text.finding_text(report, f) for f in report.tally.ordered_findings()]
        raise AssertionError("\n\n".join([verdict, *(shown or [text.summary(report)])]))
