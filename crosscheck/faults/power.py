"""How soon a campaign catches each planted fault."""

import shlex
import sys
import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import takewhile

from crosscheck.campaign.examining import examine
from crosscheck.campaign.ladder import climb, series_of
from crosscheck.campaign.pool import LocalPool
from crosscheck.errors import SuiteError
from crosscheck.faults.planting import Planted
from crosscheck.instances.recipe import LAYOUTS
from crosscheck.judging.finding import Finding
from crosscheck.solvers.solver import GivenFunction, GivenProgram, Solver
from crosscheck.trial.plan import Plan
from crosscheck.trial.worker import Step, Worker

#: Some faults run on and on. That catches nothing, so there is no need to wait long.
TIMEOUT = 2.0


def as_solver(fault: Planted) -> Solver:
    if fault.reads:
        words = [sys.executable, "-m", "crosscheck.faults.readers", fault.name]
        return GivenProgram(fault.name, True, "exact", shlex.join(words))
    return GivenFunction(
        fault.name, False, "exact", f"crosscheck.faults:{fault.name.replace('-', '_')}"
    )


def fitted_to(fault: Planted, plan: Plan) -> Plan:
    """The plan as it has to be for faults of this sort to be asked the right questions."""
    if fault.reads:
        return replace(plan, stream=True, features=(*plan.features, LAYOUTS))
    if fault.feature:
        return replace(plan, features=(*plan.features, fault.feature))
    if fault.axis:
        return replace(
            plan, mode="ladder", axes=(fault.axis,), max_optimum=2**63, timeout=Plan.timeout
        )
    return plan


def hunt(plan: Plan, jobs: int | None, advance: Callable[[], None]) -> dict[str, int]:
    """For each fault that the plan's campaign catches, how many instances it took.

    The instances, the questions and the judge are a campaign's own. A time-out catches nothing.
    """
    caught: dict[str, int] = {}
    if plan.axes:
        return {
            s.name: count for s in plan.solvers if (count := _climb(replace(plan, solvers=(s,))))
        }

    def try_instance(worker: Worker, index: int) -> None:
        if uncaught := [solver for solver in plan.solvers if solver.name not in caught]:
            examine(worker, index, uncaught)

    indices = takewhile(lambda _: len(caught) < len(plan.solvers), range(plan.n or 0))
    with closing(LocalPool(plan, jobs, threading.Event())) as pool:
        for step in pool.map(try_instance, indices):
            advance()
            for finding in _findings(step):
                caught.setdefault(finding.solver, finding.index + 1)
            if len(caught) == len(plan.solvers):
                break
    return caught


def _climb(plan: Plan) -> int | None:
    """How many instances of a ladder it took, in the last series tried."""
    with closing(LocalPool(plan, 1, threading.Event())) as pool:
        for place in reversed(series_of(plan)):
            step = pool.call(partial(climb, shrink=False), place)
            if _findings(step):
                return step.record.counts["instances"]
    return None


def _findings(step: Step[None]) -> list[Finding]:
    step.result()
    for finding in step.record.findings:
        if finding.against_oracles:
            raise SuiteError(f"instance {finding.index}: {finding.reason}")
    return step.record.findings
