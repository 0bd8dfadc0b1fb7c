"""A whole solver under test: it is asked to minimize, and to decide around the optimum."""

import inspect
import textwrap
from collections.abc import Callable
from functools import partial
from typing import Any

from crosscheck.check import cut_answers
from crosscheck.check.check_result import CheckResult
from crosscheck.check.system import Figure, Rows, Specification
from crosscheck.execute.io_formats import GRAPH_FORMATS, OUTPUTS
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.generate.question import Case, Question
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.generate.versions import VERSIONS
from crosscheck.oracle.expected import CrossChecks, Expected
from crosscheck.oracle.large import establish_at_any_size
from crosscheck.oracle.oracles import establish
from dmwc_ref import Answer, Status, verify
from dmwc_ref.errors import quoted
from dmwc_ref.formats.answers import EXPECTED, format_answer, parse_answer, parse_partition
from dmwc_ref.formats.source import Source
from dmwc_ref.partitions import Partition, partition

#: A budget that is further above the optimum is generous, and its own size may be the point.
_MOST_SLACK = 2
#: Of this many small instances, three are also asked to decide.
_TURNS_OF_DECISIONS = 8
_LONGEST_LINE = 200
#: For each function that has been called, whether it takes ``time_limit``. Finding out is slow.
_TIMED: dict[int, tuple[object, bool]] = {}


class WholeSolver(cut_answers.CutSolver):
    own_solvers = {"fpt": "exact"}
    has_both_questions = True
    returns = "an Answer, a list of labels or a number"
    prints = EXPECTED
    inputs = GRAPH_FORMATS
    outputs = OUTPUTS

    def questions(
        self, case: Case, expected: Expected[Answer], settings: GeneratorSettings, promise: Promise
    ) -> list[Question]:
        only = "minimize" if promise.approximate else settings.question
        budgets: list[int | None] = []
        if only != "minimize" and case.question.budget is not None:
            budgets.append(case.question.budget)
        if only != "decide":
            budgets.append(None)
        if only != "minimize":
            # A file gets the same budgets wherever it stands, so that its replay asks them again.
            turns = (0, case.instance.m) if case.file else (case.index,)
            rule = VERSIONS[settings.generator].budgets
            decisions = [budget for turn in turns for budget in rule(expected.optimum, turn)]
            if case.brief:
                decisions = _one_decision(expected.optimum, decisions, case.instance.m, bool(only))
            # A cut that merely fitted a budget must not be remembered as the cheapest.
            budgets = decisions + budgets if case.brief else budgets + decisions
        return [case.question.with_budget(budget) for budget in dict.fromkeys(budgets)]

    def carried_over(
        self, asked: Question, old: Expected[Answer], smaller: Question, new: Expected[Answer]
    ) -> list[Question]:
        """The budget stands to the new optimum as it stood to the old one; a generous one stays."""
        if asked.budget is None or new.optimum is None:
            return [smaller.with_budget(asked.budget)]
        slack = -1 if old.optimum is None else asked.budget - old.optimum
        budgets = [asked.budget] if slack > _MOST_SLACK else []
        budgets.append(max(0, new.optimum + slack))
        return [smaller.with_budget(budget) for budget in dict.fromkeys(budgets)]

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> Answer:
        instance = question.instance
        if _takes_time_limit(function):
            value = function(instance, time_limit=seconds)
        else:  # the sandbox keeps time for it
            value = function(instance)
        if isinstance(value, Answer):
            return cut_answers.plain(value)
        if cut_answers.is_number(value):
            return cut_answers.bare_value(value)
        if (labels := cut_answers.labels_in(value, instance.vertices)) is not None:
            return partition(instance, labels)
        expected = "a dmwc_ref.Answer, a label for each vertex, or a number"
        raise MalformedError(f"expected {expected}, not {quoted(repr(value))}")

    def parse(self, source: Source, question: Question) -> Answer:
        return parse_partition(source, question.instance) or parse_answer(source)

    def establish(self, question: Question, checks: CrossChecks) -> Expected[Answer] | None:
        method = establish_at_any_size if checks.any_size else establish
        return method(question.instance.with_budget(None), checks)

    def check(self, answer: Answer, spec: Specification[Answer]) -> CheckResult:
        if spec.expected.proved:
            return cut_answers.check_answer(
                spec.question.instance, spec.expected.optimum, answer, spec.promise
            )
        bounds = spec.expected.lower_bound, spec.expected.optimum or 0
        return cut_answers.check_by_bounds(spec.question.instance, *bounds, answer, spec.promise)

    def rows(self, question: Question, answer: Answer | None, right: Answer | None) -> Rows:
        budget = question.budget
        weight = sum(map(question.instance.weight, right.cut or ())) if right else 0
        if budget is not None and weight > budget:
            right = Answer(Status.NO)
        right_text = _one_line(right)
        if right and right.cut:
            right_text += f"  (weight {weight})"
        return [
            ("question", "minimize" if budget is None else f"decide, with a budget of {budget}"),
            ("answered", _one_line(answer)),
            ("right", right_text),
        ]

    def figures(
        self, question: Question, answer: Answer | None, right: Answer | None
    ) -> list[Figure]:
        instance = question.instance
        figures = []
        if answer and answer.cut is not None:
            path = verify(instance, answer).path_edges
            blocks = answer.labels if isinstance(answer, Partition) else ()
            caption = "The solver's blocks, and their cut" if blocks else "The solver's cut"
            figures.append(Figure(caption, instance, answer.cut, "wrong", path, blocks=blocks))
        if right and right.cut is not None:
            weight = sum(map(instance.weight, right.cut))
            figures.append(Figure(f"A cheapest cut, of weight {weight}", instance, right.cut))
        elif right:
            path = verify(instance.with_budget(None), instance.deletable()).path_edges
            caption = "There is no cut: nothing on this path can be deleted"
            figures.append(Figure(caption, instance, path_edges=path))
        return figures


def _one_decision(optimum: int | None, usual: list[int], turn: int, always: bool) -> list[int]:
    """At the optimum, one below it or above it; and unless ``always``, mostly none at all."""
    budgets = [optimum, optimum - 1, optimum + _MOST_SLACK] if optimum else usual[:1]
    place = turn % (len(budgets) if always else _TURNS_OF_DECISIONS)
    return budgets[place : place + 1]


def _takes_time_limit(function: Callable[..., Any]) -> bool:
    key = id(function)  # a callable object need not be hashable
    if key not in _TIMED:
        try:
            inspect.signature(partial(function, time_limit=1))
            _TIMED[key] = (function, True)
        except ValueError:
            _TIMED[key] = (function, False)
    return _TIMED[key][1]


def _one_line(answer: Answer | None) -> str:
    if answer is None:
        return ""
    if isinstance(answer, Partition):
        text = f"{cut_answers.blocks_of(answer)}, which deletes {sorted(answer.cut or ())}"
        return textwrap.shorten(f"the blocks {text}", _LONGEST_LINE)
    line = textwrap.shorten(" / ".join(format_answer(answer).splitlines()), _LONGEST_LINE)
    return f"{line}  (the empty cut)" if answer.cut == frozenset() else line
