"""The instances that are worth editing further, and the choice among them."""

from bisect import bisect
from dataclasses import dataclass
from decimal import Decimal
from random import Random
from typing import Protocol

import numpy as np

from crosscheck.features.fuzz.feedback import BLOCK, BUCKETS, CoverageFeatures
from crosscheck.generate.question import Question

#: An instance becomes the favoured seed of a feature if it costs under this share of the last one.
_CHEAPER = 0.8
#: This share of the parents are the smallest entries of their branches.
_SMALLEST = 1 / 3
#: The chances of the entries are worked out anew after this many choices.
_CHOICES_PER_UPDATE = 32
#: Of a search for a high score: how many values are kept, and the chance of stopping at each.
_MOST_LEVELS = 60
_STOP_AT_LEVEL = 0.15


@dataclass(frozen=True, eq=False)
class Entry:
    question: Question
    family: str
    features: CoverageFeatures
    #: What it costs to try it: its size, and more if the solver was slow on it.
    cost: float
    #: In a search for a high score.
    score: Decimal | None = None


class Keeper(Protocol):
    def offer(self, entry: Entry) -> bool:
        """Whether it was kept."""

    def choose(self, random: Random) -> Entry: ...

    def entries(self) -> list[Entry]: ...


class Corpus:
    """Two sorts of entry. The cheapest to show a feature lead on to longer searches in the solver.

    The very smallest to take a branch lead on to rare patterns: on them, an edit often falls on
    the few vertices that a rule looks at.
    """

    def __init__(self, solvers: int) -> None:
        features = (1 + solvers) * BLOCK
        self._of_features = _FavouredSeeds(features, _CHEAPER, rarity_exponent=0.5)
        self._of_branches = _FavouredSeeds(features // BUCKETS, cheaper=1, rarity_exponent=1)

    def offer(self, entry: Entry) -> bool:
        instance = entry.question.instance
        branches = entry.features[entry.features >= BLOCK] // BUCKETS
        is_cheapest = self._of_features.offer(entry, entry.features, entry.cost)
        is_smallest = self._of_branches.offer(entry, branches, instance.n + instance.m)
        return is_cheapest or is_smallest

    def choose(self, random: Random) -> Entry:
        wants_smallest = self.branches and random.random() < _SMALLEST
        return (self._of_branches if wants_smallest else self._of_features).choose(random)

    def entries(self) -> list[Entry]:
        return list(dict.fromkeys(self._of_features.entries() + self._of_branches.entries()))

    @property
    def branches(self) -> int:
        return len(self._of_branches.known)


class _FavouredSeeds:
    """Each coverage feature has a favoured seed, which an entry of a lower cost replaces."""

    def __init__(self, features: int, cheaper: float, rarity_exponent: float) -> None:
        self._cheaper = cheaper
        self._rarity_exponent = rarity_exponent
        self._favoured = np.zeros(features, np.int32)
        #: An entry under this cost would become its favoured seed.
        self._cost_to_beat = np.full(features, np.inf, np.float32)
        self._times_seen = np.zeros(features, np.float32)
        self.known: CoverageFeatures = np.zeros(0, np.int32)
        self._entries: dict[int, Entry] = {}
        self._numbers: list[int] = []
        self._chances: list[float] = []
        self._count = 0
        self._choices = 0

    def offer(self, entry: Entry, features: CoverageFeatures, cost: float) -> bool:
        self._times_seen[features] += 1
        won = features[self._cost_to_beat[features] > cost]
        if not len(won):
            return False
        self.known = np.append(self.known, won[self._cost_to_beat[won] == np.inf])
        self._count += 1
        self._entries[self._count] = entry
        self._favoured[won] = self._count
        self._cost_to_beat[won] = self._cheaper * cost
        return True

    def choose(self, random: Random) -> Entry:
        """An entry's chance grows with the rarity of its features, and falls with its cost."""
        if self._choices % _CHOICES_PER_UPDATE == 0:
            self._update()
        self._choices += 1
        point = random.random() * self._chances[-1]
        place = bisect(self._chances, point, hi=len(self._chances) - 1)
        return self._entries[self._numbers[place]]

    def entries(self) -> list[Entry]:
        self._update()
        return list(self._entries.values())

    def _update(self) -> None:
        """Entries that are no longer favoured are dropped."""
        rarity = np.bincount(self._favoured[self.known], 1 / self._times_seen[self.known])
        self._numbers = rarity.nonzero()[0].tolist()
        self._entries = {number: self._entries[number] for number in self._numbers}
        costs = np.array([entry.cost for entry in self._entries.values()])
        appeal = rarity[self._numbers] ** self._rarity_exponent
        self._chances = np.cumsum(appeal / costs).tolist()


class Elites:
    """For a search for a high score: for each of the best values, the newest entry of each shape.

    That the newest one stays lets the search drift along a plateau.
    """

    def __init__(self) -> None:
        self._levels: dict[Decimal, dict[tuple[object, ...], Entry]] = {}

    def offer(self, entry: Entry) -> bool:
        if entry.score is None:
            return False
        level = entry.score
        if level not in self._levels and len(self._levels) == _MOST_LEVELS:
            if level < min(self._levels):
                return False
            del self._levels[min(self._levels)]
        instance = entry.question.instance
        shape = instance.kind, instance.n, len(instance.terminals), instance.m // instance.n
        shapes = self._levels.setdefault(level, {})
        is_new = shape not in shapes
        shapes[shape] = entry
        return is_new

    def choose(self, random: Random) -> Entry:
        levels = sorted(self._levels, reverse=True)
        rank = int(random.expovariate(_STOP_AT_LEVEL)) % len(levels)
        entries = list(self._levels[levels[rank]].values())
        return min(random.choices(entries, k=2), key=lambda entry: entry.cost)

    def entries(self) -> list[Entry]:
        return [entry for shapes in self._levels.values() for entry in shapes.values()]
