"""``--min-rate-each``: a Monte Carlo guarantee holds for each instance, and not on average.

A question that was missed is asked again and again. It convicts once its rate is surely under the
gate. It is cleared by Wald's sequential test of the gate against three quarters of it
("Sequential tests of statistical hypotheses", Annals of Mathematical Statistics 16, 1945).
"""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from crosscheck.gates.gate import Gate, Hearings, Shortfall
from crosscheck.gates.luck import Trials, as_rate, seems_unlucky
from crosscheck.judging import rates
from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.parts.covering import Covering
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.solvers.solver import PROOF, Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.shrinking import Descent, readmitted
from crosscheck.trial.worker import Worker
from dmwc_ref.errors import quoted

_SIGNATURE = "each"
_UNDECIDED = "undecided"
#: A question is cleared once the gate's rate is so many times as likely as this share of it.
_CLEARING_ODDS = 20
_LOWER_SHARE = 0.75
#: One question is asked at most so often, and for so long. After so many were left undecided, no
#: pass is possible, and no more are tested.
_MOST_TRIALS = 5000
_MOST_SECONDS = 90
_MOST_UNDECIDED = 2
#: A solver that has not been seen to vary is asked so often in each second.
_TRIALS_A_SECOND = 40


class RateOnEach(Gate):
    def refusals(self, plan: Plan) -> Iterator[str]:
        if (rate := plan.min_rate_each) is None:
            return
        if not any(solver.promise.one_sided for solver in plan.on_trial):
            yield "--min-rate-each is for a random solver: add --expect one-sided"
        if not (as_rate(rate) or (rate == PROOF and plan.part == Covering.part)):
            yield f"--min-rate-each: {quoted(rate)} is not above 0 and up to 1"

    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        """Of a user's file every question with a cut is tested, since one hit shows little."""
        if not _gate(worker.plan):
            return
        strikes: dict[Solver, int] = worker.shared(RateOnEach, {})
        for solver in worker.plan.on_trial:
            outcomes = (True, False) if admitted.case.file else (False,)
            for hearing in hearings.get(solver, ()):
                is_due = solver.promise.one_sided and hearing.ruling.hit in outcomes
                if not is_due or strikes.get(solver, 0) >= _MOST_UNDECIDED:
                    continue
                (asked,) = worker.admission.variants(admitted, [hearing.question])
                outcome = _tested(worker, solver, asked)
                if isinstance(outcome, Hearing):
                    worker.record.add_finding(outcome.as_finding(solver, admitted.case))
                    strikes[solver] = _MOST_UNDECIDED
                elif outcome == _UNDECIDED:
                    worker.record.tally(solver.name, _UNDECIDED)
                    strikes[solver] = strikes.get(solver, 0) + 1

    def shortfalls(self, plan: Plan, record: Record) -> Iterator[Shortfall]:
        for name in (solver.name for solver in plan.on_trial if solver.promise.one_sided):
            lacks = f"a rate of {plan.min_rate_each} on each instance is not yet shown for {name}"
            if record.tallied(name, _UNDECIDED):
                asked = f"{_MOST_TRIALS:,} trials or {_MOST_SECONDS} s"
                yield Shortfall(f"{lacks}: {asked} did not settle a question that it missed")

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return (finding.fault, finding.signature) == (Fault.UNLUCKY, _SIGNATURE)

    def shrunk(self, worker: Worker, finding: Finding) -> Finding:
        """The steps take a quick look, and the whole test has to convict their result."""
        solver = worker.plan.solver(finding.solver)
        if not (start := readmitted(worker, finding.case)):
            return finding
        descent = Descent(worker, start)
        descent.simplify(lambda asked: seems_unlucky(worker, solver, asked, _gate(worker.plan)))
        if descent.hearing and isinstance(
            last := _tested(worker, solver, descent.current), Hearing
        ):
            return replace(descent.applied_to(finding), **last.evidence())
        return finding

    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        return {"min_rate_each": plan.min_rate_each} if self.owns(plan, finding) else {}

    def lacking_for(self, plan: Plan, fault: str) -> str:
        can_show = plan.terms.min_rate if plan.part == Covering.part else _gate(plan)
        return "--min-rate-each" if fault == Fault.UNLUCKY and not can_show else ""


def _gate(plan: Plan) -> float:
    if plan.min_rate_each is None or plan.part == Covering.part:
        return 0
    return as_rate(plan.min_rate_each) or 0


def _tested(worker: Worker, solver: Solver, asked: Admitted) -> Hearing | str | None:
    """The hearing that convicts; or ``_UNDECIDED``; or None if it is cleared, or was wrong."""
    rate = _gate(worker.plan)
    number = next(worker.shared(_tested, count(1)))
    error = rates.FALSE_ALARM / (number * (number + 1))  # these sum to the whole
    trials = Trials(worker, solver, asked)
    end = time.monotonic() + _MOST_SECONDS
    while trials.count < _MOST_TRIALS and time.monotonic() < end:
        if not trials.varies and trials.count >= _TRIALS_A_SECOND * len(trials.by_second) > 0:
            worker.supervisor.check(1 - time.time() % 1)
        if trials.ask() is None:
            return _UNDECIDED if not worker.record.findings else None
        counts = trials.successes, trials.count
        if trials.last_miss and trials.is_surely_under(rate, error):
            seen = rates.with_interval(*counts)
            reason = f"on this question its rate of success is {seen}, surely under {rate:g}"
            return replace(trials.last_miss, ruling=Ruling(Fault.UNLUCKY, reason, _SIGNATURE))
        if rates.log_ratio(*counts, rate, _LOWER_SHARE * rate) > math.log(_CLEARING_ODDS):
            return None
    return _UNDECIDED
