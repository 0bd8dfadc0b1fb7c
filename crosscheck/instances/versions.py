"""Each version of the generator: its families, and the budgets that it asks about.

A released version never changes, since journals and shards rest on it. A new one adds rows.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from crosscheck.instances import user_code
from crosscheck.instances.families import (
    Family,
    classes,
    hardness,
    magnitudes,
    pitfalls,
    plain,
    repeats,
    structure,
)
from crosscheck.instances.question import Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: From an instance's optimum and its index to budgets.
Budgets = Callable[[int | None, int], list[int]]


@dataclass(frozen=True)
class Version:
    families: tuple[Family, ...]
    rules: tuple[Budgets, ...]
    #: How many small instances go with each of a campaign's own.
    companions: int = 0

    def budgets(self, optimum: int | None, index: int) -> list[int]:
        return [budget for rule in self.rules for budget in rule(optimum, index)]


def _tight(optimum: int | None, index: int) -> list[int]:
    """The optimum, and one less."""
    if optimum is None:
        return [(0, 1, 3, 8)[index % 4]]
    return [optimum, optimum - 1] if optimum else [0][: optimum + 1]


def _loose(optimum: int | None, index: int) -> list[int]:
    return [optimum + 1 + index // 3 % 2] if optimum is not None and index % 3 == 0 else []


def _generous(optimum: int | None, index: int) -> list[int]:
    """At a breaking point, below it, or so far above that a wrapped budget is one short."""
    points = (16, 32, 64, 100, *magnitudes.BREAKING_POINTS)
    turn, place = divmod(index // 3, len(points))
    if optimum is None:  # a solver may well try every budget up to this one
        return [points[place % 6]]
    budget = points[place] + (0, optimum - 1, -1)[turn % 3]
    return [budget] if index % 3 == 1 and budget > optimum else []


_FIRST = (
    Family(plain.uniform, turns=3),
    Family(plain.planted),
    Family(structure.shadows, turns=2),
    Family(structure.many_shadows),
    Family(structure.funnels),
    Family(structure.pushing),
    Family(structure.separator_trees, turns=2),
    Family(structure.remark_4_8),
    Family(structure.layers),
    Family(structure.multicut, turns=2),
    Family(hardness.vertex_cover, turns=2),
    Family(hardness.two_terminal_gap),
    Family(hardness.mirages),
    Family(hardness.swollen, turns=2),
    Family(hardness.stars),
    Family(hardness.woven, turns=2),
    Family(hardness.zigzags),
    Family(hardness.decoys),
    Family(hardness.needles, turns=2),
    Family(hardness.one_way),
    Family(pitfalls.wide),
    Family(pitfalls.many_terminals),
    Family(pitfalls.long_paths),
    Family(pitfalls.bundles),
    Family(pitfalls.oversized, bare=True),
    Family(pitfalls.undeletable_regions),
    Family(pitfalls.weighted, turns=2),
    Family(pitfalls.degenerate, turns=2),
)
_SECOND = (
    Family(magnitudes.armoured),
    Family(magnitudes.heavyweights),
    Family(magnitudes.far_core, finish=magnitudes.among_idle),
)

_CLASSES = (
    Family(classes.tiny, turns=4, pure=True),
    Family(classes.conflicts, turns=5, pure=True),
    Family(classes.plain_weighted, turns=2, pure=True),
    Family(classes.sparse, turns=5, pure=True),
    Family(classes.symmetric, turns=3, pure=True),
    Family(classes.eulerian, turns=2, pure=True),
    Family(classes.forests, turns=2, pure=True),
    Family(classes.dense, turns=2, pure=True),
    Family(classes.nearly_acyclic, turns=2, pure=True),
    Family(classes.lattices, turns=2, pure=True),
    Family(repeats.near_twins, turns=3, pure=True),
)
#: These are drawn only as companions, or by name.
_ONLY_SMALL = (
    Family(classes.knots, turns=3, pure=True),
    Family(repeats.archipelagos, turns=7, pure=True),
)
#: Where companions come from, and the seeds of a search. The rarest mistakes show on these.
SMALL_FAMILIES = (
    Family(hardness.woven, turns=7),
    Family(hardness.stars, turns=2),
    Family(plain.planted, turns=2),
    Family(classes.tiny, turns=3),
    Family(classes.conflicts, turns=3),
    Family(classes.plain_weighted, turns=2),
    Family(classes.sparse, turns=3),
    Family(classes.symmetric, turns=2),
    Family(classes.eulerian),
    Family(classes.forests),
    Family(classes.dense),
    Family(classes.nearly_acyclic),
    Family(classes.lattices),
    *_ONLY_SMALL,
)
#: The dearest family is drawn half as often as before, to leave time for the small ones.
_THIRD = tuple(
    replace(family, turns=1) if family.draw is hardness.swollen else family
    for family in _FIRST + _SECOND + _CLASSES
)
VERSIONS = {
    1: Version(_FIRST, (_tight, _loose)),
    2: Version(_FIRST + _SECOND, (_tight, _loose, _generous)),
    3: Version(_THIRD, (_tight, _loose, _generous), companions=2),
}
FAMILIES = {family.name: family for family in _FIRST + _SECOND + _CLASSES + _ONLY_SMALL}
#: Not among the families of a campaign, but what they are measured against.
BASELINE = Family(plain.baseline, raw=True)


def family_named(name: str) -> Family:
    if user_code.is_users(name):

        def draw(random: Randomness) -> Sketch:
            return Sketch.of(Question(random.users.drawn(name, random)))

        return Family(draw, users_name=str(name))
    if name == BASELINE.name:
        return BASELINE
    if name not in FAMILIES:
        advice = "give module:function, or one that 'crosscheck power --list' shows"
        raise InputError(f"there is no family {quoted(name)}; {advice}")
    return FAMILIES[name]
