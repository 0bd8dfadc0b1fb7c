"""Small, cheap graphs with no trap built in, and the classes that solvers treat specially."""

from itertools import combinations, pairwise, permutations, product

from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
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


def with_some_weights(random: Randomness, sketch: Sketch) -> Sketch:
    """In some of the graphs, weights from a few nearby values, or undeletable elements."""
    is_weighted = random.allows("weights") and random.chance(0.35)
    values = random.choice(_NEARBY_WEIGHTS) if is_weighted else (1,)
    undeletable = random.choice(_UNDELETABLE_SHARES) if random.allows("undeletable") else 0
    if is_weighted or undeletable:
        for element in sketch.elements:
            sketch.weigh(element, INF if random.chance(undeletable) else random.choice(values))
    return sketch


def _start(random: Randomness, most_terminals: int, fewest_inner: int, most_inner: int) -> Sketch:
    sketch = Sketch(random.kind)
    sketch.add_terminals(random.size(2, most_terminals))
    sketch.add(random.size(fewest_inner, most_inner))
    return sketch


def _link(random: Randomness, sketch: Sketch, u: int, v: int, both_ways: bool = False) -> None:
    """In kind vertex, an edge between terminals would leave no cut, and is left out."""
    if sketch.kind is Kind.VERTEX and u in sketch.terminals and v in sketch.terminals:
        return
    if both_ways and not (random.allows("two-way") and random.chance(0.6)):
        sketch.path([u, v, u])
    else:
        sketch.join([u], [v], two_way=both_ways)


def _link_either_way(random: Randomness, sketch: Sketch, ends: list[int], both_ways: float) -> None:
    u, v = random.sample(ends, 2)
    _link(random, sketch, u, v, random.chance(both_ways))


def tiny(random: Randomness) -> Sketch:
    """A dozen vertices at most, sparse or not: for rules that are wrong on one local pattern."""
    sketch = _start(random, 4, 1, 9 if random.kind is Kind.VERTEX else 5)
    both_ways = random.choice([0, 0, 0.2, 0.5])
    for _ in range(random.randint(sketch.n, 2 * sketch.n + 2)):
        _link_either_way(random, sketch, sketch.vertices, both_ways)
    return with_some_weights(random, sketch)


def conflicts(random: Randomness) -> Sketch:
    """Most vertices next to a terminal, as in a vertex cover: for kernels, bounds and branching."""
    sketch = Sketch()
    terminals = sketch.add_terminals(random.size(2, 6))
    inner = sketch.add(random.size(3, 13))
    attached = random.choice([0.6, 0.8, 1, 1])
    both_ways = random.choice([0, 0.5, 1])
    for v in inner:
        home = random.choice(terminals)
        if random.chance(attached):
            sketch.path([home, v])
        if random.chance(attached):
            sketch.path([v, home if random.chance(0.9) else random.choice(terminals)])
    for _ in range(random.randint(len(inner), 2 * len(inner))):
        u, v = random.sample(inner, 2)
        sketch.path([u, v, u] if random.chance(both_ways) else [u, v])
    sketch.edges = list(dict.fromkeys(sketch.edges))
    return with_some_weights(random, sketch)


def _connected(random: Randomness, terminals: int, vertices: int) -> Sketch:
    """A random tree with the terminals as leaves, and some more edges."""
    sketch = Sketch(random.kind)
    inner = sketch.add(max(3, vertices - terminals))
    both_ways = random.choice([0, 0.3, 0.6, 1])
    for v in [*inner[1:], *sketch.add_terminals(terminals)]:
        _link_either_way(random, sketch, [random.choice(inner[: v - 1]), v], both_ways)
    for _ in range(random.randint(sketch.n // 4, sketch.n)):
        _link_either_way(random, sketch, sketch.vertices, both_ways)
    return sketch


def sparse(random: Randomness) -> Sketch:
    """Connected graphs of low degree: for rules that feed each other, and for lifting cuts."""
    most_vertices = 22 if random.kind is Kind.VERTEX else 14
    return with_some_weights(
        random, _connected(random, random.size(2, 6), random.size(6, most_vertices))
    )


def plain_weighted(random: Randomness) -> Sketch:
    """Connected random graphs with varied weights: for contraction rules, and for lost branches."""
    sketch = _connected(random, random.size(3, 8), random.size(10, 40))
    terminals = sketch.terminals
    if random.allows("weights"):
        room = min(300, random.recipe.max_optimum // len(terminals))
        heaviest = random.randint(2, max(3, room))
        for element in sketch.elements:
            sketch.weigh(element, random.randint(1, heaviest))
    return sketch


def symmetric(random: Randomness) -> Sketch:
    """Every arc has its reverse, or all but one: for bounds and rules of the undirected problem."""
    sketch = _start(random, 5, 2, 9 if random.kind is Kind.VERTEX else 4)
    pairs = list(combinations(sketch.vertices, 2))
    as_one = random.allows("two-way") and random.chance(0.5)
    for u, v in random.some(pairs, sketch.n - 1, sketch.n + sketch.n // 2):
        if sketch.kind is Kind.EDGE or v not in sketch.terminals:
            sketch.edges += [Edge(u, v, 1, True)] if as_one else [Edge(u, v), Edge(v, u)]
    if sketch.edges and random.chance(0.3):
        sketch.edges[-1:] = [Edge(*sketch.edges[-1][:2])] if as_one else []
    return with_some_weights(random, sketch)


def eulerian(random: Randomness) -> Sketch:
    """Unions of cycles, with as many arcs in as out: for solvers that take that for undirected."""
    sketch = _start(random, 3, 2, 8)
    for _ in range(random.size(2, 5)):
        cycle = random.some(sketch.vertices, 2, 6)
        for u, v in pairwise([*cycle, cycle[0]]):
            is_barred = sketch.kind is Kind.VERTEX and {u, v} <= set(sketch.terminals)
            sketch.path([u, *sketch.add(), v] if is_barred else [u, v])
    return with_some_weights(random, sketch)


def forests(random: Randomness) -> Sketch:
    """Trees in any orientation, at times with one edge more: for greedy and dynamic programs."""
    sketch = Sketch(random.kind)
    inner = sketch.add(random.size(1, 8))
    both_ways = random.choice([0, 0.3, 0.7, 1])
    for v in [*inner[1:], *sketch.add_terminals(random.size(2, 7))]:
        _link_either_way(random, sketch, [random.choice(inner[: v - 1]), v], both_ways)
    if random.chance(0.2):
        _link_either_way(random, sketch, sketch.vertices, both_ways=0)
    return with_some_weights(random, sketch)


def dense(random: Randomness) -> Sketch:
    """Half of all arcs, some in an order with long ways back: for matrices and bit sets."""
    sketch = _start(random, 3, 3, 12)
    inner = sketch.inner
    density = random.uniform(0.4, 0.95)
    is_ordered = random.chance(0.6)
    for u, v in permutations(inner, 2):
        if v == u + 1 if is_ordered and u < v else random.chance(density):
            sketch.path([u, v])
    ends = [inner[:2], inner[-2:], inner] if is_ordered else [inner] * 3
    for terminal, near in zip(sketch.terminals, ends, strict=False):
        sketch.join(random.some(near, 1, 2), [terminal], random.some(near, 1, 2))
    return with_some_weights(random, sketch)


def nearly_acyclic(random: Randomness) -> Sketch:
    """An acyclic graph with a few arcs back: for solvers that test for the case of one flow."""
    sketch = _start(random, 4, 2, 10 if random.kind is Kind.VERTEX else 6)
    order = random.sample(sketch.vertices, sketch.n)
    pairs = list(combinations(order, 2))
    for u, v in random.some(pairs, sketch.n, 2 * sketch.n):
        _link(random, sketch, u, v)
    for u, v in random.some(pairs, 0, 3):
        _link(random, sketch, v, u)
    return with_some_weights(random, sketch)


def lattices(random: Randomness) -> Sketch:
    """Grids in which one way crosses the way back: for bounds, since their LP gaps are wide."""
    sketch = Sketch()
    s, t = sketch.add_terminals(2)
    rows = [sketch.add(width) for width in [random.size(2, 4)] * random.size(2, 4)]
    point = {(y, x): v for y, row in enumerate(rows) for x, v in enumerate(row)}
    both_ways = random.chance(0.6)
    for (y, x), (down, right) in product(point, random.some(_STEPS, 2)):
        if neighbour := point.get((y + down, x + right)):
            sketch.join([point[y, x]], [neighbour], two_way=both_ways)
    sketch.join([s], rows[0])
    sketch.join(rows[-1], [t], [row[0] for row in rows])
    sketch.join([row[-1] for row in rows], [s])
    return with_some_weights(random, sketch)


def networks(random: Randomness) -> Sketch:
    """Random digraphs with many augmenting paths: for flows that keep a stale capacity or level."""
    sketch = Sketch(Kind.EDGE)
    sketch.add_terminals(random.choice([2, 2, 3]))
    sketch.add(random.size(4, 10))
    density = random.uniform(2.2, 4) / sketch.n
    heaviest = min(5, random.recipe.max_optimum // 3) if random.allows("weights") else 1
    for u, v in permutations(sketch.vertices, 2):
        if random.chance(density):
            sketch.join([u], [v], weight=random.randint(1, max(1, heaviest)))
    return sketch


def knots(random: Randomness) -> Sketch:
    """A few closely tied vertices, on weighted edges: for rules that contract edges."""
    sketch = Sketch(Kind.EDGE)
    terminals = sketch.add_terminals(random.size(2, 5))
    inner = sketch.add(random.size(2, 6))
    both_ways = random.choice([0.3, 0.6, 1, 1])
    for terminal in terminals:
        for v in random.some(inner, 1, 2):
            _link_either_way(random, sketch, [terminal, v], both_ways)
    pairs = list(combinations(inner, 2))
    for pair in random.some(pairs, len(inner), 2 * len(inner)):
        _link_either_way(random, sketch, list(pair), both_ways)
    room = min(50, random.recipe.max_optimum // 3)
    heaviest = random.randint(2, max(4, room)) if random.allows("weights") else 1
    undeletable = random.choice(_UNDELETABLE_SHARES) if random.allows("undeletable") else 0
    for element in sketch.elements:
        sketch.weigh(element, INF if random.chance(undeletable) else random.randint(1, heaviest))
    return sketch
