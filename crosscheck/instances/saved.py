"""Questions on disk: findings as they are saved, and read back to be replayed."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from crosscheck.instances.question import END, Case, Question
from dmwc_ref.formats.source import Source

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
    repeat = int(match[1]) if (match := _REPEAT.search(source.text)) else 1
    return Case(index, "saved", Question.parse(source), file=str(file), repeat=repeat)


def file_text(texts: Sequence[str], comment: str, repeat: int = 1) -> str:
    """The questions for one process, in order. ``comment`` is one line."""
    return f"c {comment}\n" + f"c repeat {repeat}\n" * (repeat > 1) + f"{END}\n".join(texts)
