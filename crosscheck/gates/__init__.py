"""Faults that no one answer shows, such as a slowdown. Each gate is one value, in one file."""

from crosscheck.gates.gate import Gate
from crosscheck.gates.rate import Rate
from crosscheck.gates.rate_each import RateOnEach
from crosscheck.gates.slowdown import Slowdown

GATES: tuple[Gate, ...] = (Slowdown(), Rate(), RateOnEach())
