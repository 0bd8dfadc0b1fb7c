"""``--min-rate-each``: a Monte Carlo guarantee holds for each instance, and not on average.

A question that was missed is asked again and again. It rejects once its rate is significantly under
the gate. It is cleared by Wald's sequential test of the gate against three quarters of it
("Sequential tests of statistical hypotheses", Annals of Mathematical Statistics 16, 1945).
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.check import rates
from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.checker import Execution
from crosscheck.check.finding import Finding
from crosscheck.check.rates import PROOF
from crosscheck.execute.solver import Solver
from crosscheck.features.gates.evidence import GateEvidence
from crosscheck.features.gates.gate import MIN_RATE_EACH, Gate, Undecided
from crosscheck.features.gates.retries import (
    FALSE_ALARM,
    Retries,
    as_rate,
    seems_unlucky,
)
from crosscheck.options.table import Option
from crosscheck.runner.extension import Executions
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Record
from crosscheck.runner.shrinking import Descent
from crosscheck.runner.worker import Worker
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

_SIGNATURE = "each"
_UNDECIDED = "undecided"
#: A question is cleared at these odds for the gate's rate, against this share of that rate.
_CLEARING_ODDS = 20
_LOWER_SHARE = 0.75
#: How often, and for how long, one question is asked at most.
_MOST_TRIALS = 5000
_MOST_SECONDS = 90
#: One undecided question rules out a pass. After this many, a worker tests no more.
_MOST_UNDECIDED = 2
#: How often a solver that has not been seen to vary is asked in each second.
_TRIALS_A_SECOND = 40


@dataclass(frozen=True)
class RateOnEach(Gate):
    min_rate_each: str | None = None

    def fit(self, plan: Plan) -> Plan:
        rate = self.min_rate_each
        if rate is not None and not any(solver.promise.one_sided for solver in plan.under_test):
            raise InputError("--min-rate-each is for a random solver: add --expect one-sided")
        if rate is not None and not (as_rate(rate) or (rate == PROOF and plan.system.checks_rates)):
            raise InputError(f"--min-rate-each: {quoted(rate)} is not above 0 and up to 1")
        return plan

    def examine(
        self, worker: Worker, accepted: Accepted, ask: Callable[[], Executions]
    ) -> Executions:
        """Of a user's file every question with a cut is tested, since one hit shows little."""
        executions = ask()
        if rate := self._rate(worker.plan):
            outcomes = (True, False) if accepted.case.file else (False,)
            for solver in (each for each in worker.plan.under_test if each.promise.one_sided):
                for execution in executions.get(solver, ()):
                    if execution.check.hit in outcomes:
                        _look_into(worker, solver, accepted.asking(execution.question), rate)
        return executions

    def undecided(self, plan: Plan, record: Record) -> Iterator[Undecided]:
        for name in (solver.name for solver in plan.under_test if solver.promise.one_sided):
            lacks = f"a rate of {self.min_rate_each} on each instance is not yet shown for {name}"
            if record.state(GateEvidence).tallied(name, _UNDECIDED):
                asked = f"{_MOST_TRIALS:,} trials or {_MOST_SECONDS} s"
                yield Undecided(f"{lacks}: {asked} did not settle a question that it missed")

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return (finding.fault, finding.signature) == (Fault.UNLUCKY, _SIGNATURE)

    def shrunk(self, worker: Worker, finding: Finding, start: Accepted) -> Finding | None:
        """The steps take a quick look, and the whole test has to reject their result."""
        if not self.owns(worker.plan, finding):
            return None
        solver = worker.plan.solver(finding.solver)
        rate = self._rate(worker.plan)
        descent = Descent(worker, start)
        descent.simplify(lambda asked: seems_unlucky(worker, solver, asked, rate))
        last = descent.execution and _tested(worker, solver, descent.current, rate)
        if isinstance(last, Execution):
            return replace(descent.applied_to(finding), evidence=last.evidence())
        return finding

    def needs(self, plan: Plan, fault: str, solver: str) -> Mapping[Option, Any]:
        is_ours = fault == Fault.UNLUCKY and not plan.system.checks_rates
        return {MIN_RATE_EACH: self.min_rate_each} if is_ours else {}

    def _rate(self, plan: Plan) -> float:
        return 0 if plan.system.checks_rates else as_rate(self.min_rate_each or "") or 0


def _look_into(worker: Worker, solver: Solver, asked: Accepted, rate: float) -> None:
    strikes: Counter[Solver] = worker.remembered(RateOnEach, Counter)
    if strikes[solver] >= _MOST_UNDECIDED:
        return
    outcome = _tested(worker, solver, asked, rate)
    if isinstance(outcome, Execution):
        worker.record.add_finding(outcome.as_finding(solver, asked.case))
        strikes[solver] = _MOST_UNDECIDED
    elif outcome == _UNDECIDED:
        worker.record.state(GateEvidence).tally(solver.name, _UNDECIDED)
        strikes[solver] += 1


def _tested(worker: Worker, solver: Solver, asked: Accepted, rate: float) -> Execution | str | None:
    """The execution that rejects; or ``_UNDECIDED``; or None if it is cleared, or was wrong."""
    error = FALSE_ALARM * worker.next_share_of_errors()
    trials = Retries(worker, solver, asked)
    end = time.monotonic() + _MOST_SECONDS
    while trials.count < _MOST_TRIALS and time.monotonic() < end:
        if not trials.varies and trials.count >= _TRIALS_A_SECOND * len(trials.by_second) > 0:
            worker.supervisor.check(1 - time.time() % 1)
        if trials.ask() is None:
            return _UNDECIDED if not worker.record.findings else None
        counts = trials.successes, trials.count
        if trials.last_miss and trials.is_significantly_under(rate, error):
            seen = rates.with_interval(*counts)
            reason = f"on this question its rate of success is {seen}, significantly under {rate:g}"
            return replace(trials.last_miss, check=CheckResult(Fault.UNLUCKY, reason, _SIGNATURE))
        if rates.log_ratio(*counts, rate, _LOWER_SHARE * rate) > math.log(_CLEARING_ODDS):
            return None
    return _UNDECIDED
