"""Get the truth about a question, and rule on how a solver's call ended."""

from dataclasses import dataclass, field, replace
from typing import Any

from crosscheck.instances.question import Case, Question
from crosscheck.judging.finding import Finding
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.judging.subject import AnySubject
from crosscheck.solvers import crashes
from crosscheck.solvers.helpers import Oracles
from crosscheck.solvers.result import Ending, Limits, Result
from crosscheck.solvers.solver import Promise, Solver
from crosscheck.truth.constructions import by_construction
from crosscheck.truth.truth import Checks, Truth
from crosscheck.wording import sizes_in
from dmwc_ref import Answer
from dmwc_ref.answer import Obstacle

#: A tight limit is meant for the solver on trial. Each oracle gets at least this.
_LEAST_MEGABYTES = 2048
#: The oracles take turns, and are asked again for a metamorphic check.
_ORACLE_TURNS = 4
#: On a large graph, they may overrun their limits by so much.
_SPARE_SECONDS = 60
#: Of what a solver printed, a finding keeps so many characters from each end.
_PRINTED_KEPT = 10_000
_LONGEST_WORDS = 400


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What the solvers are held to, beside their own promises."""

    limits: Limits
    oracle_seconds: float = 60
    #: What guards every optimum that a verdict rests on.
    guards: Checks = field(default_factory=Checks)
    #: How an optimum is sought where one oracle will do.
    screen: Checks = field(default_factory=lambda: Checks(screen=True))
    min_rate: str | None = None
    at_most: str | None = None
    timeout_is_fault: bool = False


@dataclass(frozen=True)
class Hearing:
    """One question, put to one solver."""

    subject: AnySubject
    question: Question
    truth: Truth[object]
    result: Result
    ruling: Ruling

    def evidence(self) -> dict[str, Any]:
        """The fields of a finding that this decides."""
        answered = self.result.ending is Ending.RETURNED
        return {
            "instance": self.question.text,
            "layout": self.question.layout,
            "construction": self.question.construction,
            "reason": self.ruling.reason,
            "answer": self.subject.format(self.result.value) if answered else None,
            "cheapest": self.subject.format_right(self.truth.right),
            "output": self.result.output,
            "printed": _both_ends(self.result.printed),
        }

    def in_words(self) -> str:
        """The instance's size, the question and the right answer."""
        told = dict(self.subject.rows(self.question, None, self.truth.right))
        facts = [f"{label}: {told[label]}" for label in ("question", "right") if told.get(label)]
        lines = "; ".join([sizes_in(self.question.text), *facts]).strip().splitlines()
        return " / ".join(lines)[:_LONGEST_WORDS]

    def as_finding(self, solver: Solver, case: Case) -> Finding:
        return Finding(
            solver=solver.name,
            fault=str(self.ruling.fault),
            signature=self.ruling.signature,
            causes=(self.result.cause,) if self.ruling.fault is Fault.CRASH else (),
            index=case.index,
            family=case.family,
            axis=case.axis,
            original=self.question.text,
            original_construction=self.question.construction,
            replayed=case.file,
            converted=case.converted,
            ended_questions=False,
            **self.evidence(),
        )

    def is_damning(self, solver: Solver, case: Case, known: tuple[str, ...]) -> bool:
        """Whether it shows a fault that is no known one."""
        return bool(self.ruling.fault) and not self.as_finding(solver, case).is_known(known)

    def shows(self, finding: Finding) -> bool:
        return (self.ruling.fault, self.ruling.signature) == (finding.fault, finding.signature)


class Judge:
    """Its methods raise ``DisagreementError`` or ``NoVerdictError`` where the oracles fail."""

    def __init__(self, subject: AnySubject, oracles: Oracles, terms: Terms) -> None:
        self.subject = subject
        self.terms = terms
        self._oracles = oracles
        each = terms.limits.at_least(Limits(terms.oracle_seconds, _LEAST_MEGABYTES))
        self._oracle_seconds = each.seconds
        #: The limits of one call to the oracles' process.
        self.patience = replace(each, seconds=each.seconds * _ORACLE_TURNS + _SPARE_SECONDS)
        #: The last truth is often wanted again: a rule mostly leaves one graph under each budget.
        self._last: tuple[Question, Checks, Truth[object] | None] | None = None

    def establish(self, question: Question, checks: Checks) -> Truth[object] | None:
        """None if the optimum is too large to be wanted."""
        if question.construction and (truth := by_construction(question, self.truth)):
            return truth if (truth.optimum or 0) <= checks.max_optimum else None
        question = question.plain()
        if checks.in_process:
            return self.subject.establish(question, checks)
        if self._last is None or self._last[:2] != (question, checks):
            timed = replace(checks, seconds=self._oracle_seconds)
            truth = self._oracles.call(self.patience, self.subject.establish, question, timed)
            self._last = question, checks, truth
        return self._last[2]

    def truth(self, question: Question, screen: Checks | None = None) -> Truth[object]:
        """With all the guards; or by the given screen alone."""
        truth = self.establish(question, screen or self.terms.guards)
        assert truth, "no limit was set"
        return truth

    def promise_of(self, solver: Solver) -> Promise:
        if self.terms.min_rate is None and self.terms.at_most is None:
            return solver.promise
        return Promise(solver.expect, self.terms.min_rate, self.terms.at_most)

    def rule(
        self, solver: Solver, question: Question, truth: Truth[object], result: Result
    ) -> Hearing:
        """A truth that was only screened may acquit. It is confirmed before it convicts."""
        ruling = self._rule(solver, question, truth, result)
        if truth.is_a_lower_bound and (ruling.fault or getattr(result.value, "cut", None) is None):
            truth = self.truth(question.with_budget(None), self.terms.screen)
            ruling = self._rule(solver, question, truth, result)
        elif truth.is_a_lower_bound:
            truth = Truth(result.value, truth.optimum, result.value.cut, screened=True)
        if ruling.fault and truth.screened:
            truth = self.truth(question.with_budget(None))
            ruling = self._rule(solver, question, truth, result)
        return Hearing(self.subject, question, truth, result, ruling)

    def _rule(
        self, solver: Solver, question: Question, truth: Truth[object], result: Result
    ) -> Ruling:
        """A crash is a fault. Running out of time or memory mostly leaves only a doubt."""
        gave_up = isinstance(result.value, Answer) and result.value.obstacle is Obstacle.TIME
        if self.terms.timeout_is_fault and (gave_up or result.ending is Ending.OUT_OF_TIME):
            return Ruling(Fault.TIMEOUT, f"it had no answer after {self.terms.limits.seconds:g} s")

        def consult(other: Question) -> Truth[object]:
            return self.truth(other, self.terms.screen if truth.screened else None)

        match result.ending:
            case Ending.RETURNED:
                promise = self.promise_of(solver)
                return self.subject.judge(question, truth, result.value, promise, consult)
            case Ending.CRASHED:
                return Ruling(Fault.CRASH, result.cause, signature=crashes.signature(result.cause))
            case Ending.FLOODED:
                return Ruling(Fault.MALFORMED, result.cause, signature="flood")
            case Ending.MALFORMED:
                return Ruling(Fault.MALFORMED, result.cause)
        reason = ": ".join(filter(None, [result.ending, result.cause]))
        return Ruling(reason=reason, inconclusive=True)


def _both_ends(printed: str) -> str:
    if len(printed) <= 2 * _PRINTED_KEPT:
        return printed
    return f"{printed[:_PRINTED_KEPT]}\n...\n{printed[-_PRINTED_KEPT:]}"
