"""An enumerator of important separators, or of important cuts. The budget is the limit."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.presenting import Presented, items, iterable
from crosscheck.check.system import Figure, Specification
from crosscheck.execute.solver import Promise
from crosscheck.features.parts.cuts import sides
from crosscheck.features.parts.on_graphs import GraphPart, line, lines_after, shown, vertex_set
from crosscheck.generate.builder import Builder
from crosscheck.generate.paths import Paths
from crosscheck.generate.question import Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.oracle.definitions import Elements, TooMuchWorkError, important_separators
from crosscheck.oracle.expected import CrossChecks, Expected
from dmwc_ref.formats.source import Source

#: The limit grows up to here, for as long as trying every separator stays within the work.
_LARGEST_LIMIT = 6
_MOST_WORK = 6000
#: The textbook branching lists such sets too. Each is still a separator within the limit.
_ALLOWED_IN_A_SUPERSET = ("twice", "not minimal", "not important")


@dataclass(frozen=True)
class _Listing:
    sets: list[Elements]
    #: Of the expected result: up to what size it is complete.
    limit: int = 0

    def within(self, limit: int | None) -> list[Elements]:
        return [s for s in self.sets if len(s) <= (limit or 0)]


class _Mistake(NamedTuple):
    fault: Fault
    sort: str
    reason: str
    wrong: Elements | None = None
    right: Elements | None = None


class ImportantSeparators(GraphPart[_Listing, _Listing]):
    part = "important-separators"
    own_solvers = {"crosscheck.features.parts.own_parts:important_sets": "exact"}
    roles = ("sources", "sinks")
    both_kinds = True
    promises = ("exact", "superset")
    returns = "sets"
    prints = "'s SETS' and then one line 'v ID...' for each set"

    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        return dict(zip(self.roles, sides(random, builder, most=3), strict=True))

    def makes_sense(self, question: Question) -> bool:
        sources, sinks = _sides(question)
        apart = bool(sources and sinks) and not sources & sinks
        return apart and {*question.instance.terminals} == sources | sinks

    def establish(self, question: Question, checks: CrossChecks) -> Expected[_Listing] | None:
        instance = question.instance
        sides = _sides(question)
        if question.budget is not None:
            listing = _Listing(
                important_separators(instance, *sides, question.budget), question.budget
            )
        else:
            listing = _Listing(important_separators(instance, *sides, 0))
            with suppress(TooMuchWorkError):
                for limit in range(1, int(min(_LARGEST_LIMIT, checks.max_optimum)) + 1):
                    listing = _Listing(
                        important_separators(instance, *sides, limit, _MOST_WORK), limit
                    )
        return Expected(listing, min(map(len, listing.sets), default=None))

    def questions(
        self,
        case: Case,
        expected: Expected[_Listing],
        settings: GeneratorSettings,
        promise: Promise,
    ) -> list[Question]:
        """The largest limit that is known, the smallest size, and one beside that."""
        largest = expected.right.limit if expected.right else 1
        smallest = expected.optimum or 0
        near = []
        if case.question.budget is None:
            near = [smallest, smallest + (-1, 1, 2)[case.index % 3]]
        limits = dict.fromkeys(limit for limit in (largest, *near) if 0 <= limit <= largest)
        return [case.question.with_budget(limit) for limit in limits]

    def carried_over(
        self, asked: Question, old: Expected[_Listing], smaller: Question, new: Expected[_Listing]
    ) -> list[Question]:
        return [smaller.with_budget(limit) for limit in range(new.right.limit + 1)[-3:]]

    def ask(
        self, function: Callable[..., Any], presented: Presented, question: Question
    ) -> _Listing:
        sources, sinks = map(presented.names, _sides(question))
        found = function(presented.graph, sources, sinks, question.budget)
        # Each is read as it comes, since a generator may go on to change the set that it yielded.
        each = map(presented.elements, iterable(found, "a collection of sets"))
        return _Listing(items(each, "a collection of sets"))

    def parse(self, source: Source, question: Question) -> _Listing:
        return _Listing(
            [frozenset(ids) for _, ids in lines_after(source, "SETS", "v", self.prints)]
        )

    def check(self, answer: _Listing, spec: Specification[_Listing]) -> CheckResult:
        mistakes = _mistakes(spec.question, answer, spec.expected.right)
        allowed = _ALLOWED_IN_A_SUPERSET if spec.promise.text == "superset" else ()
        checks = (CheckResult(m.fault, m.reason, m.sort) for m in mistakes if m.sort not in allowed)
        return CheckResult.of_faults(checks)

    def format(self, answer: _Listing) -> str:
        return "s SETS\n" + "".join(line("v", sorted(s)) for s in answer.sets)

    def rows(
        self, question: Question, answer: _Listing | None, right: _Listing | None
    ) -> list[tuple[str, str]]:
        def told(sets: list[Elements]) -> str:
            return ", ".join(shown(question.instance, s) for s in sets[:20]) or "none"

        sources, sinks = map(vertex_set, _sides(question))
        return [
            ("question", f"from {sources} to {sinks}, up to size {question.budget}"),
            ("answered", told(answer.sets) if answer else ""),
            ("right", told(right.within(question.budget)) if right else ""),
        ]

    def figures(
        self, question: Question, answer: _Listing | None, right: _Listing | None
    ) -> list[Figure]:
        mistakes = list(_mistakes(question, answer, right)) if answer and right else []
        if not mistakes:
            return []
        mistake = min(mistakes, key=lambda each: each.sort in _ALLOWED_IN_A_SUPERSET)
        both = (("Listed", mistake.wrong, "wrong"), ("Important", mistake.right, "right"))
        return [
            Figure(
                f"{caption}: {shown(question.instance, s)}", question.instance, s, style, noun="set"
            )
            for caption, s, style in both
            if s is not None
        ]


def _sides(question: Question) -> tuple[Elements, Elements]:
    return frozenset(question.marked("sources")), frozenset(question.marked("sinks"))


def _mistakes(question: Question, answer: _Listing, expected: _Listing) -> Iterator[_Mistake]:
    important = expected.within(question.budget)
    named = partial(shown, question.instance)
    seen = set()
    for s in answer.sets:
        if s in seen:
            yield _Mistake(Fault.EXTRA, "twice", f"{named(s)} is listed twice", s)
        elif s not in important:
            sort, why, better = _why_not(question, s, important)
            yield _Mistake(Fault.EXTRA, sort, f"{named(s)} is {sort}{why}", s, better)
        seen.add(s)
    for s in important:
        if s not in seen:
            yield _Mistake(Fault.MISSING, "", f"{named(s)} is missing", right=s)


def _why_not(
    question: Question, s: Elements, important: list[Elements]
) -> tuple[str, str, Elements | None]:
    instance = question.instance
    paths = Paths(question.instance)
    sources, sinks = _sides(question)
    if undeletable := s - instance.deletable().keys():
        return "no separator", f": {shown(instance, undeletable)} cannot be deleted", None
    if steps := paths.shortest(sources, s, sinks):
        return "no separator", f": a path from {steps[0][0]} survives it", None
    if len(s) > (question.budget or 0):
        return "too large", f" for the limit of {question.budget}", None
    for x in sorted(s):
        if not paths.shortest(sources, s - {x}, sinks):
            return "not minimal", f": it separates without {shown(instance, [x])}", None
    reach = paths.reach(sources, s)
    better = next(o for o in important if len(o) <= len(s) and reach < paths.reach(sources, o))
    return "not important", f": {shown(instance, better)} is no larger and reaches further", better
