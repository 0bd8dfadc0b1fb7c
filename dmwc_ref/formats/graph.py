"""What a reader is asked, and what it hands back."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from dmwc_ref.instance import Edge, Kind
from dmwc_ref.scaling import Amount


@dataclass(frozen=True)
class Request:
    """What the user said about a file. None leaves the matter to the file."""

    terminals: tuple[str, ...] | None = None
    kind: str | None = None
    weight: str | None = None
    format: str | None = None
    undirected: bool = False
    header: bool | None = None

    def weighs(self, kind: Kind) -> bool:
        """Whether weights were asked for, and for this kind of element."""
        return self.weight is not None and (self.kind or Kind.VERTEX) == kind


@dataclass
class FileGraph:
    """A graph as a file has it. Vertex v has ``labels[v - 1]``; the edges' own weights are 1."""

    labels: Sequence[Hashable]
    edges: list[Edge] = field(default_factory=list)
    #: The weights that count, by element number, for each kind that has any.
    weights: dict[Kind, dict[int, Amount]] = field(default_factory=dict)
    #: The names of the weights that the file has, and that count only if asked for.
    offered: dict[Kind, list[str]] = field(default_factory=dict)
    terminals: list[int] = field(default_factory=list)
    kind: Kind = Kind.VERTEX
    budget: int | None = None
    notes: list[str] = field(default_factory=list)

    def weigh(self, kind: Kind, element: int, amount: Amount) -> None:
        self.weights.setdefault(kind, {})[element] = amount
