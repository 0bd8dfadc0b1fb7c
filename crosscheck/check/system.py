"""What is under test: a whole solver, or one building block. All else is the same for each.

A system under test has four roles. Each stage of a campaign uses one of them, and all but the
abstract methods have a default, so that a new part writes only what is its own. ``A`` is the type
of an answer, and ``R`` that of what is right.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar, cast

from crosscheck.check.check_result import CheckResult, Scorecard
from crosscheck.execute.solver import Promise
from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import BASIC_FEATURES, FEATURES, SMALL_OPTIMUM, GeneratorSettings
from crosscheck.oracle.expected import CrossChecks, Expected
from dmwc_ref import Instance
from dmwc_ref.formats.source import Source

A = TypeVar("A")
R = TypeVar("R")
#: Labels, each with its text.
Rows = list[tuple[str, str]]


@dataclass(frozen=True)
class Figure:
    """A graph to draw, with some elements marked "right" or "wrong"."""

    caption: str
    instance: Instance
    marked: Set[int] = frozenset()
    style: str = "right"
    path_edges: Collection[int] = ()
    shades: Mapping[int, str] = field(default_factory=dict)
    #: What the legend calls the marked elements.
    noun: str = "cut"
    #: The label of each vertex, if the answer was a partition.
    blocks: tuple[str, ...] = ()


class Specification(NamedTuple, Generic[R]):
    """What an answer is held to."""

    question: Question
    expected: Expected[R]
    promise: Promise
    #: Gives the expected result of some other question.
    consult: Callable[[Question], Expected[Any]]


class Posing(Generic[R]):
    """From a graph to questions."""

    #: Empty for a whole solver.
    part: ClassVar[str] = ""
    #: The features that it can be asked about, and those that outside code gets unasked.
    features: ClassVar[tuple[str, ...]] = FEATURES
    basic_features: ClassVar[tuple[str, ...]] = BASIC_FEATURES
    #: The features that even our own code gets only on request.
    extra_features: ClassVar[tuple[str, ...]] = ()
    #: Whether there is both a question to decide and one to minimize.
    has_both_questions: ClassVar[bool] = False
    #: Whether a cut can be of edges too.
    both_kinds: ClassVar[bool] = True
    #: With weights, the default limit on the optimum; and whether our own code needs the small one.
    heaviest: ClassVar[int] = SMALL_OPTIMUM
    own_count_units: ClassVar[bool] = False
    #: Whether any instance is a question about it, as it stands.
    takes_any_instance: ClassVar[bool] = False

    def unasked_features(self, settings: GeneratorSettings) -> tuple[str, ...]:
        return self.basic_features

    def restrictions(self, settings: GeneratorSettings, ours: bool) -> dict[str, Any]:
        """The fields of the settings that have to change for this system under test."""
        return {}

    def pose(self, random: Randomness, builder: Builder) -> None:
        """Make a drawn graph into a question of this sort."""
        builder.part = self.part

    def is_well_formed(self, question: Question) -> bool:
        """Whether a question that was shrunk, mutated or read from a file makes sense."""
        return not question.marks

    def as_multiway_cut(self, question: Question) -> Instance | None:
        """An instance with the same cuts in the same numbers, if the question is about a cut."""
        return None

    def questions(
        self, case: Case, expected: Expected[R], settings: GeneratorSettings, promise: Promise
    ) -> list[Question]:
        return [case.question.with_budget(None)]

    def carried_over(
        self, asked: Question, old: Expected[R], smaller: Question, new: Expected[R]
    ) -> list[Question]:
        """The questions about a smaller instance that are most like one that was asked."""
        return [smaller.with_budget(asked.budget)]


class Exchange(ABC, Generic[A]):
    """How an answer comes from a function or a program, and how it is kept as text."""

    #: For messages: the forms of an answer from a function, and from a program.
    returns: ClassVar[str]
    prints: ClassVar[str]
    #: What ``--input`` and ``--output`` can be, and whether the latter need a cut to exist.
    inputs: ClassVar[tuple[str, ...]] = ("dmwc",)
    answers_with_a_cut: ClassVar[bool] = True
    outputs: ClassVar[tuple[str, ...]] = ("dmwc",)

    @abstractmethod
    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> A:
        """This runs in the solver's sandbox. It raises ``MalformedError`` if there is no answer."""

    @abstractmethod
    def parse(self, source: Source, question: Question) -> A:
        """The answer in a program's output. Raises ``InputError`` if there is none."""

    @abstractmethod
    def format(self, answer: A) -> str:
        """The text that ``parse`` reads."""


class Checking(ABC, Generic[A, R]):
    """What is right, and what is held of an answer."""

    #: Whether the oracles find its expected result, which else follows from definitions.
    uses_oracles: ClassVar[bool] = True
    #: What ``--expect`` can start with.
    promises: ClassVar[tuple[str, ...]] = ("exact",)
    #: Whether it holds a random solver to the promised rate itself, on each question.
    checks_rates: ClassVar[bool] = False
    #: Why a run with misses and no hit is no pass; None if it may be one.
    idle_text: ClassVar[str | None] = None

    @abstractmethod
    def establish(self, question: Question, checks: CrossChecks) -> Expected[R] | None:
        """For this question, and those that it leads to. None if it is too large to be wanted."""

    @abstractmethod
    def check(self, answer: A, spec: Specification[R]) -> CheckResult: ...

    def counts_hits(self, promise: Promise) -> bool:
        return False

    def scores(self, card: Scorecard) -> list[str]:
        """What the summary says of a solver's right answers, each to follow its name."""
        return [extreme.text for extreme in card.extremes.values()]


class Showing(Exchange[A], Generic[A, R]):
    """How a finding is told and drawn. The solver's answer, or the right one, may be None."""

    def format_right(self, right: R) -> str:
        """By default, what is right has the form of an answer."""
        return self.format(cast(A, right))

    def parse_right(self, source: Source, question: Question) -> R:
        return cast(R, self.parse(source, question))

    def rows(self, question: Question, answer: A | None, right: R | None) -> Rows:
        return [
            ("answered", "" if answer is None else self.format(answer)),
            ("right", "" if right is None else self.format_right(right)),
        ]

    def figures(self, question: Question, answer: A | None, right: R | None) -> list[Figure]:
        return []


class SystemUnderTest(Posing[R], Checking[A, R], Showing[A, R], Generic[A, R]):
    """It has no state, since it travels to the sandboxes with each question."""

    #: Our own code for it, with what that promises. It is under test unless other code is named.
    own_solvers: ClassVar[Mapping[str, str]]


AnySystem = SystemUnderTest[Any, Any]
