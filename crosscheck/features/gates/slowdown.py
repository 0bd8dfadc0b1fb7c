"""``--max-slowdown R``: is a solver more than R times as slow as the baseline?

The gate is met once the total time is significantly under that. It is broken if the total, a
family or one question is significantly over it. ``time_ratio.py`` has the statistics. With
``--counter``, the solvers' own counts take the place of time, and need none.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.checker import Execution
from crosscheck.check.finding import Finding
from crosscheck.execute.solver import Solver
from crosscheck.features.gates import comparison, races
from crosscheck.features.gates.comparison import BY_THE_CLOCK, compared
from crosscheck.features.gates.evidence import IN_TOTAL, GateEvidence
from crosscheck.features.gates.gate import (
    MAX_SLOWDOWN,
    SETTLING_SECONDS,
    Gate,
    Undecided,
    gather_evidence,
)
from crosscheck.features.gates.races import FALSE_ALARM, Race, cost_of
from crosscheck.features.gates.sessions import Session
from crosscheck.features.gates.time_ratio import FEWEST_SESSIONS, TimeRatio
from crosscheck.options.of_trials import BASELINE, COMMAND, COUNTER, SOLVER
from crosscheck.options.table import Option
from crosscheck.report.report import Report
from crosscheck.report.section import Section
from crosscheck.runner.extension import Executions, Series
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Record
from crosscheck.runner.run import Run
from crosscheck.runner.shrinking import Descent
from crosscheck.runner.worker import Worker
from dmwc_ref import INF, InputError

#: The chance of passing a solver that does not keep to the gate.
FALSE_PASS = 0.01
#: A worker's races take at most this long in all.
_RACING_SECONDS = 20
#: A campaign climbs each series of larger instances for this long.
_CLIMB_SECONDS = 8
#: A climb ends at a question that takes the baseline this long.
_HARD_SECONDS = 0.25
#: The baseline is stopped after this long.
_TOO_HARD_SECONDS = 1.0
#: A smaller instance is as telling if it keeps this share of the ratio, and half of the time.
_RATIO_KEPT = 0.8
#: Time beyond this does not have to be kept.
_TELLING_SECONDS = 0.5
_NO_COUNTER = "no counter"


class _Pair(NamedTuple):
    reference: Execution
    execution: Execution


@dataclass
class _Racing:
    """One worker's."""

    seconds: float = 0
    rejected: tuple[Solver, ...] = ()


@dataclass(frozen=True)
class Slowdown(Gate):
    max_slowdown: float | None = None

    def fit(self, plan: Plan) -> Plan:
        counters = plan.running.counters
        if self.max_slowdown is not None and not _compares(plan):
            advice = "name the one to compare with by --baseline"
            raise InputError(f"--max-slowdown compares solvers: {advice}")
        if self.max_slowdown is not None and not 1 <= self.max_slowdown < INF:
            raise InputError(f"--max-slowdown: {self.max_slowdown} is not a ratio from 1 up")
        if counters and not (_compares(plan) or plan.mode.measures):
            advice = "name the solver to compare with by --baseline"
            raise InputError(f"--counter is for a comparison: {advice}")
        if len(counters) > 1:
            raise InputError("--counter: only one count can take the place of time")
        return plan.changed(is_timed=_compares(plan))

    def examine(
        self, worker: Worker, accepted: Accepted, ask: Callable[[], Executions]
    ) -> Executions:
        plan = worker.plan
        if not _compares(plan):
            return ask()
        session = Session.of(worker, is_gated=self.max_slowdown is not None)
        if not plan.running.counters:
            session.take_on(accepted)
        executions = ask()
        for solver, own in executions.items():
            for execution in own:
                session.note_warm_up(solver, accepted, execution)
        baseline, *others = plan.solvers
        references = {each.question: each for each in executions.get(baseline, ()) if each.is_right}
        pairs = {}
        for solver in others:
            own = [each for each in executions.get(solver, ()) if each.question in references]
            pairs[solver] = [_Pair(references[each.question], each) for each in own]
            _enter_times(worker, solver, accepted, pairs[solver])
        for solver in others if self.max_slowdown else ():
            self._look_into(worker, solver, accepted, pairs[solver])
        return executions

    def follow_up(self, run: Run) -> None:
        """A campaign's own instances are too easy to show how the time grows, so it climbs."""
        plan = run.plan
        is_wanted = self.max_slowdown or plan.under_test != plan.solvers
        if is_wanted and _draws_small_instances(plan) and not run.is_lost:
            end = time.monotonic() + SETTLING_SECONDS
            gather_evidence(run, self._climb, _series(plan), end)
        super().follow_up(run)

    def rejections(self, plan: Plan, record: Record) -> Iterator[Finding]:
        """Half of the totals' chance of an error is for the total, and half for the families."""
        evidence = record.state(GateEvidence)
        for _, suspect in evidence.suspects:
            if not (self.max_slowdown and self.owns(plan, suspect)):
                continue
            by_family = evidence.times.get(suspect.solver, {})
            for family, paired in sorted(by_family.items()):
                shares = 4 if family == IN_TOTAL else 4 * len(by_family)
                error = FALSE_ALARM / shares / len(plan.under_test)
                if races.is_over(plan, paired, self.max_slowdown, error):
                    where = "in total" if family == IN_TOTAL else f"on the family {family}"
                    yield suspect.because(f"{where} it took {compared(plan, evidence, paired)}")
                    break

    def undecided(self, plan: Plan, record: Record) -> Iterator[Undecided]:
        if not (gate := self.max_slowdown):
            return
        evidence = record.state(GateEvidence)
        counters = plan.running.counters
        for name in (solver.name for solver in plan.solvers[1:]):
            lacks = f"a slowdown of at most {gate:g} is not yet shown for {name}"
            total = evidence.times.get(name, {}).get(IN_TOTAL, TimeRatio())
            if _draws_small_instances(plan) and not _series(plan):
                advice = "give 'crosscheck replay' large instances of your own"
                yield Undecided(f"{lacks}: these instances are too small for that; {advice}")
            elif counters and (evidence.tallied(name, _NO_COUNTER) or not total.a + total.b):
                yield Undecided(f"{lacks}: both must print 'c {counters[0]} N' as they answer")
            elif not total.count:
                yield Undecided(f"{lacks}: no answer could be compared", FEWEST_SESSIONS)
            elif counters and total.ratio > gate:
                yield Undecided(f"{lacks}: it took {compared(plan, evidence, total)}", total.count)
            elif not counters and not total.is_significantly_under(gate, FALSE_PASS):
                error = FALSE_PASS if total.ratio < gate else FALSE_ALARM
                growth = max(1.5, total.growth_to_settle(gate, error))
                more = (growth - 1) * max(1, record.counts["instances"] + record.counts["further"])
                yield Undecided(f"{lacks}: it took {compared(plan, evidence, total)}", more)

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return finding.fault == Fault.SLOWER

    def shrunk(self, worker: Worker, finding: Finding, start: Accepted) -> Finding | None:
        """One turn decides each step, and a whole race has to confirm their result."""
        plan = worker.plan
        if not self.owns(plan, finding):
            return None
        gate = self.max_slowdown or INF
        race = partial(Race, worker, plan.solver(finding.solver), gate=gate)
        if finding.signature or not (first := race(start).turn()):
            return finding
        ratio = first.cost / first.baseline_cost if first.baseline_cost else 0
        least_ratio = max(gate, _RATIO_KEPT * ratio)
        least_cost = min(first.cost, INF if plan.running.counters else _TELLING_SECONDS) / 2

        def is_as_telling(asked: Accepted) -> Execution | None:
            turn = race(asked).turn()
            if turn and turn.cost >= least_cost and turn.cost > least_ratio * turn.baseline_cost:
                return turn.execution
            return None

        descent = Descent(worker, start)
        descent.simplify(is_as_telling)
        if not (descent.execution and (lost := race(descent.current).loss())):
            return finding
        reason = f"{lost.check.reason}\nbefore it was shrunk, {finding.evidence.reason}"
        return replace(descent.applied_to(finding), evidence=lost.evidence()).because(reason)

    def needs(self, plan: Plan, fault: str, solver: str) -> Mapping[Option, Any]:
        if fault != Fault.SLOWER:
            return {}
        options = {MAX_SLOWDOWN: self.max_slowdown, COUNTER: plan.running.counters}
        baseline = plan.solvers[0]
        if baseline.is_command == plan.solver(solver).is_command:
            return options | {BASELINE: baseline.as_typed}
        return {COMMAND if baseline.is_command else SOLVER: (baseline.as_typed,)} | options

    def section(self, report: Report) -> Section:
        return comparison.section(report.plan, report.record)

    def _climb(self, worker: Worker, series: Series) -> None:
        """What the baseline answers quickly, the others have to answer within the usual limit."""
        plan = worker.plan
        baseline, *others = plan.solvers
        end = time.monotonic() + _CLIMB_SECONDS

        def ask(asked: Accepted) -> Executions:
            reference = worker.ask(baseline, asked, seconds=_TOO_HARD_SECONDS)
            answered = () if reference.check.inconclusive else others
            return {baseline: [reference]} | {each: [worker.ask(each, asked)] for each in answered}

        for asked in series(worker):
            (reference,) = self.examine(worker, asked, partial(ask, asked))[baseline]
            is_hard = reference.check.inconclusive or reference.result.seconds > _HARD_SECONDS
            if is_hard or worker.record.has_news or time.monotonic() > end:
                return

    def _look_into(
        self, worker: Worker, solver: Solver, accepted: Accepted, pairs: list[_Pair]
    ) -> None:
        """Race the question that is furthest over the gate, if it is well over."""
        plan = worker.plan
        case = accepted.case
        gate = self.max_slowdown or INF

        def excess(pair: _Pair) -> float:
            baseline_cost, cost = (cost_of(plan, each) for each in pair)
            return 0 if baseline_cost is None or cost is None else cost - gate * baseline_cost

        given_up = [p for p in pairs if races.gives_up(p.execution) and (case.axis or case.file)]
        worst = given_up[0] if given_up else max(pairs, key=excess, default=None)
        if worst is None:
            return
        if excess(worst) > 0:
            suspect = replace(worst.execution, check=CheckResult(Fault.SLOWER))
            evidence = worker.record.state(GateEvidence)
            evidence.add_suspect(excess(worst), suspect.as_finding(solver, case))
        racing = worker.remembered(_Racing, _Racing)
        if solver in racing.rejected or racing.seconds > _RACING_SECONDS:
            return
        race = Race(worker, solver, accepted.asking(worst.execution.question), gate)
        lost = race.fallen_reach() if given_up else None
        # The turns of a race add up, so a user's file is raced on a smaller excess.
        enough = races.least_excess(plan) / (races.MOST_TURNS if case.file else 1)
        if not lost and excess(worst) > enough:
            started = time.monotonic()
            lost = race.loss()
            racing.seconds += time.monotonic() - started
        if lost:
            worker.record.add_finding(lost.as_finding(solver, case))
            racing.rejected += (solver,)


def _compares(plan: Plan) -> bool:
    """Whether the first solver is a baseline for the others."""
    return len(plan.solvers) > 1


def _series(plan: Plan) -> list[Series]:
    """There are none for a part."""
    return [] if plan.part else [each for other in plan.extensions for each in other.series()]


def _draws_small_instances(plan: Plan) -> bool:
    """A user who names families or files has chosen the sizes that matter."""
    return plan.mode.draws and plan.mode.is_independent and not plan.instances.families


def _enter_times(worker: Worker, solver: Solver, accepted: Accepted, pairs: list[_Pair]) -> None:
    """Only first answers enter the totals, so asking again biases nothing."""
    plan = worker.plan
    session = Session.of(worker)
    evidence = worker.record.state(GateEvidence)
    costs = []
    for reference, execution in pairs:
        baseline_cost = cost_of(plan, reference)
        cost = cost_of(plan, execution)
        if baseline_cost is not None and cost is not None:
            costs.append((baseline_cost, cost))
        elif plan.running.counters and baseline_cost and execution.is_right:
            evidence.tally(solver.name, _NO_COUNTER)
        if execution.result.by_the_clock:
            evidence.tally(solver.name, BY_THE_CLOCK)
        session.seconds += reference.result.seconds + execution.result.seconds
    if costs:
        paired = TimeRatio.of(sum(a for a, _ in costs), sum(b for _, b in costs), session.number)
        family = accepted.case.axis or accepted.case.family
        evidence.add_times(solver.name, {IN_TOTAL: paired, family: paired})
