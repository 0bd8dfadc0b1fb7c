"""Seeded instances: a family draws a sketch, mutations disguise it, and it is made to conform."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from random import Random

from crosscheck.instances import assumptions, conform, edits, mutations, scales
from crosscheck.instances.families import Family
from crosscheck.instances.packing import by_packing
from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.instances.user_code import UserCode
from crosscheck.instances.versions import FAMILIES, VERSIONS, family_named
from dmwc_ref import INF, Edge, InputError, Kind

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
#: The shares of the instances whose twins are fused, that get weights at a larger scale where
#: there is room, and that keep the order of an ordered family.
_FUSED = 0.3
_SCALED = 0.5
_KEPT_IN_ORDER = 0.7
#: For ``--min-optimum``, at most so many pieces are joined.
_MOST_PIECES = 1000
_ROUNDS_REMEMBERED = 8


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
        objections[option or _on_the_optimum(recipe)] += 1
    option, count = objections.most_common(1)[0]
    raise InputError(
        f"no instance keeps to all the limits and assumptions at once: {option} ruled out "
        f"{count:,} of {_ALL_ATTEMPTS:,}; loosen it, or draw instances that meet it with --family"
    )


def _on_the_optimum(recipe: Recipe) -> str:
    least = f"--min-optimum {recipe.min_optimum} with " if recipe.min_optimum else ""
    return f"{least}--max-optimum {recipe.max_optimum}"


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
    if random.round or not VERSIONS[recipe.generator].starts_in_order:
        families = [families[place] for place in _order(recipe.seed, random.round, len(families))]
    # The kinds start half a round apart, so that every family is met in half the time.
    return families, (turn + side * len(families) // 2) % len(families)


@lru_cache(_ROUNDS_REMEMBERED)
def _order(seed: int, number: int, turns: int) -> tuple[int, ...]:
    """The order of the turns in a round, which all its instances need."""
    places = list(range(turns))
    Random(f"{seed}/round {number}").shuffle(places)
    return tuple(places)


def drawn(random: Randomness, family: Family, families: list[Family]) -> Sketch:
    """A family's sketch, in the recipe's kind and features. ``families`` may be joined to it."""
    if family.is_users:
        return family.draw(random)
    sketch = family.draw(random) if family.raw else _disguised(random, family, families)
    grow(random, sketch, lambda: _piece(random, family))
    shuffle(random, sketch, family)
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
    enlarge_weights(random, sketch, family)
    return sketch


def enlarge_weights(random: Randomness, sketch: Sketch, family: Family) -> None:
    if random.chance(_SCALED) and not family.weighed:
        (scales.rescale if random.recipe.generator >= 4 else mutations.magnify)(random, sketch)


def grow(random: Randomness, sketch: Sketch, piece: Callable[[], Sketch]) -> None:
    """Join pieces to it until their paths show the least optimum that is asked for."""
    least = random.recipe.min_optimum
    if not least or sketch.n > (random.recipe.max_vertices or INF):
        return
    packed = by_packing(sketch.instance()).lower
    for _ in range(_MOST_PIECES):
        if packed >= least:
            return
        other = piece()
        paths = by_packing(other.instance()).lower
        if other.kind is sketch.kind and 0 < paths <= random.recipe.max_optimum - packed:
            edits.join(random, sketch, other)
            sketch.optimum = None
            packed += paths


def _piece(random: Randomness, family: Family) -> Sketch:
    """Half are of the family itself."""
    sketch = _of_kind(random, random.choice([family, FAMILIES["woven"]]))
    conform.to_features(random, sketch, rewriting=False)
    return sketch


def _of_kind(random: Randomness, family: Family) -> Sketch:
    sketch = family.draw(random)
    if random.chance(_FUSED) and not family.pure:
        mutations.fuse_twins(random, sketch)
    return conform.to_kind(random, sketch)


def shuffle(random: Randomness, sketch: Sketch, family: Family) -> None:
    if family.ordered and random.chance(_KEPT_IN_ORDER):
        return
    sketch.keep(random.sample(sketch.vertices, sketch.n))
    random.shuffle(sketch.edges)
    random.shuffle(sketch.terminals)
    for index, (u, v, weight, two_way) in enumerate(sketch.edges):
        if two_way and random.chance(0.5):
            sketch.edges[index] = Edge(v, u, weight, two_way)
