"""Reduction rules and lower bounds: functions of a whole instance that do not solve it."""

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from crosscheck.instances.mutations import plant_motif
from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.judging.cut_answers import is_number
from crosscheck.judging.ruling import Fault, Ruling, Scorecard
from crosscheck.judging.subject import A, Consult, Figure, Rows, Subject
from crosscheck.solvers.result import MalformedError
from crosscheck.solvers.solver import Promise
from crosscheck.truth.oracles import establish
from crosscheck.truth.truth import Checks, Truth
from dmwc_ref import INF, Answer, Instance, format_answer, format_instance
from dmwc_ref.errors import quoted
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.source import Source

#: A bound that comes from an LP solver may be this much too high.
_NOISE = Fraction(1, 10**6)


class _OnInstances(Subject[A, Answer]):
    # A bound may be a float, and so gets no weights that a float cannot tell apart.
    optimum_limits = (300,)

    def pose(self, random: Randomness, sketch: Sketch) -> None:
        """The families are short of local patterns, so some are added, or stand nearly alone."""
        sketch.part = self.part
        if random.scale and random.chance(0.6):
            if random.chance(0.5):
                sketch.keep([*sketch.terminals[:4], *random.some(sketch.inner, 0, 3)])
            for _ in range(random.randint(1, 2)):
                plant_motif(random, sketch)

    def establish(self, question: Question, checks: Checks) -> Truth[Answer] | None:
        return establish(question.instance.with_budget(None), replace(checks, traits=False))

    def counts_hits(self, promise: Promise) -> bool:
        return True

    def format_right(self, right: Answer) -> str:
        return format_answer(right)

    def parse_right(self, source: Source, question: Question) -> Answer:
        return parse_answer(source)

    def rows(self, question: Question, answer: A | None, right: Answer | None) -> Rows:
        rows = [("answered", "" if answer is None else self.format(answer))]
        if right and right.cut is None:
            rows.append(("right", "there is no cut"))
        elif right and right.cut is not None:
            weight = sum(map(question.instance.weight, right.cut))
            rows.append(("right", f"the optimum is {weight}, by the cut {sorted(right.cut)}"))
        return rows

    def figures(self, question: Question, answer: A | None, right: Answer | None) -> list[Figure]:
        if right is None or right.cut is None:
            return [Figure("The instance", question.instance)]
        return [Figure("The instance, with a cheapest cut", question.instance, right.cut)]


class _Reduced(NamedTuple):
    smaller: Instance
    offset: int


class Reduction(_OnInstances[_Reduced]):
    part = "reduction"
    own_solvers = {"crosscheck.solvers.own_parts:reduction": "exact"}
    has_both_questions = True
    returns = "(an Instance, a whole number)"
    prints = "'s OFFSET K' and then an instance"
    idle_text = "never changed an instance, so the rule has not been tested"

    def questions(
        self, case: Case, truth: Truth[Answer], recipe: Recipe, promise: Promise
    ) -> list[Question]:
        budgets: list[int | None] = []
        if recipe.question != "minimize" and case.question.budget is not None:
            budgets.append(case.question.budget)
        if recipe.question != "decide":
            budgets.append(None)
        if recipe.question != "minimize" and truth.optimum is None:
            budgets.append(min(case.index % 4, recipe.max_weight or 4))
        elif recipe.question != "minimize" and truth.optimum is not None:
            budgets += [truth.optimum, max(0, truth.optimum - 1)]
        return [case.question.with_budget(budget) for budget in dict.fromkeys(budgets)]

    def carried_over(
        self, asked: Question, old: Truth[Answer], smaller: Question, new: Truth[Answer]
    ) -> list[Question]:
        if asked.budget is None or new.optimum is None:
            return [smaller.with_budget(asked.budget)]
        return [smaller.with_budget(b) for b in (new.optimum, new.optimum - 1) if b >= 0]

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> _Reduced:
        match value := called(function, question.instance):
            case (Instance() as smaller, offset) if hasattr(offset, "__index__"):
                return _Reduced(smaller.changed(), operator.index(offset))
        raise MalformedError(f"expected {self.returns}, not {quoted(repr(value))}")

    def parse(self, source: Source, question: Question) -> _Reduced:
        number, offset = status_line(source, "OFFSET", self.prints)
        rest = "\n" * number + "\n".join(source.text.split("\n")[number:])
        size = source.whole(offset.removeprefix("-"), "the offset", number)
        smaller = Question.parse(replace(source, text=rest)).instance
        return _Reduced(smaller, -size if offset.startswith("-") else size)

    def format(self, answer: _Reduced) -> str:
        return f"s OFFSET {answer.offset}\n{format_instance(answer.smaller)}"

    def judge(
        self,
        question: Question,
        truth: Truth[Answer],
        answer: _Reduced,
        promise: Promise,
        consult: Consult,
    ) -> Ruling:
        instance = question.instance
        smaller = answer.smaller
        is_same = smaller.with_budget(question.budget) == instance
        new = truth.optimum
        if not is_same:
            new = consult(Question(smaller.with_budget(None), self.part)).optimum
        if question.budget is None:
            mistake = _changed_optimum(truth.optimum, new, answer.offset)
        else:
            mistake = _changed_decision(truth.optimum, question.budget, new, answer)
        if mistake:
            return mistake
        if is_same and answer.offset == 0:
            return Ruling(hit=False)
        sizes = {
            "vertices before": instance.n,
            "vertices after": smaller.n,
            "edges before": instance.m,
            "edges after": smaller.m,
            "deletable elements before": len(instance.deletable()),
            "deletable elements after": len(smaller.deletable()),
        }
        return Ruling(hit=True, amounts=sizes)

    def scores(self, card: Scorecard) -> list[str]:
        if not (answers := card.hits + card.misses):
            return []
        text = f"changed the instance in {card.hits:,} of {answers:,} right answers"
        shares = [
            f"{card.amounts.get(f'{what} after', 0) / before:.0%} of the {what}"
            for what in ("vertices", "edges", "deletable elements")
            if (before := card.amounts.get(f"{what} before"))
        ]
        return [f"{text}, and there left {', '.join(shares)}" if shares else text]

    def figures(
        self, question: Question, answer: _Reduced | None, right: Answer | None
    ) -> list[Figure]:
        figures = super().figures(question, answer, right)
        if answer:
            caption = f"After the rule, with an offset of {answer.offset}"
            figures.append(Figure(caption, answer.smaller))
        return figures


def _changed_optimum(old: int | None, new: int | None, offset: int) -> Ruling | None:
    if old is None or new is None:
        reason = f"before the rule {_said(old)}, and after it {_said(new)}"
        return None if old == new else Ruling(Fault.UNSOUND, reason, "cut")
    if new + offset == old:
        return None
    way = "lowered" if new + offset < old else "raised"
    reason = f"the rule {way} the optimum from {old} to {new + offset}"
    if offset:
        reason += f" ({new} and the offset of {offset})"
    return Ruling(Fault.UNSOUND, reason, way)


def _changed_decision(
    old: int | None, budget: int, new: int | None, answer: _Reduced
) -> Ruling | None:
    left = answer.smaller.budget
    if left is None:
        left = budget - answer.offset
    was_yes = old is not None and old <= budget
    is_yes = new is not None and new <= left
    if was_yes == is_yes:
        return None
    change = "YES into NO" if was_yes else "NO into YES"
    before = f"{_said(old)} with a budget of {budget}"
    reason = f"the rule turned {change}: {before}, and then {_said(new)} with one of {left}"
    return Ruling(Fault.UNSOUND, reason, "budget")


class LowerBound(_OnInstances[float]):
    part = "lower-bound"
    own_solvers = {"crosscheck.solvers.own_parts:packing_bound": "exact"}
    returns = "a number"
    prints = "'s VALUE X'"
    outputs = ("dmwc", "value")

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> float:
        return as_number(called(function, question.instance))

    def parse(self, source: Source, question: Question) -> float:
        return parse_number(source)

    def format(self, answer: float) -> str:
        return f"s VALUE {answer}\n"

    def judge(
        self,
        question: Question,
        truth: Truth[Answer],
        answer: float,
        promise: Promise,
        consult: Consult,
    ) -> Ruling:
        if truth.optimum is None:
            return Ruling(is_no=True)
        if answer > truth.optimum + _NOISE:
            reason = f"the bound {answer} is above the optimum of {truth.optimum}"
            return Ruling(Fault.UNSOUND, reason)
        return Ruling(hit=answer > truth.optimum - 1 + _NOISE if truth.optimum else None)

    def scores(self, card: Scorecard) -> list[str]:
        return [
            f"was tight, rounded up, on {card.hits:,} of {card.hits + card.misses:,} optima above 0"
        ]


def called(function: Callable[..., Any], instance: Instance) -> Any:
    before = format_instance(instance)
    value = function(instance)
    if format_instance(instance) != before:
        raise MalformedError("it changed the instance that it was given")
    return value


def as_number(value: Any) -> float:
    if not (is_number(value) or isinstance(value, Decimal)) or value != value:
        raise MalformedError(f"expected a number, not {quoted(repr(value))}")
    return int(value) if abs(value) != INF and value % 1 == 0 else float(value)


def parse_number(source: Source) -> float:
    number, field = status_line(source, "VALUE", "'s VALUE X'")
    try:
        value = int(field) if field.isdigit() else float(field)
        if not math.isnan(value):
            return value
    except (ValueError, OverflowError):
        pass
    raise source.error(f"{quoted(field)} is not a number", number)


def status_line(source: Source, word: str, expected: str) -> tuple[int, str]:
    """The first line that is no comment must be ``s WORD X``. Returns its number, and X."""
    for number, row in source.rows():
        if [field.upper() for field in row[:-1]] == ["S", word]:
            return number, row[-1]
        if not row[0].lower().startswith("c"):
            raise source.error(f"expected {expected}, not {quoted(' '.join(row))}", number)
    raise source.error(f"no 's' line; expected {expected}")


def _said(optimum: int | None) -> str:
    return "there is no cut" if optimum is None else f"the optimum is {optimum}"
