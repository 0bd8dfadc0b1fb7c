"""Rates of success: exact binomial bounds, and tests that may be looked at after every trial.

For a rate r and another rate q, the likelihood ratio of the trials under q against r is a
martingale if r is true, and a supermartingale if the true rate lies beyond r. So is its
mean over several q. By Ville's inequality, that mean ever reaches 1 / e with a chance of at most
e. See Robbins, "Statistical methods related to the law of the iterated logarithm", Annals of
Mathematical Statistics 41 (1970).
"""

import math
from collections.abc import Iterable

#: An honest random solver fails a run by chance less often than this.
FALSE_ALARM = 1e-6
#: A solver under its rate passes by chance less often than this.
FALSE_PASS = 0.01
#: As a least rate: the one that the proof of Theorem 4.10 gives for each set.
PROOF = "proof"
#: The key of the extreme that is a sampler's lowest rate.
LOWEST_RATE = "lowest rate"
#: The confidence of an interval that is printed.
_CONFIDENCE = 0.95
#: The other rates lie at these shares of the way from 0, or from 1, to the one that is tested.
_SHARES = (0, 0.3, 0.6, 0.8, 0.93)


def is_significantly_under(
    successes: int, trials: int, rate: float, error: float = FALSE_ALARM
) -> bool:
    """However the number of trials was chosen.

    >>> is_significantly_under(0, 22, 0.5), is_significantly_under(0, 23, 0.5)
    (False, True)
    """
    if rate >= 1:
        return successes < trials
    others = (share * rate for share in _SHARES)
    return _log_mean_ratio(successes, trials, others, rate) > -math.log(error)


def is_significantly_over(
    successes: int, trials: int, rate: float, error: float = FALSE_PASS
) -> bool:
    return is_significantly_under(trials - successes, trials, 1 - rate, error)


def trials_to_settle(successes: int, trials: int, rate: float) -> float:
    """About how many trials in all would put the rate so far significantly on its side."""
    seen = (successes + 0.5) / (trials + 1)
    divergence = log_ratio(seen, 1, seen, rate)
    error = FALSE_PASS if seen > rate else FALSE_ALARM
    return math.log(len(_SHARES) / error) / divergence if divergence > 0 else math.inf


def log_ratio(successes: float, trials: float, other: float, rate: float) -> float:
    """How much likelier the trials are at the other rate, as a logarithm."""
    total = 0.0
    for count, chance, against in (
        (successes, other, rate),
        (trials - successes, 1 - other, 1 - rate),
    ):
        if count:
            total += count * (math.log(chance / against) if chance else -math.inf)
    return total


def _log_mean_ratio(successes: int, trials: int, others: Iterable[float], rate: float) -> float:
    logs = [log_ratio(successes, trials, other, rate) for other in others]
    largest = max(logs)
    return largest + math.log(sum(math.exp(each - largest) for each in logs) / len(logs))


def is_significantly_under_at_once(successes: int, trials: int, rate: float, error: float) -> bool:
    """The exact binomial test, for a number of trials that was fixed beforehand."""
    if successes >= rate * trials:
        return False
    from scipy.special import bdtr

    return bool(bdtr(successes, trials, rate) < error)


def interval(successes: int, trials: int) -> tuple[float, float]:
    """The interval of Clopper and Pearson."""
    from scipy.special import betaincinv

    tail = (1 - _CONFIDENCE) / 2
    failures = trials - successes
    low = betaincinv(successes, failures + 1, tail) if successes else 0
    high = betaincinv(successes + 1, failures, 1 - tail) if failures else 1
    return float(low), float(high)


def with_interval(successes: int, trials: int) -> str:
    """A rate in words.

    >>> with_interval(5, 10)
    '0.5 (5 of 10; 95% interval 0.187 to 0.813)'
    """
    low, high = interval(successes, trials)
    counted = f"{successes:,} of {trials:,}"
    return (
        f"{successes / trials:.3g} ({counted}; {_CONFIDENCE:.0%} interval {low:.3g} to {high:.3g})"
    )
