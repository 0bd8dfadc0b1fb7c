"""Everything that decides what a campaign finds. How it is run and reported is kept apart."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from crosscheck.generators import VERSION
from crosscheck.generators.recipe import BASIC_FEATURES, FEATURES, Recipe
from crosscheck.isolation.processes import Limits
from crosscheck.solvers import BUILT_IN, Contestant
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

DEFAULT_LIMITS = Limits(seconds=10.0, megabytes=2048)


@dataclass(frozen=True)
class Plan:
    recipe: Recipe
    contestants: tuple[Contestant, ...]
    question: str | None = None
    limits: Limits = DEFAULT_LIMITS
    certify: bool = False

    def __post_init__(self) -> None:
        if self.question not in (None, "decide", "minimize"):
            raise InputError(f"the question must be 'decide' or 'minimize', not {self.question!r}")
        if self.question == "decide" and any(c.promise.approximate for c in self.contestants):
            raise InputError("--question decide: an approximation is only asked to minimize")

    def contestant(self, name: str) -> Contestant:
        return next(contestant for contestant in self.contestants if contestant.name == name)

    def describe(self) -> dict[str, Any]:
        """The plan as JSON has it. Runs with equal descriptions can be resumed or merged."""
        solvers = [
            {"name": c.name, "is_command": bool(c.argv), "expect": c.promise.text}
            for c in self.contestants
        ]
        description = {
            "generator": VERSION,
            **asdict(self.recipe),
            "solvers": solvers,
            "question": self.question,
            "timeout": self.limits.seconds,
            "memory": self.limits.megabytes,
            "certify": self.certify,
        }
        return dict(json.loads(json.dumps(description)))


def fitted(
    recipe: Recipe,
    contestants: Sequence[Contestant],
    added: Iterable[str] = (),
    removed: Iterable[str] = (),
) -> Recipe:
    """The recipe with the features and sizes that all the contestants can take."""
    with_, without = set(added), set(removed)
    for feature in sorted((with_ | without) - set(FEATURES)):
        raise InputError(f"there is no feature {quoted(feature)}; there are {', '.join(FEATURES)}")
    for feature in sorted(with_ & without):
        raise InputError(f"the feature {feature!r} is both asked for and ruled out")
    with_ |= set(FEATURES if all(c.ours for c in contestants) else BASIC_FEATURES)
    with_ |= {"two-way"} if recipe.undirected else set()
    recipe = replace(recipe, features=tuple(f for f in FEATURES if f in with_ - without))
    for built_in in (BUILT_IN[c.name] for c in contestants if c.ours and c.name in BUILT_IN):
        for limit in ("max_vertices", "max_optimum"):
            sizes = [getattr(source, limit) for source in (recipe, built_in)]
            least: Any = min((size for size in sizes if size is not None), default=None)
            recipe = replace(recipe, **{limit: least})
    return recipe


def first_difference(one: dict[str, Any], other: dict[str, Any]) -> str | None:
    """How two descriptions differ, if they do."""
    for key in {**one, **other}:
        if one.get(key) != other.get(key):
            name = "generator version" if key == "generator" else key.replace("_", "-")
            return f"{name} is {json.dumps(one.get(key))}, not {json.dumps(other.get(key))}"
    return None
