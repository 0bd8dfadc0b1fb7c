"""What the gates add to the program."""

from crosscheck.commands.catalogue import Feature
from crosscheck.features.gates.gate import MAX_SLOWDOWN, MIN_RATE, MIN_RATE_EACH
from crosscheck.features.gates.rate import Rate
from crosscheck.features.gates.rate_each import RateOnEach
from crosscheck.features.gates.slowdown import Slowdown

FEATURE = Feature(
    options=[MAX_SLOWDOWN, MIN_RATE, MIN_RATE_EACH], extensions=[Slowdown, Rate, RateOnEach]
)
