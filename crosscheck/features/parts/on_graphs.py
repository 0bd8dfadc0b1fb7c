"""What the parts share whose function takes a networkx graph."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar

from crosscheck.check.presenting import (
    NAMINGS,
    UNDIRECTED,
    UNITS,
    Presented,
    choose_presentation,
)
from crosscheck.check.system import A, R, SystemUnderTest
from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import NAMES, GeneratorSettings
from dmwc_ref import InputError, Instance, Kind
from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Source

#: For a sampler that is asked for random sets.
RANDOM = "random"
#: The roles that have no vertices, and only say something of the question.
_FLAGS = {UNDIRECTED, RANDOM, *NAMINGS, *UNITS}


class GraphPart(SystemUnderTest[A, R]):
    features: ClassVar[tuple[str, ...]] = ("parallel", "loops")
    basic_features = ()
    extra_features: ClassVar[tuple[str, ...]] = ("undeletable", NAMES)
    uses_oracles = False
    both_kinds: ClassVar[bool] = False
    #: The roles that each question marks.
    roles: ClassVar[tuple[str, ...]] = ()
    #: Whether its questions have terminals of their own, beside the roles.
    has_terminals: ClassVar[bool] = False

    def restrictions(self, settings: GeneratorSettings, ours: bool) -> dict[str, Any]:
        """An outside function is not told the kind, so it gets one only."""
        if settings.kind == Kind.EDGE and not self.both_kinds:
            raise InputError(f"--kind edge: the part {self.part} is about vertices only")
        changes: dict[str, Any] = {}
        if not (settings.kind or (ours and self.both_kinds)):
            changes["kind"] = Kind.VERTEX.value
        if not self.has_terminals:
            if settings.min_terminals > 2:
                raise InputError(f"--min-terminals: the part {self.part} has no terminals to count")
            changes["min_terminals"] = 0
        return changes

    def pose(self, random: Randomness, builder: Builder) -> None:
        builder.part = self.part
        builder.optimum = None
        builder.add_terminals(max(0, 2 - len(builder.terminals)))
        builder.marks = self.mark(random, builder)
        if random.settings.undirected:
            builder.marks[UNDIRECTED] = []
        choose_presentation(random, builder)

    def is_well_formed(self, question: Question) -> bool:
        roles = dict(question.marks)
        instance = question.instance
        return (
            roles.keys() - _FLAGS == set(self.roles)
            and all(edge.two_way == (UNDIRECTED in roles) for edge in instance.edges)
            and (self.both_kinds or instance.kind is Kind.VERTEX)
            and self.makes_sense(question)
        )

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> A:
        presented = Presented(question)
        answer = self.ask(function, presented, question)
        presented.check_unchanged()
        return answer

    @abstractmethod
    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        """Give out the roles. The graph has two terminals or more."""

    def makes_sense(self, question: Question) -> bool:
        return True

    @abstractmethod
    def ask(self, function: Callable[..., Any], presented: Presented, question: Question) -> A: ...


def shown(instance: Instance, members: Iterable[int]) -> str:
    """A set of elements, as the function's author would write it."""

    def name(x: int) -> str:
        if instance.kind is Kind.VERTEX or x not in instance.elements:
            return str(x)
        u, v, _, two_way = instance.edges[x - 1]
        return f"{u}{'-' if two_way else '->'}{v}"

    return "{" + ", ".join(map(name, sorted(members))) + "}"


def vertex_set(members: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, sorted(members))) + "}"


def line(key: str, numbers: Iterable[int]) -> str:
    return " ".join([key, *map(str, numbers)]) + "\n"


def lines_after(
    source: Source, status: str, keys: str, expected: str
) -> Iterator[tuple[str, list[int]]]:
    """The lines of an answer that opens with ``s STATUS``, as key and numbers."""
    rows = [(number, row) for number, row in source.rows() if not row[0].lower().startswith("c")]
    if not rows or " ".join(rows[0][1]).upper() != f"S {status}":
        raise source.error(f"expected {expected}", rows[0][0] if rows else None)
    for number, (key, *fields) in rows[1:]:
        if key.lower() not in tuple(keys) or (key.lower() != "v" and len(fields) != 2):
            raise source.error(
                f"expected {expected}, not {quoted(' '.join([key, *fields]))}", number
            )
        yield key.lower(), [source.whole(field, "an ID", number) for field in fields]
