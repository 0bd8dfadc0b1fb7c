"""What instances a campaign may use, and the source of randomness that draws one."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

from dmwc_ref import INF, InputError, Instance, Kind

FEATURES = ("undeletable", "parallel", "loops", "weights", "two-way")
#: What an outside solver is given unless it asks for more.
BASIC_FEATURES = FEATURES[:3]
#: Solvers that are exponential in the optimum can still finish here.
SMALL_OPTIMUM = 10

T = TypeVar("T")


@dataclass(frozen=True)
class Recipe:
    """Instance i depends on this and on i alone. ``families`` narrows the choice, if not empty."""

    seed: int = 0
    kind: str | None = None
    features: tuple[str, ...] = FEATURES
    undirected: bool = False
    max_vertices: int | None = None
    max_terminals: int | None = None
    max_optimum: int = SMALL_OPTIMUM
    families: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.kind not in (None, *Kind):
            raise InputError(f"the kind must be 'vertex' or 'edge', not {self.kind!r}")
        if self.undirected and "two-way" not in self.features:
            raise InputError("an undirected campaign needs the feature 'two-way'")
        for name, least in (("max_vertices", 2), ("max_terminals", 2), ("max_optimum", 0)):
            if (value := getattr(self, name)) is not None and value < least:
                raise InputError(f"{name} must be at least {least}, not {value}")

    def admits(self, instance: Instance) -> bool:
        """Whether an instance keeps to every limit but that on the optimum."""
        return (
            instance.n <= (self.max_vertices or INF)
            and len(instance.terminals) <= (self.max_terminals or INF)
            and features_of(instance) <= set(self.features)
            and (not self.undirected or all(edge.two_way for edge in instance.edges))
        )


def features_of(instance: Instance) -> set[str]:
    weights = {*instance.vertex_weights.values(), *(edge.weight for edge in instance.edges)}
    steps = [(u, v) for u, v, _ in set(instance.arcs())]
    present = {
        "undeletable": INF in weights,
        "parallel": len(set(steps)) < len(steps),
        "loops": any(u == v for u, v in steps),
        "weights": not weights <= {1, INF},
        "two-way": any(edge.two_way for edge in instance.edges),
    }
    return {feature for feature in FEATURES if present[feature]}


class Dice(Random):
    """Random choices for one instance. ``scale``, from 0 to 1, says how large it may be."""

    recipe: Recipe
    kind: Kind
    scale: float
    #: How many times each family has had its turn.
    round: int

    def size(self, smallest: int, largest: int) -> int:
        reach = (largest - smallest) * self.scale
        return self.randint(smallest, smallest + int(reach + self.random()))

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def some(self, items: Sequence[T], fewest: int = 1, most: int | None = None) -> list[T]:
        most = min(len(items), len(items) if most is None else most)
        return self.sample(items, self.randint(min(fewest, most), most))

    def allows(self, feature: str) -> bool:
        return feature in self.recipe.features
