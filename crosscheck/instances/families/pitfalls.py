"""Families for what programs trip over, whatever their algorithm."""

from itertools import pairwise

from crosscheck.instances.families.plain import planted, uniform
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from dmwc_ref import INF, Edge, Kind


def wide(random: Randomness, least: int = 0) -> Sketch:
    """Just over 32, 64 or 128 vertices and a small optimum: for bit sets and narrow types."""
    sketch = random.choice([planted, uniform])(random)
    target = (least or (32, 64, 128)[random.size(0, 2)]) + random.randint(0, 12)
    if sketch.edges and random.chance(0.4):  # dead ends, which give two vertices a high degree
        edge = random.choice(sketch.edges)
        sketch.join([edge.tail, edge.head], sketch.add(max(0, target - sketch.n)))
    while sketch.n < target:
        extra = sketch.add(min(random.randint(1, 6), target - sketch.n))
        if sketch.edges and random.chance(0.7):
            edge = sketch.edges.pop(random.randrange(len(sketch.edges)))
            sketch.path([edge.tail, *extra, edge.head])
        else:
            sketch.path([random.choice(sketch.vertices), *extra][:: random.choice([1, -1])])
    return sketch


def many_terminals(random: Randomness) -> Sketch:
    """A dozen terminals, or over 64, few in conflict: for pairs never looked at, and bit sets."""
    sketch = Sketch(random.kind)
    terminals = sketch.add_terminals(
        random.size(5, 13) if random.chance(0.9) else random.size(13, 18)
    )
    homes = sketch.add(len(terminals))
    for terminal, home in zip(terminals, homes, strict=True):
        sketch.path([terminal, home, terminal])
    crowded = (
        random.round % 4 == 2 and random.scale == 1
    )  # in turn, so that every campaign has some
    for _ in range(8 if crowded else random.size(1, 6)):
        origin, destination = random.sample(homes, 2)
        sketch.path([origin, *sketch.add(random.size(0, 1)), destination])
    if crowded:  # isolated, so that a solver that copies the edges for each pair can finish
        sketch.add_terminals(random.randint(76, 80) - len(terminals))
    return sketch


def long_paths(random: Randomness, longest: int = 0) -> Sketch:
    """A long way round beside short ones: for a bounded depth, or too few rounds."""
    sketch = Sketch(random.kind)
    terminals = sketch.add_terminals(random.size(2, 3))
    lengths = [
        longest or random.size(12, 90),
        *(random.size(1, 12) for _ in range(random.size(0, 2))),
    ]
    for length in lengths:
        origin, destination = random.sample(terminals, 2)
        sketch.path([origin, *sketch.add(length), destination])
    sketch.optimum = len(lengths)
    return sketch


def bundles(random: Randomness, widest: int = 0) -> Sketch:
    """Twins and parallel edges: for merging or counting them wrongly."""
    sketch = Sketch(random.kind, optimum=0)
    s, t = sketch.add_terminals(2)
    for origin, destination in random.some([(s, t), (t, s), (s, t)], 1, 2):
        widths = [
            widest or random.size(2, 20),
            *(random.size(1, 5) for _ in range(random.size(1, 3))),
        ]
        widest = 0
        random.shuffle(widths)
        sketch.optimum = (sketch.optimum or 0) + min(widths)
        stops = [origin, *sketch.add(len(widths) - 1, INF), destination]
        for (u, v), width in zip(pairwise(stops), widths, strict=True):
            if sketch.kind is Kind.EDGE:
                sketch.join([u] * width, [v])
            else:
                sketch.join([u], sketch.add(width), [v])
    return sketch


def oversized(random: Randomness) -> Sketch:
    """Past 256 vertices or copies, or 1,000 steps deep: for bytes, and for deep recursion."""
    if random.scale < 0.6:
        return wide(random)
    match random.round % 5:  # in turn and not by chance, so that no campaign is without one
        case 0:
            return long_paths(random, longest=random.randint(1010, 1040))
        case 1:
            return wide(random, least=300)
    return bundles(random, widest=256)


def undeletable_regions(random: Randomness) -> Sketch:
    """Undeletable chains and cycles, at times with no cut: for a finite stand-in for infinity."""
    sketch = random.choice([planted, uniform])(random)
    for _ in range(random.size(1, 3)):
        region = sketch.add(random.size(1, 5), INF)
        ring = [*region, *region[: random.randint(0, 1)]]
        ends = random.choice([sketch.vertices, sketch.inner, sketch.terminals])
        sketch.join(random.some(ends, 1, 2), *([v] for v in ring), weight=INF)
        weight_out = random.choice([1, INF])
        sketch.join([random.choice(region)], random.some(sketch.vertices, 1, 2), weight=weight_out)
    return sketch


def weighted(random: Randomness) -> Sketch:
    """Free, cheap and very dear elements: for counting instead of weighing, and for weight 0."""
    sketch = random.choice([planted, uniform])(random)
    if random.allows("weights"):
        palette = random.choice([[0, 1], [0, 1, 2, 3], [1, 2, 5], [2, 3], [1, 2, 256, 1 << 16]])
        for element in sketch.elements:
            sketch.weigh(element, random.choice(palette))
    return sketch


def degenerate(random: Randomness) -> Sketch:
    """No, one, isolated or adjacent terminals; no edges; only loops: for missing base cases."""
    sketch = Sketch(random.kind)
    vertices = sketch.add(random.randint(1, 6))
    sketch.terminals = (
        random.some(vertices, 0, 1) if random.chance(0.4) else random.some(vertices, 2)
    )
    for _ in range(random.randint(0, len(vertices) + 2)):
        u = random.choice(vertices)
        v = random.choice(vertices)
        sketch.edges.append(Edge(u, v, two_way=random.chance(0.2)))
    return sketch
