"""How a wrong solver is made from a right one, with no switch in the right one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from dmwc_ref import Answer, Instance
from dmwc_ref.answer import Solver

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Planted:
    name: str
    stage: str
    mistake: str
    solver: Callable[..., Any]
    #: The building block that it is a wrong version of, if it is no whole solver.
    part: str = ""
    #: The axis of the ladder that it takes to see it, if a campaign is too small.
    axis: str = ""
    #: Whether it is a program's reader, which takes ``--with layouts`` to see.
    reads: bool = False
    #: Any other feature that has to be asked for.
    feature: str = ""


#: Filled by the decorators below, as the modules of this package are imported.
CATALOGUE: dict[str, Planted] = {}


def _enter(function: Callable[..., Any], solver: Callable[..., Any], **where: Any) -> None:
    name = function.__name__.replace("_", "-")
    stage = function.__module__.rpartition(".")[2]
    CATALOGUE[name] = Planted(
        name, where.get("part", stage), function.__doc__ or "", solver, **where
    )


def wrong_solver(function: Callable[[Instance], Answer]) -> Callable[[Instance], Answer]:
    """The function is the whole solver. Its docstring names the mistake."""
    _enter(function, lambda instance, *, time_limit=None: function(instance))
    return function


def at_size(axis: str) -> Callable[[Callable[[Instance], Answer]], Callable[[Instance], Answer]]:
    """Like ``wrong_solver``, for a mistake that only a ladder reaches."""

    def plant(function: Callable[[Instance], Answer]) -> Callable[[Instance], Answer]:
        _enter(function, lambda instance, *, time_limit=None: function(instance), axis=axis)
        return function

    return plant


def wrong_reader(function: F) -> F:
    _enter(function, function, reads=True)
    return function


def wrong_block(part: str, feature: str = "") -> Callable[[F], F]:
    """The function is tried by ``crosscheck part``."""

    def plant(function: F) -> F:
        _enter(function, function, part=part, feature=feature)
        return function

    return plant


def wrong_blocks(part: str, *mistakes: Callable[..., Any]) -> None:
    """For mistakes that several parts share. Each is named after the part, and then itself."""
    for mistake in mistakes:
        mistake.__name__ = f"{part.replace('-', '_')}_{mistake.__name__}"
        wrong_block(part)(mistake)


def wrong_part(solver: Solver, target: str) -> Callable[[F], F]:
    """The function stands in for ``target`` while the solver runs; it gets the real one first."""
    from unittest.mock import patch

    def plant(function: F) -> F:
        def solve(instance: Instance, *, time_limit: float | None = None) -> Answer:
            real = patch(target).get_original()[0]
            with patch(target, lambda *args, **options: function(real, *args, **options)):
                return solver(instance, time_limit=time_limit)

        _enter(function, solve)
        return function

    return plant
