"""Families with no trap built in, for the mistakes that nobody thought of."""

from itertools import permutations

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness


def uniform(random: Randomness) -> Builder:
    """Arcs at random: for mistakes that are simply common."""
    builder = Builder(random.kind)
    settings = random.settings
    n = min(random.size(4, 16), settings.max_vertices or 16)
    terminals = builder.add_terminals(min(random.size(2, 4), n, settings.max_terminals or 4))
    builder.add(n - len(terminals))
    density = random.uniform(1.2, 3.0) / n
    for u, v in permutations(builder.vertices, 2):
        if random.chance(density) and not (u in terminals and v in terminals):
            builder.path([u, v])
    return builder


def planted(random: Randomness) -> Builder:
    """Dense sides that meet at a few gates: for solvers that cut next to a terminal."""
    builder = Builder(random.kind)
    sides = []
    for terminal in builder.add_terminals(random.size(2, 4)):
        side = [terminal, *builder.add(random.size(1, 6))]
        builder.join([terminal], side, [terminal])
        for v in side[1:]:
            builder.join([v], random.some(side[1:], 0, 3))
        sides.append(side[1:])
    for gate in builder.add(random.size(1, 5)):
        origin, destination = random.sample(sides, 2)
        builder.join(random.some(origin, 1, 3), [gate], random.some(destination, 1, 3))
        if random.chance(0.3):
            builder.join(random.some(random.choice(sides), 1, 2), [gate])
    return builder


def baseline(random: Randomness) -> Builder:
    """Uniform digraphs, at full size from the start."""
    random.scale = 1.0
    return uniform(random)
