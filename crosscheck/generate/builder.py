"""An instance under construction. Every edit, mutation and step of shrinking is made of these."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from random import Random

from crosscheck.generate.question import Question
from dmwc_ref import Edge, Instance, Kind
from dmwc_ref.instance import Weight


@dataclass
class Builder:
    """Vertices come in lists, and lists are joined completely.

    ``optimum`` is set where theory gives it, as a check on the oracles. A step that might change
    the optimum clears it.
    """

    kind: Kind = Kind.VERTEX
    n: int = 0
    edges: list[Edge] = field(default_factory=list)
    terminals: list[int] = field(default_factory=list)
    weights: dict[int, Weight] = field(default_factory=dict)
    optimum: int | None = None
    part: str = ""
    marks: dict[str, list[int]] = field(default_factory=dict)

    def add(self, count: int = 1, weight: Weight = 1) -> list[int]:
        """New vertices. Their weight counts for kind ``vertex`` only."""
        added = list(range(self.n + 1, self.n + count + 1))
        self.n += count
        if weight != 1 and self.kind is Kind.VERTEX:
            self.weights.update(dict.fromkeys(added, weight))
        return added

    def add_terminals(self, count: int = 1) -> list[int]:
        added = self.add(count)
        self.terminals += added
        return added

    def join(self, *layers: Sequence[int], weight: Weight = 1, two_way: bool = False) -> None:
        """Edges from all of each layer to all of the next. The weight is for kind ``edge`` only."""
        weight = weight if self.kind is Kind.EDGE else 1
        for tails, heads in pairwise(layers):
            for u, v in product(tails, heads):
                if u != v:
                    self.edges.append(Edge(u, v, weight, two_way))

    def path(self, vertices: Iterable[int]) -> None:
        self.edges += [Edge(u, v) for u, v in pairwise(vertices) if u != v]

    def subdivide(self, index: int, weight: Weight = 1) -> None:
        """Put a new vertex of some weight in the middle of an edge."""
        edge = self.edges[index]
        (middle,) = self.add(1, weight)
        self.edges[index] = edge._replace(head=middle)
        self.edges.append(edge._replace(tail=middle))

    def weigh(self, element: int, weight: Weight) -> None:
        self.optimum = None
        if self.kind is Kind.VERTEX:
            self.weights[element] = weight
        else:
            u, v, _, two_way = self.edges[element - 1]
            self.edges[element - 1] = Edge(u, v, weight, two_way)

    def weigh_all(self, weights: Mapping[int, Weight]) -> None:
        for element, weight in weights.items():
            self.weigh(element, weight)

    def replace_edge(self, place: int, *edges: Edge) -> None:
        self.edges[place : place + 1] = edges

    def drop_edges(self, places: Container[int]) -> None:
        self.edges = [edge for place, edge in enumerate(self.edges) if place not in places]

    def reverse(self) -> None:
        self.edges = [Edge(v, u, weight, two_way) for u, v, weight, two_way in self.edges]

    def shuffle(self, random: Random) -> None:
        """The same graph, with its vertices, edges and terminals in another order."""
        self.keep(random.sample(self.vertices, self.n))
        random.shuffle(self.edges)
        random.shuffle(self.terminals)

    def drop(self, vertices: Iterable[int]) -> None:
        gone = set(vertices)
        self.keep([v for v in self.vertices if v not in gone])

    def as_inner(self, vertex: int) -> None:
        """Take a vertex's roles away, that of a terminal too."""
        for vertices in (self.terminals, *self.marks.values()):
            vertices[:] = [v for v in vertices if v != vertex]

    def bypass_all(self, vertices: Sequence[int]) -> None:
        for v in vertices:
            self.bypass(v)
        self.drop(vertices)

    @property
    def elements(self) -> list[int]:
        return self.inner if self.kind is Kind.VERTEX else list(range(1, len(self.edges) + 1))

    @property
    def vertices(self) -> list[int]:
        return list(range(1, self.n + 1))

    @property
    def inner(self) -> list[int]:
        terminals = set(self.terminals)
        return [v for v in self.vertices if v not in terminals]

    def keep(self, vertices: Sequence[int]) -> None:
        """Drop all other vertices, and renumber these in the order given."""
        new = {v: i for i, v in enumerate(vertices, 1)}
        self.n = len(new)
        self.edges = [
            Edge(new[u], new[v], w, b) for u, v, w, b in self.edges if u in new and v in new
        ]
        self.terminals = [new[t] for t in self.terminals if t in new]
        self.weights = {new[v]: weight for v, weight in self.weights.items() if v in new}
        self.marks = {role: [new[v] for v in vs if v in new] for role, vs in self.marks.items()}

    def absorb(self, other: "Builder", shared: Sequence[int] = ()) -> None:
        """Add a copy of another graph, whose first terminals are laid on ``shared``."""
        new = dict(zip(other.terminals, shared, strict=False))
        new |= {v: self.add()[0] for v in other.vertices if v not in new}
        self.terminals += [new[t] for t in other.terminals[len(shared) :]]
        self.edges += [Edge(new[u], new[v], w, two_way) for u, v, w, two_way in other.edges]
        self.weights |= {new[v]: weight for v, weight in other.weights.items()}
        known = None not in (self.optimum, other.optimum)
        self.optimum = (self.optimum or 0) + (other.optimum or 0) if known else None

    def merge(self, gone: int, into: int) -> None:
        """Move one vertex's edges to another, which leaves it isolated."""
        for index, (u, v, weight, two_way) in enumerate(self.edges):
            if gone in (u, v):
                ends = into if u == gone else u, into if v == gone else v
                self.edges[index] = Edge(*ends, weight, two_way)

    def bypass(self, vertex: int) -> None:
        """Join a vertex's neighbours directly, which leaves it isolated."""
        near = [e for e in self.edges if vertex in e[:2] and e.tail != e.head]
        ins = [e for e in near if e.head == vertex or e.two_way]
        outs = [e for e in near if e.tail == vertex or e.two_way]
        self.edges = [edge for edge in self.edges if vertex not in edge[:2]]
        shortcuts = {}
        for first, second in product(ins, outs):
            u = first.tail + first.head - vertex
            v = second.tail + second.head - vertex
            two_way = first.two_way and second.two_way
            if u != v and not (two_way and u > v):
                shortcuts[u, v, two_way] = Edge(u, v, min(first.weight, second.weight), two_way)
        self.edges += shortcuts.values()

    @staticmethod
    def of(question: Question) -> "Builder":
        instance = question.instance
        return Builder(
            instance.kind,
            instance.n,
            list(instance.edges),
            list(instance.terminals),
            dict(instance.vertex_weights),
            part=question.part,
            marks={role: list(vertices) for role, vertices in question.marks},
        )

    def instance(self) -> Instance:
        terminals = set(self.terminals)
        weights = {v: weight for v, weight in self.weights.items() if v not in terminals}
        return Instance(self.kind, self.n, self.edges, self.terminals, vertex_weights=weights)

    def question(self) -> Question:
        marks = tuple((role, tuple(vertices)) for role, vertices in self.marks.items())
        return Question(self.instance(), self.part, marks)


def changed(question: Question, change: Callable[..., object], *arguments: object) -> Question:
    """By a function of a builder and those arguments."""
    builder = Builder.of(question)
    change(builder, *arguments)
    if not builder.n:
        builder.add()
    return builder.question()
