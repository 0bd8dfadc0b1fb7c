"""Families in the paper's own terms: shadows, pushing and important separators.

Most start from *gates*, vertices that a cheapest cut must hold. A shadow that touches two
terminals is an undirected path between them, so an algorithm that leaves it in pays too much.
"""

from itertools import combinations, pairwise

from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from dmwc_ref import INF


def _gates(random: Randomness, count: int) -> tuple[Sketch, list[int]]:
    sketch = Sketch(optimum=count)
    terminals = sketch.add_terminals(random.size(2, 4))
    gates = sketch.add(count)
    for gate in gates:
        origin, destination = random.sample(terminals, 2)
        sketch.path([origin, gate, destination])
    return sketch, gates


def _shade(
    random: Randomness, sketch: Sketch, gates: list[int], reverse: bool, depth: int = 1
) -> list[int]:
    """A shadow of these gates that touches two terminals. Returns its end next to the gates."""
    layers = [random.sample(sketch.terminals, 2)]
    layers += [sketch.add(random.size(1, 2)) for _ in range(depth)]
    sketch.join(*([*layers, gates] if reverse else [gates, *reversed(layers)]))
    return layers[-1]


def shadows(random: Randomness) -> Sketch:
    """Forward, reverse and overlapping shadows: for a lost phase, or separators left out of I_p."""
    sketch, gates = _gates(random, random.size(1, 5))
    for reverse in random.choice([[True], [False], [True, False], [True, False]]):
        regions = [
            _shade(random, sketch, random.some(gates), reverse, random.size(1, 3))
            for _ in range(random.size(1, 4))
        ]
        for one, other in pairwise(regions):
            if random.chance(0.3):
                sketch.join(one, other)
    for v in sketch.add(random.size(0, 2)):  # in both shadows at once
        sketch.join(random.some(gates), [v], random.some(gates))
    return sketch


def many_shadows(random: Randomness) -> Sketch:
    """A shadow for each of many gates: for samplers that unite too few exact shadows."""
    sketch, gates = _gates(random, random.size(2, 8))
    for reverse in random.choice([[True], [False], [True, False]]):
        for gate in gates:
            _shade(random, sketch, [gate], reverse)
    return sketch


def funnels(random: Randomness) -> Sketch:
    """Shadows behind a narrow neck: for solvers that know only minimum separators."""
    sketch, gates = _gates(random, random.size(2, 6))
    for reverse in random.some([True, False]):
        for _ in range(random.size(1, 2)):
            wide = random.some(gates, 2)
            neck = sketch.add(random.randint(1, len(wide) - 1))
            sketch.join(*([neck, wide] if reverse else [wide, neck]))
            _shade(random, sketch, neck, reverse)
    return sketch


def pushing(random: Randomness) -> Sketch:
    """Gates that are paths, shaded at both ends: for a missing Step 3, and pushing backwards."""
    sketch = Sketch()
    sketch.add_terminals(random.size(2, 3))
    chains = [sketch.add(random.size(2, 4)) for _ in range(random.size(1, 4))]
    for chain in chains:
        sketch.path(chain)
        for _ in range(random.size(1, 2)):
            _shade(random, sketch, [chain[0]], reverse=True)
            _shade(random, sketch, [chain[-1]], reverse=False)
    for one, other in pairwise(chains):
        if random.chance(0.4):
            sketch.path([random.choice(one), random.choice(other)])
    return sketch


def separator_trees(random: Randomness) -> Sketch:
    """Binary trees, where one of Catalan-many important separators is right: for lost branches."""
    sketch = Sketch()
    s, t, *others = sketch.add_terminals(random.size(2, 3))
    root = sketch.add()
    _shade(random, sketch, root, reverse=True)
    frontier = list(root)

    def grow() -> None:
        children = sketch.add(2)
        sketch.join([frontier.pop(random.randrange(len(frontier)))], children)
        frontier.extend(children)

    for _ in range(random.size(1, 5)):
        grow()
    sketch.optimum = len(frontier)
    sketch.join([random.choice([s, *others])], frontier)
    for _ in range(random.size(0, 6)):
        grow()
    sketch.join(frontier, [t])
    return sketch


def remark_4_8(random: Randomness) -> Sketch:
    """A vertex in many shadows but one exact shadow: for samplers that confuse the two."""
    sketch = Sketch()
    terminals = sketch.add_terminals(random.size(2, 3))
    a = sketch.add(random.size(3, 5))
    sketch.join(a, terminals)
    chosen = random.some(a, 2)
    sketch.join([terminals[0]], chosen)
    sketch.optimum = len(chosen)
    for heads in (*combinations(a, 1), *combinations(a, 2)):
        shade = sketch.add()
        sketch.join(shade, heads)
        if set(heads) <= set(chosen):
            sketch.join(terminals, shade)
    return sketch


def layers(random: Randomness) -> Sketch:
    """A DAG with terminals at every depth: for one flow, or terminal pairs taken one at a time."""
    sketch = Sketch(random.kind)
    levels = [sketch.add(random.size(2, 4)) for _ in range(random.size(2, 6))]
    for upper, lower in pairwise(levels):
        for v in upper:
            sketch.join([v], random.some(lower, 1, 2))
    sketch.join(sketch.add_terminals(), levels[0])
    sketch.join(levels[-1], sketch.add_terminals())
    for _ in range(random.size(1, 3)):
        upper, lower = random.choice(list(pairwise(levels)))
        sketch.join(random.some(upper, 1, 2), sketch.add_terminals(), random.some(lower, 1, 2))
    return sketch


def multicut(random: Randomness) -> Sketch:
    """Two pairs that cross in a grid (Corollary 1.2): for cutting each direction on its own."""
    sketch = Sketch()
    s, t = sketch.add_terminals(2)
    width = random.size(2, 4)
    rows = [sketch.add(width) for _ in range(random.size(2, 4))]
    columns = [list(column) for column in zip(*rows, strict=True)]
    for lines, origin, destination in ((rows, s, t), (columns, t, s)):
        for line in lines:
            sketch.path([origin, *sketch.add(random.size(0, 1)), *line, destination])
            if random.chance(0.3):
                sketch.path(reversed(line))
    inside = [v for row in rows[1:-1] for v in row[1:-1]]
    sketch.weights.update(dict.fromkeys(random.some(inside, 0), INF))
    return sketch
