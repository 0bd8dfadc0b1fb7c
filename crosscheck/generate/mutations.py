"""Changes that keep a trap from always being met bare."""

from collections import defaultdict
from collections.abc import Callable

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import NO_LIMIT, SMALL_OPTIMUM
from dmwc_ref import INF, Edge, Kind

#: Magnified weights sum to at most this.
_MOST_WEIGHT = 5 * 10**8


def reverse(random: Randomness, builder: Builder) -> None:
    builder.reverse()


def subdivide(random: Randomness, builder: Builder) -> None:
    """Put an element in the way that is no better than its neighbours."""
    for index in random.some(range(len(builder.edges)), 1, 4):
        edge = builder.edges[index]
        weight = min(INF if v in builder.terminals else builder.weights.get(v, 1) for v in edge[:2])
        builder.subdivide(index, weight)


def add_clutter(random: Randomness, builder: Builder) -> None:
    """Vertices on no path between terminals: dead ends, sources, and isolated ones."""
    old = builder.vertices
    for v in builder.add(random.size(1, 4)):
        builder.join(*[random.some(old, 0, 5), [v]][:: random.choice([1, -1])])


def add_loops(random: Randomness, builder: Builder) -> None:
    builder.edges += [Edge(v, v) for v in random.some(builder.vertices, 1, 4)]


def repeat_edges(random: Randomness, builder: Builder) -> None:
    builder.edges += random.some(builder.edges, 1, 4)
    if builder.kind is Kind.EDGE:
        builder.optimum = None


def rewire(random: Randomness, builder: Builder) -> None:
    builder.optimum = None
    for _ in range(random.size(1, 3)):
        builder.path([*random.some(builder.vertices, 1, 1), *random.some(builder.inner, 1, 1)])
    if builder.edges and random.chance(0.5):
        builder.edges.pop(random.randrange(len(builder.edges)))


def make_some_two_way(random: Randomness, builder: Builder) -> None:
    if random.allows("two-way"):
        builder.optimum = None
        for index in random.some(range(len(builder.edges)), 1, 5):
            builder.edges[index] = builder.edges[index]._replace(two_way=True)


def reweigh(random: Randomness, builder: Builder) -> None:
    for element in random.some(builder.elements, 1, 3):
        builder.weigh(
            element, random.choice([INF, 0, 2, 2, 3] if random.allows("weights") else [INF])
        )


def fuse_twins(random: Randomness, builder: Builder) -> None:
    """Twins, or parallel edges, become one element of their total weight."""
    if not random.allows("weights"):
        return
    if builder.kind is Kind.EDGE:
        total: dict[tuple[int, int, bool], float] = defaultdict(int)
        for u, v, weight, two_way in builder.edges:
            total[u, v, two_way] += weight
        builder.edges = [Edge(u, v, weight, two_way) for (u, v, two_way), weight in total.items()]
        return
    neighbours = defaultdict(set)
    for u, v, _ in builder.instance().arcs():
        neighbours[u].add(v)
        neighbours[v].add(-u)
    first: dict[frozenset[int], int] = {}
    for v in builder.inner:
        if (twin := first.setdefault(frozenset(neighbours[v]), v)) != v:
            builder.weights[twin] = builder.weights.get(twin, 1) + builder.weights.get(v, 1)
    builder.keep(sorted([*builder.terminals, *first.values()]))


def magnify(random: Randomness, builder: Builder) -> None:
    """Large weights that nearly tie, where the limit on the optimum leaves room for them."""
    weights = builder.instance().deletable()
    room = _MOST_WEIGHT // (sum(weights.values()) + len(weights) + 1)
    most = min(random.settings.max_optimum // SMALL_OPTIMUM, room)
    if most < 2 or not random.allows("weights") or random.settings.max_optimum == NO_LIMIT:
        return
    factor = random.randint(2, most)
    spread = random.choice([0, min(3, factor), factor])
    for element, weight in weights.items():
        builder.weigh(element, weight * factor + random.randint(0, spread))


#: Each with the share of instances that it is applied to.
MUTATIONS: list[tuple[Callable[[Randomness, Builder], None], float]] = [
    (reverse, 0.5),
    (subdivide, 0.1),
    (rewire, 0.15),
    (make_some_two_way, 0.1),
    (reweigh, 0.12),
    (add_clutter, 0.15),
    (repeat_edges, 0.12),
    (add_loops, 0.15),
]
