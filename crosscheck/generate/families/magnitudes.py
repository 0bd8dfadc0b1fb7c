"""Families whose numbers are large, though a right solver has no more to do than on a small one."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random

from crosscheck.generate import conform
from crosscheck.generate.builder import Builder
from crosscheck.generate.families.hardness import two_terminal_gap, vertex_cover, zigzags
from crosscheck.generate.families.plain import planted
from crosscheck.generate.families.structure import multicut, shadows
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Edge, Kind
from dmwc_ref.instance import Weight

#: Where narrow types, floats and constants for infinity give out.
BREAKING_POINTS = (
    2**7,
    2**8,
    10**3,
    2**15,
    2**16,
    10**6,
    2**24,
    10**9,
    2**30,
    2**31,
    2**32,
    10**12,
    2**53,
)
#: By which a pair of vertex numbers may be made into one key.
_RADICES = (100, 128, 256, 512, 1000, 1024, 2048, 4096, 10**4, 2**15, 2**16, 10**5)
_SPACING = 4


def _core(random: Randomness) -> Builder:
    scale = random.scale
    random.scale = random.scale / 2
    family = random.choice([vertex_cover, two_terminal_gap, multicut, shadows, zigzags, planted])
    builder = family(random)
    random.scale = scale
    return conform.to_kind(random, builder)


def _line_with(random: Randomness, builder: Builder, widths: Sequence[int], weight: Weight) -> None:
    """Put bundles in the way of some edge, one after another."""
    index = random.randrange(len(builder.edges))
    edge = builder.edges[index]
    stops = builder.add(len(widths), weight)
    builder.edges[index] = edge._replace(head=stops[0])
    for (u, v), width in zip(pairwise([*stops, edge.head]), widths, strict=True):
        if builder.kind is Kind.EDGE or random.chance(0.4):
            builder.join([u] * width, [v], weight=weight, two_way=edge.two_way)
        else:
            builder.join([u], builder.add(width, weight), [v], two_way=edge.two_way)


def armoured(random: Randomness) -> Builder:
    """Bundles and chains of undeletable elements: for an infinity that overflows when added."""
    builder = _core(random)
    if not builder.edges:
        return builder
    for _ in range(random.size(1, 3)):
        count = random.choice([2, 3, 4, 5, 8, 9, 10, 16, 17, 19, 32][: 5 + random.size(0, 6)])
        _line_with(random, builder, random.choice([[count], [count], [1] * count]), INF)
    return builder


def heavyweights(random: Randomness) -> Builder:
    """Huge weights on what no cheap cut needs: for narrow types, and sums that wrap."""
    builder = _core(random)
    if builder.edges and random.allows("weights"):
        for _ in range(random.size(1, 4)):
            weight = random.choice(BREAKING_POINTS) + random.choice([-1, 0, 0, 0, 1])
            _line_with(random, builder, [random.choice([1, 1, 2, 4])], weight)
        for bits in (15, 16, 31, 31, 32):
            width = random.randint(2, 4)  # each of them fits so many bits, and their sum does not
            _line_with(random, builder, [width], -(-(2**bits) // width))
    if random.allows("weights") and random.chance(0.3):  # in place of every infinity, too
        weight = random.choice(BREAKING_POINTS[:-1])
        instance = builder.instance()
        for element in builder.elements:
            if instance.weight(element) == INF:
                builder.weigh(element, weight)
    return builder


def far_core(random: Randomness) -> Builder:
    """A hard core of high numbers among idle vertices: for keys and tables that assume few."""
    return _core(random)


def among_idle(random: Randomness, builder: Builder) -> None:
    """In turn and not by chance, so that no campaign is without the larger sizes."""
    sizes = (128, 256, 1024, 256, 100, 2048, 512, 1000, 256, 4096)
    below = sizes[random.round % len(sizes)] if random.scale > 0.6 else 32
    scatter(random, builder, below + _SPACING * (builder.n + 1), random.settings.undirected)
    random.shuffle(builder.edges)


def scatter(random: Random, builder: Builder, n: int, two_way: bool) -> dict[int, int]:
    """Move the vertices to the top of 1..n, and return their new numbers.

    Idle vertices get arcs that a key of two numbers would take for the real ones.
    """
    step = _SPACING if n > _SPACING * builder.n else 1
    new = {v: n + 1 - step * v for v in builder.vertices}
    order = [0] * n
    for v, number in new.items():
        order[number - 1] = v
    idle = iter(builder.add(n - builder.n))
    builder.keep([v or next(idle) for v in order])
    taken = {0, *new.values()}
    twins = set()
    for radix in [radix for radix in _RADICES if radix < n][-2:]:
        for u, v, _, _ in builder.edges:
            for a, b in ((u + v // radix, v % radix), (u % radix, v % radix)):
                if a != b and a <= n and not taken & {a, b} and (b, a) not in twins:
                    twins.add((a, b))
    builder.edges += [Edge(u, v, 1, two_way) for u, v in sorted(twins)]
    return new
