"""What a reader is asked, and what it hands back."""

from collections import Counter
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
    #: A table's columns for the tail and the head, by name or number.
    columns: tuple[str, ...] | None = None
    #: The attribute that names the vertices.
    label: str | None = None
    #: Other vertices that the user named.
    mentioned: tuple[str, ...] = ()

    #: Of a Pajek file that has several.
    relation: str | None = None
    #: The fields that are not to bear on the arcs.
    ignore: tuple[str, ...] = ()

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

    #: Where the file draws its vertices, as x + iy with y upwards.
    positions: dict[int, complex] = field(default_factory=dict)

    def weigh(self, kind: Kind, element: int, amount: Amount) -> None:
        self.weights.setdefault(kind, {})[element] = amount

    def pair_up(self) -> bool:
        """If every edge is there once from each end, keep the first of each two, as two-way."""
        weights = self.weights.get(Kind.EDGE, {})
        waiting: Counter[tuple[int, int, Amount | None]] = Counter()
        kept = []
        for number, (u, v, _, _) in enumerate(self.edges, 1):
            if waiting[v, u, weights.get(number)]:
                waiting[v, u, weights.get(number)] -= 1
            else:
                waiting[u, v, weights.get(number)] += u != v
                kept.append(number)
        if waiting.total():
            return False
        self.edges = [self.edges[number - 1]._replace(two_way=True) for number in kept]
        if weights:
            self.weights[Kind.EDGE] = {e: weights[x] for e, x in enumerate(kept, 1) if x in weights}
        return True

    def settle_mirrors(self, request: Request) -> None:
        """Matrices and lists of neighbours do not say whether they are directed."""
        if request.undirected:
            self.pair_up()
        elif self.edges and FileGraph((), self.edges, dict(self.weights)).pair_up():
            self.notes.append("every arc has its reverse; --undirected makes one edge of each two")
