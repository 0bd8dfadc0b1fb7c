"""Families that are made of pieces of the others."""

from crosscheck.generate import conform, edits, scales
from crosscheck.generate.builder import Builder
from crosscheck.generate.families import classes, hardness
from crosscheck.generate.packing import by_packing
from crosscheck.generate.randomness import Randomness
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


def near_twins(random: Randomness) -> Builder:
    """Components that differ in one detail: for caches whose key leaves that detail out."""
    scale = random.scale
    random.scale *= 0.5
    piece = random.choice([classes.conflicts, classes.conflicts, hardness.woven, classes.symmetric])
    builder = piece(random)
    for _ in range(_TRIES):  # only a piece that takes a search is ever cached
        bounds = by_packing(builder.instance())
        if bounds.lower < bounds.upper:
            break
        builder = piece(random)
    builder = conform.to_kind(random, builder)
    random.scale = scale
    edits.repeat_with_a_change(random, builder)
    return builder


def archipelagos(random: Randomness) -> Builder:
    """Several hard pieces, alike or not: for the budgets, bounds and caches that they share."""
    count = random.choice([2, 2, 3])
    most_paths = random.settings.most_paths // count - 1
    builder = _island(random, most_paths)
    for _ in range(count - 1):
        if count == 2 and random.chance(0.7):
            edits.repeat_with_a_change(random, builder)
        else:
            edits.join(random, builder, _island(random, most_paths))
    return builder


def weighed_twins(random: Randomness) -> Builder:
    """Pieces that differ only in which element has which weight: for keys that lose track of it."""
    builder = _island(random, random.settings.most_paths // 2)
    inner = list(builder.instance().deletable())
    if random.allows("weights"):
        for element in inner:
            builder.weigh(element, random.randint(1, 2))
    scales.rescale(random, builder)
    twin = Builder.of(builder.question())
    edits.swap_weights(random, twin)
    if not random.chance(_SAME_WEIGHTS):
        edits.reweigh(random, twin)
    builder.absorb(twin, shared=random.choice([builder.terminals, builder.terminals, []]))
    return builder


def patchworks(random: Randomness) -> Builder:
    """Tiny pieces, one with two terminals and nothing to cut: for a budget that they share."""
    builder = Builder(random.kind)
    pieces = [_needing_no_cut(random), *(_tiny_piece(random) for _ in range(random.randint(1, 3)))]
    for piece in random.sample(pieces, len(pieces)):
        shared = [] if random.chance(_OWN_TERMINALS) else random.some(builder.terminals)
        builder.absorb(piece, shared)
    builder.optimum = None
    return builder


def _needing_no_cut(random: Randomness) -> Builder:
    """Both terminals only enter it, or only leave it."""
    builder = Builder(random.kind)
    terminals = builder.add_terminals(2)
    inner = builder.add(random.randint(1, 3))
    for terminal in terminals:
        builder.join([terminal], random.some(inner, 1, 2))
    builder.path(inner)
    if random.chance(0.5):
        builder.edges = [Edge(v, u) for u, v, _, _ in builder.edges]
    return builder


def _tiny_piece(random: Randomness) -> Builder:
    scale = random.scale
    random.scale = random.choice([0, 0.2])
    builder = random.choice([classes.conflicts, classes.tiny, _one_path, _one_path])(random)
    random.scale = scale
    return conform.to_kind(random, builder)


def _one_path(random: Randomness) -> Builder:
    builder = Builder(random.kind)
    s, t = builder.add_terminals(2)
    builder.join(
        [s], *(builder.add(random.randint(1, 2)) for _ in range(random.randint(1, 2))), [t]
    )
    return builder


def _island(random: Randomness, most_paths: int) -> Builder:
    """With luck it takes a search, and leaves room for the optima of the others."""
    scale = random.scale
    random.scale *= 0.5
    family = random.choice(_ISLANDS)
    for _ in range(_TRIES):
        builder = family(random)
        if builder.kind is Kind.VERTEX and random.chance(0.5):
            edits.thicken(random, builder)
        bounds = by_packing(builder.instance())
        if bounds.lower < bounds.upper and bounds.lower <= most_paths:
            break
    random.scale = scale
    return conform.to_kind(random, builder)
