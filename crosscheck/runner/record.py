"""The one record: all that a run has seen. Records add up, and the verdict is of their sum."""

from collections import Counter
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, ClassVar, Self, TypeVar, cast

from crosscheck.check.check_result import Extreme, Scorecard
from crosscheck.check.checker import Execution
from crosscheck.check.finding import DISAGREEMENT, Evidence, Finding, Origin
from crosscheck.errors import ORACLES, DisagreementError, NoVerdictError
from crosscheck.execute.solver import Solver
from crosscheck.generate.question import Case
from crosscheck.members import members
from crosscheck.oracle.expected import Expected
from crosscheck.runner.census import Census

_UNANSWERED_KEPT = 20


class Purpose(Enum):
    """Why a question is asked. It bears on the statistics, and never on whether a fault counts."""

    #: One of the run's own questions.
    CHECK = "check"
    #: The probe, a step of shrinking, or a question that is asked again. It is not counted.
    ASIDE = "aside"


@dataclass(frozen=True, order=True)
class Inconclusive:
    """A question that got no verdict."""

    index: int
    solver: str
    reason: str
    instance: str
    #: Its size, the question and the right answer, in words.
    about: str = field(default="", compare=False)
    #: Where it is saved, if it is.
    file: str | None = field(default=None, compare=False)
    #: Whether it may be asked again, as the probe is in a resumed run. It then counts only once.
    aside: bool = field(default=False, compare=False)
    #: Whether a small limit on the optimum would have spared the solver this question.
    is_heavy: bool = field(default=False, compare=False)


@dataclass
class State:
    """What a feature keeps in the record. Its fields have their names in the stored schema."""

    def add(self, other: Self) -> None:
        raise NotImplementedError

    def flat(self) -> dict[str, Any]:
        return members(self)

    @classmethod
    def nested(cls, stored: dict[str, Any]) -> dict[str, Any]:
        """The way back from ``flat``, on plain values."""
        return stored


S = TypeVar("S", bound=State)


@dataclass(kw_only=True)
class Record:
    BY_SOLVER: ClassVar = ("answers", "wrong", "misses", "hits", "nos")

    #: "tried", "instances" (of those, the ones checked), "inconclusive", "stalled" (the time-outs
    #: among those), the oracles' cross-checks, and "unasked": what was due, but never asked.
    counts: Counter[str] = field(default_factory=Counter)
    census: Census = field(default_factory=Census)
    #: By solver: the answers checked, and the wrong ones; the right ones that were idle, or not.
    answers: Counter[str] = field(default_factory=Counter)
    wrong: Counter[str] = field(default_factory=Counter)
    misses: Counter[str] = field(default_factory=Counter)
    hits: Counter[str] = field(default_factory=Counter)
    #: By solver: the right answers that took no solving: NO, a miss, or a cut of weight 0.
    nos: Counter[str] = field(default_factory=Counter)
    #: By solver, and then by name: what its check results summed up, and their extremes.
    amounts: dict[str, dict[str, int]] = field(default_factory=dict)
    extremes: dict[str, dict[str, Extreme]] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)
    #: One of each identity, in the order of their first instances.
    findings: list[Finding] = field(default_factory=list)
    unanswered: list[Inconclusive] = field(default_factory=list)
    #: The user's files that were not asked, each with the reason.
    left_out: list[str] = field(default_factory=list)
    #: What came of each finding that was saved in ``--out``, by its file.
    retried: dict[str, str] = field(default_factory=dict)
    #: The versions of the libraries that the user's functions have loaded.
    libraries: dict[str, str] = field(default_factory=dict)
    #: The solvers that could decide in the probe, and not minimize.
    only_decide: list[str] = field(default_factory=list)
    #: What went wrong on our own side, or in a user's family or test.
    failures: list[str] = field(default_factory=list)
    interrupted: bool = False
    states: dict[type[State], State] = field(default_factory=dict)

    def state(self, kind: type[S]) -> S:
        if kind not in self.states:
            self.states[kind] = kind()
        return cast(S, self.states[kind])

    def add(self, other: "Record") -> None:
        self.counts.update(other.counts)
        self.census.add(other.census)
        for name in self.BY_SOLVER:
            getattr(self, name).update(getattr(other, name))
        for solver, amounts in other.amounts.items():
            self.add_amounts(solver, amounts)
        for solver, extremes in other.extremes.items():
            self.add_extremes(solver, extremes)
        self.add_seconds(other.seconds)
        for finding in other.findings:
            self.add_finding(finding)
        for unanswered in other.unanswered:
            self._keep(unanswered)
        self.left_out = list(dict.fromkeys(self.left_out + other.left_out))
        self.retried |= other.retried
        self.libraries |= other.libraries
        self.only_decide = sorted({*self.only_decide, *other.only_decide})
        self.failures += other.failures
        self.interrupted |= other.interrupted
        for kind, state in other.states.items():
            self.state(kind).add(state)

    @property
    def has_news(self) -> bool:
        """Whether it holds anything that could end a run."""
        return bool(self.findings or self.unanswered or self.retried or self.counts["stalled"])

    def emptied(self) -> "Record":
        """Hand over all that it holds, and start again."""
        held = copy(self)
        vars(self).update(vars(Record()))
        return held

    def uncounted(self) -> "Record":
        """What went wrong, alone: for questions that are no part of the statistics."""
        return Record(
            counts=+Counter(inconclusive=self.counts["inconclusive"]),
            findings=[replace(each, aside=True, count=1, also_in=()) for each in self.findings],
            unanswered=[replace(each, aside=True) for each in self.unanswered],
            failures=list(self.failures),
        )

    def count_expected(self, expected: Expected[object]) -> None:
        self.counts.update(expected.cross_checks)
        self.census.coverage.update(expected.traits)
        self.add_seconds(expected.seconds)

    def count_instance(self, case: Case, expected: Expected[object]) -> None:
        self.counts["instances"] += 1
        self.census.count(case, expected)

    def count_answer(self, solver: Solver, execution: Execution) -> None:
        name = solver.name
        check = execution.check
        self.add_seconds({name: execution.result.seconds})
        if check.inconclusive:
            return
        self.answers[name] += 1
        self.census.add_sizes({"budget": execution.question.budget or 0})
        if check.fault:
            self.wrong[name] += 1
            return
        if check.is_no or execution.expected.optimum == 0:
            self.nos[name] += 1
        if check.amounts:
            self.add_amounts(name, check.amounts)
        if execution.system.counts_hits(solver.promise):
            self.misses[name] += check.hit is False
            self.hits[name] += check.hit is True
        for note, value in solver.counted_notes:
            if execution.result.value.notes.get(note) == value:
                self.census.coverage[f"{name}_{note}_{value}"] += 1

    def blame_oracles(
        self, case: Case, error: DisagreementError | NoVerdictError, purpose: Purpose
    ) -> None:
        """Where the oracles run out of time on the way, no question that was due is lost."""
        if isinstance(error, NoVerdictError):
            if purpose is Purpose.CHECK:
                self.add_unanswered(
                    Inconclusive(case.index, ORACLES, str(error), case.question.text)
                )
            return
        text = case.question.with_budget(None).text
        finding = Finding(
            solver=error.culprit,
            fault=DISAGREEMENT,
            signature=error.check,
            origin=Origin(case.index, case.family, text, case.file, case.converted),
            evidence=Evidence(text, error.details),
            aside=purpose is Purpose.ASIDE,
        )
        self.add_finding(finding)

    def add_amounts(self, solver: str, amounts: Mapping[str, int]) -> None:
        sums = self.amounts.setdefault(solver, {})
        for name, amount in amounts.items():
            sums[name] = sums.get(name, 0) + amount

    def add_extremes(self, solver: str, extremes: Mapping[str, Extreme]) -> None:
        kept = self.extremes.setdefault(solver, {})
        for name, extreme in extremes.items():
            kept[name] = max(extreme, kept.get(name, extreme), key=lambda each: each.merit)

    def scorecard(self, solver: str) -> Scorecard:
        amounts = self.amounts.get(solver, {})
        extremes = dict(sorted(self.extremes.get(solver, {}).items()))
        return Scorecard(self.hits[solver], self.misses[solver], amounts, extremes)

    def add_seconds(self, seconds: Mapping[str, float]) -> None:
        for name, value in seconds.items():
            self.seconds[name] = self.seconds.get(name, 0) + value

    def add_unanswered(self, unanswered: Inconclusive) -> None:
        self.counts["inconclusive"] += 1
        self._keep(unanswered)

    def _keep(self, unanswered: Inconclusive) -> None:
        """It is in the count already."""
        for place, same in enumerate(self.unanswered):
            if same == unanswered and (same.aside or unanswered.aside):
                self.counts["inconclusive"] -= 1
                self.unanswered[place] = unanswered if same.aside else same
                return
        self.unanswered = sorted([*self.unanswered, unanswered])[:_UNANSWERED_KEPT]

    def add_finding(self, finding: Finding) -> None:
        if alike := self.alike(finding):
            self.findings.remove(alike)
            finding = alike.joined(finding)
        findings = [*self.findings, finding]
        self.findings = sorted(findings, key=lambda each: (each.origin.index, each.identity))

    def alike(self, finding: Finding) -> Finding | None:
        identity = finding.identity
        return next((known for known in self.findings if known.identity == identity), None)

    def note_skipped_questions(self, solver: Solver, known: tuple[str, ...]) -> None:
        """After a fault, the solver is spared the other questions about that instance."""
        for place, finding in enumerate(self.findings):
            if finding.solver == solver.name and not finding.is_known(known):
                self.findings[place] = replace(finding, ended_questions=True)

    def revise(self, finding: Finding) -> None:
        """Put a shrunk finding in the place of the one that it came from."""
        if (old := self.alike(finding)) is None:  # two runs have shared a journal
            self.add_finding(finding)
            return
        of_all_instances = ("count", "aside", "hints", "also_in", "causes", "ended_questions")
        kept = {name: getattr(old, name) for name in of_all_instances}
        self.findings[self.findings.index(old)] = replace(finding, **kept)
