"""What is said of a solver's source, in whichever language it is."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol


class Place(NamedTuple):
    file: str
    function: str
    line: int


@dataclass
class Reach:
    """How much of the code ran."""

    never_ran: dict[str, list[int]] = field(default_factory=dict)
    branches_taken: int = 0
    branches_in_all: int = 0
    #: Why the lines that never ran cannot be told, if they cannot.
    gaps: list[str] = field(default_factory=list)


class Code(Protocol):
    def places(self, steps: Iterable[int]) -> dict[int, list[Place]]:
        """For each step that is in the solver's own source: where it leads, and where it starts."""

    def reach(self) -> Reach: ...


def shortened(file: str) -> str:
    """From its top package on, so that shards on other machines have the same name for it."""
    path = Path(file)
    root = path.parent
    while (root / "__init__.py").exists() and root != root.parent:
        root = root.parent
    if path.is_relative_to(Path.cwd()) and not root.name.endswith("-packages"):
        root = Path.cwd()
    return path.relative_to(root).as_posix()
