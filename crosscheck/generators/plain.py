"""Families with no trap built in, for the mistakes that nobody thought of."""

from itertools import permutations

from crosscheck.generators.recipe import Dice
from crosscheck.generators.sketch import Sketch


def uniform(dice: Dice) -> Sketch:
    """Arcs at random: for mistakes that are simply common."""
    sketch, recipe = Sketch(dice.kind), dice.recipe
    n = min(dice.size(4, 16), recipe.max_vertices or 16)
    terminals = sketch.add_terminals(min(dice.size(2, 4), n, recipe.max_terminals or 4))
    sketch.add(n - len(terminals))
    density = dice.uniform(1.2, 3.0) / n
    for u, v in permutations(sketch.vertices, 2):
        if dice.chance(density) and not (u in terminals and v in terminals):
            sketch.path([u, v])
    return sketch


def planted(dice: Dice) -> Sketch:
    """Dense sides that meet at a few gates: for solvers that cut next to a terminal."""
    sketch = Sketch(dice.kind)
    sides = []
    for terminal in sketch.add_terminals(dice.size(2, 4)):
        side = [terminal, *sketch.add(dice.size(1, 6))]
        sketch.join([terminal], side, [terminal])
        for v in side[1:]:
            sketch.join([v], dice.some(side[1:], 0, 3))
        sides.append(side[1:])
    for gate in sketch.add(dice.size(1, 5)):
        origin, destination = dice.sample(sides, 2)
        sketch.join(dice.some(origin, 1, 3), [gate], dice.some(destination, 1, 3))
        if dice.chance(0.3):
            sketch.join(dice.some(dice.choice(sides), 1, 2), [gate])
    return sketch
