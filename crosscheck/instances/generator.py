"""Seeded instances: a family draws a sketch, mutations disguise it, and it is made to conform."""

from collections.abc import Callable, Iterator
from random import Random

from crosscheck.instances import assumptions, conform, mutations
from crosscheck.instances.families import Family
from crosscheck.instances.question import Case
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.instances.versions import BASELINE, FAMILIES, VERSIONS
from dmwc_ref import InputError, Kind

#: Makes a sketch into a question about what is on trial.
Pose = Callable[[Randomness, Sketch], None]

#: Instances start at a quarter of their scale, and would gain all of it in so many indices.
_RAMP = 100
#: After so many candidates were too large, the turn passes to another family, then to uniform.
_OWN_ATTEMPTS, _OTHER_ATTEMPTS, _ALL_ATTEMPTS = 6, 30, 3000


def candidates(recipe: Recipe, index: int, pose: Pose | None = None) -> Iterator[Case]:
    """Ever smaller instances for one index. The first with a small enough optimum is the one."""
    random = Randomness(f"{recipe.seed}/{index}")
    random.recipe = recipe
    # Each pair of indices has both kinds, in an order that no shard's stride falls in step with.
    side = index.bit_count() % 2
    random.kind = Kind(recipe.kind or list(Kind)[side])
    families = [FAMILIES.get(name, BASELINE) for name in recipe.families]
    families = families or list(VERSIONS[recipe.generator].families)
    random.round, turn = 0, index // 2
    if turn >= len(families):  # after a first round in which each family has one turn
        turn -= len(families)
        families = [family for family in families for _ in range(family.turns)]
        random.round, turn = 1 + turn // len(families), turn % len(families)
    Random(f"{recipe.seed}/round {random.round}").shuffle(families)
    # The kinds start half a round apart, so that every family is met in half the time.
    turn = (turn + side * len(families) // 2) % len(families)
    scale = min(1.0, 0.25 + index / _RAMP)
    for attempt in range(_ALL_ATTEMPTS):
        family = families[turn] if attempt < _OWN_ATTEMPTS else random.choice(families)
        family = family if attempt < _OTHER_ATTEMPTS else FAMILIES["uniform"]
        random.scale = scale * 0.85**attempt
        sketch = family.draw(random) if family.raw else _disguised(random, family, families)
        _shuffle(random, sketch)
        if family.finish:
            family.finish(random, sketch)
        if pose:
            pose(random, sketch)
        if recipe.min_terminals or recipe.assume:
            assumptions.repair(
                random, sketch, recipe.min_terminals, recipe.assume, recipe.undirected
            )
        if recipe.admits(question := sketch.question()):
            yield Case(index, family.name, question, sketch.optimum)
    raise InputError("no instance keeps to all the limits and assumptions at once; loosen one")


def _disguised(random: Randomness, family: Family, families: list[Family]) -> Sketch:
    composed = random.chance(0.2 * random.scale)
    random.scale *= 0.6 if composed else 1
    sketch = _of_kind(random, family)
    if composed:
        other = _of_kind(random, random.choice(families))
        sketch.absorb(other, shared=random.some(sketch.terminals, 0))
    for mutate, share in mutations.MUTATIONS:
        if random.chance(share) and not family.bare:
            mutate(random, sketch)
    conform.to_features(random, sketch)
    if random.chance(0.5):
        mutations.magnify(random, sketch)
    return sketch


def _of_kind(random: Randomness, family: Family) -> Sketch:
    sketch = family.draw(random)
    if random.chance(0.3):
        mutations.fuse_twins(random, sketch)
    return conform.to_kind(random, sketch)


def _shuffle(random: Randomness, sketch: Sketch) -> None:
    sketch.keep(random.sample(sketch.vertices, sketch.n))
    random.shuffle(sketch.edges)
    random.shuffle(sketch.terminals)
    for index, edge in enumerate(sketch.edges):
        if edge.two_way and random.chance(0.5):
            sketch.edges[index] = edge._replace(tail=edge.head, head=edge.tail)
