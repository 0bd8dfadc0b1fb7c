"""The one way to ask. Only this module holds the connections, and it enters every outcome."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from crosscheck.check import hints
from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.checker import Checker, Execution
from crosscheck.check.finding import Identity
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.execute.connections import Connections
from crosscheck.execute.hosting import Tracing
from crosscheck.execute.processes import Supervisor, was_told_to_end
from crosscheck.execute.result import Limits, Result
from crosscheck.execute.solver import Solver
from crosscheck.generate.question import Case, Question
from crosscheck.generate.settings import SMALL_OPTIMUM, largest_number
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Inconclusive, Purpose, Record

#: How many of a process's questions are remembered, for a fault that depends on them.
_MOST_EARLIER = 3000
#: A signal to all our processes may reach a solver this much sooner than it reaches us.
_SIGNAL_SECONDS = 0.05
#: Once no pass is possible, a solver that has stalled gets this share of its time limit.
_SHARE_AFTER_A_STALL = 0.1
_LEAST_SECONDS_AFTER_A_STALL = 1.0
#: Under the small limit on the optimum, few instances have weights that sum to more.
_LIGHT_TOTAL = 10_000


class Executor:
    def __init__(
        self,
        plan: Plan,
        checker: Checker,
        record: Record,
        supervisor: Supervisor,
        tracing: Mapping[str, Tracing],
    ) -> None:
        self._plan = plan
        self._checker = checker
        self._record = record
        self._supervisor = supervisor
        self._limits = plan.running.limits
        self._connections = Connections(
            plan.solvers, plan.system, plan.running, supervisor, tracing
        )
        self._history = {
            solver.name: deque[Question](maxlen=0 if solver.ours else _MOST_EARLIER)
            for solver in plan.solvers
        }
        #: For each fault that has been seen, the last instance that was counted for it.
        self._counted: dict[Identity, int | None] = {}
        self._unanswered = 0
        self._stalled: set[str] = set()
        #: Whether a pass is known to be out of the question.
        self.is_lost = False

    def ask(
        self,
        solver: Solver,
        accepted: Accepted,
        purpose: Purpose = Purpose.ASIDE,
        seconds: float | None = None,
    ) -> Execution:
        """Ask, check, and enter.

        ``seconds`` is a shorter limit, whose time-outs the caller owns.
        """
        if accepted.earlier or accepted.case.fresh:
            self.restart(solver)
        for each in (*accepted.earlier, accepted):
            execution = self._ask_one(solver, each, purpose, seconds)
        return execution

    def is_impatient_with(self, solver: Solver) -> bool:
        """Whether the solver has stalled, and waiting for it again could change no verdict."""
        return solver.name in self._stalled and (self.is_lost or solver.is_baseline)

    def check_again(self, solver: Solver, accepted: Accepted, old: Execution) -> Execution:
        """By an expected result that has improved since the answer. It enters any new fault."""
        if old.check.fault:
            return old
        execution = self._checker.check(solver, old.question, accepted.expected, old.result)
        if execution.check.fault:
            self._enter_faults(solver, accepted.case, execution, Purpose.CHECK)
            self._record.count_answer(solver, execution)
        return execution

    def enter_unanswered(
        self, solver: Solver, case: Case, execution: Execution, purpose: Purpose
    ) -> None:
        if solver.is_baseline or self._plan.mode.measures:
            return
        is_heavy = (execution.expected.optimum or 0) > SMALL_OPTIMUM
        is_heavy |= largest_number(case.instance.with_budget(None)) > _LIGHT_TOTAL
        unanswered = Inconclusive(
            case.index,
            solver.name,
            execution.check.reason,
            execution.question.text,
            about=execution.in_words(),
            file=None if case.converted else case.file,
            aside=purpose is Purpose.ASIDE,
            is_heavy=is_heavy,
        )
        self._record.add_unanswered(unanswered)
        self._unanswered += purpose is Purpose.CHECK
        self.is_lost |= self._unanswered > self._plan.terms.allow_inconclusive

    def libraries(self, solver: Solver) -> dict[str, str]:
        return self._connections.libraries(solver, self._limits)

    def restart(self, solver: Solver) -> None:
        """The solver's next question goes to a new process."""
        self._connections.end(solver)

    def code(self, solver: Solver) -> dict[str, list[Path]]:
        return self._connections.code(solver, self._limits)

    def close(self) -> None:
        self._connections.close()

    def _ask_one(
        self, solver: Solver, accepted: Accepted, purpose: Purpose, seconds: float | None
    ) -> Execution:
        case = accepted.case
        is_hasty = seconds is not None and seconds < self._limits.seconds
        if purpose is Purpose.CHECK and self.is_impatient_with(solver):
            seconds = max(_LEAST_SECONDS_AFTER_A_STALL, _SHARE_AFTER_A_STALL * self._limits.seconds)
        limits = self._limits
        if seconds is not None and seconds < limits.seconds:
            limits = replace(limits, seconds=seconds)

        result = self._result(solver, accepted, limits)
        try:
            execution = self._checker.check(solver, case.question, accepted.expected, result)
        except (DisagreementError, NoVerdictError) as error:
            self._record.blame_oracles(case, error, Purpose.CHECK)
            return self._unchecked(accepted, result, "the oracles failed")

        check = execution.check
        # Only the full limit makes a fault of a time-out.
        is_cut_short = check.fault is Fault.TIMEOUT and limits is not self._limits
        if check.fault and not is_cut_short and not solver.is_baseline:
            execution = self._enter_faults(solver, case, execution, purpose)
        if check.inconclusive and not is_hasty:
            self.enter_unanswered(solver, case, execution, purpose)
        for key, extreme in check.extremes.items():
            found = replace(extreme, instance=case.question.text)
            self._record.add_extremes(solver.name, {key: found})
        if purpose is Purpose.CHECK:
            self._record.count_answer(solver, execution)
            if execution.has_stalled and not self._plan.mode.measures:
                self._record.counts["stalled"] += 1
                self._stalled.add(solver.name)
        self._history[solver.name].append(case.question)
        return execution

    def _result(self, solver: Solver, accepted: Accepted, limits: Limits) -> Result:
        """A process that was told to end has crashed only if that happens again."""
        if not self._connections.is_running(solver):
            self._history[solver.name].clear()
        first = self._connections.ask(solver, accepted.question, limits)
        if not was_told_to_end(first):
            return first
        self._supervisor.check(_SIGNAL_SECONDS)
        second = self._connections.ask(solver, accepted.question, limits)
        if not was_told_to_end(second):
            ended = self._unchecked(accepted, first, f"it was told to end: {first.cause}")
            self.enter_unanswered(solver, accepted.case, ended, Purpose.ASIDE)
        return second

    def _unchecked(self, accepted: Accepted, result: Result, reason: str) -> Execution:
        check = CheckResult(reason=reason, inconclusive=True)
        return Execution(self._plan.system, accepted.question, accepted.expected, result, check)

    def _enter_faults(
        self, solver: Solver, case: Case, execution: Execution, purpose: Purpose
    ) -> Execution:
        """Those of one answer, up to the first that is no known one.

        It returns the last of them.
        """
        known = self._plan.terms.known
        for each in execution.by_fault():
            self._enter_fault(solver, case, each, purpose)
            if each.is_unexcused(solver, case, known):
                self.is_lost = True
                if each.check.others:
                    self._record.note_skipped_questions(solver, known)
                return replace(each, check=replace(each.check, others=execution.check.faults))
        return execution

    def _enter_fault(
        self, solver: Solver, case: Case, execution: Execution, purpose: Purpose
    ) -> None:
        """An instance counts once for a finding, however many of its questions show it."""
        finding = execution.as_finding(solver, case).excused_by(self._plan.terms.known)
        identity = finding.identity
        if identity not in self._counted:
            self._supervisor.check(_SIGNAL_SECONDS)
            self._counted[identity] = None
        is_entered = self._record.alike(finding) is not None
        if purpose is Purpose.ASIDE or (is_entered and self._counted[identity] == case.index):
            finding = replace(finding, aside=True)
        else:
            self._counted[identity] = case.index
        if execution.check.fault not in (Fault.TIMEOUT, Fault.REFUTED):
            history = () if is_entered and finding.aside else self._history[solver.name]
            settings = self._plan.instances
            options = {} if case.axis else hints.options_against(case.question, settings)
            earlier = tuple(question.text for question in history)
            finding = replace(finding, earlier=earlier, hints=tuple(options))
        self._record.add_finding(finding)
