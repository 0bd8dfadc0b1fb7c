"""Two solvers' times, and an interval for their ratio.

A process can be slow all its life, so the unit of sampling is the *session*: what one pair of
processes answered. Let session i have the times a_i and b_i, and the share w_i of all the time.
The estimate is log(Σb / Σa). We take each log(b_i / a_i) to be normal with one variance, which the
k sessions estimate as s². Then the estimate has the standard error s·sqrt(Σw_i²), with k - 1
degrees of freedom. So a total that rests on one huge instance is no surer than one session.

A run may look at its interval after every session. Look j is given the share 1 / (j(j + 1)) of the
chance of an error, and these shares sum to 1. That is the spending of Lan and DeMets, "Discrete
sequential boundaries for clinical trials", Biometrika 70 (1983), with a union bound.
"""

import math
import statistics
from dataclasses import dataclass, field

FEWEST_SESSIONS = 5
#: The spread of the logarithms is taken to be at least this. It covers what sets two copies of a
#: program apart in every session, such as where they lie in memory.
_LEAST_SPREAD = 0.04
#: Beyond so many, sessions are pooled, which leaves them independent.
_MOST_SESSIONS = 64
#: A clock may show no time at all for a quick answer.
_SHORTEST = 1e-6
#: A session far on one side of a gate only widens the interval. So it is moved to this multiple
#: of the gate, which is always against the claim that is being tested.
_FAR_ABOVE = 3
_FAR_BELOW = 0.5


@dataclass(frozen=True)
class Paired:
    """Sums over instances of the baseline's cost a, and another solver's b."""

    count: int = 0
    a: float = 0
    b: float = 0
    aa: float = 0
    ab: float = 0
    bb: float = 0
    #: The sums of a and b again, by the number of their session.
    sessions: dict[int, tuple[float, float]] = field(default_factory=dict)

    @staticmethod
    def of(a: float, b: float, session: int) -> "Paired":
        return Paired(1, a, b, a * a, a * b, b * b, {session: (a, b)})

    def __add__(self, other: "Paired") -> "Paired":
        is_crowded = len(self.sessions.keys() | other.sessions.keys()) > 2 * _MOST_SESSIONS
        sessions: dict[int, tuple[float, float]] = {}
        for number, (a, b) in (*self.sessions.items(), *other.sessions.items()):
            key = number % _MOST_SESSIONS if is_crowded else number
            a_so_far, b_so_far = sessions.get(key, (0, 0))
            sessions[key] = a_so_far + a, b_so_far + b
        return Paired(
            self.count + other.count,
            self.a + other.a,
            self.b + other.b,
            self.aa + other.aa,
            self.ab + other.ab,
            self.bb + other.bb,
            sessions,
        )

    @property
    def ratio(self) -> float:
        return self.b / self.a if self.a else math.inf

    def interval(self, error: float) -> tuple[float, float]:
        """At every look it holds the true ratio, but for the chance ``error`` in all."""
        return self._bounds(error / 2, 0, math.inf)

    def is_surely_over(self, ratio: float, error: float) -> bool:
        return self.ratio > ratio and self._bounds(error, 0, _FAR_ABOVE * ratio)[0] > ratio

    def is_surely_under(self, ratio: float, error: float) -> bool:
        return self.ratio < ratio and self._bounds(error, _FAR_BELOW * ratio, math.inf)[1] < ratio

    def growth_to_settle(self, ratio: float, error: float) -> float:
        """About how many times as much evidence would put the estimate surely on its side."""
        if len(self.sessions) < FEWEST_SESSIONS:
            return 2 * FEWEST_SESSIONS / max(1, len(self.sessions))
        low, high = self._bounds(error, _FAR_BELOW * ratio, _FAR_ABOVE * ratio)
        distance = abs(math.log(low * high) / 2 - math.log(ratio))
        return (math.log(high / low) / 2 / distance) ** 2 if distance else math.inf

    def _bounds(self, error: float, lowest: float, highest: float) -> tuple[float, float]:
        """Each holds but for ``error``. The sessions' ratios are kept within the two limits."""
        look = len(self.sessions) - FEWEST_SESSIONS + 1
        if look < 1:
            return 0, math.inf
        from scipy.special import stdtrit

        pairs = []
        for a, b in self.sessions.values():
            a = max(a, _SHORTEST)
            pairs.append((a, min(max(b, _SHORTEST, lowest * a), highest * a)))
        total_a = sum(a for a, _ in pairs)
        total_b = sum(b for _, b in pairs)
        spread = max(_LEAST_SPREAD, statistics.stdev(math.log(b / a) for a, b in pairs))
        shares = [max(a / total_a, b / total_b) for a, b in pairs]
        quantile = -stdtrit(len(pairs) - 1, error / (look * (look + 1)))
        margin = math.exp(min(100, quantile * spread * math.hypot(*shares)))
        return total_b / total_a / margin, total_b / total_a * margin
