"""Families for what programs trip over, whatever their algorithm."""

from itertools import pairwise

from crosscheck.generators.plain import planted, uniform
from crosscheck.generators.recipe import Dice
from crosscheck.generators.sketch import Sketch
from dmwc_ref import INF, Edge, Kind


def wide(dice: Dice, least: int = 0) -> Sketch:
    """Just over 32, 64 or 128 vertices and a small optimum: for bit sets and narrow types."""
    sketch = dice.choice([planted, uniform])(dice)
    target = (least or (32, 64, 128)[dice.size(0, 2)]) + dice.randint(0, 12)
    if sketch.edges and dice.chance(0.4):  # dead ends, which give two vertices a high degree
        edge = dice.choice(sketch.edges)
        sketch.join([edge.tail, edge.head], sketch.add(max(0, target - sketch.n)))
    while sketch.n < target:
        extra = sketch.add(min(dice.randint(1, 6), target - sketch.n))
        if sketch.edges and dice.chance(0.7):
            edge = sketch.edges.pop(dice.randrange(len(sketch.edges)))
            sketch.path([edge.tail, *extra, edge.head])
        else:
            sketch.path([dice.choice(sketch.vertices), *extra][:: dice.choice([1, -1])])
    return sketch


def many_terminals(dice: Dice) -> Sketch:
    """A dozen terminals, or over 64, few in conflict: for pairs never looked at, and bit sets."""
    sketch = Sketch(dice.kind)
    terminals = sketch.add_terminals(dice.size(5, 13) if dice.chance(0.9) else dice.size(13, 18))
    homes = sketch.add(len(terminals))
    for terminal, home in zip(terminals, homes, strict=True):
        sketch.path([terminal, home, terminal])
    crowded = dice.round % 4 == 2 and dice.scale == 1  # in turn, so that every campaign has some
    for _ in range(8 if crowded else dice.size(1, 6)):
        origin, destination = dice.sample(homes, 2)
        sketch.path([origin, *sketch.add(dice.size(0, 1)), destination])
    if crowded:  # isolated, so that a solver that copies the edges for each pair can finish
        sketch.add_terminals(dice.randint(76, 80) - len(terminals))
    return sketch


def long_paths(dice: Dice, longest: int = 0) -> Sketch:
    """A long way round beside short ones: for a bounded depth, or too few rounds."""
    sketch = Sketch(dice.kind)
    terminals = sketch.add_terminals(dice.size(2, 3))
    lengths = [longest or dice.size(12, 90), *(dice.size(1, 12) for _ in range(dice.size(0, 2)))]
    for length in lengths:
        origin, destination = dice.sample(terminals, 2)
        sketch.path([origin, *sketch.add(length), destination])
    sketch.optimum = len(lengths)
    return sketch


def bundles(dice: Dice, widest: int = 0) -> Sketch:
    """Twins and parallel edges: for merging or counting them wrongly."""
    sketch = Sketch(dice.kind, optimum=0)
    s, t = sketch.add_terminals(2)
    for origin, destination in dice.some([(s, t), (t, s), (s, t)], 1, 2):
        widths = [widest or dice.size(2, 20), *(dice.size(1, 5) for _ in range(dice.size(1, 3)))]
        widest = 0
        dice.shuffle(widths)
        sketch.optimum = (sketch.optimum or 0) + min(widths)
        stops = [origin, *sketch.add(len(widths) - 1, INF), destination]
        for (u, v), width in zip(pairwise(stops), widths, strict=True):
            if sketch.kind is Kind.EDGE:
                sketch.join([u] * width, [v])
            else:
                sketch.join([u], sketch.add(width), [v])
    return sketch


def oversized(dice: Dice) -> Sketch:
    """Past 256 vertices or copies, or 1,000 steps deep: for bytes, and for deep recursion."""
    if dice.scale < 0.6:
        return wide(dice)
    match dice.round % 5:  # in turn and not by chance, so that no campaign is without one
        case 0:
            return long_paths(dice, longest=dice.randint(1010, 1040))
        case 1:
            return wide(dice, least=300)
    return bundles(dice, widest=256)


def undeletable_regions(dice: Dice) -> Sketch:
    """Undeletable chains and cycles, at times with no cut: for a finite stand-in for infinity."""
    sketch = dice.choice([planted, uniform])(dice)
    for _ in range(dice.size(1, 3)):
        region = sketch.add(dice.size(1, 5), INF)
        ring = [*region, *region[: dice.randint(0, 1)]]
        ends = dice.choice([sketch.vertices, sketch.inner, sketch.terminals])
        sketch.join(dice.some(ends, 1, 2), *([v] for v in ring), weight=INF)
        firm = dice.choice([1, INF])
        sketch.join([dice.choice(region)], dice.some(sketch.vertices, 1, 2), weight=firm)
    return sketch


def weighted(dice: Dice) -> Sketch:
    """Free, cheap and very dear elements: for counting instead of weighing, and for weight 0."""
    sketch = dice.choice([planted, uniform])(dice)
    if dice.allows("weights"):
        palette = dice.choice([[0, 1], [0, 1, 2, 3], [1, 2, 5], [2, 3], [1, 2, 256, 1 << 16]])
        for element in sketch.elements:
            sketch.weigh(element, dice.choice(palette))
    return sketch


def degenerate(dice: Dice) -> Sketch:
    """No, one, isolated or adjacent terminals; no edges; only loops: for missing base cases."""
    sketch = Sketch(dice.kind)
    vertices = sketch.add(dice.randint(1, 6))
    sketch.terminals = dice.some(vertices, 0, 1) if dice.chance(0.4) else dice.some(vertices, 2)
    for _ in range(dice.randint(0, len(vertices) + 2)):
        u, v = dice.choice(vertices), dice.choice(vertices)
        sketch.edges.append(Edge(u, v, two_way=dice.chance(0.2)))
    return sketch
