"""Families that are made of pieces of the others."""

from crosscheck.instances import conform, edits, scales
from crosscheck.instances.families import classes, hardness
from crosscheck.instances.packing import by_packing
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from dmwc_ref import Edge, Kind

_TRIES = 4
#: The share of weighed twins that have the same weights in another order, and not other ones.
_SAME_WEIGHTS = 0.7
#: The share of the pieces of a patchwork that have terminals of their own.
_OWN_TERMINALS = 0.7
#: One that stands twice is drawn twice as often.
_ISLANDS = (
    *(hardness.woven, classes.lattices, classes.knots) * 2,
    classes.conflicts,
    hardness.stars,
)


def near_twins(random: Randomness) -> Sketch:
    """Components that differ in one detail: for caches whose key leaves that detail out."""
    scale = random.scale
    random.scale *= 0.5
    piece = random.choice([classes.conflicts, classes.conflicts, hardness.woven, classes.symmetric])
    sketch = piece(random)
    for _ in range(_TRIES):  # only a piece that takes a search is ever cached
        bounds = by_packing(sketch.instance())
        if bounds.lower < bounds.upper:
            break
        sketch = piece(random)
    sketch = conform.to_kind(random, sketch)
    random.scale = scale
    edits.repeat_with_a_change(random, sketch)
    return sketch


def archipelagos(random: Randomness) -> Sketch:
    """Several hard pieces, alike or not: for the budgets, bounds and caches that they share."""
    count = random.choice([2, 2, 3])
    most_paths = random.recipe.most_paths // count - 1
    sketch = _island(random, most_paths)
    for _ in range(count - 1):
        if count == 2 and random.chance(0.7):
            edits.repeat_with_a_change(random, sketch)
        else:
            edits.join(random, sketch, _island(random, most_paths))
    return sketch


def weighed_twins(random: Randomness) -> Sketch:
    """Pieces that differ only in which element has which weight: for keys that lose track of it."""
    sketch = _island(random, random.recipe.most_paths // 2)
    inner = list(sketch.instance().deletable())
    if random.allows("weights"):
        for element in inner:
            sketch.weigh(element, random.randint(1, 2))
    scales.rescale(random, sketch)
    twin = Sketch.of(sketch.question())
    edits.swap_weights(random, twin)
    if not random.chance(_SAME_WEIGHTS):
        edits.reweigh(random, twin)
    sketch.absorb(twin, shared=random.choice([sketch.terminals, sketch.terminals, []]))
    return sketch


def patchworks(random: Randomness) -> Sketch:
    """Tiny pieces, one with two terminals and nothing to cut: for a budget that they share."""
    sketch = Sketch(random.kind)
    pieces = [_needing_no_cut(random), *(_tiny_piece(random) for _ in range(random.randint(1, 3)))]
    for piece in random.sample(pieces, len(pieces)):
        shared = [] if random.chance(_OWN_TERMINALS) else random.some(sketch.terminals)
        sketch.absorb(piece, shared)
    sketch.optimum = None
    return sketch


def _needing_no_cut(random: Randomness) -> Sketch:
    """Both terminals only enter it, or only leave it."""
    sketch = Sketch(random.kind)
    terminals = sketch.add_terminals(2)
    inner = sketch.add(random.randint(1, 3))
    for terminal in terminals:
        sketch.join([terminal], random.some(inner, 1, 2))
    sketch.path(inner)
    if random.chance(0.5):
        sketch.edges = [Edge(v, u) for u, v, _, _ in sketch.edges]
    return sketch


def _tiny_piece(random: Randomness) -> Sketch:
    scale = random.scale
    random.scale = random.choice([0, 0.2])
    sketch = random.choice([classes.conflicts, classes.tiny, _one_path, _one_path])(random)
    random.scale = scale
    return conform.to_kind(random, sketch)


def _one_path(random: Randomness) -> Sketch:
    sketch = Sketch(random.kind)
    s, t = sketch.add_terminals(2)
    sketch.join([s], *(sketch.add(random.randint(1, 2)) for _ in range(random.randint(1, 2))), [t])
    return sketch


def _island(random: Randomness, most_paths: int) -> Sketch:
    """With luck it takes a search, and leaves room for the optima of the others."""
    scale = random.scale
    random.scale *= 0.5
    family = random.choice(_ISLANDS)
    for _ in range(_TRIES):
        sketch = family(random)
        if sketch.kind is Kind.VERTEX and random.chance(0.5):
            edits.thicken(random, sketch)
        bounds = by_packing(sketch.instance())
        if bounds.lower < bounds.upper and bounds.lower <= most_paths:
            break
    random.scale = scale
    return conform.to_kind(random, sketch)
