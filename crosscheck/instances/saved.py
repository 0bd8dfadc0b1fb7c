"""Questions on disk: findings as they are saved, and read back to be replayed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from crosscheck.instances.question import Case, Construction, Question
from dmwc_ref.formats.source import Source

#: In the name of a file that goes to a program as it is, and not in the usual layout.
AS_IS = ".as-is"
_BUILT = re.compile(r"(?m)^c built-(cut|piece)((?: [0-9]{1,18})*) *$")
_REPEAT = re.compile(r"(?m)^c repeat ([1-9][0-9]{0,5})[ \t]*$")


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The files that are named, and the instances in the folders that are."""
    files: list[Path] = []
    for path in paths:
        inside = (file for file in path.rglob("*") if file.name.endswith((".dmwc", ".dmwc.gz")))
        files += sorted(inside) if path.is_dir() else [path]
    return list(dict.fromkeys(files))


def read_case(index: int, file: Path) -> Case:
    source = Source.read(file)
    question = Question.parse(source, verbatim=AS_IS in file.suffixes)
    repeat = int(match[1]) if (match := _REPEAT.search(source.text)) else 1
    rows = [(match[1], tuple(map(int, match[2].split()))) for match in _BUILT.finditer(source.text)]
    if pieces := tuple(numbers for key, numbers in rows if key == "piece"):
        cut = tuple(x for key, numbers in rows if key == "cut" for x in numbers)
        question = replace(question, construction=Construction(cut, pieces))
    return Case(index, "saved", question, file=str(file), repeat=repeat)


def remarks(repeat: int, construction: Construction | None) -> str:
    """The comments by which a file tells ``read_case`` more than its question."""
    rows: list[tuple[str, Sequence[int]]] = [("repeat", [repeat])] if repeat > 1 else []
    if construction:
        rows += [
            ("built-cut", construction.cut),
            *(("built-piece", p) for p in construction.pieces),
        ]
    return "".join(f"c {key} {' '.join(map(str, numbers))}\n" for key, numbers in rows)
