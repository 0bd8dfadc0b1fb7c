"""A rule that needs a rare pattern is tried on mutants of the instances that have it.

How rare it is comes from the seed's first instances, so every shard and job agrees on it.
"""

from collections.abc import Callable

from crosscheck.instances.mutations import nudge
from crosscheck.instances.question import Case
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch

#: The rate is measured until so many hits, or so many instances.
_ENOUGH_HITS, _MOST_INSTANCES = 8, 200
#: A rule that fires on this share of the instances needs no help.
_COMMON = 0.2


def mutants_per_hit(hits: Callable[[int], bool]) -> int:
    """So many that there are about as many mutants in all as instances."""
    count = 0
    for tried in range(1, _MOST_INSTANCES + 1):
        if (count := count + hits(tried - 1)) == _ENOUGH_HITS:
            break
    return 0 if count >= _COMMON * tried else round(tried / max(count, 0.5))


def mutant(recipe: Recipe, case: Case, number: int) -> Case | None:
    random = Randomness(f"{recipe.seed}/{case.index}/mutant {number}")
    random.recipe, random.scale = recipe, 1
    for _ in range(10):
        sketch = Sketch.of(case.question)
        for _ in range(random.randint(1, 3)):
            nudge(random, sketch)
        if recipe.admits(question := sketch.question()):
            return Case(case.index, case.family.removesuffix(", mutated") + ", mutated", question)
    return None
