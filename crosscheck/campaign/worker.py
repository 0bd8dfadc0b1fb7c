"""One job of a campaign. A task is a function of a worker and an item."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from crosscheck.campaign.plan import Plan
from crosscheck.instances.ladder.cores import Cores
from crosscheck.judging.judge import Judge
from crosscheck.solvers.runner import Runner
from dmwc_ref import Kind

T = TypeVar("T")


class Worker:
    def __init__(self, plan: Plan, stop: threading.Event) -> None:
        self.plan = plan
        self.runner = Runner(plan.solvers, plan.subject, plan.stream, stop)
        self.judge = Judge(plan.subject, self.runner, plan.limits)
        # What tasks work out once and share: a ladder's cores, and for each rule its mutants.
        self.cores: dict[Kind, Cores] = {}
        self.mutants_per_hit: dict[str, int] = {}


Task = Callable[[Worker, Any], T]
