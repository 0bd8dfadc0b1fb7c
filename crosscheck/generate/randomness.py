"""The source of randomness that draws one instance."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from crosscheck.generate.settings import GeneratorSettings
from crosscheck.generate.user_code import UserCode
from dmwc_ref import Kind

T = TypeVar("T")


class Randomness(Random):
    """Random choices for one instance. ``scale``, from 0 to 1, says how large it may be."""

    settings: GeneratorSettings
    #: Where a user's own family is called.
    users = UserCode()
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
        return feature in self.settings.features
