"""A large instance under construction, with a cheapest cut that is kept up to date.

Each vertex has a label: a terminal, if it lies on that terminal's side of the cut; or UNREACHED,
or STRANDED if it reaches no terminal. An arc may be added within a label, out of UNREACHED, into
STRANDED, or at a deleted vertex. The cut is then still a cut, and no arc lowers an optimum.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from random import Random

from crosscheck.generate.builder import Builder
from crosscheck.generate.families.magnitudes import scatter
from crosscheck.generate.question import Construction, Question
from crosscheck.generate.settings import GeneratorSettings
from dmwc_ref import INF, Edge, Instance, Kind
from dmwc_ref.instance import Weight

UNREACHED = -1
STRANDED = -2
DELETED = -3


@dataclass(frozen=True)
class Core:
    """A small instance that the oracles have solved."""

    instance: Instance
    cut: frozenset[int]
    optimum: int
    has_gap: bool
    #: Whether its optimum rises if all its edges are two-way.
    is_directed: bool = False


class Assembly:
    def __init__(self, random: Random, settings: GeneratorSettings, kind: Kind) -> None:
        self.random = random
        self.settings = settings
        self.builder = Builder(kind)
        self._acyclic = "acyclic" in settings.assume
        self._cut: list[int] = []
        self._pieces: list[list[int]] = []
        self._labels: dict[int, int] = {}

    def add_core(self, core: Core) -> None:
        """On terminals that it shares with the others, unless that could close a cycle."""
        builder = self.builder
        instance = core.instance
        k = len(instance.terminals)
        first = len(builder.edges)
        fresh = builder.add_terminals(k if self._acyclic else max(0, k - len(builder.terminals)))
        homes = fresh if self._acyclic else self.random.sample(builder.terminals, k)
        new = dict(zip(instance.terminals, homes, strict=True))
        new |= {
            v: builder.add(1, instance.weight(v) if instance.kind is Kind.VERTEX else 1)[0]
            for v in instance.vertices
            if v not in new
        }
        builder.edges += [Edge(new[u], new[v], w, two_way) for u, v, w, two_way in instance.edges]
        self._pieces.append(list(range(first + 1, len(builder.edges) + 1)))
        self._cut += [new[x] if instance.kind is Kind.VERTEX else first + x for x in core.cut]
        self._labels |= {new[v]: new.get(label, label) for v, label in _labels(core).items()}

    def add_path(self, length: int, apart: bool = False) -> list[int]:
        """A piece of optimum 1 between two terminals, which are new ones if it is to be ``apart``.

        Returns its vertices. The cut is at its start, and its inside gets no label.
        """
        builder = self.builder
        first = len(self.builder.edges)
        shared = len(builder.terminals) > 1 and not self._acyclic and not apart
        s, t = self.random.sample(builder.terminals, 2) if shared else builder.add_terminals(2)
        inside = builder.add(length)
        two_way = self.settings.undirected
        builder.edges += [Edge(u, v, 1, two_way) for u, v in pairwise([s, *inside, t])]
        self._pieces.append(list(range(first + 1, len(builder.edges) + 1)))
        self._cut.append(inside[0] if builder.kind is Kind.VERTEX else first + 1)
        self._labels |= {s: s, t: t}
        return [s, *inside, t]

    def add_comb(self, teeth: int) -> None:
        """An undeletable path from a terminal, with a way to another from each of its vertices."""
        builder = self.builder
        two_way = self.settings.undirected
        first = len(builder.edges)
        s, t = builder.add_terminals(2)
        spine = builder.add(teeth, INF)
        highest = INF if builder.kind is Kind.EDGE else 1
        builder.edges += [Edge(u, v, highest, two_way) for u, v in pairwise([s, *spine])]
        for v in spine:
            tooth = builder.add() if builder.kind is Kind.VERTEX else []
            builder.edges += [Edge(*ends, 1, two_way) for ends in pairwise([v, *tooth, t])]
            self._cut += tooth or [len(builder.edges)]
        self._pieces.append(list(range(first + 1, len(builder.edges) + 1)))

    def add_grid(self, side: int, light: int) -> None:
        """Each column is a piece between two terminals, and is lightest in the same row."""
        builder = self.builder
        random = self.random
        two_way = self.settings.undirected
        s, t = builder.add_terminals(2)
        waist = random.randrange(side)
        columns = [builder.add(side) for _ in range(side)]
        heavy = 2 * light, 9 * light
        for column in columns:
            first = len(builder.edges)
            builder.edges += [Edge(u, v, 1, two_way) for u, v in pairwise([s, *column, t])]
            edges = list(range(first + 1, len(builder.edges) + 1))
            elements = column if builder.kind is Kind.VERTEX else edges
            for element in elements:
                builder.weigh(element, random.randint(*heavy))
            builder.weigh(elements[waist], random.randint(light, 2 * light))
            self._pieces.append(edges)
            self._cut.append(elements[waist])
        for left, right in pairwise(columns):
            for u, v in zip(left, right, strict=True):
                weight = random.randint(*heavy) if builder.kind is Kind.EDGE else 1
                builder.edges.append(Edge(u, v, weight, two_way))

    def add_funnel(self, terminals: int, length: int) -> None:
        """Terminals that all feed one path. With two-way edges they would reach each other."""
        builder = self.builder
        mouth = self.add_path(length)[1]
        if builder.kind is Kind.EDGE:
            self._cut[-1] += 1  # the edge after the mouth
        if not self.settings.undirected:
            builder.join(builder.add_terminals(terminals), [mouth])

    def add_bundle(self, width: int, weight: Weight = 1) -> None:
        """A piece of optimum 1, in which several strands follow the one element to delete."""
        builder = self.builder
        two_way = self.settings.undirected
        self.add_path(3 if builder.kind is Kind.VERTEX else 2)
        strand = len(builder.edges) - 2
        last = len(builder.edges) - 1
        if weight != 1:
            builder.weigh(
                builder.edges[last].tail if builder.kind is Kind.VERTEX else last + 1, weight
            )
        u = builder.edges[strand].tail
        v = builder.edges[last].head
        if builder.kind is Kind.EDGE and "parallel" in self.settings.features:
            builder.edges += [builder.edges[last]] * (width - 1)
        else:
            builder.join([u], builder.add(width - 1, weight), [v], weight=weight, two_way=two_way)

    def add_bulk(self, vertices: int) -> None:
        """Vertices on the terminals' own sides, each on a cycle through older ones."""
        builder = self.builder
        random = self.random.random
        two_way = self.settings.undirected
        sides = [side for label, side in self._by_label().items() if label > 0]
        for v in builder.add(max(0, vertices)):
            side = sides[v % len(sides)]
            u = side[int(random() * len(side))]
            w = side[int(random() * len(side))]
            builder.edges.append(Edge(u, v, 1, two_way))
            if not self._acyclic and not (two_way and u == w):
                builder.edges.append(Edge(v, w, 1, two_way))
            self._labels[v] = self._labels[u]
            side.append(v)

    def add_ties(self, count: int) -> None:
        """More edges, wherever the labels allow one."""
        builder = self.builder
        random = self.random.random
        two_way = self.settings.undirected
        labels = self._labels
        vertices = list(self._labels)
        terminals = set(builder.terminals)
        taken = {(u, v) for u, v, _, _ in builder.edges}
        taken |= {(v, u) for u, v, _, both in builder.edges if both}
        goal = len(builder.edges) + count
        size = len(vertices)
        for _ in range(0 if self._acyclic else 30 * count):
            u = vertices[int(random() * size)]
            v = vertices[int(random() * size)]
            a = labels[u]
            b = labels[v]
            upwards = not two_way and (a == UNREACHED or b == STRANDED)
            if (a == b or upwards or DELETED in (a, b)) and u != v and (u, v) not in taken:
                if not (u in terminals and v in terminals):
                    taken.update([(u, v), (v, u)] if two_way else [(u, v)])
                    builder.edges.append(Edge(u, v, 1, two_way))
                if len(builder.edges) == goal:
                    break

    def add_terminals(self, total: int) -> None:
        """More of them, tied on where that costs nothing. The old ones come last in the list, a
        power of two apart where they can, so that a set of bits that wraps takes two for one."""
        builder = self.builder
        old = self.builder.terminals[:]
        free = self._by_label()[DELETED] or ([] if self.settings.undirected else builder.add())
        if free and self._labels.get(free[0]) != DELETED:
            builder.join(old[:1], free)
        added = builder.add_terminals(max(0, total - len(old)))
        for terminal in added:
            builder.join(
                [terminal],
                builder.add(),
                self.random.sample(free, len(free[:1])),
                two_way=self.settings.undirected,
            )
        stride = 1 << (len(added) + len(old) - 1).bit_length() - 1
        order = [*added, *old[1:]]
        order.insert(max(0, len(order) - stride), old[0])
        builder.terminals = order

    def question(self, numbering: str, n: int = 0) -> Question:
        """The cores come "last", or are "shuffled" in, or lie "scattered" among n idle vertices."""
        builder = self.builder
        if numbering == "scattered":
            new = scatter(self.random, builder, max(n, builder.n), self.settings.undirected)
        else:
            order = (
                builder.vertices[::-1]
                if numbering == "last"
                else self.random.sample(builder.vertices, builder.n)
            )
            new = {v: i for i, v in enumerate(order, 1)}
            builder.keep(order)
        m = len(builder.edges)
        places = (
            range(m, 0, -1) if numbering != "shuffled" else self.random.sample(range(1, m + 1), m)
        )
        edges = builder.edges[:]
        for edge, place in zip(edges, places, strict=True):
            builder.edges[place - 1] = edge
        cut = (new[x] if builder.kind is Kind.VERTEX else places[x - 1] for x in self._cut)
        pieces = (tuple(sorted(places[e - 1] for e in piece)) for piece in self._pieces)
        return Question(
            builder.instance(), construction=Construction(tuple(sorted(cut)), tuple(pieces))
        )

    def _by_label(self) -> dict[int, list[int]]:
        groups = defaultdict(list)
        for v, label in self._labels.items():
            groups[label].append(v)
        return groups


def _labels(core: Core) -> dict[int, int]:
    import networkx as nx

    instance = core.instance
    by_vertex = core.instance.kind is Kind.VERTEX
    graph = nx.DiGraph(
        (u, v) for u, v, edge in instance.arcs() if by_vertex or edge not in core.cut
    )
    graph.add_nodes_from(instance.vertices)
    graph.remove_nodes_from(core.cut if by_vertex else ())
    labels = dict.fromkeys(instance.vertices, DELETED) | dict.fromkeys(graph, STRANDED)
    for terminal in instance.terminals:
        labels |= dict.fromkeys(nx.ancestors(graph, terminal), UNREACHED)
    for terminal in instance.terminals:
        side = nx.ancestors(graph, terminal) & nx.descendants(graph, terminal)
        labels |= dict.fromkeys({terminal, *side}, terminal)
    return labels
