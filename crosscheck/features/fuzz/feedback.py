"""What a solver's code did with an instance, as a set of *coverage features*.

Each is a step of the solver, together with the rough number of times that it ran.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from crosscheck.features.fuzz.coverage.counters import Counters

CoverageFeatures = NDArray[np.int32]
#: Steps are hashed to slots, by Fibonacci's multiplier.
_SLOT_BITS = 16
_SLOTS = 1 << _SLOT_BITS
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
#: Counts are told apart as in AFL: 1, 2, 3, 4 to 7, 8 to 15, 16 to 31, 32 to 127, and more.
_LEAST_COUNTS = (1, 2, 3, 4, 8, 16, 32, 128)
BUCKETS = len(_LEAST_COUNTS)
_BUCKET = np.searchsorted(_LEAST_COUNTS, np.arange(256), side="right").astype(np.int32) - 1
#: Each solver has a block of features. The first block is for traits.
BLOCK = _SLOTS * BUCKETS


class Feedback:
    """One solver's coverage features, in the given block. What is unsteady is left out."""

    def __init__(self, path: Path, block: int) -> None:
        self._counters = Counters(path)
        self._first = block * BLOCK
        #: For each slot: whether it runs again when a question is repeated, and as often.
        self._runs_steadily = np.ones(_SLOTS, bool)
        self._counts_steadily = np.ones(_SLOTS, bool)

    def take(self) -> CoverageFeatures:
        """The coverage features since the last call."""
        steps, counts = self._counters.take()
        slots = (steps * _MULTIPLIER >> np.uint64(64 - _SLOT_BITS)).astype(np.int32)
        buckets = _BUCKET[counts] * self._counts_steadily[slots]
        features: CoverageFeatures = (slots * BUCKETS + buckets + self._first).astype(np.int32)
        return features[self._runs_steadily[slots]]

    def compare(self, once: CoverageFeatures, again: CoverageFeatures) -> None:
        """Take note of what differs between two answers to the same question."""
        self._counts_steadily[self._slots(np.setxor1d(once, again))] = False
        self._runs_steadily[np.setxor1d(self._slots(once), self._slots(again))] = False

    @property
    def unsteady(self) -> int:
        return int(_SLOTS - self._counts_steadily.sum())

    def _slots(self, features: CoverageFeatures) -> CoverageFeatures:
        return (features - self._first) // BUCKETS
