"""Small, cheap graphs with no trap built in, and the classes that solvers treat specially."""

from itertools import combinations, pairwise, permutations, product

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Edge, Kind

#: Few nearby values make many sums that nearly tie.
_NEARBY_WEIGHTS = (
    (1, 2),
    (1, 1, 2, 3),
    (2, 3),
    (2, 3, 4),
    (3, 4, 5),
    (3, 5),
    (2, 5),
    (1, 3),
    (0, 1, 1, 2),
)
#: The shares of the elements that may be undeletable.
_UNDELETABLE_SHARES = (0, 0, 0, 0.1, 0.2, 0.4)
#: The steps from a point of a grid to its neighbours, up to their reverses.
_STEPS = ((0, 1), (1, 0), (1, 1), (1, -1))


def with_some_weights(random: Randomness, builder: Builder) -> Builder:
    """In some of the graphs, weights from a few nearby values, or undeletable elements."""
    is_weighted = random.allows("weights") and random.chance(0.35)
    values = random.choice(_NEARBY_WEIGHTS) if is_weighted else (1,)
    undeletable = random.choice(_UNDELETABLE_SHARES) if random.allows("undeletable") else 0
    if is_weighted or undeletable:
        for element in builder.elements:
            builder.weigh(element, INF if random.chance(undeletable) else random.choice(values))
    return builder


def _start(random: Randomness, most_terminals: int, fewest_inner: int, most_inner: int) -> Builder:
    builder = Builder(random.kind)
    builder.add_terminals(random.size(2, most_terminals))
    builder.add(random.size(fewest_inner, most_inner))
    return builder


def _link(random: Randomness, builder: Builder, u: int, v: int, both_ways: bool = False) -> None:
    """In kind vertex, an edge between terminals would leave no cut, and is left out."""
    if builder.kind is Kind.VERTEX and u in builder.terminals and v in builder.terminals:
        return
    if both_ways and not (random.allows("two-way") and random.chance(0.6)):
        builder.path([u, v, u])
    else:
        builder.join([u], [v], two_way=both_ways)


def _link_either_way(
    random: Randomness, builder: Builder, ends: list[int], both_ways: float
) -> None:
    u, v = random.sample(ends, 2)
    _link(random, builder, u, v, random.chance(both_ways))


def tiny(random: Randomness) -> Builder:
    """A dozen vertices at most, sparse or not: for rules that are wrong on one local pattern."""
    builder = _start(random, 4, 1, 9 if random.kind is Kind.VERTEX else 5)
    both_ways = random.choice([0, 0, 0.2, 0.5])
    for _ in range(random.randint(builder.n, 2 * builder.n + 2)):
        _link_either_way(random, builder, builder.vertices, both_ways)
    return with_some_weights(random, builder)


def conflicts(random: Randomness) -> Builder:
    """Most vertices next to a terminal, as in a vertex cover: for kernels, bounds and branching."""
    builder = Builder()
    terminals = builder.add_terminals(random.size(2, 6))
    inner = builder.add(random.size(3, 13))
    attached = random.choice([0.6, 0.8, 1, 1])
    both_ways = random.choice([0, 0.5, 1])
    for v in inner:
        home = random.choice(terminals)
        if random.chance(attached):
            builder.path([home, v])
        if random.chance(attached):
            builder.path([v, home if random.chance(0.9) else random.choice(terminals)])
    for _ in range(random.randint(len(inner), 2 * len(inner))):
        u, v = random.sample(inner, 2)
        builder.path([u, v, u] if random.chance(both_ways) else [u, v])
    builder.edges = list(dict.fromkeys(builder.edges))
    return with_some_weights(random, builder)


def _connected(random: Randomness, terminals: int, vertices: int) -> Builder:
    """A random tree with the terminals as leaves, and some more edges."""
    builder = Builder(random.kind)
    inner = builder.add(max(3, vertices - terminals))
    both_ways = random.choice([0, 0.3, 0.6, 1])
    for v in [*inner[1:], *builder.add_terminals(terminals)]:
        _link_either_way(random, builder, [random.choice(inner[: v - 1]), v], both_ways)
    for _ in range(random.randint(builder.n // 4, builder.n)):
        _link_either_way(random, builder, builder.vertices, both_ways)
    return builder


def sparse(random: Randomness) -> Builder:
    """Connected graphs of low degree: for rules that feed each other, and for lifting cuts."""
    most_vertices = 22 if random.kind is Kind.VERTEX else 14
    return with_some_weights(
        random, _connected(random, random.size(2, 6), random.size(6, most_vertices))
    )


def plain_weighted(random: Randomness) -> Builder:
    """Connected random graphs with varied weights: for contraction rules, and for lost branches."""
    builder = _connected(random, random.size(3, 8), random.size(10, 40))
    terminals = builder.terminals
    if random.allows("weights"):
        room = min(300, random.settings.max_optimum // len(terminals))
        heaviest = random.randint(2, max(3, room))
        for element in builder.elements:
            builder.weigh(element, random.randint(1, heaviest))
    return builder


def symmetric(random: Randomness) -> Builder:
    """Every arc has its reverse, or all but one: for bounds and rules of the undirected problem."""
    builder = _start(random, 5, 2, 9 if random.kind is Kind.VERTEX else 4)
    pairs = list(combinations(builder.vertices, 2))
    as_one = random.allows("two-way") and random.chance(0.5)
    for u, v in random.some(pairs, builder.n - 1, builder.n + builder.n // 2):
        if builder.kind is Kind.EDGE or v not in builder.terminals:
            builder.edges += [Edge(u, v, 1, True)] if as_one else [Edge(u, v), Edge(v, u)]
    if builder.edges and random.chance(0.3):
        builder.edges[-1:] = [Edge(*builder.edges[-1][:2])] if as_one else []
    return with_some_weights(random, builder)


def eulerian(random: Randomness) -> Builder:
    """Unions of cycles, with as many arcs in as out: for solvers that take that for undirected."""
    builder = _start(random, 3, 2, 8)
    for _ in range(random.size(2, 5)):
        cycle = random.some(builder.vertices, 2, 6)
        for u, v in pairwise([*cycle, cycle[0]]):
            is_barred = builder.kind is Kind.VERTEX and {u, v} <= set(builder.terminals)
            builder.path([u, *builder.add(), v] if is_barred else [u, v])
    return with_some_weights(random, builder)


def forests(random: Randomness) -> Builder:
    """Trees in any orientation, at times with one edge more: for greedy and dynamic programs."""
    builder = Builder(random.kind)
    inner = builder.add(random.size(1, 8))
    both_ways = random.choice([0, 0.3, 0.7, 1])
    for v in [*inner[1:], *builder.add_terminals(random.size(2, 7))]:
        _link_either_way(random, builder, [random.choice(inner[: v - 1]), v], both_ways)
    if random.chance(0.2):
        _link_either_way(random, builder, builder.vertices, both_ways=0)
    return with_some_weights(random, builder)


def dense(random: Randomness) -> Builder:
    """Half of all arcs, some in an order with long ways back: for matrices and bit sets."""
    builder = _start(random, 3, 3, 12)
    inner = builder.inner
    density = random.uniform(0.4, 0.95)
    is_ordered = random.chance(0.6)
    for u, v in permutations(inner, 2):
        if v == u + 1 if is_ordered and u < v else random.chance(density):
            builder.path([u, v])
    ends = [inner[:2], inner[-2:], inner] if is_ordered else [inner] * 3
    for terminal, near in zip(builder.terminals, ends, strict=False):
        builder.join(random.some(near, 1, 2), [terminal], random.some(near, 1, 2))
    return with_some_weights(random, builder)


def nearly_acyclic(random: Randomness) -> Builder:
    """An acyclic graph with a few arcs back: for solvers that test for the case of one flow."""
    builder = _start(random, 4, 2, 10 if random.kind is Kind.VERTEX else 6)
    order = random.sample(builder.vertices, builder.n)
    pairs = list(combinations(order, 2))
    for u, v in random.some(pairs, builder.n, 2 * builder.n):
        _link(random, builder, u, v)
    for u, v in random.some(pairs, 0, 3):
        _link(random, builder, v, u)
    return with_some_weights(random, builder)


def lattices(random: Randomness) -> Builder:
    """Grids in which one way crosses the way back: for bounds, since their LP gaps are wide."""
    builder = Builder()
    s, t = builder.add_terminals(2)
    rows = [builder.add(width) for width in [random.size(2, 4)] * random.size(2, 4)]
    point = {(y, x): v for y, row in enumerate(rows) for x, v in enumerate(row)}
    both_ways = random.chance(0.6)
    for (y, x), (down, right) in product(point, random.some(_STEPS, 2)):
        if neighbour := point.get((y + down, x + right)):
            builder.join([point[y, x]], [neighbour], two_way=both_ways)
    builder.join([s], rows[0])
    builder.join(rows[-1], [t], [row[0] for row in rows])
    builder.join([row[-1] for row in rows], [s])
    return with_some_weights(random, builder)


def networks(random: Randomness) -> Builder:
    """Random digraphs with many augmenting paths: for flows that keep a stale capacity or level."""
    builder = Builder(Kind.EDGE)
    builder.add_terminals(random.choice([2, 2, 3]))
    builder.add(random.size(4, 10))
    density = random.uniform(2.2, 4) / builder.n
    heaviest = min(5, random.settings.max_optimum // 3) if random.allows("weights") else 1
    for u, v in permutations(builder.vertices, 2):
        if random.chance(density):
            builder.join([u], [v], weight=random.randint(1, max(1, heaviest)))
    return builder


def knots(random: Randomness) -> Builder:
    """A few closely tied vertices, on weighted edges: for rules that contract edges."""
    builder = Builder(Kind.EDGE)
    terminals = builder.add_terminals(random.size(2, 5))
    inner = builder.add(random.size(2, 6))
    both_ways = random.choice([0.3, 0.6, 1, 1])
    for terminal in terminals:
        for v in random.some(inner, 1, 2):
            _link_either_way(random, builder, [terminal, v], both_ways)
    pairs = list(combinations(inner, 2))
    for pair in random.some(pairs, len(inner), 2 * len(inner)):
        _link_either_way(random, builder, list(pair), both_ways)
    room = min(50, random.settings.max_optimum // 3)
    heaviest = random.randint(2, max(4, room)) if random.allows("weights") else 1
    undeletable = random.choice(_UNDELETABLE_SHARES) if random.allows("undeletable") else 0
    for element in builder.elements:
        builder.weigh(element, INF if random.chance(undeletable) else random.randint(1, heaviest))
    return builder
