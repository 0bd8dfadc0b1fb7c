"""Seeded instances: a family draws a graph, mutations disguise it, and it is made to conform."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from random import Random

from crosscheck.generate import assumptions, conform, edits, mutations, scales
from crosscheck.generate.builder import Builder
from crosscheck.generate.families import Family
from crosscheck.generate.packing import by_packing
from crosscheck.generate.question import Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.generate.user_code import UserCode
from crosscheck.generate.versions import FAMILIES, VERSIONS, family_named
from dmwc_ref import INF, Edge, InputError, Kind

#: Makes a graph into a question about what is under test.
Pose = Callable[[Randomness, Builder], None]
#: The option that rules a question out, if one does.
Violation = Callable[[Question], str | None]

#: Instance i is drawn at the scale ``_FIRST_SCALE + i / _RAMP``, up to 1.
_FIRST_SCALE = 0.25
_RAMP = 100
#: Each candidate is drawn at this share of the scale of the one before.
_DECAY = 0.85
#: After this many candidates were too large, the turn passes to other families.
_OWN_ATTEMPTS = 6
#: After this many, it passes to ``uniform``.
_OTHER_ATTEMPTS = 30
_ALL_ATTEMPTS = 3000
#: At full scale, this share of the instances joins two families.
_COMPOSED = 0.2
_SCALE_IF_COMPOSED = 0.6
#: The shares of the instances whose twins are fused, that get weights at a larger scale where
#: there is room, and that keep the order of an ordered family.
_FUSED = 0.3
_SCALED = 0.5
_KEPT_IN_ORDER = 0.7
#: For ``--min-optimum``, at most this many pieces are joined.
_MOST_PIECES = 1000
_ROUNDS_REMEMBERED = 8


def candidates(
    settings: GeneratorSettings,
    index: int,
    pose: Pose | None = None,
    violation: Violation = lambda question: None,
    users: UserCode = Randomness.users,
) -> Iterator[Case]:
    """Ever smaller instances for one index. The first with a small enough optimum is the one."""
    random = Randomness(f"{settings.seed}/{index}")
    random.settings = settings
    random.users = users
    # Each pair of indices has both kinds, in an order that no shard's stride falls in step with.
    side = index.bit_count() % 2
    random.kind = Kind(settings.kind or list(Kind)[side])
    families, turn = _families_in_turn(random, index, side)
    scale = min(1.0, _FIRST_SCALE + index / _RAMP)

    violations: Counter[str] = Counter()
    for attempt in range(_ALL_ATTEMPTS):
        family = families[turn] if attempt < _OWN_ATTEMPTS else random.choice(families)
        if attempt >= _OTHER_ATTEMPTS and not family.is_users:
            family = FAMILIES["uniform"]
        random.scale = scale * _DECAY**attempt
        if attempt >= _OTHER_ATTEMPTS and settings.users_code:  # size may not be what is wrong
            family = random.choice(families)
            random.scale = random.random()
        builder = drawn(random, family, families)
        question = posed(random, builder, pose)
        option = violation(question)
        if option is None:
            yield Case(index, family.name, question, builder.optimum)
        violations[option or _on_the_optimum(settings)] += 1
    option, count = violations.most_common(1)[0]
    raise InputError(
        f"no instance keeps to all the limits and assumptions at once: {option} ruled out "
        f"{count:,} of {_ALL_ATTEMPTS:,}; loosen it, or draw instances that meet it with --family"
    )


def _on_the_optimum(settings: GeneratorSettings) -> str:
    least = f"--min-optimum {settings.min_optimum} with " if settings.min_optimum else ""
    return f"{least}--max-optimum {settings.max_optimum}"


def _families_in_turn(random: Randomness, index: int, side: int) -> tuple[list[Family], int]:
    """The families of this index's round, and the place of its own. It sets ``random.round``."""
    settings = random.settings
    families = list(map(family_named, settings.families)) or list(
        VERSIONS[settings.generator].families
    )
    random.round = 0
    turn = index // 2
    if turn >= len(families):  # after a first round in which each family has one turn
        turn -= len(families)
        families = [family for family in families for _ in range(family.turns)]
        random.round = 1 + turn // len(families)
    if random.round or not VERSIONS[settings.generator].starts_in_order:
        families = [families[place] for place in _order(settings.seed, random.round, len(families))]
    # The kinds start half a round apart, so that every family is met in half the time.
    return families, (turn + side * len(families) // 2) % len(families)


@lru_cache(_ROUNDS_REMEMBERED)
def _order(seed: int, number: int, turns: int) -> tuple[int, ...]:
    """The order of the turns in a round, which all its instances need."""
    places = list(range(turns))
    Random(f"{seed}/round {number}").shuffle(places)
    return tuple(places)


def drawn(random: Randomness, family: Family, families: list[Family]) -> Builder:
    """A family's graph, in the settings' kind and features. ``families`` may be joined to it."""
    if family.is_users:
        return family.draw(random)
    builder = family.draw(random) if family.raw else _disguised(random, family, families)
    grow(random, builder, lambda: _piece(random, family))
    shuffle(random, builder, family)
    if family.finish:
        family.finish(random, builder)
    return builder


def posed(random: Randomness, builder: Builder, pose: Pose | None) -> Question:
    """The graph as a question about what is under test, repaired to meet the preconditions."""
    settings = random.settings
    if pose:
        pose(random, builder)
    if settings.min_terminals or settings.assume:
        assumptions.repair(
            random, builder, settings.min_terminals, settings.assume, settings.undirected
        )
    return builder.question()


def _disguised(random: Randomness, family: Family, families: list[Family]) -> Builder:
    is_composed = random.chance(_COMPOSED * random.scale) and not family.pure
    if is_composed:
        random.scale *= _SCALE_IF_COMPOSED
    builder = _of_kind(random, family)
    if is_composed:
        other = _of_kind(random, random.choice([each for each in families if not each.is_users]))
        builder.absorb(other, shared=random.some(builder.terminals, 0))
    for mutate, share in mutations.MUTATIONS:
        if random.chance(share) and not (family.bare or family.pure):
            mutate(random, builder)
    conform.to_features(random, builder, rewriting=not family.pure)
    enlarge_weights(random, builder, family)
    return builder


def enlarge_weights(random: Randomness, builder: Builder, family: Family) -> None:
    if random.chance(_SCALED) and not family.weighed:
        (scales.rescale if random.settings.generator >= 4 else mutations.magnify)(random, builder)


def grow(random: Randomness, builder: Builder, piece: Callable[[], Builder]) -> None:
    """Join pieces to it until their paths show the least optimum that is asked for."""
    least = random.settings.min_optimum
    if not least or builder.n > (random.settings.max_vertices or INF):
        return
    packed = by_packing(builder.instance()).lower
    for _ in range(_MOST_PIECES):
        if packed >= least:
            return
        other = piece()
        paths = by_packing(other.instance()).lower
        if other.kind is builder.kind and 0 < paths <= random.settings.max_optimum - packed:
            edits.join(random, builder, other)
            builder.optimum = None
            packed += paths


def _piece(random: Randomness, family: Family) -> Builder:
    """Half are of the family itself."""
    builder = _of_kind(random, random.choice([family, FAMILIES["woven"]]))
    conform.to_features(random, builder, rewriting=False)
    return builder


def _of_kind(random: Randomness, family: Family) -> Builder:
    builder = family.draw(random)
    if random.chance(_FUSED) and not family.pure:
        mutations.fuse_twins(random, builder)
    return conform.to_kind(random, builder)


def shuffle(random: Randomness, builder: Builder, family: Family) -> None:
    if family.ordered and random.chance(_KEPT_IN_ORDER):
        return
    builder.shuffle(random)
    for index, (u, v, weight, two_way) in enumerate(builder.edges):
        if two_way and random.chance(0.5):
            builder.edges[index] = Edge(v, u, weight, two_way)
