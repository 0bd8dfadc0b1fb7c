"""The small solved instances that a ladder is built of."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from crosscheck.features.ladder.assembly import Core
from crosscheck.generate.generator import Violation, candidates
from crosscheck.generate.question import Question
from crosscheck.generate.settings import FEATURE_TESTS, GeneratorSettings
from dmwc_ref import Instance, Kind

_FAMILIES = ("vertex-cover", "two-terminal-gap", "multicut", "mirages", "needles", "stars", "woven")
#: An LP gap takes a large optimum. Below it, what makes a core hard is its shadows.
_SMALL_FAMILIES = ("shadows", "many-shadows", "pushing", "one-way")
_DRAWN = 90
_MOST_OPTIMUM = 8
_MOST_EDGES = 200
#: Gives None if the optimum is above a limit, or if there is no cut.
Solve = Callable[[Instance, float], Core | None]


class Cores:
    """Drawn from the hard families, within the settings' features and preconditions."""

    def __init__(
        self, settings: GeneratorSettings, kind: Kind, solve: Solve, violation: Violation
    ) -> None:
        self.solve = solve
        self._is_small = settings.max_optimum < _MOST_OPTIMUM
        features = tuple(feature for feature in settings.features if feature != "weights")
        small = replace(
            settings,
            kind=kind.value,
            families=_FAMILIES + (_SMALL_FAMILIES if self._is_small else ()),
            features=features,
            max_optimum=_MOST_OPTIMUM,
        )

        def unfit(question: Question) -> str | None:
            has_weights = FEATURE_TESTS["weights"](question.instance)
            return "--without weights" if has_weights else violation(question)

        drawn = (next(candidates(small, i, None, unfit)).instance for i in range(_DRAWN))
        most = min(_MOST_OPTIMUM, settings.max_optimum)
        solved = (solve(instance, most) for instance in drawn if _can_be_joined(instance))
        self._all = sorted(
            (c for c in solved if c and c.optimum), key=lambda c: (c.optimum, c.instance.m)
        )

    def __bool__(self) -> bool:
        return bool(self._all)

    def small(self, random: Random, most_elements: int = 30) -> Core:
        """One of the smallest, with an LP gap if any has, and else with directions that matter."""
        few = [c for c in self._all if len(c.instance.deletable()) <= most_elements] or self._all
        with_gap = [core for core in few if core.has_gap]
        directed = [core for core in few if core.is_directed]
        if self._is_small and directed:
            return random.choice([*with_gap[:1], *directed[:3]])
        return random.choice((with_gap or directed or few)[:4])

    def any_up_to(self, random: Random, optimum: int) -> Core | None:
        fitting = [core for core in self._all if core.optimum <= optimum]
        with_gap = [core for core in fitting if core.has_gap]
        choices = with_gap if with_gap and random.random() < 0.6 else fitting
        return random.choice(choices) if choices else None


def _can_be_joined(instance: Instance) -> bool:
    """An edge between terminals would be parallel to its like in the next core."""
    terminals = set(instance.terminals)
    return instance.m <= _MOST_EDGES and not any(
        {u, v} <= terminals for u, v, _, _ in instance.edges
    )
