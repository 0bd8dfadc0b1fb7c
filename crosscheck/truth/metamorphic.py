"""Changes with a known effect on the optimum. They expose a mistake that both oracles share."""

from collections.abc import Callable
from random import Random

from crosscheck.instances.question import Question
from crosscheck.instances.sketch import Sketch
from dmwc_ref import INF, Instance


def _relabelled(sketch: Sketch, random: Random) -> None:
    sketch.keep(random.sample(sketch.vertices, sketch.n))
    random.shuffle(sketch.edges)
    random.shuffle(sketch.terminals)


def _reversed(sketch: Sketch, random: Random) -> None:
    sketch.edges = [edge._replace(tail=edge.head, head=edge.tail) for edge in sketch.edges]


def _subdivided(sketch: Sketch, random: Random) -> None:
    """The new vertex cannot be deleted, and each half of an edge costs what the whole did."""
    for index in random.sample(range(len(sketch.edges)), min(len(sketch.edges), 8)):
        sketch.subdivide(index, INF)


def _doubled(sketch: Sketch, random: Random) -> None:
    sketch.absorb(Sketch.of(sketch.question()))


#: Each change, and the factor by which it multiplies the optimum.
RELATIONS: dict[str, tuple[Callable[[Sketch, Random], None], int]] = {
    "relabelling": (_relabelled, 1),
    "reversing every arc": (_reversed, 1),
    "subdividing": (_subdivided, 1),
    "disjoint union with itself": (_doubled, 2),
}


def relation_for(index: int) -> str | None:
    """The relation that guards an instance; one in eleven has any."""
    turn, rest = divmod(index, 11)
    return None if rest else list(RELATIONS)[turn % len(RELATIONS)]


def transformed(instance: Instance, relation: str) -> tuple[Instance, int]:
    change, factor = RELATIONS[relation]
    sketch = Sketch.of(Question(instance))
    change(sketch, Random(instance.m))
    return sketch.instance(), factor
