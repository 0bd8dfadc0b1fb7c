"""A program's way in and way out: the text and the arguments that it gets, and how it answers."""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import NamedTuple

from crosscheck.generate.question import Question
from crosscheck.generate.settings import features_of
from dmwc_ref import Answer, InputError, Instance, Kind
from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Source
from dmwc_ref.partitions import Partition

#: The inputs that need no source and sink.
GRAPH_FORMATS = ("dmwc", "metis", "edgelist")
OUTPUTS = ("dmwc", "labels", "value")
FILE = "{}"
ANSWER = "{answer}"
BUDGET = "{budget}"
_PLACEHOLDER = re.compile(r"\{(?:terminals?0?|budget|answer|)\}")
_EACH_TERMINAL = re.compile(r"\{terminal0?\}")
_ANY_TERMINAL = re.compile(r"\{terminals?0?\}")
_MOST_DIGITS = 40
_MATCHES_SHOWN = 5
_SIGNED_32_BITS = 2**31 - 1
#: A solver's own count of its work.
COUNTER_LINE = re.compile(
    r"(?m)^c[ \t]+(\S+)[ \t]+(\d{1,40}(?:\.\d*)?(?:[eE][-+]?\d\d?)?)[ \t\r]*$"
)


class AmbiguousMatchError(InputError):
    """The user's pattern is at fault, and not the solver."""


class Written(NamedTuple):
    text: str
    #: Our number for each edge of the text, if they are in another order there.
    edges: Sequence[int] | None = None


def _metis(question: Question, weighted: bool) -> Written:
    instance = question.instance
    by_edge = instance.kind is Kind.EDGE
    neighbours: dict[int, list[tuple[int, int]]] = {v: [] for v in instance.vertices}
    for u, v, number in sorted(instance.arcs()):
        neighbours[u].append((v, number))
    header = [instance.n, instance.m]
    if weighted:
        header.append(1 if by_edge else 10)
    rows = [header]
    for u in instance.vertices:
        row = [int(instance.vertex_weights.get(u, 1))] if weighted and not by_edge else []
        for v, number in neighbours[u]:
            row += [v, int(instance.weight(number))] if weighted and by_edge else [v]
        rows.append(row)
    order = dict.fromkeys(number for row in neighbours.values() for _, number in row)
    return Written("".join(" ".join(map(str, row)) + "\n" for row in rows), list(order))


def _dimacs(question: Question, weighted: bool) -> Written:
    """The format of maximum flow, in which a two-way edge is two arcs."""
    instance = question.instance
    arcs = list(instance.arcs())
    lines = [
        f"p max {instance.n} {len(arcs)}",
        f"n {question.marked('source')[0]} s",
        f"n {question.marked('sink')[0]} t",
        *(f"a {u} {v} {instance.weight(number)}" for u, v, number in arcs),
    ]
    return Written("\n".join(lines) + "\n", [number for _, _, number in arcs])


def _edge_list(question: Question, weighted: bool) -> Written:
    edges = question.instance.edges
    return Written("".join(f"{u} {v} {w}\n" if weighted else f"{u} {v}\n" for u, v, w, _ in edges))


@dataclass(frozen=True)
class Format:
    """How a question is written in a format, and what the format cannot hold."""

    write: Callable[[Question, bool], Written]
    suffix: str
    lacks: tuple[str, ...] = ()
    assumes: tuple[str, ...] = ()
    #: What it can write but rules out, and so gets only if the user asks for it by name.
    avoids: tuple[str, ...] = ()
    most_weight: int | None = None
    needs_an_edge: bool = False
    undirected: bool = False
    holds_terminals: bool = True
    holds_vertex_weights: bool = True


FORMATS = {
    "dmwc": Format(lambda question, _: Written(question.text), ".dmwc"),
    "metis": Format(
        _metis,
        ".graph",
        lacks=("undeletable", "parallel", "loops"),
        assumes=("positive",),
        most_weight=_SIGNED_32_BITS,
        needs_an_edge=True,
        undirected=True,
        holds_terminals=False,
    ),
    "dimacs": Format(
        _dimacs,
        ".max",
        lacks=("undeletable", "two-way"),
        avoids=("parallel", "loops"),
        most_weight=_SIGNED_32_BITS,
        holds_vertex_weights=False,
    ),
    "edgelist": Format(
        _edge_list,
        ".txt",
        lacks=("undeletable", "two-way"),
        assumes=("no-isolated",),
        holds_terminals=False,
        holds_vertex_weights=False,
    ),
}


@dataclass(frozen=True)
class IOFormat:
    """With no ``input``, a program gets our text, and ``{}`` is the only placeholder."""

    input: str | None = None
    output: str = "dmwc"
    match: str | None = None
    #: Whether a format that may leave the weights out has them.
    weighted: bool = False

    def __post_init__(self) -> None:
        if self.input not in (None, *FORMATS) or self.output not in OUTPUTS:
            raise InputError(f"there is no input {self.input!r} with an output {self.output!r}")
        try:
            if self.match is not None and not re.compile(self.match).groups:
                raise InputError("--match: put the part that is the answer in parentheses")
        except re.error as error:
            raise InputError(f"--match {quoted(self.match)}: {error}") from None

    @property
    def format(self) -> Format:
        return FORMATS[self.input or "dmwc"]

    @property
    def is_foreign(self) -> bool:
        """Whether a program gets another text than ours."""
        return self.input not in (None, "dmwc")

    def holds(self, instance: Instance, undirected: bool) -> bool:
        """Whether an instance can be written with nothing lost."""
        features = features_of(instance)
        if undirected:
            features.discard("two-way")
        return (
            features.isdisjoint(self.format.lacks)
            and (self.weighted or "weights" not in features)
            and (self.format.holds_vertex_weights or not instance.vertex_weights)
        )

    def check(self, line: str, stream: bool) -> None:
        """Refuse a command line that could not be told all of a question."""
        placeholders = [text for text in _PLACEHOLDER.findall(line) if self.input or text == FILE]
        if stream and placeholders:
            cause = (
                f"--stream sends the questions to standard input, so there is no {placeholders[0]}"
            )
            raise InputError(cause)
        if not self.format.holds_terminals and not _ANY_TERMINAL.search(line):
            advice = "put {terminals}, {terminals0}, {terminal} or {terminal0} in the command"
            raise InputError(f"--input {self.input} cannot hold the terminals; {advice}")

    def written(self, question: Question) -> Written:
        return self.format.write(question, self.weighted)

    def arguments(
        self, argv: Sequence[str], question: Question, file: Path, answer: Path
    ) -> list[str]:
        """What replaces a placeholder is never split, and never looked at again."""
        if not self.input:
            return [argument.replace(FILE, str(file)) for argument in argv]
        terminals = question.marked("source") + question.marked("sink")
        terminals = terminals or question.instance.terminals
        values = {
            FILE: str(file),
            ANSWER: str(answer),
            BUDGET: str(question.budget),
            "{terminals}": ",".join(str(t) for t in terminals),
            "{terminals0}": ",".join(str(t - 1) for t in terminals),
        }

        def filled(word: str) -> str:
            return _PLACEHOLDER.sub(lambda placeholder: values[placeholder[0]], word)

        arguments = []
        for argument in argv:
            if not _EACH_TERMINAL.search(argument):
                arguments.append(filled(argument))
                continue
            for terminal in terminals:
                values["{terminal}"] = str(terminal)
                values["{terminal0}"] = str(terminal - 1)
                arguments += map(filled, argument.split())
        return arguments

    def as_our_answer(self, source: Source) -> Source:
        """What a program printed, in our format for answers."""
        text = source.text
        if self.match is not None:
            text = _matched(source, self.match)
        if self.output != "dmwc":
            text = bare_answer(replace(source, text=text), self.output)
        return source if text is source.text else replace(source, text=text)

    def renumbered(self, answer: object, question: Question, written: Written) -> object:
        """A cut of edges in our numbers. One that the text lacks stays out of range."""
        edges = written.edges
        if edges is None or question.instance.kind is Kind.VERTEX:
            return answer
        if not isinstance(answer, Answer) or isinstance(answer, Partition) or not answer.cut:
            return answer
        cut = frozenset(edges[e - 1] if 1 <= e <= len(edges) else e for e in answer.cut)
        return replace(answer, cut=cut)


def _matched(source: Source, pattern: str) -> str:
    groups = (match[1] for match in re.finditer(pattern, source.text, re.MULTILINE))
    found = list(dict.fromkeys(group for group in groups if group is not None))
    if not found:
        raise source.error(f"nothing matches {quoted(pattern)}")
    if len(found) > 1:
        without_flags = re.sub(r"^\(\?[a-zA-Z]+\)", "", pattern)
        last = shlex.quote(rf"{pattern}(?![\s\S]*(?:{without_flags}))")
        shown = ", ".join(map(quoted, found[:_MATCHES_SHOWN]))
        raise AmbiguousMatchError(
            f"--match: one output has matches that differ: {shown}; for the last, give {last}"
        )
    return str(found[0])


def bare_answer(source: Source, output: str) -> str:
    """Our text for labels, or for a value, that stand alone."""
    text = COUNTER_LINE.sub("", source.text).strip() or source.text
    fields = re.findall(r"[^\s,;\[\]]+", text)
    if [field.lower() for field in fields] in (["inf"], ["s", "no"]):
        return "s NO\n"
    if output == "labels":
        return f"s LABELS\nl {' '.join(fields)}\n"
    try:
        value = Decimal(fields[0]) if len(fields) == 1 else None
    except InvalidOperation:
        value = None
    if value is None or not value.is_finite() or abs(value.adjusted()) > _MOST_DIGITS:
        cause = f"expected one number, not {quoted(source.text.strip())}; --match can pick it out"
        raise source.error(cause)
    return f"s VALUE {value:f}\n" if value != int(value) else f"s VALUE {int(value)}\n"
