"""What a solver is asked, and its text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from crosscheck.generate.layouts import laid_out
from dmwc_ref import Instance, format_instance
from dmwc_ref.formats import load
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source

#: Vertices that play a role in a question about a building block, by the role's name.
Marks: TypeAlias = tuple[tuple[str, tuple[int, ...]], ...]
#: The line that follows each question, and each answer, in a stream.
END = "end"
_PART_LINE = re.compile(r"(?mi)^[ \t]*[qm][ \t].*$")
#: A conjecture is about a plain instance, which any reader must take. So its mark is a comment.
CONJECTURE = "conjecture"
_CONJECTURE_LINE = "c about a conjecture\n"
_END_LINE = re.compile(rf"(?mi)^[ \t]*{END}[ \t]*$")


@dataclass(frozen=True)
class Construction:
    """What shows the optimum of a large instance: a cut, and the edges of small disjoint pieces
    whose own optima add up to its weight. It is checked, and never believed.
    """

    cut: tuple[int, ...]
    pieces: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Question:
    """An instance with its budget, if any. ``part`` is empty for a whole solver."""

    instance: Instance
    part: str = ""
    marks: Marks = ()
    #: What the same process, started afresh, is to be asked first.
    earlier: tuple[Question, ...] = field(default=(), repr=False)

    #: How its text departs from the usual one; or the very text, as it was read.
    layout: tuple[str, ...] = ()
    verbatim: str | None = field(default=None, repr=False, compare=False)
    construction: Construction | None = field(default=None, repr=False, compare=False)

    @cached_property
    def text(self) -> str:
        if self.verbatim is not None:
            return self.verbatim
        text = format_instance(self.instance)
        if self.part == CONJECTURE:
            text += _CONJECTURE_LINE
        elif self.part:
            text += f"q {self.part}\n"
        for role, marked in self.marks:
            text += " ".join(["m", role, *map(str, marked)]) + "\n"
        return laid_out(text, self.layout) if self.layout else text

    @property
    def budget(self) -> int | None:
        return self.instance.budget

    def marked(self, role: str) -> tuple[int, ...]:
        return dict(self.marks).get(role, ())

    def with_budget(self, budget: int | None) -> Question:
        if budget == self.budget:
            return self
        instance = self.instance.with_budget(budget)
        return Question(
            instance, self.part, self.marks, self.earlier, self.layout, None, self.construction
        )

    def plain(self) -> Question:
        """Without all that does not bear on its answer."""
        return Question(self.instance, self.part, self.marks)

    @staticmethod
    def parse(source: Source, verbatim: bool = False) -> Question:
        """The last question of a text. Any others, each closed by ``end``, come earlier."""
        questions: list[Question] = []
        skipped = ""
        for piece in _pieces(source.text):
            question = _parse_one(replace(source, text=skipped + piece))
            text = piece.removeprefix("\n" if questions else "")
            questions.append(replace(question, verbatim=text) if verbatim else question)
            skipped += "\n" * piece.count("\n")  # so that a message has the file's line numbers
        return replace(questions[-1], earlier=tuple(questions[:-1]))


@dataclass(frozen=True)
class Case:
    """A question and where it came from, with its optimum if that is known without a solver."""

    index: int
    family: str
    question: Question
    known_optimum: int | None = None
    file: str | None = None
    #: How often to ask, for a fault that does not always show.
    repeat: int = 1
    #: Whether it is one of very many, and so gets one decision question at most.
    brief: bool = False
    #: Whether its file has to be read with options, or is in another format than ours.
    converted: bool = False
    #: Whether it is to be the first question of a process.
    fresh: bool = False
    #: The axis of the ladder that it is a rung of, if it is.
    axis: str = ""
    #: Its name in a named set, if it is from one.
    name: str = ""

    @property
    def instance(self) -> Instance:
        return self.question.instance


def instance_text(text: str) -> str:
    """The instance of a saved finding's last question, on the lines where it was."""
    *earlier, last = _pieces(text)
    return "\n" * "".join(earlier).count("\n") + _PART_LINE.sub("", last)


def _pieces(text: str) -> list[str]:
    pieces = _END_LINE.split(text)
    if len(pieces) > 1 and not pieces[-1].strip():
        pieces.pop()
    return pieces


def _parse_one(source: Source) -> Question:
    plain = replace(source, text=_PART_LINE.sub("", source.text))
    instance = load(plain, Request(format="dmwc")).instance
    part = CONJECTURE if f"\n{_CONJECTURE_LINE}" in source.text else ""
    marks = {}
    for match in _PART_LINE.finditer(source.text):
        line = source.line_at(match.start())
        match match[0].lower().split():
            case ["q", name] if not part:
                part = name
            case ["m", role, *fields] if role not in marks:
                marks[role] = tuple(source.vertex(field, instance.n, line) for field in fields)
            case _:
                raise source.error("expected one 'q PART', and one 'm ROLE V...' a role", line)
    return Question(instance, part, tuple(marks.items()))


def in_one_stream(texts: Iterable[str]) -> str:
    """The text that ``Question.parse`` reads as the last of these, after the others."""
    *earlier, last = texts
    return "".join(map(closed, earlier)) + last


def closed(text: str) -> str:
    return text.removesuffix("\n") + f"\n{END}\n"
