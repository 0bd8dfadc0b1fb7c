"""A race: one question, put to a solver and the baseline in turns, each time in new processes."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.checker import Execution
from crosscheck.execute.result import Ending
from crosscheck.execute.solver import Solver
from crosscheck.features.gates.sessions import Session
from crosscheck.features.gates.time_ratio import FEWEST_SESSIONS, TimeRatio
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker

#: The chance that a run blames a solver which keeps to the gate. Half of it is for all the races
#: together, and half for the totals.
FALSE_ALARM = 1e-4
MOST_TURNS = 12
#: Nothing is rejected unless it is over the gate by this much.
_LEAST_EXCESS_SECONDS = 0.05
_LEAST_EXCESS_COUNT = 100
#: In a turn, a solver is stopped at a multiple of its allowance, and a little later.
_SLACK = 4
_SPARE_SECONDS = 0.5
_REACH = "reach"


class Turn(NamedTuple):
    baseline_cost: float
    cost: float
    execution: Execution


def cost_of(plan: Plan, execution: Execution) -> float | None:
    """None if it has no count, or if its time includes the start of a process that lasts."""
    result = execution.result
    if plan.running.counters:
        return result.counters.get(plan.running.counters[0])
    if result.ending is Ending.OUT_OF_TIME:  # a deadlock takes no processor time
        return max(result.cpu, result.seconds)
    return None if result.is_first else result.cpu


def least_excess(plan: Plan) -> float:
    return _LEAST_EXCESS_COUNT if plan.running.counters else _LEAST_EXCESS_SECONDS


def is_over(plan: Plan, paired: TimeRatio, gate: float, error: float) -> bool:
    if paired.b - gate * paired.a < least_excess(plan):
        return False
    return bool(plan.running.counters) or paired.is_significantly_over(gate, error)


def gives_up(execution: Execution) -> bool:
    return execution.check.inconclusive and execution.result.ending is not Ending.OUT_OF_TIME


def figure(cost: float) -> str:
    return f"{cost:,.0f}" if cost >= 100 else f"{cost:.3g}"


@dataclass
class Race:
    worker: Worker
    solver: Solver
    asked: Accepted
    gate: float
    #: A turn in which the solver gave no answer.
    _unanswered: Execution | None = None

    def turn(self) -> Turn | None:
        plan = self.worker.plan
        for _ in range(2):  # the first may have had to start a process
            reference = self.worker.ask(plan.solvers[0], self.asked)
            if not reference.is_right:
                return None
            seconds = _SLACK * self.gate * reference.result.seconds + _SPARE_SECONDS
            limit = None if plan.running.counters else seconds
            execution = self.worker.ask(self.solver, self.asked, seconds=limit)
            if execution.check.inconclusive:
                self._unanswered = execution
            if execution.result.ending is Ending.OUT_OF_TIME:
                Session.of(self.worker).warm_up(self.solver)
            baseline_cost = cost_of(plan, reference)
            cost = cost_of(plan, execution)
            if baseline_cost is not None and cost is not None:
                return Turn(baseline_cost, cost, execution)
        return None

    def loss(self) -> Execution | None:
        """The execution that rejects the solver. Short of that, a hang is inconclusive."""
        first = self.turn()
        is_slow_again = first and first.cost > self.gate * first.baseline_cost
        lost = self._run() if is_slow_again else None
        if self._unanswered and not lost:
            executor = self.worker.executor
            executor.enter_unanswered(self.solver, self.asked.case, self._unanswered, Purpose.ASIDE)
        return lost

    def fallen_reach(self) -> Execution | None:
        """It gives up or lacks memory each time, where the baseline answers."""
        baseline = self.worker.plan.solvers[0]
        for _ in range(FEWEST_SESSIONS):
            execution = self.worker.ask(self.solver, self.asked)
            if not (gives_up(execution) and self.worker.ask(baseline, self.asked).is_right):
                return None
        reason = f"its reach fell: {baseline.name} answers here, and it ends with: "
        check = CheckResult(Fault.SLOWER, reason + execution.check.reason, _REACH)
        return replace(execution, check=check)

    def _run(self) -> Execution | None:
        plan = self.worker.plan
        error = FALSE_ALARM / 2 * self.worker.next_share_of_errors()
        paired = TimeRatio()
        for turns in range(1, MOST_TURNS + 1):
            Session.of(self.worker).renew()
            if not (turn := self.turn()):
                return None
            paired += TimeRatio.of(turn.baseline_cost, turn.cost, turns)
            if paired.ratio <= self.gate:
                return None
            if turns > 1 and is_over(plan, paired, self.gate, error):
                reason = _in_words(plan, paired, turns, turn.execution)
                return replace(turn.execution, check=CheckResult(Fault.SLOWER, reason))
        return None


def _in_words(plan: Plan, paired: TimeRatio, turns: int, last: Execution) -> str:
    at_least = "at least " if last.result.ending is Ending.OUT_OF_TIME else ""
    unit = next(iter(plan.running.counters), "s")
    return (
        f"it took {at_least}{figure(paired.b / turns)} {unit}, where {plan.solvers[0].name} took "
        f"{figure(paired.a / turns)} {unit}; each was asked {turns} times, in turns"
    )
