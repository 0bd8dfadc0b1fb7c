"""The small solved instances that a ladder is built of."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from crosscheck.instances.generator import candidates
from crosscheck.instances.ladder.assembly import Core
from crosscheck.instances.recipe import Recipe
from dmwc_ref import Instance, Kind

_FAMILIES = ("vertex-cover", "two-terminal-gap", "multicut", "mirages", "needles", "stars", "woven")
_DRAWN, _MOST_OPTIMUM, _MOST_EDGES = 90, 8, 200
#: Gives None if the optimum is above a limit, or if there is no cut.
Solve = Callable[[Instance, float], Core | None]


class Cores:
    """Drawn from the hard families, within the recipe's features and preconditions."""

    def __init__(self, recipe: Recipe, kind: Kind, solve: Solve) -> None:
        self.solve = solve
        features = tuple(feature for feature in recipe.features if feature != "weights")
        small = replace(
            recipe,
            kind=kind.value,
            families=_FAMILIES,
            features=features,
            max_optimum=_MOST_OPTIMUM,
        )
        drawn = (next(candidates(small, index)).instance for index in range(_DRAWN))
        most = min(_MOST_OPTIMUM, recipe.max_optimum)
        solved = (solve(instance, most) for instance in drawn if _can_be_joined(instance))
        self._all = sorted(
            (c for c in solved if c and c.optimum), key=lambda c: (c.optimum, c.instance.m)
        )

    def __bool__(self) -> bool:
        return bool(self._all)

    def small(self, random: Random, most_elements: int = 30) -> Core:
        """One of the smallest, with an LP gap if any has."""
        few = [c for c in self._all if len(c.instance.deletable()) <= most_elements] or self._all
        return random.choice(([core for core in few if core.has_gap] or few)[:4])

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
