"""Named ways to draw a graph. Each function's docstring says which mistakes it is after."""

from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness


@dataclass(frozen=True)
class Family:
    draw: Callable[[Randomness], Builder]
    #: How often it is drawn in a round.
    turns: int = 1
    #: Not mutated: its instances are too few to waste, and a mutation would spoil their counts.
    bare: bool = False
    #: Left as drawn, with no feature added.
    raw: bool = False
    #: A last step, after the vertices have been shuffled.
    finish: Callable[[Randomness, Builder], None] | None = None

    #: Neither mutated nor joined to another, since its class of graphs is the point.
    pure: bool = False
    #: Its order of the vertices is mostly kept, since a key may rest on it.
    ordered: bool = False
    #: It gives out its own weights, at whatever scale.
    weighed: bool = False
    #: As ``module:function``, if it is a user's own. Then its instances are taken as they are.
    users_name: str = ""

    @property
    def is_users(self) -> bool:
        return bool(self.users_name)

    @property
    def name(self) -> str:
        return self.users_name or self.draw.__name__.replace("_", "-")
