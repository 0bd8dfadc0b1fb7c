"""The one way to ask. Only this module holds the runner, and it enters every answer."""

from collections import deque
from dataclasses import replace
from pathlib import Path

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.instances.question import Case, Question
from crosscheck.judging import hints
from crosscheck.judging.finding import Identity
from crosscheck.judging.judge import Hearing, Judge
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.solvers.processes import Supervisor
from crosscheck.solvers.runner import Manner, Runner
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Purpose, Record

#: So many of a process's questions are remembered, for a fault that depends on them.
_MOST_EARLIER = 3000
#: A signal to all our processes may reach a solver this much sooner than it reaches us.
_SIGNAL_SECONDS = 0.05


class Asker:
    def __init__(
        self,
        plan: Plan,
        judge: Judge,
        record: Record,
        supervisor: Supervisor,
        coverage: dict[str, Path],
    ) -> None:
        self._plan = plan
        self._judge = judge
        self._record = record
        self._supervisor = supervisor
        manner = Manner(plan.stream, plan.dialect, plan.is_timed, plan.counters, coverage)
        self._runner = Runner(plan.solvers, plan.subject, manner, supervisor)
        self._history = {
            solver.name: deque[Question](maxlen=0 if solver.ours else _MOST_EARLIER)
            for solver in plan.solvers
        }
        #: For each fault that has been seen, the last instance that was counted for it.
        self._counted: dict[Identity, int | None] = {}

    def ask(
        self,
        solver: Solver,
        admitted: Admitted,
        purpose: Purpose = Purpose.ASIDE,
        seconds: float | None = None,
    ) -> Hearing:
        """Ask, judge, and enter. ``seconds`` is a shorter limit, under which no time-out counts."""
        if admitted.earlier or admitted.case.fresh:
            self.restart(solver)
        for each in (*admitted.earlier, admitted):
            hearing = self._ask_one(solver, each, purpose, seconds)
        return hearing

    def judge_again(self, solver: Solver, admitted: Admitted, heard: Hearing) -> Hearing:
        """By a truth that has improved since the answer. A fault that this shows is entered."""
        if heard.ruling.fault:
            return heard
        hearing = self._judge.rule(solver, heard.question, admitted.truth, heard.result)
        if hearing.ruling.fault:
            self._enter_fault(solver, admitted.case, hearing, Purpose.REACH)
            self._record.count_answer(self._plan, solver, admitted.case, hearing, Purpose.REACH)
        return hearing

    def libraries(self, solver: Solver) -> dict[str, str]:
        return self._runner.libraries(solver, self._plan.limits)

    def restart(self, solver: Solver) -> None:
        """The solver's next question goes to a new process."""
        self._runner.end(solver)

    def code(self, solver: Solver) -> dict[str, list[Path]]:
        return self._runner.code(solver, self._plan.limits)

    def close(self) -> None:
        self._runner.close()

    def _ask_one(
        self, solver: Solver, admitted: Admitted, purpose: Purpose, seconds: float | None
    ) -> Hearing:
        case = admitted.case
        question = admitted.question
        limits = self._plan.limits
        is_hasty = seconds is not None and seconds < limits.seconds
        if seconds is not None and is_hasty:
            limits = replace(limits, seconds=seconds)
        history = self._history[solver.name]
        if not self._runner.is_running(solver):
            history.clear()

        result = self._runner.ask(solver, question, limits)
        try:
            hearing = self._judge.rule(solver, question, admitted.truth, result)
        except (DisagreementError, NoVerdictError) as error:
            self._record.blame_oracles(case, error, Purpose.CHECK)
            unjudged = Ruling(reason="the oracles failed", inconclusive=True)
            return Hearing(self._plan.subject, question, admitted.truth, result, unjudged)

        fault = hearing.ruling.fault
        if fault and not (is_hasty and fault is Fault.TIMEOUT) and not solver.is_baseline:
            self._enter_fault(solver, case, hearing, purpose)
        self._record.count_answer(self._plan, solver, case, hearing, purpose)
        history.append(question)
        return hearing

    def _enter_fault(self, solver: Solver, case: Case, hearing: Hearing, purpose: Purpose) -> None:
        """An instance counts once for a finding, however many of its questions show it."""
        finding = hearing.as_finding(solver, case).excused_by(self._plan.known)
        identity = finding.identity
        if identity not in self._counted:
            self._supervisor.check(_SIGNAL_SECONDS)
            self._counted[identity] = None
        is_aside = purpose is Purpose.ASIDE
        is_entered = self._record.alike(finding) is not None
        if is_aside or (is_entered and self._counted[identity] == case.index):
            finding = replace(finding, aside=True)
        else:
            self._counted[identity] = case.index
        if hearing.ruling.fault not in (Fault.TIMEOUT, Fault.REFUTED):
            history = () if is_entered and finding.aside else self._history[solver.name]
            options = {} if case.axis else hints.options_against(case.question, self._plan)
            earlier = tuple(question.text for question in history)
            finding = replace(finding, earlier=earlier, hints=tuple(options))
        self._record.add_finding(finding)
