"""Weights at every scale. A mistake in a bound, a rule or a type mostly shows at one scale only."""

from collections.abc import Callable, Mapping

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import LARGEST_TOTAL, NO_LIMIT, SMALL_OPTIMUM

Weights = Mapping[int, int]
#: A larger graph keeps its weights, since many nearly equal ones make the oracles slow.
_MOST_ELEMENTS = 60
#: A graph with a heavier element has a point of its own to make.
_LIGHT = 300
#: A scale fits if a cut of this many of its weights keeps to the limit on the optimum.
_USUAL_CUT = 4
#: Varied weights lie between one of these, and one of those times as much.
_LEAST_WEIGHTS = (1, 1, 2, 3, 5, 10, 20)
_RATIOS = (1.3, 2, 3, 5)
_DIVISORS = (2, 3, 4, 5, 6, 10, 12, 25)
#: A float has 24 bits, an int 31, and a double 53. At half of each, only sums go beyond it.
_POWERS = (2**23, 2**24, 2**30, 2**31, 2**52, 2**53, 2**53, 2**54, 2**54)
_SPREADS = (1, 3, 3, 7)
#: The share of nearly equal weights that are multiples of the power, and not just the power.
_MULTIPLES = 0.3


def has_room(random: Randomness) -> bool:
    settings = random.settings
    # With no limit at all, the instances are the user's own or a score's, and keep their scale.
    is_raised = SMALL_OPTIMUM < settings.max_optimum < NO_LIMIT
    return settings.generator >= 4 and random.allows("weights") and is_raised


def rescale(random: Randomness, builder: Builder) -> None:
    """New weights, at a scale that the limits leave room for. What was free stays so."""
    old = {element: weight for element, weight in builder.instance().deletable().items() if weight}
    if has_room(random) and 0 < len(old) <= _MOST_ELEMENTS and max(old.values()) <= _LIGHT:
        (scale,) = random.choices(list(_SCALES), list(_SCALES.values()))
        builder.weigh_all(scale(random, old, _heaviest(random, len(old))))


def _heaviest(random: Randomness, elements: int) -> int:
    settings = random.settings
    total = min(settings.max_weight or LARGEST_TOTAL, LARGEST_TOTAL)
    return max(2, min(settings.max_optimum // _USUAL_CUT, total // max(1, elements)))


def _varied(random: Randomness, old: Weights, heaviest: int) -> Weights:
    least = random.choice([weight for weight in _LEAST_WEIGHTS if weight < heaviest])
    most = min(heaviest, max(least + 2, int(least * random.choice(_RATIOS))))
    return {element: random.randint(least, most) for element in old}


def _sharing_a_divisor(random: Randomness, old: Weights, heaviest: int) -> Weights:
    """All of them, or all but one or two."""
    divisor = random.choice([each for each in _DIVISORS if each <= heaviest])
    least = random.randint(1, 3)
    new = {element: divisor * random.randint(least, least + 2) for element in old}
    for element in random.some(list(old), 0, 2):
        new[element] += random.choice([-1, 1])
    return new


def _nearly_equal(random: Randomness, old: Weights, heaviest: int) -> Weights:
    power = random.choice([each for each in _POWERS if each < heaviest] or [heaviest // 2 + 1])
    spread = random.choice(_SPREADS)
    least = random.choice([0, 0, -spread]) if power > spread else 0
    most_multiples = min(3, heaviest // power) if random.chance(_MULTIPLES) else 1
    return {
        element: power * random.randint(1, max(1, most_multiples)) + random.randint(least, spread)
        for element in old
    }


#: Each with how often it is drawn.
_SCALES: dict[Callable[[Randomness, Weights, int], Weights], int] = {
    _varied: 4,
    _sharing_a_divisor: 1,
    _nearly_equal: 3,
}
