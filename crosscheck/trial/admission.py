"""The one way in. A solver can be asked only what has been admitted here.

An instance that we make has to keep to all of the plan's limits. A user's file has to keep only to
those that the user gave. A step away from a finding has to keep to the plan's limits, widened as
far as the finding itself needs.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.instances.assumptions import ASSUMPTIONS
from crosscheck.instances.question import Case, Question
from crosscheck.instances.recipe import (
    EVERY_FEATURE,
    FEATURE_TESTS,
    LARGEST_TOTAL,
    NO_LIMIT,
    features_of,
    largest_number,
)
from crosscheck.instances.user_code import UserCode, is_users
from crosscheck.judging.judge import Judge
from crosscheck.judging.parts.presenting import presentation_of
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Purpose, Record
from crosscheck.truth.truth import Checks, Truth
from dmwc_ref import INF

#: A generator tests an instance before it hands it over. A user's test is not run on it again.
_TESTS_REMEMBERED = 8


@dataclass(frozen=True)
class Admitted:
    """A question that may be asked, with its truth and the questions that go before it."""

    case: Case
    truth: Truth[object]
    earlier: tuple["Admitted", ...] = ()

    @property
    def question(self) -> Question:
        return self.case.question

    def as_asked(self, question: Question) -> "Admitted":
        return Admitted(replace(self.case, question=question), self.truth, self.earlier)


@dataclass(frozen=True)
class Rejected:
    """With no ``reason``, nothing ruled it out, but the oracles failed on it."""

    reason: str = ""

    def __bool__(self) -> Literal[False]:
        return False


def is_ruled_out(outcome: Admitted | Rejected) -> bool:
    return isinstance(outcome, Rejected) and bool(outcome.reason)


class Options:
    """The test of an instance against the options. It needs no oracle."""

    def __init__(self, plan: Plan, users: UserCode) -> None:
        self.plan = plan
        self.users = users
        self.given_limits = _given_limits(plan)
        self._holds = lru_cache(_TESTS_REMEMBERED)(users.holds)

    @staticmethod
    def built_in(plan: Plan) -> "Options":
        """Without the user's own assumptions, which only a worker can hold to limits."""
        assume = tuple(name for name in plan.assume if not is_users(name))
        return Options(replace(plan, assume=assume), UserCode())

    def objection(self, question: Question, limits: Plan | None = None) -> str | None:
        """The option that rules a question out, but for the limit on its optimum."""
        limits = limits or self.plan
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
        dialect = limits.dialect
        if dialect.is_foreign and not dialect.holds(instance, limits.undirected):
            return f"--input {dialect.input}"
        if dialect.format.needs_an_edge and not instance.edges and limits.generator >= 4:
            return f"--input {dialect.input}"
        for name in limits.assume:
            if not self._is_true(name, question):
                return f"--assume {name}"
        return None

    def misfit(self, question: Question, limits: Plan) -> str | None:
        """Like ``objection``, as a sentence; and it also has to make sense to what is on trial."""
        if question.part != limits.part or not limits.subject.admits(question):
            return f"its lines make no question about {limits.part or 'a solver'}"
        option = self.objection(question, limits)
        return option and f"it does not keep to {option}"

    def _is_true(self, assumption: str, question: Question) -> bool:
        if is_users(assumption):
            return self._holds(assumption, question.instance.with_budget(None))
        return ASSUMPTIONS[assumption].holds(question)


class Admission(Options):
    def __init__(self, plan: Plan, users: UserCode, judge: Judge, record: Record) -> None:
        super().__init__(plan, users)
        self.terms = judge.terms
        self._judge = judge
        self._record = record

    def admit(
        self, case: Case, checks: Checks, purpose: Purpose, limits: Plan | None = None
    ) -> Admitted | Rejected:
        """``checks`` say how the truth is sought. A failure of the oracles enters the record."""
        limits = limits or (self.given_limits if case.file or case.name else self.plan)
        admitted: list[Admitted] = []
        for question in (*case.question.earlier, case.question):
            each = case if question is case.question else replace(case, question=question)
            outcome = self._admit_one(each, checks, purpose, limits)
            if isinstance(outcome, Rejected):
                if outcome.reason and case.file and purpose is not Purpose.ASIDE:
                    self._record.left_out.append(f"{case.file}: {outcome.reason}")
                return outcome
            admitted.append(outcome)
        *earlier, last = admitted
        return replace(last, earlier=tuple(earlier)) if earlier else last

    def variants(self, admitted: Admitted, questions: Iterable[Question]) -> list[Admitted]:
        """Questions about an admitted instance under other budgets, or in other layouts."""
        most = self.plan.max_weight or INF
        return [
            admitted if question is admitted.question else admitted.as_asked(question)
            for question in questions
            if (question.budget or 0) <= most
        ]

    def limits_around(self, start: Admitted) -> Plan:
        """For the steps of shrinking. ``start`` may be a user's file, beyond the defaults."""
        plan = self.plan
        instance = start.question.instance
        features = {*plan.features, *features_of(instance), *presentation_of(start.question)}
        is_within = (start.truth.optimum or 0) <= plan.max_optimum and not start.case.file
        return replace(
            plan,
            kind=instance.kind.value,
            undirected=plan.undirected and all(edge.two_way for edge in instance.edges),
            features=tuple(features),
            max_vertices=plan.max_vertices and max(plan.max_vertices, instance.n),
            max_optimum=plan.max_optimum if is_within else self.given_limits.max_optimum,
            max_cut=plan.max_cut if is_within else self.given_limits.max_cut,
            min_optimum=0,  # it asks for hard instances, and is nothing that a solver needs
        )

    def _admit_one(
        self, case: Case, checks: Checks, purpose: Purpose, limits: Plan
    ) -> Admitted | Rejected:
        question = case.question
        if reason := self.misfit(question, limits):
            return Rejected(reason)
        most = INF if limits.max_optimum == NO_LIMIT else limits.max_optimum
        try:
            truth = self._judge.establish(question, replace(checks, max_optimum=most))
        except (DisagreementError, NoVerdictError) as error:
            self._record.blame_oracles(case, error, purpose)
            return Rejected()
        if truth is None:
            return Rejected(f"it does not keep to --max-optimum {most}")
        if limits.min_optimum and (truth.optimum or 0) < limits.min_optimum:
            return Rejected(f"it does not keep to --min-optimum {limits.min_optimum}")
        if limits.max_cut is not None and truth.cut_size(question.instance) > limits.max_cut:
            return Rejected(f"it does not keep to --max-cut {limits.max_cut}")
        return Admitted(case, truth)


def _given_limits(plan: Plan) -> Plan:
    """The plan without the limits that are only defaults."""
    return replace(
        plan,
        features=tuple(feature for feature in EVERY_FEATURE if feature not in plan.without),
        undirected="undirected" in plan.given or plan.dialect.format.undirected,
        kind=plan.kind if "kind" in plan.given else None,
        max_vertices=plan.max_vertices if "max_vertices" in plan.given else None,
        max_optimum=plan.max_optimum if "max_optimum" in plan.given else NO_LIMIT,
        max_cut=plan.max_cut if "max_cut" in plan.given else None,
        min_optimum=0,
    )
