"""Changes that keep a trap from always being met bare."""

from collections import defaultdict
from collections.abc import Callable

from crosscheck.generators.recipe import SMALL_OPTIMUM, Dice
from crosscheck.generators.sketch import Sketch
from dmwc_ref import INF, Edge, Kind

#: Magnified weights sum to at most this.
_MOST_WEIGHT = 5 * 10**8


def reverse(dice: Dice, sketch: Sketch) -> None:
    sketch.edges = [Edge(v, u, weight, two_way) for u, v, weight, two_way in sketch.edges]


def subdivide(dice: Dice, sketch: Sketch) -> None:
    """Put an element in the way that is no better than its neighbours."""
    for index in dice.some(range(len(sketch.edges)), 1, 4):
        edge = sketch.edges[index]
        weight = min(INF if v in sketch.terminals else sketch.weights.get(v, 1) for v in edge[:2])
        (middle,) = sketch.add(1, weight)
        sketch.edges[index] = edge._replace(head=middle)
        sketch.edges.append(edge._replace(tail=middle))


def add_clutter(dice: Dice, sketch: Sketch) -> None:
    """Vertices on no path between terminals: dead ends, sources, and isolated ones."""
    old = sketch.vertices
    for v in sketch.add(dice.size(1, 4)):
        sketch.join(*[dice.some(old, 0, 5), [v]][:: dice.choice([1, -1])])


def add_loops(dice: Dice, sketch: Sketch) -> None:
    sketch.edges += [Edge(v, v) for v in dice.some(sketch.vertices, 1, 4)]


def repeat_edges(dice: Dice, sketch: Sketch) -> None:
    sketch.edges += dice.some(sketch.edges, 1, 4)
    if sketch.kind is Kind.EDGE:
        sketch.optimum = None


def rewire(dice: Dice, sketch: Sketch) -> None:
    sketch.optimum = None
    for _ in range(dice.size(1, 3)):
        sketch.path([*dice.some(sketch.vertices, 1, 1), *dice.some(sketch.inner, 1, 1)])
    if sketch.edges and dice.chance(0.5):
        sketch.edges.pop(dice.randrange(len(sketch.edges)))


def make_some_two_way(dice: Dice, sketch: Sketch) -> None:
    if dice.allows("two-way"):
        sketch.optimum = None
        for index in dice.some(range(len(sketch.edges)), 1, 5):
            sketch.edges[index] = sketch.edges[index]._replace(two_way=True)


def reweigh(dice: Dice, sketch: Sketch) -> None:
    for element in dice.some(sketch.elements, 1, 3):
        sketch.weigh(element, dice.choice([INF, 0, 2, 2, 3] if dice.allows("weights") else [INF]))


def fuse_twins(dice: Dice, sketch: Sketch) -> None:
    """Twins, or parallel edges, become one element of their total weight."""
    if not dice.allows("weights"):
        return
    if sketch.kind is Kind.EDGE:
        total: dict[tuple[int, int, bool], float] = defaultdict(int)
        for u, v, weight, two_way in sketch.edges:
            total[u, v, two_way] += weight
        sketch.edges = [Edge(u, v, weight, two_way) for (u, v, two_way), weight in total.items()]
        return
    neighbours = defaultdict(set)
    for u, v, _ in sketch.instance().arcs():
        neighbours[u].add(v)
        neighbours[v].add(-u)
    first: dict[frozenset[int], int] = {}
    for v in sketch.inner:
        if (twin := first.setdefault(frozenset(neighbours[v]), v)) != v:
            sketch.weights[twin] = sketch.weights.get(twin, 1) + sketch.weights.get(v, 1)
    sketch.keep(sorted([*sketch.terminals, *first.values()]))


def magnify(dice: Dice, sketch: Sketch) -> None:
    """Large weights that nearly tie, where the limit on the optimum leaves room for them."""
    weights = sketch.instance().deletable()
    room = _MOST_WEIGHT // (sum(weights.values()) + len(weights) + 1)
    most = min(dice.recipe.max_optimum // SMALL_OPTIMUM, room)
    if most < 2 or not dice.allows("weights"):
        return
    factor = dice.randint(2, most)
    spread = dice.choice([0, min(3, factor), factor])
    for element, weight in weights.items():
        sketch.weigh(element, weight * factor + dice.randint(0, spread))


#: Each with the share of instances that it is applied to.
MUTATIONS: list[tuple[Callable[[Dice, Sketch], None], float]] = [
    (reverse, 0.5),
    (subdivide, 0.1),
    (rewire, 0.15),
    (make_some_two_way, 0.1),
    (reweigh, 0.12),
    (add_clutter, 0.15),
    (repeat_edges, 0.12),
    (add_loops, 0.15),
]
