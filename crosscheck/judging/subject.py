"""What is on trial: a whole solver, or one building block. All else is the same for each.

A subject has four roles. Each stage of a campaign uses one of them, and all but the abstract
methods have a default, so that a new part writes only what is its own. ``A`` is the type of an
answer, and ``R`` that of what is right.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar, cast

from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import BASIC_FEATURES, FEATURES, Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.judging.ruling import Ruling, Scorecard
from crosscheck.solvers.solver import Promise
from crosscheck.truth.truth import Checks, Truth
from dmwc_ref import Instance
from dmwc_ref.formats.source import Source

A = TypeVar("A")
R = TypeVar("R")
#: The truth about some other question, for a ruling that needs it.
Consult = Callable[[Question], Truth[object]]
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
    #: The limits on the optimum that a run may rise to, if the code on trial can take them.
    optimum_limits: ClassVar[tuple[int, ...]] = ()

    def narrowed(self, recipe: Recipe, ours: bool) -> dict[str, Any]:
        """The fields of a recipe that have to change for this subject."""
        return {}

    def pose(self, random: Randomness, sketch: Sketch) -> None:
        """Make a drawn graph into a question of this sort."""
        sketch.part = self.part

    def admits(self, question: Question) -> bool:
        """Whether a question that was shrunk, mutated or read from a file makes sense."""
        return not question.marks

    def questions(
        self, case: Case, truth: Truth[R], recipe: Recipe, promise: Promise
    ) -> list[Question]:
        return [case.question.with_budget(None)]

    def carried_over(
        self, asked: Question, old: Truth[R], smaller: Question, new: Truth[R]
    ) -> list[Question]:
        """The questions about a smaller instance that are most like one that was asked."""
        return [smaller.with_budget(asked.budget)]


class Exchange(ABC, Generic[A]):
    """How an answer comes from a function or a program, and how it is kept as text."""

    #: For messages: the forms of an answer from a function, and from a program.
    returns: ClassVar[str]
    prints: ClassVar[str]
    #: What ``--output`` can be.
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


class Judging(ABC, Generic[A, R]):
    """What is right, and what is held of an answer."""

    #: Whether its truth is an optimum that the oracles find, and not a matter of definitions.
    uses_oracles: ClassVar[bool] = True
    #: What ``--expect`` can start with.
    promises: ClassVar[tuple[str, ...]] = ("exact",)
    #: Why a run with misses and no hit is no pass; None if it may be one.
    idle_text: ClassVar[str | None] = None

    @abstractmethod
    def establish(self, question: Question, checks: Checks) -> Truth[R] | None:
        """For this question, and those that it leads to. None if it is too large to be wanted."""

    @abstractmethod
    def judge(
        self, question: Question, truth: Truth[R], answer: A, promise: Promise, consult: Consult
    ) -> Ruling: ...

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


class Subject(Posing[R], Judging[A, R], Showing[A, R], Generic[A, R]):
    """It has no state, since it travels to the sandboxes with each question."""

    #: Our own code for it, with what that promises. It is on trial unless other code is named.
    own_solvers: ClassVar[Mapping[str, str]]


AnySubject = Subject[Any, Any]
