"""``--min-rate``: how often a one-sided solver finds the cut, on average over the instances.

``--min-rate-each`` implies it. The sampler of ``part covering`` is held to its rate by that part.
"""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from crosscheck.gates.gate import Gate, Hearings, Shortfall
from crosscheck.gates.luck import VARIES, Trials, as_rate, seems_unlucky, streak_of_misses
from crosscheck.judging import rates
from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.parts.covering import LOWEST_RATE, Covering
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.judging.subject import Rows
from crosscheck.solvers.solver import PROOF, Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.shrinking import Descent, readmitted
from crosscheck.trial.worker import Worker
from dmwc_ref import INF
from dmwc_ref.errors import quoted

#: No number of trials shows a rate of 1. One miss breaks it, and this is what meets it.
_NEARLY_ALWAYS = 0.99
#: A solver that has not been seen to vary has to be tried in so many seconds of the clock.
_FEWEST_SECONDS = 4
#: With no trial at all, so many more instances are asked for.
_FIRST_GUESS = 20
#: A sampler's lowest rate is stored with at most this much added, to tell equal ones apart.
_TIE_BREAK = 1e-4
#: The commands whose instances are not drawn independently.
_DEPENDENT = ("ladder", "fuzz")


class Rate(Gate):
    def refusals(self, plan: Plan) -> Iterator[str]:
        if (rate := plan.min_rate) is None:
            return
        is_sampler = plan.part == Covering.part
        if not _random_solvers(plan):
            yield "--min-rate is for a random solver: add --expect one-sided"
        if plan.mode in _DEPENDENT and not is_sampler:
            yield f"--min-rate needs independent instances, and those of {plan.mode} are not"
        if not (as_rate(rate) or (rate == PROOF and is_sampler)):
            sound = f"above 0 and up to 1, or '{PROOF}' for part covering"
            yield f"--min-rate: {quoted(rate)} is not {sound}"

    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        for solver in _random_solvers(worker.plan):
            heard = [each for each in hearings.get(solver, ()) if each.ruling.hit is not None]
            case = admitted.case
            # Questions about one instance are not independent, so only the first is a trial.
            if heard and not (case.brief or case.axis) and (admitted.truth.optimum or case.file):
                worker.record.add_trial(solver.name, bool(heard[0].ruling.hit), int(time.time()))
            if missed := next((each for each in heard if not each.ruling.hit), None):
                _look_into(worker, solver, admitted, missed)

    def convictions(self, plan: Plan, record: Record) -> Iterator[Finding]:
        if not (rate := _gate(plan)):
            return
        error = rates.FALSE_ALARM / len(plan.solvers)
        for _, suspect in record.suspects:
            name = suspect.solver
            counts = record.successes[name], record.trials[name]
            if not (self.owns(plan, suspect) and rates.is_surely_under(*counts, rate, error)):
                continue
            by_second = record.by_second.get(name, {})
            of_seconds = sum(by_second.values()), len(by_second)
            # An earlier release stored no seconds.
            is_independent = record.tallied(name, VARIES) or not by_second
            if is_independent or rates.is_surely_under(*of_seconds, rate, error):
                seen = rates.with_interval(*counts)
                yield replace(
                    suspect, reason=f"its rate of success is {seen}, surely under {rate:g}"
                )

    def shortfalls(self, plan: Plan, record: Record) -> Iterator[Shortfall]:
        for name in (solver.name for solver in _random_solvers(plan)):
            if plan.part == Covering.part:
                yield from _of_a_sampler(plan, record, name)
            elif rate := _gate(plan):
                yield from _of_a_solver(record, name, rate)

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return finding.fault == Fault.UNLUCKY and not finding.signature and bool(_gate(plan))

    def shrunk(self, worker: Worker, finding: Finding) -> Finding:
        """The verdict rests on the average. The instance only shows where the solver misses."""
        solver = worker.plan.solver(finding.solver)
        rate = _gate(worker.plan)
        if not (start := readmitted(worker, finding.case)):
            return finding
        descent = Descent(worker, start)

        def always_misses(asked: Admitted) -> Hearing | None:
            has_missed = streak_of_misses(worker, solver, asked)
            return seems_unlucky(worker, solver, asked, rate) if has_missed else None

        if always_misses(start):
            descent.simplify(always_misses)
        return replace(descent.applied_to(finding), reason=finding.reason)

    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        is_ours = finding.fault == Fault.UNLUCKY and not finding.signature
        return {"min_rate": plan.terms.min_rate} if is_ours else {}

    def rows(self, plan: Plan, record: Record) -> Rows:
        rows = []
        for name, trials in sorted(record.trials.items()):
            rate = rates.with_interval(record.successes[name], trials)
            text = f"{name} succeeded at a rate of {rate}, by one question an instance"
            rows.append(("rate", text))
        return rows


def _random_solvers(plan: Plan) -> list[Solver]:
    return [solver for solver in plan.on_trial if solver.promise.one_sided]


def _gate(plan: Plan) -> float:
    """The least average, or 0."""
    if plan.part == Covering.part or plan.mode in _DEPENDENT:
        return 0
    return max(as_rate(text or "") or 0 for text in (plan.min_rate, plan.min_rate_each))


def _look_into(worker: Worker, solver: Solver, admitted: Admitted, missed: Hearing) -> None:
    """A miss is asked again if it could be the smallest stubborn one, or the first to vary."""
    smallest: dict[Solver, int] = worker.remembered(Rate, dict)
    (asked,) = worker.admission.variants(admitted, [missed.question])
    size = admitted.case.instance.n + admitted.case.instance.m
    streak = 0
    if size <= smallest.get(solver, INF):
        streak = streak_of_misses(worker, solver, asked)
    elif _gate(worker.plan) and not (trials := Trials(worker, solver, asked)).varies:
        trials.ask()
        trials.ask()
    if streak:
        smallest[solver] = size
    if _gate(worker.plan):
        suspect = replace(missed, ruling=Ruling(Fault.UNLUCKY)).as_finding(solver, admitted.case)
        worker.record.add_suspect(bool(streak) + 1 / (1 + size), suspect)


def _of_a_solver(record: Record, name: str, rate: float) -> Iterator[Shortfall]:
    successes = record.successes[name]
    trials = record.trials[name]
    lacks = f"a rate of {rate:g} is not yet shown for {name}"
    if not trials:
        yield Shortfall(f"{lacks}: no instance had a cut to find", _FIRST_GUESS)
        return
    shown = min(rate, _NEARLY_ALWAYS)
    seconds = len(record.by_second.get(name, ()))
    is_independent = record.tallied(name, VARIES) or seconds >= _FEWEST_SECONDS
    has_missed_for_sure = rate == 1 and successes < trials
    if (
        rates.is_surely_over(successes, trials, shown)
        and is_independent
        and not has_missed_for_sure
    ):
        return
    needed = rates.trials_to_settle(successes, trials, shown)
    reason = f"{lacks}: it is {rates.with_interval(successes, trials)}"
    if needed <= trials and not record.tallied(name, VARIES):
        reason += ", but its luck may change only once a second"
        needed = trials * max(needed, _FEWEST_SECONDS) / max(1, seconds)
    yield Shortfall(reason, max(needed - trials, trials / 4))


def _of_a_sampler(plan: Plan, record: Record, name: str) -> Iterator[Shortfall]:
    rate = as_rate(plan.terms.min_rate or "")
    lowest = record.records.get(name, {}).get(LOWEST_RATE)
    if rate and lowest and -lowest.number < rate - _TIE_BREAK:
        yield Shortfall(f"a rate of {rate:g} is not yet shown: {name} {lowest.text}")
