"""Sums of two solvers' times, and what they show."""

import math
from dataclasses import dataclass

#: The floor of noise: so many seconds of processor time, beyond what the ratio allows.
FLOOR = 0.05
#: Standard errors: for the 95% interval that is printed, and for a conviction.
_PRINTED_ERRORS = 1.96
_CONVICTING_ERRORS = 6
_FEWEST_INSTANCES = 20


@dataclass(frozen=True)
class Paired:
    """Sums over instances of the baseline's processor time a, and another solver's b."""

    count: int = 0
    a: float = 0
    b: float = 0
    aa: float = 0
    ab: float = 0
    bb: float = 0

    @staticmethod
    def of(a: float, b: float) -> "Paired":
        return Paired(1, a, b, a * a, a * b, b * b)

    def __add__(self, other: "Paired") -> "Paired":
        return Paired(
            *(x + y for x, y in zip(vars(self).values(), vars(other).values(), strict=True))
        )

    @property
    def ratio(self) -> float:
        return self.b / self.a if self.a else math.inf

    def interval(self) -> tuple[float, float]:
        """For the ratio, by the normal approximation."""
        if not self.a or self.count < 2:
            return 0, math.inf
        margin = _PRINTED_ERRORS * self._standard_error(self.ratio) / self.a
        return max(0, self.ratio - margin), self.ratio + margin

    def is_surely_over(self, ratio: float) -> bool:
        excess = self.b - ratio * self.a
        noise = max(FLOOR, _CONVICTING_ERRORS * self._standard_error(ratio))
        return self.count >= _FEWEST_INSTANCES and excess > noise

    def _standard_error(self, ratio: float) -> float:
        """Of the sum of b - ratio · a."""
        squares = self.bb - 2 * ratio * self.ab + ratio**2 * self.aa
        spread = squares - (self.b - ratio * self.a) ** 2 / self.count if self.count else 0
        return math.sqrt(max(0, spread) * self.count / max(1, self.count - 1))
