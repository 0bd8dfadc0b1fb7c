"""``--min-rate``: how often a one-sided solver finds the cut, on average over the instances.

``--min-rate-each`` implies it. The sampler of ``part covering`` is held to its rate by that part.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.check import rates
from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.checker import Execution
from crosscheck.check.finding import Finding
from crosscheck.check.rates import LOWEST_RATE, PROOF
from crosscheck.execute.solver import Solver
from crosscheck.features.gates.evidence import GateEvidence
from crosscheck.features.gates.gate import MIN_RATE, Gate, Undecided
from crosscheck.features.gates.retries import (
    FALSE_ALARM,
    PERSISTENT,
    VARIES,
    Retries,
    as_rate,
    seems_unlucky,
    streak_of_misses,
)
from crosscheck.generate.saved import MISSES
from crosscheck.options.table import Option
from crosscheck.report.report import Report
from crosscheck.report.saving import file_name
from crosscheck.report.section import Exhibit, Section
from crosscheck.runner.extension import Executions
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Record
from crosscheck.runner.shrinking import Descent
from crosscheck.runner.worker import Worker
from dmwc_ref import INF, InputError
from dmwc_ref.errors import quoted

#: No number of trials shows a rate of 1. One miss breaks it, and this is what meets it.
_NEARLY_ALWAYS = 0.99
#: A solver that has not been seen to vary has to be tried in this many seconds of the clock.
_FEWEST_SECONDS = 4
#: With no trial at all, this many more instances are asked for.
_FIRST_GUESS = 20
#: A sampler's lowest rate is stored with at most this much added, to tell equal ones apart.
_TIE_BREAK = 1e-4


@dataclass(frozen=True)
class Rate(Gate):
    min_rate: str | None = None
    min_rate_each: str | None = None

    def fit(self, plan: Plan) -> Plan:
        rate = self.min_rate
        is_sampler = plan.system.checks_rates
        if rate is not None and not _random_solvers(plan):
            raise InputError("--min-rate is for a random solver: add --expect one-sided")
        if rate is not None and not (plan.mode.is_independent or is_sampler):
            cause = f"those of {plan.mode.name} are not"
            raise InputError(f"--min-rate needs independent instances, and {cause}")
        if rate is not None and not (as_rate(rate) or (rate == PROOF and is_sampler)):
            sound = f"above 0 and up to 1, or '{PROOF}' for part covering"
            raise InputError(f"--min-rate: {quoted(rate)} is not {sound}")
        return plan.changed(threshold=self._promised) if is_sampler else plan

    def examine(
        self, worker: Worker, accepted: Accepted, ask: Callable[[], Executions]
    ) -> Executions:
        executions = ask()
        case = accepted.case
        is_a_trial = not (case.brief or case.axis) and (accepted.expected.optimum or case.file)
        for solver in _random_solvers(worker.plan):
            executed = [each for each in executions.get(solver, ()) if each.check.hit is not None]
            # Questions about one instance are not independent, so only the first is a trial.
            if executed and is_a_trial:
                evidence = worker.record.state(GateEvidence)
                evidence.add_trial(solver.name, bool(executed[0].check.hit), int(time.time()))
            if missed := next((each for each in executed if not each.check.hit), None):
                _look_into(worker, solver, accepted, missed, self._average(worker.plan))
        return executions

    def rejections(self, plan: Plan, record: Record) -> Iterator[Finding]:
        rate = self._average(plan)
        evidence = record.state(GateEvidence)
        error = FALSE_ALARM / len(plan.solvers)
        for suspect in (each for _, each in evidence.suspects if self.owns(plan, each)):
            name = suspect.solver
            counts = evidence.successes[name], evidence.trials[name]
            by_second = evidence.by_second.get(name, {})
            of_seconds = sum(by_second.values()), len(by_second)
            # An earlier release stored no seconds.
            is_independent = evidence.tallied(name, VARIES) or not by_second
            tests = [counts] if is_independent else [counts, of_seconds]
            if all(rates.is_significantly_under(*each, rate, error) for each in tests):
                seen = rates.with_interval(*counts)
                yield suspect.because(
                    f"its rate of success is {seen}, significantly under {rate:g}"
                )

    def undecided(self, plan: Plan, record: Record) -> Iterator[Undecided]:
        for name in (solver.name for solver in _random_solvers(plan)):
            if plan.system.checks_rates:
                yield from _of_a_sampler(record, name, as_rate(self._promised or ""))
            elif rate := self._average(plan):
                yield from _of_a_solver(record.state(GateEvidence), name, rate)

    def owns(self, plan: Plan, finding: Finding) -> bool:
        is_of_the_average = finding.fault == Fault.UNLUCKY and not finding.signature
        return is_of_the_average and bool(self._average(plan))

    def shrunk(self, worker: Worker, finding: Finding, start: Accepted) -> Finding | None:
        """The verdict rests on the average. The instance only shows where the solver misses."""
        if not self.owns(worker.plan, finding):
            return None
        solver = worker.plan.solver(finding.solver)
        rate = self._average(worker.plan)
        descent = Descent(worker, start)

        def always_misses(asked: Accepted) -> Execution | None:
            has_missed = streak_of_misses(worker, solver, asked)
            return seems_unlucky(worker, solver, asked, rate) if has_missed else None

        if always_misses(start):
            descent.simplify(always_misses)
        return descent.applied_to(finding).because(finding.evidence.reason)

    def needs(self, plan: Plan, fault: str, solver: str) -> Mapping[Option, Any]:
        if fault != Fault.UNLUCKY:
            return {}
        if plan.system.checks_rates:
            return {MIN_RATE: self._promised}
        return {MIN_RATE: self.min_rate} if self.min_rate else {}

    def section(self, report: Report) -> Section:
        evidence = report.record.state(GateEvidence)
        rows = []
        for name, trials in sorted(evidence.trials.items()):
            rate = rates.with_interval(evidence.successes[name], trials)
            text = f"{name} succeeded at a rate of {rate}, by one question an instance"
            rows.append(("rate", text))
        exhibits = []
        for name, extremes in sorted(report.record.extremes.items()):
            if miss := extremes.get(PERSISTENT):
                title = f"smallest persistent miss: {name} {miss.text}"
                file = report.out / MISSES / file_name("miss", miss.instance)
                exhibits.append(Exhibit(title, miss.instance, file))
        return Section(rows=rows, exhibits=exhibits)

    @property
    def _promised(self) -> str | None:
        return self.min_rate or self.min_rate_each

    def _average(self, plan: Plan) -> float:
        """The least rate on average that this gate tests for, or 0."""
        if plan.system.checks_rates or not plan.mode.is_independent:
            return 0
        return max(as_rate(text or "") or 0 for text in (self.min_rate, self.min_rate_each))


def _random_solvers(plan: Plan) -> list[Solver]:
    return [solver for solver in plan.under_test if solver.promise.one_sided]


def _look_into(
    worker: Worker, solver: Solver, accepted: Accepted, missed: Execution, rate: float
) -> None:
    """A miss is asked again if it could be the smallest persistent one, or the first to vary."""
    smallest: dict[Solver, int] = worker.remembered(Rate, dict)
    (asked,) = worker.filter.variants(accepted, [missed.question])
    size = accepted.case.instance.n + accepted.case.instance.m
    streak = 0
    if size <= smallest.get(solver, INF):
        streak = streak_of_misses(worker, solver, asked)
    elif rate and not (trials := Retries(worker, solver, asked)).varies:
        trials.ask()
        trials.ask()
    if streak:
        smallest[solver] = size
    if rate:
        suspect = replace(missed, check=CheckResult(Fault.UNLUCKY)).as_finding(
            solver, accepted.case
        )
        worker.record.state(GateEvidence).add_suspect(bool(streak) + 1 / (1 + size), suspect)


def _of_a_solver(evidence: GateEvidence, name: str, rate: float) -> Iterator[Undecided]:
    successes = evidence.successes[name]
    trials = evidence.trials[name]
    lacks = f"a rate of {rate:g} is not yet shown for {name}"
    if not trials:
        yield Undecided(f"{lacks}: no instance had a cut to find", _FIRST_GUESS)
        return
    shown = min(rate, _NEARLY_ALWAYS)
    seconds = len(evidence.by_second.get(name, ()))
    is_independent = evidence.tallied(name, VARIES) or seconds >= _FEWEST_SECONDS
    has_missed_for_sure = rate == 1 and successes < trials
    if (
        rates.is_significantly_over(successes, trials, shown)
        and is_independent
        and not has_missed_for_sure
    ):
        return
    needed = rates.trials_to_settle(successes, trials, shown)
    reason = f"{lacks}: it is {rates.with_interval(successes, trials)}"
    if needed <= trials and not evidence.tallied(name, VARIES):
        reason += ", but its random choices may change only once a second"
        needed = trials * max(needed, _FEWEST_SECONDS) / max(1, seconds)
    yield Undecided(reason, max(needed - trials, trials / 4))


def _of_a_sampler(record: Record, name: str, rate: float | None) -> Iterator[Undecided]:
    lowest = record.extremes.get(name, {}).get(LOWEST_RATE)
    if rate and lowest and -lowest.number < rate - _TIE_BREAK:
        yield Undecided(f"a rate of {rate:g} is not yet shown: {name} {lowest.text}")
