"""Programs that misread a layout of the text: ``python -m crosscheck.selfcheck.faults.readers
NAME``.

Each function gives the lines as its reader would understand them.
"""

import sys

from crosscheck.generate.question import END, Question
from crosscheck.selfcheck.faults.planting import CATALOGUE, wrong_reader
from dmwc_ref import format_answer, solve_sat
from dmwc_ref.formats.source import Source

Lines = list[str]


@wrong_reader
def header_must_be_first(lines: Lines) -> Lines:
    """The first line is taken for the header."""
    return ["p" + lines[0][1:], *(line for line in lines[1:] if not line.startswith("p"))]


@wrong_reader
def empty_line_ends_input(lines: Lines) -> Lines:
    """Reading stops at an empty line."""
    return lines[: [*lines, ""].index("")]


@wrong_reader
def last_t_line_wins(lines: Lines) -> Lines:
    """Each t line replaces the one before."""
    last = max((i for i, line in enumerate(lines) if line.startswith("t")), default=0)
    return [line for i, line in enumerate(lines) if i == last or not line.startswith("t")]


@wrong_reader
def stops_after_the_edges(lines: Lines) -> Lines:
    """Nothing is read after the last edge."""
    edges = [i for i, line in enumerate(lines) if line.startswith(("a ", "e "))]
    return lines[: edges[-1] + 1] if edges else lines


@wrong_reader
def lines_of_4096_characters(lines: Lines) -> Lines:
    """What does not fit the buffer becomes the next line."""
    return [line[i : i + 4096] for line in lines for i in range(0, len(line), 4096)]


@wrong_reader
def comments_need_a_space(lines: Lines) -> Lines:
    """Only the word "c" opens a comment."""
    return [line if line.split()[:1] == ["c"] else line.removeprefix("c") for line in lines]


def _serve(name: str) -> None:
    lines: Lines = []
    for line in sys.stdin:
        if line.strip() != END:
            lines.append(line.rstrip("\n"))
            continue
        question = Question.parse(Source("input", "\n".join(CATALOGUE[name].solver(lines))))
        sys.stdout.write(f"{format_answer(solve_sat(question.instance))}{END}\n")
        sys.stdout.flush()
        lines = []


if __name__ == "__main__":
    _serve(sys.argv[1])
