"""Get the expected result of a question, and check how a solver's call ended."""

from dataclasses import dataclass, replace
from functools import cached_property

from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.finding import Evidence, Finding, Origin
from crosscheck.check.system import AnySystem, Specification
from crosscheck.execute import crashes
from crosscheck.execute.helpers import Oracles
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.run_options import RunOptions
from crosscheck.execute.solver import Solver
from crosscheck.generate.question import Case, Question
from crosscheck.oracle.constructions import by_construction
from crosscheck.oracle.expected import ONE_ORACLE, CrossChecks, Expected
from crosscheck.wording import sizes_in
from dmwc_ref import Answer, InputError
from dmwc_ref.answer import Obstacle

#: A tight limit is meant for the solver under test. Each oracle gets at least this.
_LEAST_MEGABYTES = 2048
#: The oracles take turns, and are asked again for a metamorphic check.
_ORACLE_TURNS = 4
#: On a large graph, they may overrun their limits by this much.
_SPARE_SECONDS = 60
#: Of what a solver printed, a finding keeps this many characters from each end.
_PRINTED_KEPT = 10_000
_LONGEST_WORDS = 400
#: With more vertices and edges, the oracles run in a sandbox that limits their memory.
_LARGEST_IN_PROCESS = 20_000


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What the solvers are held to, beside their own promises."""

    certify: bool = False
    #: PuLP's back ends that solve every instance beside our oracles.
    oracles: tuple[str, ...] = ()
    #: A tight time limit is meant for the solver, so each oracle gets at least this long.
    oracle_seconds: float = 60
    timeout_is_fault: bool = False
    #: How often each question is asked.
    repeat: int = 1
    threshold: str | None = None
    known: tuple[str, ...] = ()
    allow_inconclusive: int = 0

    def __post_init__(self) -> None:
        if not all(text.strip() for text in self.known):
            raise InputError("--known: an empty text would excuse every finding")

    @cached_property
    def cross_checks(self) -> CrossChecks:
        """Those on every optimum that a verdict rests on."""
        return CrossChecks(certify=self.certify, backends=self.oracles)


@dataclass(frozen=True)
class Execution:
    """One question, put to one solver."""

    system: AnySystem
    question: Question
    expected: Expected[object]
    result: Result
    check: CheckResult

    @property
    def is_right(self) -> bool:
        return not (self.check.fault or self.check.inconclusive)

    @property
    def has_stalled(self) -> bool:
        """Whether it ran into a limit, and so was costly."""
        is_at_a_limit = self.result.ending in (Ending.OUT_OF_TIME, Ending.OUT_OF_MEMORY)
        return is_at_a_limit or _has_given_up(self.result)

    def by_fault(self) -> list["Execution"]:
        """As if each of its faults were the first, with the later ones behind it."""
        faults = self.check.faults
        checks = (replace(each, others=faults[place + 1 :]) for place, each in enumerate(faults))
        return [replace(self, check=check) for check in checks]

    def evidence(self) -> Evidence:
        value = self.result.value
        return Evidence(
            instance=self.question.text,
            reason=self.check.reason,
            answer=None if value is None else self.system.format(value),
            cheapest=self.system.format_right(self.expected.right),
            output=self.result.output,
            printed=_both_ends(self.result.printed),
            layout=self.question.layout,
            construction=self.question.construction,
        )

    def in_words(self) -> str:
        """The instance's size, the question and the right answer."""
        told = dict(self.system.rows(self.question, None, self.expected.right))
        facts = [f"{label}: {told[label]}" for label in ("question", "right") if told.get(label)]
        lines = "; ".join([sizes_in(self.question.text), *facts]).strip().splitlines()
        return " / ".join(lines)[:_LONGEST_WORDS]

    def as_finding(self, solver: Solver, case: Case) -> Finding:
        return Finding(
            solver=solver.name,
            fault=str(self.check.fault),
            signature=self.check.signature,
            causes=(self.result.cause,) if self.check.fault is Fault.CRASH else (),
            origin=Origin(
                case.index,
                case.family,
                self.question.text,
                case.file,
                case.converted,
                case.axis,
                self.question.construction,
            ),
            evidence=self.evidence(),
            ended_questions=False,
        )

    def is_unexcused(self, solver: Solver, case: Case, known: tuple[str, ...]) -> bool:
        """Whether it shows a fault that is no known one."""
        return bool(self.check.fault) and not self.as_finding(solver, case).is_known(known)

    def showing(self, finding: Finding) -> "Execution | None":
        """With the finding's fault first, if that is among its faults."""
        for each in self.by_fault():
            if (each.check.fault, each.check.signature) == (finding.fault, finding.signature):
                return each
        return None


class Checker:
    """Its methods raise ``DisagreementError`` or ``NoVerdictError`` where the oracles fail."""

    def __init__(
        self, system: AnySystem, oracles: Oracles, terms: Terms, running: RunOptions
    ) -> None:
        self.system = system
        self._terms = terms
        self._oracles = oracles
        self._timeout = running.timeout
        each = running.limits.at_least(Limits(terms.oracle_seconds, _LEAST_MEGABYTES))
        self._oracle_seconds = each.seconds
        #: The limits of one call to the oracles.
        self._limits = replace(each, seconds=each.seconds * _ORACLE_TURNS + _SPARE_SECONDS)
        #: The last one is often wanted again: a rule mostly leaves one graph under each budget.
        self._last: tuple[Question, CrossChecks, Expected[object] | None] | None = None

    def establish(self, question: Question, checks: CrossChecks) -> Expected[object] | None:
        """None if the optimum is too large to be wanted."""
        if question.construction and (expected := by_construction(question, self.expected)):
            return expected if (expected.optimum or 0) <= checks.max_optimum else None
        question = question.plain()
        if self._last is None or self._last[:2] != (question, checks):
            is_large = question.instance.n + question.instance.m > _LARGEST_IN_PROCESS
            is_costly = checks.any_size or checks.certify or bool(checks.backends)
            apart = checks.apart or is_large or is_costly
            timed = replace(checks, seconds=self._oracle_seconds)
            found = self._oracles.call(self._limits, apart, self.system.establish, question, timed)
            self._last = question, checks, found
        return self._last[2]

    def expected(self, question: Question, checks: CrossChecks | None = None) -> Expected[object]:
        """With all the cross-checks, unless others are given."""
        expected = self.establish(question, checks or self._terms.cross_checks)
        assert expected, "no limit was set"
        return expected

    def check(
        self, solver: Solver, question: Question, expected: Expected[object], result: Result
    ) -> Execution:
        """One oracle is enough to accept an answer. It takes both to reject one."""
        check = self._check(solver, question, expected, result)
        cut = getattr(result.value, "cut", None)
        if expected.is_a_lower_bound and (check.fault or check.inconclusive or cut is None):
            expected = self.expected(question.with_budget(None), ONE_ORACLE)
            check = self._check(solver, question, expected, result)
        elif expected.is_a_lower_bound:
            expected = Expected(result.value, expected.optimum, cut, is_unconfirmed=True)
        if check.fault and expected.is_unconfirmed:
            expected = self.expected(question.with_budget(None))
            check = self._check(solver, question, expected, result)
        return Execution(self.system, question, expected, result, check)

    def _check(
        self, solver: Solver, question: Question, expected: Expected[object], result: Result
    ) -> CheckResult:
        """An answer that came before a bad ending can be wrong, but is never enough."""
        of_the_ending = self._check_ending(result)
        if of_the_ending and result.value is None:
            return of_the_ending

        def consult(other: Question) -> Expected[object]:
            return self.expected(other, ONE_ORACLE if expected.is_unconfirmed else None)

        promise = solver.promise
        if self._terms.threshold is not None:
            promise = replace(promise, threshold=self._terms.threshold)
        spec = Specification(question, expected, promise, consult)
        of_the_answer = self.system.check(result.value, spec)
        if of_the_ending and of_the_answer.fault:
            return CheckResult.of_faults([of_the_ending, of_the_answer])
        return of_the_ending or of_the_answer

    def _check_ending(self, result: Result) -> CheckResult | None:
        """A crash is a fault. Running out of time or memory is mostly only inconclusive."""
        is_late = result.ending is Ending.OUT_OF_TIME or _has_given_up(result)
        if is_late and self._terms.timeout_is_fault:
            return CheckResult(Fault.TIMEOUT, f"it had no answer after {self._timeout:g} s")
        match result.ending:
            case Ending.RETURNED:
                return None
            case Ending.CRASHED:
                signature = crashes.signature(result.cause)
                return CheckResult(Fault.CRASH, result.in_full or result.cause, signature)
            case Ending.FLOODED:
                return CheckResult(Fault.MALFORMED, result.cause, signature="flood")
            case Ending.MALFORMED:
                return CheckResult(Fault.MALFORMED, result.cause)
        reason = ": ".join(filter(None, [result.ending, result.cause]))
        return CheckResult(reason=reason, inconclusive=True)


def _has_given_up(result: Result) -> bool:
    return isinstance(result.value, Answer) and result.value.obstacle is Obstacle.TIME


def _both_ends(printed: str) -> str:
    if len(printed) <= 2 * _PRINTED_KEPT:
        return printed
    return f"{printed[:_PRINTED_KEPT]}\n...\n{printed[-_PRINTED_KEPT:]}"
