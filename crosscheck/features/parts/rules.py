"""Reduction rules and lower bounds: functions of a whole instance that do not solve it."""

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

from crosscheck.check.check_result import CheckResult, Fault, Scorecard
from crosscheck.check.numbers import as_number, called, status_line
from crosscheck.check.system import A, Figure, Rows, Specification, SystemUnderTest
from crosscheck.execute.io_formats import GRAPH_FORMATS
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.oracle.expected import CrossChecks, Expected
from crosscheck.oracle.oracles import establish
from dmwc_ref import Answer, Edge, Instance, format_answer, format_instance
from dmwc_ref.errors import quoted
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.source import Source

#: A bound that comes from an LP solver may be this much too high.
_NOISE = Fraction(1, 10**6)


class _OnInstances(SystemUnderTest[A, Answer]):
    # A bound may be a float, and so gets no weights that a float cannot tell apart.
    heaviest = 300

    def pose(self, random: Randomness, builder: Builder) -> None:
        """The families are short of local patterns, so some are added, or stand nearly alone."""
        builder.part = self.part
        if random.scale and random.chance(0.6):
            if random.chance(0.5):
                builder.keep([*builder.terminals[:4], *random.some(builder.inner, 0, 3)])
            for _ in range(random.randint(1, 2)):
                _plant_motif(random, builder)

    def establish(self, question: Question, checks: CrossChecks) -> Expected[Answer] | None:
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
    own_solvers = {"crosscheck.features.parts.own_parts:reduction": "exact"}
    has_both_questions = True
    returns = "(an Instance, a whole number)"
    prints = "'s OFFSET K' and then an instance"
    idle_text = "never changed an instance, so the rule has not been tested"

    def questions(
        self, case: Case, expected: Expected[Answer], settings: GeneratorSettings, promise: Promise
    ) -> list[Question]:
        budgets: list[int | None] = []
        if settings.question != "minimize" and case.question.budget is not None:
            budgets.append(case.question.budget)
        if settings.question != "decide":
            budgets.append(None)
        if settings.question != "minimize" and expected.optimum is None:
            budgets.append(min(case.index % 4, settings.max_weight or 4))
        elif settings.question != "minimize" and expected.optimum is not None:
            budgets += [expected.optimum, max(0, expected.optimum - 1)]
        return [case.question.with_budget(budget) for budget in dict.fromkeys(budgets)]

    def carried_over(
        self, asked: Question, old: Expected[Answer], smaller: Question, new: Expected[Answer]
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

    def check(self, answer: _Reduced, spec: Specification[Answer]) -> CheckResult:
        instance = spec.question.instance
        smaller = answer.smaller
        is_same = smaller.with_budget(spec.question.budget) == instance
        new = spec.expected.optimum
        if not is_same:
            new = spec.consult(Question(smaller.with_budget(None), self.part)).optimum
        if spec.question.budget is None:
            mistake = _changed_optimum(spec.expected.optimum, new, answer.offset)
        else:
            mistake = _changed_decision(spec.expected.optimum, spec.question.budget, new, answer)
        if mistake:
            return mistake
        if is_same and answer.offset == 0:
            return CheckResult(hit=False)
        sizes = {
            "vertices before": instance.n,
            "vertices after": smaller.n,
            "edges before": instance.m,
            "edges after": smaller.m,
            "deletable elements before": len(instance.deletable()),
            "deletable elements after": len(smaller.deletable()),
        }
        return CheckResult(hit=True, amounts=sizes)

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


def _changed_optimum(old: int | None, new: int | None, offset: int) -> CheckResult | None:
    if old is None or new is None:
        reason = f"before the rule {_said(old)}, and after it {_said(new)}"
        return None if old == new else CheckResult(Fault.UNSOUND, reason, "cut")
    if new + offset == old:
        return None
    way = "lowered" if new + offset < old else "raised"
    reason = f"the rule {way} the optimum from {old} to {new + offset}"
    if offset:
        reason += f" ({new} and the offset of {offset})"
    return CheckResult(Fault.UNSOUND, reason, way)


def _changed_decision(
    old: int | None, budget: int, new: int | None, answer: _Reduced
) -> CheckResult | None:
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
    return CheckResult(Fault.UNSOUND, reason, "budget")


class LowerBound(_OnInstances[float]):
    part = "lower-bound"
    own_solvers = {"crosscheck.features.parts.own_parts:packing_bound": "exact"}
    returns = "a number"
    prints = "'s VALUE X'"
    inputs = GRAPH_FORMATS
    outputs = ("dmwc", "value")
    answers_with_a_cut = False

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> float:
        return as_number(called(function, question.instance))

    def parse(self, source: Source, question: Question) -> float:
        return parse_number(source)

    def format(self, answer: float) -> str:
        return f"s VALUE {answer}\n"

    def check(self, answer: float, spec: Specification[Answer]) -> CheckResult:
        optimum = spec.expected.optimum
        if optimum is None:
            return CheckResult(is_no=True)
        if answer > optimum + _NOISE:
            reason = f"the bound {answer} is above the optimum of {optimum}"
            return CheckResult(Fault.UNSOUND, reason)
        return CheckResult(hit=answer > optimum - 1 + _NOISE if optimum else None)

    def scores(self, card: Scorecard) -> list[str]:
        return [
            f"was tight, rounded up, on {card.hits:,} of {card.hits + card.misses:,} optima above 0"
        ]


def parse_number(source: Source) -> float:
    number, field = status_line(source, "VALUE", "'s VALUE X'")
    try:
        value = int(field) if field.isdigit() else float(field)
        if not math.isnan(value):
            return value
    except (ValueError, OverflowError):
        pass
    raise source.error(f"{quoted(field)} is not a number", number)


def _said(optimum: int | None) -> str:
    return "there is no cut" if optimum is None else f"the optimum is {optimum}"


def _plant_motif(random: Randomness, builder: Builder) -> None:
    """A small pattern of the sort that rules look for: a cycle, a clique, twins, or any."""
    outside = [*builder.terminals * 3, *random.some(builder.inner, 0, 4)] or builder.add()
    motif = builder.add(random.choice([2, 3, 3, 3, 4, 4, 5]))
    two_way = random.settings.undirected
    ring = list(pairwise([*motif, motif[0]]))
    pairs = list(combinations(motif, 2))
    arcs = random.choice(
        [ring, ring, ring[1:], pairs, [], random.some(list(permutations(motif, 2)))]
    )
    arcs = [*arcs, *((v, u) for u, v in arcs)] if random.chance(0.25) else arcs
    even = random.chance(0.6)
    alike = random.chance(0.25)
    usual = random.choice([1, 1, 1, 2, 3])
    for way in (1, -1):
        degree = usual if random.chance(0.8) else random.randint(1, 3)
        near = random.some(outside, degree, degree)
        for v in motif:
            degree = degree if even else random.randint(0, 2)
            for w in near if alike else random.some(outside, degree, degree):
                stop = builder.add(random.chance(0.3) and not alike)
                arcs += pairwise([w, *stop, v][::way])
    steps = (tuple(sorted(arc)) if two_way else arc for arc in arcs)
    builder.edges += [Edge(u, v, 1, two_way) for u, v in dict.fromkeys(steps)]
    builder.optimum = None
