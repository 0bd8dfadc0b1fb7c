"""Questions on disk: findings as they are saved, and read back to be replayed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from crosscheck.generate.question import Case, Construction, Question
from dmwc_ref.formats.source import Source

#: In the name of a file that goes to a program as it is, and not in the usual layout.
AS_IS = ".as-is"
#: Under ``--out``, the folder for questions that got no verdict.
UNANSWERED = "unanswered"
#: Likewise for the cuts that a one-sided solver missed again and again.
MISSES = "misses"
#: The table that ``generate`` writes beside its instances.
OPTIMA = "optima.tsv"
#: Beside a finding, the file with the text that a program got in another format.
PROGRAMS_INPUT = ".input"

_BUILT = re.compile(r"(?m)^c built-(cut|piece)((?: [0-9]{1,18})*) *$")
_REPEAT = re.compile(r"(?m)^c repeat ([1-9][0-9]{0,5})[ \t]*$")
_FRESH = re.compile(r"(?m)^c fresh[ \t]*$")
_PACKINGS = (".gz", ".bz2", ".xz", ".zip")


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The files that are named, and those in the folders that are, less the hidden ones."""
    files = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        for file in sorted(path.rglob("*")):
            is_hidden = any(part.startswith(".") for part in file.relative_to(path).parts)
            if not file.is_dir() and (suffix_of(file) == ".dmwc" or not is_hidden):
                files.append(file)
    return list(dict.fromkeys(files))


def read_case(index: int, file: Path, source: Source) -> Case:
    question = Question.parse(source, verbatim=AS_IS in file.suffixes)
    cut: list[int] = []
    pieces = []
    for match in _BUILT.finditer(source.text):
        if question.part:
            cause = "a construction shows the optimum of a whole instance, and this is about a part"
            raise source.error(cause, source.line_at(match.start()))
        numbers = tuple(map(int, match[2].split()))
        if match[1] == "cut":
            cut += numbers
        else:
            pieces.append(numbers)
    if pieces:
        question = replace(question, construction=Construction(tuple(cut), tuple(pieces)))
    repeat = _REPEAT.search(source.text)
    times = int(repeat[1]) if repeat else 1
    # A text that goes to a program as it is has no room for a comment that says so.
    is_fresh = question.verbatim is not None or bool(_FRESH.search(source.text))
    return Case(index, "saved", question, file=str(file), repeat=times, fresh=is_fresh)


def remarks(repeat: int, fresh: bool, construction: Construction | None) -> str:
    """The comments by which a file tells ``read_case`` more than its question."""
    rows: list[tuple[str, Sequence[int]]] = []
    if repeat > 1:
        rows.append(("repeat", [repeat]))
    if fresh:
        rows.append(("fresh", []))
    if construction:
        rows.append(("built-cut", construction.cut))
        rows += [("built-piece", piece) for piece in construction.pieces]
    return "".join(" ".join(["c", key, *map(str, numbers)]) + "\n" for key, numbers in rows)


def suffix_of(file: Path) -> str:
    """Without that of its packing."""
    unpacked = file.with_suffix("") if file.suffix.lower() in _PACKINGS else file
    return unpacked.suffix.lower()
