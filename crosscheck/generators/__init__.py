"""Seeded instances: a family draws a sketch, mutations disguise it, and it is made to conform."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from random import Random

from crosscheck.generators import conform, hardness, mutations, pitfalls, plain, structure
from crosscheck.generators.recipe import Dice, Recipe
from crosscheck.generators.sketch import Sketch
from dmwc_ref import Instance, Kind

#: Raise this whenever any seed may give other instances: journals and shards are matched by it.
VERSION = 1

Family = Callable[[Dice], Sketch]
#: Each family, with its number of turns in a round.
_TURNS: dict[Family, int] = {
    plain.uniform: 3,
    plain.planted: 1,
    structure.shadows: 2,
    structure.many_shadows: 1,
    structure.funnels: 1,
    structure.pushing: 1,
    structure.separator_trees: 2,
    structure.remark_4_8: 1,
    structure.layers: 1,
    structure.multicut: 2,
    hardness.vertex_cover: 2,
    hardness.two_terminal_gap: 1,
    hardness.mirages: 1,
    hardness.swollen: 2,
    hardness.stars: 1,
    hardness.woven: 2,
    hardness.zigzags: 1,
    hardness.decoys: 1,
    hardness.needles: 2,
    hardness.one_way: 1,
    pitfalls.wide: 1,
    pitfalls.many_terminals: 1,
    pitfalls.long_paths: 1,
    pitfalls.bundles: 1,
    pitfalls.oversized: 1,
    pitfalls.undeletable_regions: 1,
    pitfalls.weighted: 2,
    pitfalls.degenerate: 2,
}
FAMILIES = {family.__name__.replace("_", "-"): family for family in _TURNS}
#: Not among the families of a campaign: bare uniform digraphs, to measure the others against.
BASELINE = "baseline"

#: Instances start at a quarter of their scale, and would gain all of it in so many indices.
_RAMP = 100
#: After so many candidates were too large, the turn passes to another family, then to uniform.
_OWN_ATTEMPTS, _OTHER_ATTEMPTS = 6, 30


@dataclass(frozen=True)
class Case:
    """An instance to be tried, with its optimum if that is known without a solver."""

    index: int
    family: str
    instance: Instance
    known_optimum: int | None = None
    file: str | None = None


def candidates(recipe: Recipe, index: int) -> Iterator[Case]:
    """Ever smaller instances for one index. The first with a small enough optimum is the one."""
    dice = Dice(f"{recipe.seed}/{index}")
    dice.recipe = recipe
    # Each pair of indices has both kinds, in an order that no shard's stride falls in step with.
    side = index.bit_count() % 2
    dice.kind = Kind(recipe.kind or list(Kind)[side])
    names = list(recipe.families or FAMILIES)
    dice.round, turn = 0, index // 2
    if turn >= len(names):  # after a first round in which each family has one turn
        turn -= len(names)
        names = [name for name in names for _ in range(_TURNS.get(_family(name), 1))]
        dice.round, turn = 1 + turn // len(names), turn % len(names)
    Random(f"{recipe.seed}/round {dice.round}").shuffle(names)
    # The kinds start half a round apart, so that every family is met in half the time.
    turn = (turn + side * len(names) // 2) % len(names)
    scale = min(1.0, 0.25 + index / _RAMP)
    for attempt in count():
        name = names[turn] if attempt < _OWN_ATTEMPTS else dice.choice(names)
        name = name if attempt < _OTHER_ATTEMPTS else "uniform"
        dice.scale = scale * 0.85**attempt
        sketch = _baseline(dice) if name == BASELINE else _draw(dice, name, names)
        if recipe.admits(instance := sketch.instance()):
            yield Case(index, name, instance, sketch.optimum)


def _family(name: str) -> Family:
    return _baseline if name == BASELINE else FAMILIES[name]


def _draw(dice: Dice, name: str, names: list[str]) -> Sketch:
    composed = dice.chance(0.2 * dice.scale)
    dice.scale *= 0.6 if composed else 1
    sketch = _of_kind(dice, name)
    if composed:
        sketch.absorb(_of_kind(dice, dice.choice(names)), shared=dice.some(sketch.terminals, 0))
    bare = name == "oversized"  # too few to waste, and a mutation would spoil their counts
    for mutate, share in mutations.MUTATIONS:
        if dice.chance(share) and not bare:
            mutate(dice, sketch)
    conform.to_features(dice, sketch)
    if dice.chance(0.5):
        mutations.magnify(dice, sketch)
    _shuffle(dice, sketch)
    return sketch


def _of_kind(dice: Dice, name: str) -> Sketch:
    sketch = _family(name)(dice)
    if dice.chance(0.3):
        mutations.fuse_twins(dice, sketch)
    return conform.to_kind(dice, sketch)


def _baseline(dice: Dice) -> Sketch:
    dice.scale = 1.0
    sketch = plain.uniform(dice)
    _shuffle(dice, sketch)
    return sketch


def _shuffle(dice: Dice, sketch: Sketch) -> None:
    sketch.keep(dice.sample(sketch.vertices, sketch.n))
    dice.shuffle(sketch.edges)
    dice.shuffle(sketch.terminals)
    for index, edge in enumerate(sketch.edges):
        if edge.two_way and dice.chance(0.5):
            sketch.edges[index] = edge._replace(tail=edge.head, head=edge.tail)
