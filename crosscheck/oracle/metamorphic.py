"""Changes with a known effect on the optimum. They expose a mistake that both oracles share."""

from collections.abc import Callable
from random import Random

from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Question
from dmwc_ref import INF, Instance


def _reversed(builder: Builder, random: Random) -> None:
    builder.reverse()


def _subdivided(builder: Builder, random: Random) -> None:
    """The new vertex cannot be deleted, and each half of an edge costs what the whole did."""
    for index in random.sample(range(len(builder.edges)), min(len(builder.edges), 8)):
        builder.subdivide(index, INF)


def _doubled(builder: Builder, random: Random) -> None:
    builder.absorb(Builder.of(builder.question()))


#: Each change, and the factor by which it multiplies the optimum.
RELATIONS: dict[str, tuple[Callable[[Builder, Random], None], int]] = {
    "relabelling": (Builder.shuffle, 1),
    "reversing every arc": (_reversed, 1),
    "subdividing": (_subdivided, 1),
    "disjoint union with itself": (_doubled, 2),
}


def relation_for(index: int) -> str | None:
    """The relation that cross-checks an instance; one in eleven has any."""
    turn, rest = divmod(index, 11)
    return None if rest else list(RELATIONS)[turn % len(RELATIONS)]


def transformed(instance: Instance, relation: str) -> tuple[Instance, int]:
    change, factor = RELATIONS[relation]
    builder = Builder.of(Question(instance))
    change(builder, Random(instance.m))
    return builder.instance(), factor
