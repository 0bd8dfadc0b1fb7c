"""``--min-rate``: how often a one-sided solver finds the cut."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from crosscheck.gates.gate import Gate, Hearings
from crosscheck.judging import rates
from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.parts.covering import Covering
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.judging.subject import Rows
from crosscheck.solvers.solver import PROOF, Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.shrinking import Descent, readmitted
from crosscheck.trial.worker import Worker
from dmwc_ref.errors import quoted

#: One question is asked at most so often, to see whether a solver always misses its cut.
_MOST_TRIALS = 2000


class Rate(Gate):
    def refusals(self, plan: Plan) -> Iterator[str]:
        if (rate := plan.min_rate) is None:
            return
        is_sampler = plan.part == Covering.part
        if not any(solver.promise.one_sided for solver in plan.solvers):
            yield "--min-rate is for a random solver: add --expect one-sided"
        if plan.mode in ("ladder", "fuzz") and not is_sampler:
            yield f"--min-rate needs independent instances, and those of {plan.mode} are not"
        try:
            is_sound = (rate == PROOF and is_sampler) or 0 < Fraction(rate) <= 1
        except (ValueError, ZeroDivisionError):
            is_sound = False
        if not is_sound:
            sound = f"above 0 and up to 1, or '{PROOF}' for part covering"
            yield f"--min-rate: {quoted(rate)} is not {sound}"

    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        """Questions about one instance are not independent, so only the first with a cut counts."""
        case = admitted.case
        if case.brief or case.axis or not admitted.truth.optimum:
            return
        for solver, heard in hearings.items():
            first = next((hearing for hearing in heard if hearing.ruling.hit is not None), None)
            if first is None or not solver.promise.one_sided:
                continue
            worker.record.trials[solver.name] += 1
            worker.record.successes[solver.name] += bool(first.ruling.hit)
            if first.ruling.hit or worker.plan.min_rate is None:
                continue
            suspect = replace(first, ruling=Ruling(Fault.UNLUCKY)).as_finding(solver, case)
            worker.record.add_suspect(-case.index, suspect)
            (missed,) = worker.admission.variants(admitted, [first.question])
            if case.file and (hearing := _always_missed(worker, solver, missed)):
                worker.record.add_finding(hearing.as_finding(solver, case))

    def convictions(self, plan: Plan, record: Record) -> Iterator[Finding]:
        for _, suspect in record.suspects:
            if not (plan.min_rate and self.owns(plan, suspect)):
                continue
            counts = record.successes[suspect.solver], record.trials[suspect.solver]
            chance = rates.FALSE_ALARM / len(plan.solvers)
            if rates.is_surely_under(*counts, float(Fraction(plan.min_rate)), chance):
                rate = rates.with_interval(*counts)
                reason = f"its rate of success is {rate}, surely under {plan.min_rate}"
                yield replace(suspect, reason=reason)

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return finding.fault == Fault.UNLUCKY and plan.part != Covering.part

    def shrunk(self, worker: Worker, finding: Finding) -> Finding:
        solver = worker.plan.solver(finding.solver)
        start = readmitted(worker, finding.case)
        if not (start and _always_missed(worker, solver, start)):
            return finding
        descent = Descent(worker, start)
        descent.simplify(lambda admitted: _always_missed(worker, solver, admitted))
        return replace(descent.applied_to(finding), reason=finding.reason)

    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        return {"min_rate": plan.min_rate} if finding.fault == Fault.UNLUCKY else {}

    def rows(self, plan: Plan, record: Record) -> Rows:
        rows = []
        for name, trials in sorted(record.trials.items()):
            rate = rates.with_interval(record.successes[name], trials)
            text = f"{name} succeeded at a rate of {rate}, by one question an instance"
            rows.append(("rate", text))
        return rows


def _always_missed(worker: Worker, solver: Solver, admitted: Admitted) -> Hearing | None:
    rate = worker.plan.min_rate or "1"
    trials = rates.trials_to_convict(float(Fraction(rate)))
    for _ in range(min(trials, _MOST_TRIALS)):
        if (hearing := worker.ask(solver, admitted)).ruling.hit is not False:
            return None
    reason = f"it missed the cut {trials} times in a row, which a rate of {rate} rules out"
    return (
        replace(hearing, ruling=Ruling(Fault.UNLUCKY, reason)) if trials <= _MOST_TRIALS else None
    )
