"""Families in the paper's own terms: shadows, pushing and important separators.

Most start from *gates*, vertices that a cheapest cut must hold. A shadow that touches two
terminals is an undirected path between them, so an algorithm that leaves it in pays too much.
"""

from itertools import combinations, pairwise

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF


def _gates(random: Randomness, count: int) -> tuple[Builder, list[int]]:
    builder = Builder(optimum=count)
    terminals = builder.add_terminals(random.size(2, 4))
    gates = builder.add(count)
    for gate in gates:
        origin, destination = random.sample(terminals, 2)
        builder.path([origin, gate, destination])
    return builder, gates


def _shade(
    random: Randomness, builder: Builder, gates: list[int], reverse: bool, depth: int = 1
) -> list[int]:
    """A shadow of these gates that touches two terminals. Returns its end next to the gates."""
    layers = [random.sample(builder.terminals, 2)]
    layers += [builder.add(random.size(1, 2)) for _ in range(depth)]
    builder.join(*([*layers, gates] if reverse else [gates, *reversed(layers)]))
    return layers[-1]


def shadows(random: Randomness) -> Builder:
    """Forward, reverse and overlapping shadows: for a lost phase, or separators left out of I_p."""
    builder, gates = _gates(random, random.size(1, 5))
    for reverse in random.choice([[True], [False], [True, False], [True, False]]):
        regions = [
            _shade(random, builder, random.some(gates), reverse, random.size(1, 3))
            for _ in range(random.size(1, 4))
        ]
        for one, other in pairwise(regions):
            if random.chance(0.3):
                builder.join(one, other)
    for v in builder.add(random.size(0, 2)):  # in both shadows at once
        builder.join(random.some(gates), [v], random.some(gates))
    return builder


def many_shadows(random: Randomness) -> Builder:
    """A shadow for each of many gates: for samplers that unite too few exact shadows."""
    builder, gates = _gates(random, random.size(2, 8))
    for reverse in random.choice([[True], [False], [True, False]]):
        for gate in gates:
            _shade(random, builder, [gate], reverse)
    return builder


def funnels(random: Randomness) -> Builder:
    """Shadows behind a small separator: for solvers that know only minimum separators."""
    builder, gates = _gates(random, random.size(2, 6))
    for reverse in random.some([True, False]):
        for _ in range(random.size(1, 2)):
            wide = random.some(gates, 2)
            neck = builder.add(random.randint(1, len(wide) - 1))
            builder.join(*([neck, wide] if reverse else [wide, neck]))
            _shade(random, builder, neck, reverse)
    return builder


def pushing(random: Randomness) -> Builder:
    """Gates that are paths, shaded at both ends: for a missing Step 3, and pushing backwards."""
    builder = Builder()
    builder.add_terminals(random.size(2, 3))
    chains = [builder.add(random.size(2, 4)) for _ in range(random.size(1, 4))]
    for chain in chains:
        builder.path(chain)
        for _ in range(random.size(1, 2)):
            _shade(random, builder, [chain[0]], reverse=True)
            _shade(random, builder, [chain[-1]], reverse=False)
    for one, other in pairwise(chains):
        if random.chance(0.4):
            builder.path([random.choice(one), random.choice(other)])
    return builder


def separator_trees(random: Randomness) -> Builder:
    """Binary trees, where one of Catalan-many important separators is right: for lost branches."""
    builder = Builder()
    s, t, *others = builder.add_terminals(random.size(2, 3))
    root = builder.add()
    _shade(random, builder, root, reverse=True)
    frontier = list(root)

    def grow() -> None:
        children = builder.add(2)
        builder.join([frontier.pop(random.randrange(len(frontier)))], children)
        frontier.extend(children)

    for _ in range(random.size(1, 5)):
        grow()
    builder.optimum = len(frontier)
    builder.join([random.choice([s, *others])], frontier)
    for _ in range(random.size(0, 6)):
        grow()
    builder.join(frontier, [t])
    return builder


def remark_4_8(random: Randomness) -> Builder:
    """A vertex in many shadows but one exact shadow: for samplers that confuse the two."""
    builder = Builder()
    terminals = builder.add_terminals(random.size(2, 3))
    a = builder.add(random.size(3, 5))
    builder.join(a, terminals)
    chosen = random.some(a, 2)
    builder.join([terminals[0]], chosen)
    builder.optimum = len(chosen)
    for heads in (*combinations(a, 1), *combinations(a, 2)):
        shade = builder.add()
        builder.join(shade, heads)
        if set(heads) <= set(chosen):
            builder.join(terminals, shade)
    return builder


def layers(random: Randomness) -> Builder:
    """A DAG with terminals at every depth: for one flow, or terminal pairs taken one at a time."""
    builder = Builder(random.kind)
    levels = [builder.add(random.size(2, 4)) for _ in range(random.size(2, 6))]
    for upper, lower in pairwise(levels):
        for v in upper:
            builder.join([v], random.some(lower, 1, 2))
    builder.join(builder.add_terminals(), levels[0])
    builder.join(levels[-1], builder.add_terminals())
    for _ in range(random.size(1, 3)):
        upper, lower = random.choice(list(pairwise(levels)))
        builder.join(random.some(upper, 1, 2), builder.add_terminals(), random.some(lower, 1, 2))
    return builder


def multicut(random: Randomness) -> Builder:
    """Two pairs that cross in a grid (Corollary 1.2): for cutting each direction on its own."""
    builder = Builder()
    s, t = builder.add_terminals(2)
    width = random.size(2, 4)
    rows = [builder.add(width) for _ in range(random.size(2, 4))]
    columns = [list(column) for column in zip(*rows, strict=True)]
    for lines, origin, destination in ((rows, s, t), (columns, t, s)):
        for line in lines:
            builder.path([origin, *builder.add(random.size(0, 1)), *line, destination])
            if random.chance(0.3):
                builder.path(reversed(line))
    inside = [v for row in rows[1:-1] for v in row[1:-1]]
    builder.weights.update(dict.fromkeys(random.some(inside, 0), INF))
    return builder
