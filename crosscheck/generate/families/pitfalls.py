"""Families for what programs trip over, whatever their algorithm."""

from itertools import pairwise

from crosscheck.generate.builder import Builder
from crosscheck.generate.families.plain import planted, uniform
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Edge, Kind


def wide(random: Randomness, least: int = 0) -> Builder:
    """Just over 32, 64 or 128 vertices and a small optimum: for bit sets and narrow types."""
    builder = random.choice([planted, uniform])(random)
    target = (least or (32, 64, 128)[random.size(0, 2)]) + random.randint(0, 12)
    if builder.edges and random.chance(0.4):  # dead ends, which give two vertices a high degree
        edge = random.choice(builder.edges)
        builder.join([edge.tail, edge.head], builder.add(max(0, target - builder.n)))
    while builder.n < target:
        extra = builder.add(min(random.randint(1, 6), target - builder.n))
        if builder.edges and random.chance(0.7):
            edge = builder.edges.pop(random.randrange(len(builder.edges)))
            builder.path([edge.tail, *extra, edge.head])
        else:
            builder.path([random.choice(builder.vertices), *extra][:: random.choice([1, -1])])
    return builder


def many_terminals(random: Randomness) -> Builder:
    """A dozen terminals, or over 64, few in conflict: for pairs never looked at, and bit sets."""
    builder = Builder(random.kind)
    terminals = builder.add_terminals(
        random.size(5, 13) if random.chance(0.9) else random.size(13, 18)
    )
    homes = builder.add(len(terminals))
    for terminal, home in zip(terminals, homes, strict=True):
        builder.path([terminal, home, terminal])
    # In turn and not by chance, so that every campaign has some.
    crowded = random.round % 4 == 2 and random.scale == 1
    for _ in range(8 if crowded else random.size(1, 6)):
        origin, destination = random.sample(homes, 2)
        builder.path([origin, *builder.add(random.size(0, 1)), destination])
    if crowded:  # isolated, so that a solver that copies the edges for each pair can finish
        builder.add_terminals(random.randint(76, 80) - len(terminals))
    return builder


def long_paths(random: Randomness, longest: int = 0) -> Builder:
    """A long way round beside short ones: for a bounded depth, or too few rounds."""
    builder = Builder(random.kind)
    terminals = builder.add_terminals(random.size(2, 3))
    lengths = [
        longest or random.size(12, 90),
        *(random.size(1, 12) for _ in range(random.size(0, 2))),
    ]
    for length in lengths:
        origin, destination = random.sample(terminals, 2)
        builder.path([origin, *builder.add(length), destination])
    builder.optimum = len(lengths)
    return builder


def bundles(random: Randomness, widest: int = 0) -> Builder:
    """Twins and parallel edges: for merging or counting them wrongly."""
    builder = Builder(random.kind, optimum=0)
    s, t = builder.add_terminals(2)
    for origin, destination in random.some([(s, t), (t, s), (s, t)], 1, 2):
        widths = [
            widest or random.size(2, 20),
            *(random.size(1, 5) for _ in range(random.size(1, 3))),
        ]
        widest = 0
        random.shuffle(widths)
        builder.optimum = (builder.optimum or 0) + min(widths)
        stops = [origin, *builder.add(len(widths) - 1, INF), destination]
        for (u, v), width in zip(pairwise(stops), widths, strict=True):
            if builder.kind is Kind.EDGE:
                builder.join([u] * width, [v])
            else:
                builder.join([u], builder.add(width), [v])
    return builder


def oversized(random: Randomness) -> Builder:
    """Past 256 vertices or copies, or 1,000 steps deep: for bytes, and for deep recursion."""
    if random.scale < 0.6:
        return wide(random)
    match random.round % 5:  # in turn and not by chance, so that no campaign is without one
        case 0:
            return long_paths(random, longest=random.randint(1010, 1040))
        case 1:
            return wide(random, least=300)
    return bundles(random, widest=256)


def undeletable_regions(random: Randomness) -> Builder:
    """Undeletable chains and cycles, at times with no cut: for a finite stand-in for infinity."""
    builder = random.choice([planted, uniform])(random)
    for _ in range(random.size(1, 3)):
        region = builder.add(random.size(1, 5), INF)
        ring = [*region, *region[: random.randint(0, 1)]]
        ends = random.choice([builder.vertices, builder.inner, builder.terminals])
        builder.join(random.some(ends, 1, 2), *([v] for v in ring), weight=INF)
        weight_out = random.choice([1, INF])
        builder.join(
            [random.choice(region)], random.some(builder.vertices, 1, 2), weight=weight_out
        )
    return builder


def weighted(random: Randomness) -> Builder:
    """Free, cheap and very costly elements: for counting instead of weighing, and for weight 0."""
    builder = random.choice([planted, uniform])(random)
    if random.allows("weights"):
        palette = random.choice([[0, 1], [0, 1, 2, 3], [1, 2, 5], [2, 3], [1, 2, 256, 1 << 16]])
        for element in builder.elements:
            builder.weigh(element, random.choice(palette))
    return builder


def degenerate(random: Randomness) -> Builder:
    """No, one, isolated or adjacent terminals; no edges; only loops: for missing base cases."""
    builder = Builder(random.kind)
    vertices = builder.add(random.randint(1, 6))
    builder.terminals = (
        random.some(vertices, 0, 1) if random.chance(0.4) else random.some(vertices, 2)
    )
    for _ in range(random.randint(0, len(vertices) + 2)):
        u = random.choice(vertices)
        v = random.choice(vertices)
        builder.edges.append(Edge(u, v, two_way=random.chance(0.2)))
    return builder
