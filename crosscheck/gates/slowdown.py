"""``--max-slowdown``: is a solver surely slower than the first one named?"""

import statistics
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from crosscheck.gates.gate import Gate, Hearings
from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.pace import FLOOR, Paired
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.judging.subject import Rows
from crosscheck.solvers.result import Ending
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import IN_TOTAL, Record
from crosscheck.trial.shrinking import Descent, readmitted
from crosscheck.trial.worker import Worker
from dmwc_ref import INF

#: A race has at least so many turns, and goes on up to the second number to pass the floor.
_FEWEST_TURNS = 5
_MOST_TURNS = 50
#: In a race, the slower solver is stopped at so many times its allowance, and so many seconds more.
_PATIENCE = 4
_START_SECONDS = 2


class Slowdown(Gate):
    def refusals(self, plan: Plan) -> Iterator[str]:
        if plan.max_slowdown is not None and not plan.compares_times:
            yield "--max-slowdown compares solvers: name the baseline first, and then another"
        if plan.max_slowdown is not None and not 1 <= plan.max_slowdown < INF:
            yield f"--max-slowdown: {plan.max_slowdown} is not a ratio from 1 up"

    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        plan = worker.plan
        if not plan.compares_times:
            return
        references = {hearing.question: hearing for hearing in hearings.get(plan.solvers[0], ())}
        for solver in plan.solvers[1:]:
            old = new = 0.0
            for hearing in hearings.get(solver, ()):
                reference = references.get(hearing.question)
                if reference and not reference.ruling.inconclusive:
                    old += reference.result.cpu
                    new += hearing.result.cpu
                    _look_into(worker, solver, admitted, hearing, reference.result.cpu)
            if old or new:
                paired = Paired.of(old, new)
                family = admitted.case.axis or admitted.case.family
                worker.record.add_times(solver.name, {IN_TOTAL: paired, family: paired})

    def convictions(self, plan: Plan, record: Record) -> Iterator[Finding]:
        for _, suspect in record.suspects:
            if not (plan.max_slowdown and self.owns(plan, suspect)):
                continue
            for family, paired in sorted(record.times[suspect.solver].items()):
                if paired.is_surely_over(plan.max_slowdown):
                    where = "in total" if family == IN_TOTAL else f"on the family {family}"
                    yield replace(suspect, reason=f"{where} it took {_compared(paired, plan)}")
                    break

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return finding.fault == Fault.SLOWER

    def shrunk(self, worker: Worker, finding: Finding) -> Finding:
        solver = worker.plan.solver(finding.solver)
        start = readmitted(worker, finding.case)
        if finding.signature or not (start and _lost_race(worker, solver, start)):
            return finding
        descent = Descent(worker, start)
        descent.simplify(lambda admitted: _lost_race(worker, solver, admitted))
        return descent.applied_to(finding)

    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        if not self.owns(plan, finding):
            return {}
        baseline = plan.solvers[0]
        field = "commands" if baseline.is_command else "solvers"
        return {"max_slowdown": plan.max_slowdown, field: (baseline.name,)}

    def rows(self, plan: Plan, record: Record) -> Rows:
        totals = sorted((name, times[IN_TOTAL]) for name, times in record.times.items())
        return [("time", f"{name} took {_compared(paired, plan)}") for name, paired in totals]


def _look_into(
    worker: Worker, solver: Solver, admitted: Admitted, hearing: Hearing, old: float
) -> None:
    convicted: set[Solver] = worker.remembered(Slowdown, set)
    case = admitted.case
    if worker.plan.max_slowdown is None or solver in convicted:
        return
    (asked,) = worker.admission.variants(admitted, [hearing.question])
    excess = hearing.result.cpu - worker.plan.max_slowdown * old
    lost = _fallen_reach(worker, solver, asked, hearing) if case.axis or case.file else None
    if excess > (0 if case.file else FLOOR):
        lost = lost or _lost_race(worker, solver, asked)
    if lost:
        worker.record.add_finding(lost.as_finding(solver, case))
        convicted.add(solver)
    elif excess > 0:
        suspect = replace(hearing, ruling=Ruling(Fault.SLOWER))
        worker.record.add_suspect(excess, suspect.as_finding(solver, case))


def _fallen_reach(
    worker: Worker, solver: Solver, asked: Admitted, hearing: Hearing
) -> Hearing | None:
    """It gives up or lacks memory each time, where the baseline answers."""
    baseline = worker.plan.solvers[0]
    for _ in range(_FEWEST_TURNS):
        is_stuck = hearing.ruling.inconclusive and hearing.result.ending is not Ending.OUT_OF_TIME
        if not is_stuck or worker.ask(baseline, asked).ruling.inconclusive:
            return None
        last = hearing
        hearing = worker.ask(solver, asked)
    reason = f"its reach fell: {baseline.name} answers here, and it ends with: {last.ruling.reason}"
    return replace(last, ruling=Ruling(Fault.SLOWER, reason, "reach"))


def _lost_race(worker: Worker, solver: Solver, admitted: Admitted) -> Hearing | None:
    """One of the solver's best times has to be over the ratio times the baseline's median."""
    baseline = worker.plan.solvers[0]
    ratio = worker.plan.max_slowdown or INF
    old: list[float] = []
    new: list[float] = []
    for turns in range(1, _MOST_TURNS + 1):
        reference = worker.ask(baseline, admitted).result
        patience = _PATIENCE * ratio * reference.seconds + _START_SECONDS
        hearing = worker.ask(solver, admitted, seconds=patience)
        old.append(reference.cpu)
        new.append(hearing.result.cpu)
        usual = statistics.median(old)
        good = sorted(new)[(turns - 1) // _FEWEST_TURNS]
        if reference.ending is not Ending.RETURNED or good <= ratio * usual:
            break
        if turns >= _FEWEST_TURNS and turns * (good - ratio * usual) >= FLOOR:
            reason = (
                f"it took {good:.3g} s of processor time, where {baseline.name} took "
                f"{usual:.3g} s; each was asked {turns} times, in turns"
            )
            return replace(hearing, ruling=Ruling(Fault.SLOWER, reason))
    return None


def _compared(paired: Paired, plan: Plan) -> str:
    low, high = paired.interval()
    return (
        f"{paired.b:.3g} s of processor time against {paired.a:.3g} s for {plan.solvers[0].name}: "
        f"{paired.ratio:.2f} times as long (95% interval {low:.2f} to {high:.2f})"
    )
