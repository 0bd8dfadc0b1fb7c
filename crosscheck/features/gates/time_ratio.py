"""Two solvers' times, and an interval for their ratio.

A process can be slow all its life, so the unit of sampling is the *session*: what one pair of
processes answered. Let session i have the times a_i and b_i, and the share w_i of all the time.
The estimate is log(Σb / Σa). We take each log(b_i / a_i) to be normal with one variance, which the
k sessions estimate as s². Then the estimate has the standard error s·sqrt(Σw_i²), with k - 1
degrees of freedom. So a total that rests on one huge instance is no surer than one session.

If the times are skewed, most samples miss the rare slow sessions, and their total is too low. The
ratio of the expected totals is then exp(μ + σ²/2), the mean of a lognormal distribution. So an
upper bound also has to be above that, for which the bounds on μ and σ² are combined as in Zou, Huo
and Taleban, "Simple confidence intervals for lognormal means and their differences with
environmental applications", Environmetrics 20 (2009).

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
#: Beyond this many, sessions are pooled, which leaves them independent.
_MOST_SESSIONS = 64
#: A clock may show no time at all for a quick answer.
_SHORTEST = 1e-6
#: A session far above a gate only widens the interval. To reject, it is moved down to this
#: multiple of the gate, which is in the solver's favour.
_FAR_ABOVE = 3
_LARGEST_EXPONENT = 100


@dataclass(frozen=True)
class TimeRatio:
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
    def of(a: float, b: float, session: int) -> "TimeRatio":
        return TimeRatio(1, a, b, a * a, a * b, b * b, {session: (a, b)})

    def __add__(self, other: "TimeRatio") -> "TimeRatio":
        is_crowded = len(self.sessions.keys() | other.sessions.keys()) > 2 * _MOST_SESSIONS
        sessions: dict[int, tuple[float, float]] = {}
        for number, (a, b) in (*self.sessions.items(), *other.sessions.items()):
            key = number % _MOST_SESSIONS if is_crowded else number
            a_so_far, b_so_far = sessions.get(key, (0, 0))
            sessions[key] = a_so_far + a, b_so_far + b
        return TimeRatio(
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
        return self._bounds(error / 2)

    def is_significantly_over(self, ratio: float, error: float) -> bool:
        return self.ratio > ratio and self._bounds(error, _FAR_ABOVE * ratio)[0] > ratio

    def is_significantly_under(self, ratio: float, error: float) -> bool:
        return self.ratio < ratio and self._bounds(error)[1] < ratio

    def growth_to_settle(self, ratio: float, error: float) -> float:
        """About how many times as much evidence would put the estimate clearly on its side."""
        if len(self.sessions) < FEWEST_SESSIONS:
            return 2 * FEWEST_SESSIONS / max(1, len(self.sessions))
        estimate = max(self.ratio, _SHORTEST)
        low, high = self._bounds(error)
        margin = math.log((high if estimate < ratio else low) / estimate)
        distance = math.log(ratio / estimate)
        return (margin / distance) ** 2 if distance else math.inf

    def _bounds(self, error: float, highest: float = math.inf) -> tuple[float, float]:
        """Each holds but for ``error``. No session's ratio counts for more than ``highest``."""
        look = len(self.sessions) - FEWEST_SESSIONS + 1
        if look < 1:
            return 0, math.inf
        from scipy.special import chdtri, stdtrit

        pairs = []
        for a, b in self.sessions.values():
            a = max(a, _SHORTEST)
            pairs.append((a, min(max(b, _SHORTEST), highest * a)))
        total_a = sum(a for a, _ in pairs)
        total_b = sum(b for _, b in pairs)
        logs = [math.log(b / a) for a, b in pairs]
        spread = max(_LEAST_SPREAD, statistics.stdev(logs))
        shares = [max(a / total_a, b / total_b) for a, b in pairs]
        freedom = len(pairs) - 1
        chance = error / (look * (look + 1))
        margin = -stdtrit(freedom, chance) * spread * math.hypot(*shares)
        estimate = math.log(total_b / total_a)

        # That way of combining is approximate, so each of its two bounds gets a third of the
        # chance.
        half_variance = spread**2 / 2
        lognormal = statistics.fmean(logs, [a for a, _ in pairs]) + half_variance
        of_the_mean = -stdtrit(freedom, chance / 3) * spread * math.hypot(*shares)
        of_the_variance = half_variance * (freedom / chdtri(freedom, 1 - chance / 3) - 1)
        upper = max(estimate + margin, lognormal + math.hypot(of_the_mean, of_the_variance))
        lower = max(estimate - margin, -_LARGEST_EXPONENT)
        return math.exp(lower), math.exp(min(upper, _LARGEST_EXPONENT))
