"""Each version of the generator: its families, and the budgets that it asks about.

A released version never changes, since journals and shards rest on it. A new one adds rows.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from crosscheck.generate import user_code
from crosscheck.generate.builder import Builder
from crosscheck.generate.families import (
    Family,
    classes,
    hardness,
    irreducible,
    magnitudes,
    pitfalls,
    plain,
    repeats,
    structure,
)
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: From an instance's optimum and its index to budgets.
Budgets = Callable[[int | None, int], list[int]]


_INFINITIES = (2**62, 10**9, 10**18, 0x3F3F3F3F, 2**60, 2**31 - 1, 0x3F3F3F3F3F3F3F3F, 2**61, 2**53)
_ROOM_FOR_THE_REST = 1000
#: Of the instances that have a cut, one in this many gets such a budget.
_INFINITE_EVERY = 24


@dataclass(frozen=True)
class Version:
    families: tuple[Family, ...]
    rules: tuple[Budgets, ...]
    #: How many small instances go with each of a campaign's own.
    companions: int = 0
    #: Where those come from, and the seeds of a search. The rarest mistakes show on them.
    small_families: tuple[Family, ...] = ()
    #: Further seeds of a search, which data reduction leaves alone.
    irreducible: tuple[Family, ...] = ()
    #: How many more go with it where the weights have room, since there are more scales to try.
    companions_for_weights: int = 0
    #: Whether its first round takes the families in their order, and not in a drawn one.
    starts_in_order: bool = False
    #: The name of its file in this package.
    regression_suite: str = ""

    def budgets(self, optimum: int | None, index: int) -> list[int]:
        return [budget for rule in self.rules for budget in rule(optimum, index)]


def _tight(optimum: int | None, index: int) -> list[int]:
    """The optimum, and one less."""
    if optimum is None:
        return [(0, 1, 3, 8)[index % 4]]
    return [optimum, optimum - 1] if optimum else [0]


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


def _infinite(optimum: int | None, index: int) -> list[int]:
    """At a value that programs take for infinity, or so far above it that the rest fits too."""
    if optimum is None:
        return [_INFINITIES[index % len(_INFINITIES)], max(_INFINITIES) + _ROOM_FOR_THE_REST]
    turn, place = divmod(index, _INFINITE_EVERY)
    budget = _INFINITIES[turn % len(_INFINITIES)]
    return [budget] if place == 2 and budget > optimum else []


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
_SMALL_THIRD = (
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
#: The costliest family is drawn half as often as before, to leave time for the small ones.
_THIRD = tuple(
    replace(family, turns=1) if family.draw is hardness.swollen else family
    for family in _FIRST + _SECOND + _CLASSES
)
_NEW_IN_FOURTH = (
    Family(classes.networks, pure=True),
    Family(repeats.weighed_twins, pure=True, ordered=True, weighed=True),
    Family(repeats.patchworks, pure=True),
)
_NEW_IN_FIFTH = (
    Family(irreducible.hourglasses, pure=True),
    Family(irreducible.large_kernels, pure=True),
    Family(irreducible.detours, pure=True),
    Family(irreducible.crowds, pure=True, ordered=True),
    Family(irreducible.bridges, pure=True, weighed=True),
)
FAMILIES = {
    family.name: family
    for family in _FIRST + _SECOND + _CLASSES + _ONLY_SMALL + _NEW_IN_FOURTH + _NEW_IN_FIFTH
}


def _with_turns(turns: dict[str, int], others: Iterable[Family] = ()) -> tuple[Family, ...]:
    """The named families, in that order, and then the others with one turn each."""
    named = [replace(FAMILIES[name], turns=count) for name, count in turns.items()]
    return (*named, *(replace(each, turns=1) for each in others if each.name not in turns))


#: The turns follow what a family catches for its cost, which ``benchmarks --only families`` shows.
_FOURTH = _with_turns(
    {
        "conflicts": 7,
        "tiny": 6,
        "woven": 5,
        "weighed-twins": 4,
        "patchworks": 4,
        "sparse": 4,
        "symmetric": 3,
        "near-twins": 3,
        "uniform": 3,
        "shadows": 2,
        "networks": 2,
        "lattices": 2,
        "eulerian": 2,
        "forests": 2,
        "dense": 2,
        "nearly-acyclic": 2,
        "separator-trees": 2,
        "vertex-cover": 2,
        "multicut": 2,
        "needles": 2,
        "weighted": 2,
        "degenerate": 2,
    },
    _THIRD,
)
_SMALL_FOURTH = _with_turns(
    {
        "weighed-twins": 7,
        "woven": 7,
        "conflicts": 6,
        "knots": 5,
        "archipelagos": 4,
        "sparse": 4,
        "near-twins": 3,
        "tiny": 3,
        "planted": 3,
        "dense": 2,
        "stars": 2,
        "networks": 2,
        "patchworks": 2,
        "one-way": 1,
        "uniform": 1,
    },
    _SMALL_THIRD,
)
_DROPPED_IN_FIFTH = ("funnels", "pushing", "remark-4-8", "layers")
_FIFTH = _with_turns(
    {each.name: each.turns for each in _FOURTH if each.name not in _DROPPED_IN_FIFTH}
    | {
        "weighed-twins": 2,
        "hourglasses": 22,
        "detours": 3,
        "bridges": 1,
        "crowds": 1,
        "large-kernels": 1,
    }
)
_SMALL_FIFTH = (*_SMALL_FOURTH, *_with_turns({"detours": 1, "bridges": 1, "armoured": 2}))
_EVERY_RULE = _tight, _loose, _generous
VERSIONS = {
    1: Version(_FIRST, (_tight, _loose), small_families=_SMALL_THIRD),
    2: Version(_FIRST + _SECOND, _EVERY_RULE, small_families=_SMALL_THIRD),
    3: Version(_THIRD, _EVERY_RULE, companions=2, small_families=_SMALL_THIRD),
    4: Version(
        _FOURTH,
        _EVERY_RULE,
        companions=2,
        small_families=_SMALL_FOURTH,
        companions_for_weights=3,
        starts_in_order=True,
    ),
    5: Version(
        _FIFTH,
        (*_EVERY_RULE, _infinite),
        companions=2,
        small_families=_SMALL_FIFTH,
        irreducible=_with_turns({"hourglasses": 1, "large-kernels": 1, "crowds": 1}),
        companions_for_weights=3,
        starts_in_order=True,
        regression_suite="regression-5.txt",
    ),
}
#: Not among the families of a campaign, but what they are measured against.
BASELINE = Family(plain.baseline, raw=True)


def family_named(name: str) -> Family:
    if user_code.is_users(name):

        def draw(random: Randomness) -> Builder:
            return Builder.of(Question(random.users.drawn(name, random)))

        return Family(draw, users_name=str(name))
    if name == BASELINE.name:
        return BASELINE
    if name not in FAMILIES:
        advice = "give module:function, or one that 'crosscheck power --list' shows"
        raise InputError(f"there is no family {quoted(name)}; {advice}")
    return FAMILIES[name]
