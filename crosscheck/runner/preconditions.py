"""The one way in. A solver can be asked only what has been accepted here.

An instance that we make has to keep to all of the plan's limits. A user's file has to keep only to
those that the user gave. A step away from a finding has to keep to the plan's limits, widened as
far as the finding itself needs.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

from crosscheck.check.checker import Checker
from crosscheck.check.presenting import presentation_of
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.generate.assumptions import ASSUMPTIONS
from crosscheck.generate.question import Case, Question
from crosscheck.generate.settings import (
    EVERY_FEATURE,
    FEATURE_TESTS,
    LARGEST_TOTAL,
    NO_LIMIT,
    GeneratorSettings,
    features_of,
    largest_number,
)
from crosscheck.generate.user_code import UserCode, is_users
from crosscheck.oracle.expected import CrossChecks, Expected
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Purpose, Record
from dmwc_ref import INF

#: A generator tests an instance before it hands it over. A user's test is not run on it again.
_TESTS_REMEMBERED = 8


@dataclass(frozen=True)
class Accepted:
    """A question that may be asked, with its expected result and those that go before it."""

    case: Case
    expected: Expected[object]
    earlier: tuple["Accepted", ...] = ()

    @property
    def question(self) -> Question:
        return self.case.question

    def asking(self, question: Question) -> "Accepted":
        return Accepted(replace(self.case, question=question), self.expected, self.earlier)


@dataclass(frozen=True)
class Excluded:
    """With no ``reason``, nothing ruled it out, but the oracles failed on it."""

    reason: str = ""

    def __bool__(self) -> Literal[False]:
        return False


def is_ruled_out(outcome: Accepted | Excluded) -> bool:
    return isinstance(outcome, Excluded) and bool(outcome.reason)


class Preconditions:
    """The test of an instance against the options. It needs no oracle."""

    def __init__(self, plan: Plan, users: UserCode) -> None:
        self.plan = plan
        self.users = users
        self.given_limits = _given_limits(plan)
        self._holds = lru_cache(_TESTS_REMEMBERED)(users.holds)

    @staticmethod
    def built_in(plan: Plan) -> "Preconditions":
        """Without the user's own assumptions, which only a worker can hold to limits."""
        assume = tuple(name for name in plan.instances.assume if not is_users(name))
        return Preconditions(plan.changed(assume=assume), UserCode())

    def violation(self, question: Question, limits: GeneratorSettings | None = None) -> str | None:
        """The option that rules a question out, but for the limit on its optimum."""
        limits = limits or self.plan.instances
        instance = question.instance
        if instance.n > (limits.max_vertices or INF):
            return f"--max-vertices {limits.max_vertices}"
        if len(instance.terminals) > (limits.max_terminals or INF):
            return f"--max-terminals {limits.max_terminals}"
        if len(instance.terminals) < limits.min_terminals:
            return f"--min-terminals {limits.min_terminals}"
        if limits.kind not in (None, instance.kind):
            return f"--kind {limits.kind}"
        if limits.undirected and not all(edge.two_way for edge in instance.edges):
            return "--undirected"
        if limits.max_weight is not None and largest_number(instance) > limits.max_weight:
            return f"--max-weight {limits.max_weight}"
        if limits.max_optimum == LARGEST_TOTAL < largest_number(instance):
            return f"--max-optimum {LARGEST_TOTAL}"
        for feature, is_in in FEATURE_TESTS.items():
            if feature not in limits.features and is_in(instance):
                return f"--without {feature}"
        for feature in presentation_of(question):
            if feature not in limits.features:
                return f"--without {feature}"
        io = self.plan.running.io
        if io.is_foreign and not io.holds(instance, limits.undirected):
            return f"--input {io.input}"
        if io.format.needs_an_edge and not instance.edges and limits.generator >= 4:
            return f"--input {io.input}"
        for name in limits.assume:
            if not self._is_true(name, question):
                return f"--assume {name}"
        return None

    def why_excluded(self, question: Question, limits: GeneratorSettings) -> str | None:
        """Like ``violation``, as a sentence. It also has to make sense to what is under test."""
        system = self.plan.system
        if question.part != system.part or not system.is_well_formed(question):
            return f"its lines make no question about {system.part or 'a solver'}"
        option = self.violation(question, limits)
        return option and f"it does not keep to {option}"

    def _is_true(self, assumption: str, question: Question) -> bool:
        if is_users(assumption):
            return self._holds(assumption, question.instance.with_budget(None))
        return ASSUMPTIONS[assumption].holds(question)


class Filter(Preconditions):
    def __init__(self, plan: Plan, users: UserCode, checker: Checker, record: Record) -> None:
        super().__init__(plan, users)
        self._checker = checker
        self._record = record

    def accept(
        self,
        case: Case,
        checks: CrossChecks,
        purpose: Purpose,
        limits: GeneratorSettings | None = None,
    ) -> Accepted | Excluded:
        """Find the expected result under those checks. A failure of the oracles is recorded."""
        limits = limits or (self.given_limits if case.file or case.name else self.plan.instances)
        accepted: list[Accepted] = []
        for question in (*case.question.earlier, case.question):
            each = case if question is case.question else replace(case, question=question)
            outcome = self._accept_one(each, checks, purpose, limits)
            if isinstance(outcome, Excluded):
                if outcome.reason and case.file and purpose is not Purpose.ASIDE:
                    self._record.left_out.append(f"{case.file}: {outcome.reason}")
                return outcome
            accepted.append(outcome)
        *earlier, last = accepted
        return replace(last, earlier=tuple(earlier)) if earlier else last

    def variants(self, accepted: Accepted, questions: Iterable[Question]) -> list[Accepted]:
        """Questions about an accepted instance under other budgets, or in other layouts."""
        most = self.plan.instances.max_weight or INF
        return [
            accepted if question is accepted.question else accepted.asking(question)
            for question in questions
            if (question.budget or 0) <= most
        ]

    def limits_around(self, start: Accepted) -> GeneratorSettings:
        """For the steps of shrinking. ``start`` may be a user's file, beyond the defaults."""
        settings = self.plan.instances
        instance = start.question.instance
        features = {*settings.features, *features_of(instance), *presentation_of(start.question)}
        is_within = (start.expected.optimum or 0) <= settings.max_optimum and not start.case.file
        return replace(
            settings,
            kind=instance.kind.value,
            undirected=settings.undirected and all(edge.two_way for edge in instance.edges),
            features=tuple(features),
            max_vertices=settings.max_vertices and max(settings.max_vertices, instance.n),
            max_optimum=settings.max_optimum if is_within else self.given_limits.max_optimum,
            max_cut=settings.max_cut if is_within else self.given_limits.max_cut,
            min_optimum=0,  # it asks for hard instances, and is nothing that a solver needs
        )

    def _accept_one(
        self, case: Case, checks: CrossChecks, purpose: Purpose, limits: GeneratorSettings
    ) -> Accepted | Excluded:
        question = case.question
        if reason := self.why_excluded(question, limits):
            return Excluded(reason)
        most = INF if limits.max_optimum == NO_LIMIT else limits.max_optimum
        try:
            expected = self._checker.establish(question, replace(checks, max_optimum=most))
        except (DisagreementError, NoVerdictError) as error:
            self._record.blame_oracles(case, error, purpose)
            return Excluded()
        if expected is None:
            return Excluded(f"it does not keep to --max-optimum {most}")
        if limits.min_optimum and (expected.optimum or 0) < limits.min_optimum:
            return Excluded(f"it does not keep to --min-optimum {limits.min_optimum}")
        if limits.max_cut is not None and expected.cut_size(question.instance) > limits.max_cut:
            return Excluded(f"it does not keep to --max-cut {limits.max_cut}")
        return Accepted(case, expected)


def _given_limits(plan: Plan) -> GeneratorSettings:
    """The plan's limits, without those that are only defaults."""
    unlimited = {"kind": None, "max_vertices": None, "max_optimum": NO_LIMIT, "max_cut": None}
    dropped: dict[str, Any] = {k: v for k, v in unlimited.items() if k not in plan.given}
    return replace(
        plan.instances,
        features=tuple(feature for feature in EVERY_FEATURE if feature not in plan.without),
        undirected="undirected" in plan.given or plan.running.io.format.undirected,
        min_optimum=0,
        **dropped,
    )
