"""A wrong answer, with all that is needed to show it and to see it again."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from crosscheck.check.check_result import Fault
from crosscheck.generate.question import Case, Construction, Question
from crosscheck.members import members
from dmwc_ref.formats.source import Source

#: In place of a solver's fault, when the finding is against a source of expected result.
DISAGREEMENT = "disagreement"
#: Two of the reasons why a finding may not be as small as it could be.
NOT_YET_SHRUNK = "the run was interrupted"
CUT_SHORT = "it was cut short"
#: How seldom the replay of a flaky finding may miss it.
_MISS = 1e-4
_MOST_REPEATS = 500
#: Of the other files that show it, and of its causes, this many are kept.
_MOST_KEPT = 20


class Identity(NamedTuple):
    """Findings that agree in all of this are taken for one bug."""

    solver: str
    fault: str
    signature: str
    axis: str
    #: Crashes at one place stay apart if ``--known`` holds for only some of their messages.
    excused: bool


@dataclass(frozen=True)
class Suspect:
    """A function whose lines, the likeliest first, set the failing runs apart from the others."""

    file: str
    function: str
    lines: tuple[int, ...]
    #: The text of those lines and of a few around them, each with its number.
    source: tuple[tuple[int, str], ...] = ()


@dataclass(frozen=True)
class Origin:
    """Where a finding was first seen."""

    index: int
    family: str
    #: The text of that question.
    original: str
    #: The saved file that it was found in, if any.
    replayed: str | None = None
    #: Whether that file cannot be replayed as it is, but only with options for reading it.
    converted: bool = False
    #: Of a large instance: the quantity that was grown, and what shows its optimum.
    axis: str = ""
    original_construction: Construction | None = None


@dataclass(frozen=True)
class Evidence:
    """One execution that shows a fault. Questions and answers are kept as their texts."""

    instance: str
    reason: str
    answer: str | None = None
    cheapest: str | None = None
    #: What shows why the call ended badly, and all that the solver wrote beside its answer.
    output: str = ""
    printed: str = ""
    #: How the text departs from the usual one.
    layout: tuple[str, ...] = ()
    construction: Construction | None = None


@dataclass(frozen=True, kw_only=True)
class Finding:
    """``count`` and ``hints`` speak of all its instances, and the rest of the first."""

    solver: str
    fault: str
    signature: str
    origin: Origin
    #: Until the finding is shrunk, this is of the original question.
    evidence: Evidence
    suspect_code: tuple[Suspect, ...] = ()
    #: Why it has none, if the user can do something about that.
    no_suspects: str = ""
    #: One edit after which the solver is right, such as "without the arc 3 -> 5".
    passes: str = ""
    flaky: bool = False
    count: int = 1
    #: Whether it was seen only on the way: in the probe, in shrinking, or when asked again.
    aside: bool = False
    #: Of a crash: the causes that were seen at its place, its own first.
    causes: tuple[str, ...] = ()
    #: Whether ``--known`` held for that cause when it was seen.
    excused: bool = False
    #: Some of the other files that show it.
    also_in: tuple[str, ...] = ()
    #: Whether it ended the questions about one of its instances. Older files do not say.
    ended_questions: bool | None = None
    #: Why it was not shrunk to the end, if it was not.
    unshrunk: str = ""
    #: Of a flaky one: in how many runs it showed, and of how many.
    shown: tuple[int, int] | None = None
    #: Whether it shows only on the first question of a process.
    fresh: bool = False
    #: The questions that the same process must have had first.
    earlier: tuple[str, ...] = ()
    #: Options that would have spared the solver every one of these instances.
    hints: tuple[str, ...] = ()

    def flat(self) -> dict[str, Any]:
        """Its members under their names in the stored schema."""
        own = members(self)
        return members(own.pop("origin")) | members(own.pop("evidence")) | own

    @staticmethod
    def nested(stored: dict[str, Any]) -> dict[str, Any]:
        """The way back from ``flat``, on plain values."""
        return {**stored, "origin": stored, "evidence": stored}

    def because(self, reason: str) -> "Finding":
        return replace(self, evidence=replace(self.evidence, reason=reason))

    @property
    def identity(self) -> Identity:
        return Identity(self.solver, self.fault, self.signature, self.origin.axis, self.excused)

    @property
    def rank(self) -> tuple[bool, int]:
        """Of the findings of one identity, the lowest stands for all."""
        return self.aside, self.origin.index

    @cached_property
    def question(self) -> Question:
        question = Question.parse(
            Source("a finding's instance", self.evidence.instance), verbatim=True
        )
        return replace(
            question, layout=self.evidence.layout, construction=self.evidence.construction
        )

    @property
    def case(self) -> Case:
        return Case(
            self.origin.index,
            self.origin.family,
            self.question,
            file=self.origin.replayed,
            converted=self.origin.converted,
            axis=self.origin.axis,
        )

    @property
    def against_oracles(self) -> bool:
        return self.fault == DISAGREEMENT

    @property
    def may_shrink_further(self) -> bool:
        """Whether another try at shrinking would do anything but repeat the last one."""
        has_gained = self.evidence.instance != self.origin.original
        return self.unshrunk == NOT_YET_SHRUNK or (
            self.unshrunk.startswith(CUT_SHORT) and has_gained
        )

    @property
    def crash_cause(self) -> str:
        return next(iter(self.causes), self.signature) if self.fault == Fault.CRASH else ""

    @property
    def repeats(self) -> int:
        """How often to ask, to see it again. The rate is taken as half of what was measured."""
        if self.shown is None:
            return 1
        rate = max(self.shown[0], 1) / self.shown[1] / 2
        return min(_MOST_REPEATS, math.ceil(math.log(_MISS) / math.log(1 - rate)))

    def found_under(self, known: Sequence[str]) -> "Finding":
        """A stored finding, given the ``--known`` of the run that found it."""
        if self.ended_questions is None and not self.is_known(known):
            return replace(self, ended_questions=True)
        return self

    def excused_by(self, known: Sequence[str]) -> "Finding":
        return replace(self, excused=True) if self.causes and self.is_known(known) else self

    def is_known(self, known: Sequence[str]) -> bool:
        """Our own failures are never excused, and a crash only if each of its causes is."""
        causes = self.causes or (self.crash_cause,)
        named = all(any(text in self.fault or text in cause for text in known) for cause in causes)
        return named and not self.against_oracles

    def joined(self, other: "Finding") -> "Finding":
        """Two findings of one identity as one."""
        first, second = sorted([self, other], key=lambda each: each.rank)
        others = sorted({*first.causes[1:], *second.causes} - {*first.causes[:1]})
        first = replace(
            first,
            causes=(*first.causes[:1], *others[:_MOST_KEPT]),
            ended_questions=first.ended_questions or second.ended_questions,
        )
        if second.aside:
            return first
        files = {*first.also_in, *second.also_in, second.origin.replayed} - {first.origin.replayed}
        return replace(
            first,
            count=first.count + second.count,
            hints=tuple(hint for hint in first.hints if hint in second.hints),
            also_in=tuple(sorted(filter(None, files))[:_MOST_KEPT]),
        )
