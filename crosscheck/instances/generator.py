"""Seeded instances: a family draws a sketch, mutations disguise it, and it is made to conform."""

from collections import Counter
from collections.abc import Callable, Iterator
from random import Random

from crosscheck.instances import assumptions, conform, mutations
from crosscheck.instances.families import Family
from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.instances.user_code import UserCode
from crosscheck.instances.versions import FAMILIES, VERSIONS, family_named
from dmwc_ref import InputError, Kind

#: Makes a sketch into a question about what is on trial.
Pose = Callable[[Randomness, Sketch], None]
#: The option that rules a question out, if one does.
Objection = Callable[[Question], str | None]

#: Instances start at this share of their scale, and would gain all of it in so many indices.
_FIRST_SCALE = 0.25
_RAMP = 100
#: Each candidate is drawn at this share of the scale of the one before.
_DECAY = 0.85
#: After so many candidates were too large, the turn passes to another family, then to uniform.
_OWN_ATTEMPTS = 6
_OTHER_ATTEMPTS = 30
_ALL_ATTEMPTS = 3000
#: At full scale, this share of the instances joins two families, each at the second share of it.
_COMPOSED = 0.2
_SCALE_IF_COMPOSED = 0.6


def candidates(
    recipe: Recipe,
    index: int,
    pose: Pose | None = None,
    objection: Objection = lambda question: None,
    users: UserCode = Randomness.users,
) -> Iterator[Case]:
    """Ever smaller instances for one index. The first with a small enough optimum is the one."""
    random = Randomness(f"{recipe.seed}/{index}")
    random.recipe = recipe
    random.users = users
    # Each pair of indices has both kinds, in an order that no shard's stride falls in step with.
    side = index.bit_count() % 2
    random.kind = Kind(recipe.kind or list(Kind)[side])
    families, turn = _families_in_turn(random, index, side)
    scale = min(1.0, _FIRST_SCALE + index / _RAMP)

    objections: Counter[str] = Counter()
    for attempt in range(_ALL_ATTEMPTS):
        family = families[turn] if attempt < _OWN_ATTEMPTS else random.choice(families)
        if attempt >= _OTHER_ATTEMPTS and not family.is_users:
            family = FAMILIES["uniform"]
        random.scale = scale * _DECAY**attempt
        if attempt >= _OTHER_ATTEMPTS and recipe.users_code:  # size may not be what is wrong
            family = random.choice(families)
            random.scale = random.random()
        sketch = drawn(random, family, families)
        question = posed(random, sketch, pose)
        option = objection(question)
        if option is None:
            yield Case(index, family.name, question, sketch.optimum)
        objections[option or f"--max-optimum {recipe.max_optimum}"] += 1
    option, count = objections.most_common(1)[0]
    raise InputError(
        f"no instance keeps to all the limits and assumptions at once: {option} ruled out "
        f"{count:,} of {_ALL_ATTEMPTS:,}; loosen it, or draw instances that meet it with --family"
    )


def _families_in_turn(random: Randomness, index: int, side: int) -> tuple[list[Family], int]:
    """The families of this index's round, and the place of its own. It sets ``random.round``."""
    recipe = random.recipe
    families = list(map(family_named, recipe.families)) or list(VERSIONS[recipe.generator].families)
    random.round = 0
    turn = index // 2
    if turn >= len(families):  # after a first round in which each family has one turn
        turn -= len(families)
        families = [family for family in families for _ in range(family.turns)]
        random.round = 1 + turn // len(families)
    Random(f"{recipe.seed}/round {random.round}").shuffle(families)
    # The kinds start half a round apart, so that every family is met in half the time.
    return families, (turn + side * len(families) // 2) % len(families)


def drawn(random: Randomness, family: Family, families: list[Family]) -> Sketch:
    """A family's sketch, in the recipe's kind and features. ``families`` may be joined to it."""
    if family.is_users:
        return family.draw(random)
    sketch = family.draw(random) if family.raw else _disguised(random, family, families)
    shuffle(random, sketch)
    if family.finish:
        family.finish(random, sketch)
    return sketch


def posed(random: Randomness, sketch: Sketch, pose: Pose | None) -> Question:
    """The sketch as a question about what is on trial, repaired to meet the preconditions."""
    recipe = random.recipe
    if pose:
        pose(random, sketch)
    if recipe.min_terminals or recipe.assume:
        assumptions.repair(random, sketch, recipe.min_terminals, recipe.assume, recipe.undirected)
    return sketch.question()


def _disguised(random: Randomness, family: Family, families: list[Family]) -> Sketch:
    is_composed = random.chance(_COMPOSED * random.scale) and not family.pure
    if is_composed:
        random.scale *= _SCALE_IF_COMPOSED
    sketch = _of_kind(random, family)
    if is_composed:
        other = _of_kind(random, random.choice([each for each in families if not each.is_users]))
        sketch.absorb(other, shared=random.some(sketch.terminals, 0))
    for mutate, share in mutations.MUTATIONS:
        if random.chance(share) and not (family.bare or family.pure):
            mutate(random, sketch)
    conform.to_features(random, sketch, rewriting=not family.pure)
    if random.chance(0.5):
        mutations.magnify(random, sketch)
    return sketch


def _of_kind(random: Randomness, family: Family) -> Sketch:
    sketch = family.draw(random)
    if random.chance(0.3) and not family.pure:
        mutations.fuse_twins(random, sketch)
    return conform.to_kind(random, sketch)


def shuffle(random: Randomness, sketch: Sketch) -> None:
    sketch.keep(random.sample(sketch.vertices, sketch.n))
    random.shuffle(sketch.edges)
    random.shuffle(sketch.terminals)
    for index, edge in enumerate(sketch.edges):
        if edge.two_way and random.chance(0.5):
            sketch.edges[index] = edge._replace(tail=edge.head, head=edge.tail)
