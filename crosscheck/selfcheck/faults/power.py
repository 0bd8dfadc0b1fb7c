"""How soon a campaign catches each planted fault."""

import shlex
import sys
import threading
from collections.abc import Callable
from contextlib import closing
from functools import partial

from crosscheck.check.finding import Finding
from crosscheck.errors import SuiteError
from crosscheck.execute.run_options import RunOptions
from crosscheck.execute.solver import GivenFunction, GivenProgram, Solver
from crosscheck.features.ladder.climbing import climb, series_of
from crosscheck.features.ladder.feature import LADDER, Ladder
from crosscheck.generate.settings import LAYOUTS, NO_LIMIT
from crosscheck.runner.examining import examine
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import LocalPool
from crosscheck.runner.worker import Step, Worker
from crosscheck.selfcheck.faults.planting import Planted

#: Some faults run on and on. That catches nothing, so there is no need to wait long.
TIMEOUT = 2.0


def as_solver(fault: Planted) -> Solver:
    if fault.reads:
        words = [sys.executable, "-m", "crosscheck.selfcheck.faults.readers", fault.name]
        return GivenProgram(fault.name, True, "exact", shlex.join(words))
    return GivenFunction(
        fault.name, False, "exact", f"crosscheck.selfcheck.faults:{fault.name.replace('-', '_')}"
    )


def fitted_to(fault: Planted, plan: Plan) -> Plan:
    """The plan as it has to be for faults of this sort to be asked the right questions."""
    features = plan.instances.features
    if fault.reads:
        return plan.changed(stream=True, features=(*features, LAYOUTS))
    if fault.feature:
        return plan.changed(features=(*features, fault.feature))
    if fault.axis:
        ladder = Ladder(axes=(fault.axis,))
        limits = {"max_optimum": NO_LIMIT, "timeout": RunOptions.timeout}
        return plan.changed(mode=LADDER, extensions=(ladder,), **limits)
    return plan


def hunt(plan: Plan, jobs: int | None, advance: Callable[[int], None]) -> dict[str, int]:
    """For each fault that the plan's campaign catches, how many instances it took.

    The instances, the questions and the checker are a campaign's own. A time-out catches nothing.
    """
    if plan.mode == LADDER:
        return {each.name: count for each in plan.solvers if (count := _climb(plan.only(each)))}
    caught: dict[str, int] = {}
    items = ((index, set(caught)) for index in range(plan.extent.n or 0))
    with closing(LocalPool(plan, jobs, threading.Event())) as pool:
        for step in pool.map(_try_the_uncaught, items):
            advance(len(step.values))
            for finding in _findings(step):
                caught.setdefault(finding.solver, finding.origin.index + 1)
            if len(caught) == len(plan.solvers):
                break
    return caught


def _try_the_uncaught(worker: Worker, item: tuple[int, set[str]]) -> None:
    index, caught = item
    examine(worker, index, [each for each in worker.plan.solvers if each.name not in caught])


def _climb(plan: Plan) -> int | None:
    """How many instances of a ladder it took, in the last series tried."""
    (ladder,) = plan.extensions
    assert isinstance(ladder, Ladder)
    with closing(LocalPool(plan, 1, threading.Event())) as pool:
        for place in reversed(series_of(plan, ladder.axes)):
            step = pool.call(partial(climb, shrink=False), place)
            if _findings(step):
                return step.record.counts["instances"]
    return None


def _findings(step: Step[None]) -> list[Finding]:
    step.result()
    for finding in step.record.findings:
        if finding.against_oracles:
            raise SuiteError(f"instance {finding.origin.index}: {finding.evidence.reason}")
    return step.record.findings
