"""The solvers that can stand trial, and what they promise."""

import inspect
import operator
import pickle
import pkgutil
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, partial
from typing import Any

from dmwc_ref import Answer, InputError, Instance, Status
from dmwc_ref.errors import quoted


@dataclass(frozen=True)
class Promise:
    """A one-sided solver may miss a cut; an approximate one may pay ``ratio`` times the optimum."""

    text: str = "exact"

    def __post_init__(self) -> None:
        try:
            sound = self.ratio >= 1 if self.approximate else self.text in ("exact", "one-sided")
        except (ValueError, ZeroDivisionError):
            sound = False
        if not sound:
            raise InputError(f"{quoted(self.text)} is not exact, one-sided or approx:R with R >= 1")

    @property
    def one_sided(self) -> bool:
        return self.text == "one-sided"

    @property
    def approximate(self) -> bool:
        return self.text.startswith("approx:")

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.text.removeprefix("approx:") if self.approximate else 1)


@dataclass(frozen=True)
class BuiltIn:
    target: str
    promise: Promise = field(default_factory=Promise)
    #: The sizes that it can finish, where a campaign's own are too large.
    max_vertices: int | None = None
    max_optimum: int | None = None


BUILT_IN = {
    "fpt": BuiltIn("dmwc_fpt:solve_fpt"),
    "fpt-random": BuiltIn("dmwc_fpt:solve_fpt_random", Promise("one-sided"), max_optimum=6),
    "fpt-sparse": BuiltIn("dmwc_fpt:solve_fpt_sparse", Promise("one-sided"), max_optimum=6),
    "fpt-splitter": BuiltIn("dmwc_fpt:solve_fpt_splitter", max_vertices=12, max_optimum=2),
    "auto": BuiltIn("dmwc_ref:solve"),
    "lazy": BuiltIn("dmwc_ref.fast:solve_as_if_large"),
    "labelling": BuiltIn("dmwc_ref.fast.portfolio:solve_by_ilp"),
    "approx": BuiltIn("dmwc_ref:solve_approx", Promise("approx:2")),
    "ilp": BuiltIn("dmwc_ref:solve_ilp"),
    "sat": BuiltIn("dmwc_ref:solve_sat"),
    "brute": BuiltIn("dmwc_ref:solve_brute", max_vertices=12, max_optimum=4),
}


@dataclass(frozen=True)
class Contestant:
    """A command's ``argv``; or a Python function, as ``module:function`` or pickled."""

    name: str
    promise: Promise = field(default_factory=Promise)
    argv: tuple[str, ...] = ()
    target: str | bytes = ""
    #: Our own solvers share one sandbox.
    ours: bool = False

    @staticmethod
    def named(name: str, expect: str | None = None) -> "Contestant":
        if name in BUILT_IN:
            promise = Promise(expect) if expect else BUILT_IN[name].promise
            return Contestant(name, promise, target=BUILT_IN[name].target, ours=True)
        if ":" not in name:
            choices = f"one of {', '.join(BUILT_IN)}, or module:function"
            raise InputError(f"--solver: there is no solver {quoted(name)}; give {choices}")
        return Contestant(name, Promise(expect or "exact"), target=name)

    @staticmethod
    def command(line: str, expect: str | None = None) -> "Contestant":
        try:
            argv = tuple(shlex.split(line))
        except ValueError as error:
            raise InputError(f"--command: cannot split {quoted(line)}: {error}") from None
        if not argv:
            raise InputError("--command: the command is empty")
        return Contestant(line, Promise(expect or "exact"), argv=argv)


# What follows runs inside a sandbox.


def preload(*targets: str | bytes) -> None:
    for target in targets:
        _load(target)


def call(target: str | bytes, instance: Instance, time_limit: float) -> Answer | str:
    """The function's answer in plain types, or why what it returned is no answer."""
    answer = _load(target)(instance, time_limit)
    if not isinstance(answer, Answer):
        return f"expected a dmwc_ref.Answer, not {quoted(repr(answer))}"
    try:
        status = Status(answer.status)
        cut = None if answer.cut is None else frozenset(map(operator.index, answer.cut))
        weight = None if answer.weight is None else int(answer.weight)
    except (TypeError, ValueError, OverflowError):
        return f"an Answer holds a Status and whole numbers, not {quoted(repr(answer), 200)}"
    if weight != answer.weight:
        return f"a weight is a whole number, not {quoted(answer.weight)}"
    if (status is Status.CUT and cut is None) or (status is Status.VALUE and weight is None):
        return f"an Answer of status {status} lacks its {'cut' if status == 'CUT' else 'weight'}"
    notes = {key: note for key, note in answer.notes.items() if type(note) in (str, float, bool)}
    return Answer(status, cut, weight, reason=str(answer.reason), notes=notes)


@cache
def _load(target: str | bytes) -> Callable[[Instance, float], Any]:
    function = pickle.loads(target) if isinstance(target, bytes) else pkgutil.resolve_name(target)
    if not callable(function):
        raise TypeError(f"{function!r} is not a function")
    try:
        inspect.signature(partial(function, time_limit=0))
    except ValueError:  # the sandbox keeps time for a function that does not
        return lambda instance, _: function(instance)
    return lambda instance, seconds: function(instance, time_limit=seconds)
