"""How soon a campaign catches each planted fault."""

import threading
from collections.abc import Callable, Iterable
from contextlib import closing
from itertools import takewhile

from crosscheck.campaign.plan import Plan
from crosscheck.campaign.pool import LocalPool
from crosscheck.campaign.tally import Tally
from crosscheck.campaign.trial import examine
from crosscheck.campaign.worker import Worker
from crosscheck.errors import SuiteError
from crosscheck.solvers.solver import GivenFunction, Solver

#: Some faults run on and on. That catches nothing, so there is no need to wait long.
TIMEOUT = 2.0


def solvers(names: Iterable[str]) -> tuple[Solver, ...]:
    return tuple(
        GivenFunction(name, False, "exact", f"crosscheck.faults:{name.replace('-', '_')}")
        for name in names
    )


def hunt(plan: Plan, jobs: int | None, advance: Callable[[], None]) -> dict[str, int]:
    """For each fault that the plan's campaign catches, how many instances it took.

    The instances, the questions and the judge are a campaign's own. A time-out catches nothing.
    """
    caught: dict[str, int] = {}

    def try_instance(worker: Worker, index: int) -> Tally:
        return examine(worker, index, [s for s in plan.solvers if s.name not in caught])

    indices = takewhile(lambda _: len(caught) < len(plan.solvers), range(plan.n or 0))
    with closing(LocalPool(plan, jobs, threading.Event())) as pool:
        for step in pool.map(try_instance, indices):
            advance()
            for finding in step.findings:
                if finding.against_oracles:
                    raise SuiteError(f"instance {finding.index}: {finding.reason}")
                caught.setdefault(finding.solver, finding.index + 1)
            if len(caught) == len(plan.solvers):
                break
    return caught
