"""The solvers that can be put under test, and what they promise."""

import re
import shlex
import sys
from collections.abc import Container
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from crosscheck.generate.settings import LARGEST_TOTAL, SMALL_OPTIMUM
from crosscheck.members import built, members
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

_BASELINE = "baseline "
_PLAIN_PROMISES = ("exact", "one-sided", "superset")


@dataclass(frozen=True)
class Promise:
    """A one-sided solver may miss a cut; an approximate one may pay ``ratio`` times the optimum."""

    text: str = "exact"
    #: A number that is promised too: a random sampler's least rate, or a score's highest value.
    threshold: str | None = None

    def __post_init__(self) -> None:
        try:
            sound = self.ratio >= 1 if self.approximate else self.text in _PLAIN_PROMISES
        except (ValueError, ZeroDivisionError):
            sound = False
        if not sound:
            choices = f"{', '.join(_PLAIN_PROMISES)} or approx:R with R >= 1"
            raise InputError(f"{quoted(self.text)} is not {choices}")

    @property
    def one_sided(self) -> bool:
        return self.text == "one-sided"

    @property
    def approximate(self) -> bool:
        return self.text.startswith("approx:")

    @cached_property
    def ratio(self) -> Fraction:
        return Fraction(self.text.removeprefix("approx:") if self.approximate else 1)


@dataclass(frozen=True)
class BuiltIn:
    target: str
    expect: str = "exact"
    #: The sizes that it can finish, where a campaign's own are too large.
    max_vertices: int | None = None
    max_optimum: int | None = None
    #: With weights, the largest optimum that it is asked about by default.
    heaviest: int = LARGEST_TOTAL
    #: The notes of its answers that a report counts, with the values that they take.
    counted: tuple[tuple[str, str], ...] = ()
    #: What it would import in the middle of some answer. That is loaded at the start too.
    imports: tuple[str, ...] = ()


#: A solver that counts units of weight, or relies on floats, has a lower ``heaviest``.
_NO_BY = ("no_by", "bound"), ("no_by", "search")
BUILT_IN = {
    "fpt": BuiltIn("dmwc_fpt:solve_fpt", heaviest=SMALL_OPTIMUM, counted=_NO_BY),
    "fpt-lp": BuiltIn("dmwc_fpt:solve_fpt_lp", heaviest=SMALL_OPTIMUM),
    "fpt-random": BuiltIn("dmwc_fpt:solve_fpt_random", "one-sided", max_optimum=6),
    "fpt-sparse": BuiltIn("dmwc_fpt:solve_fpt_sparse", "one-sided", max_optimum=6),
    "fpt-splitter": BuiltIn("dmwc_fpt:solve_fpt_splitter", max_vertices=12, max_optimum=2),
    "auto": BuiltIn("dmwc_ref:solve", imports=("dmwc_ref.fast.routes:solve_by_routes",)),
    "lazy": BuiltIn("dmwc_ref.fast.routes:solve_as_if_large"),
    "labelling": BuiltIn("dmwc_ref.fast.routes:solve_by_labels", heaviest=SMALL_OPTIMUM),
    "pricing": BuiltIn("dmwc_ref.fast.routes:solve_by_pricing", heaviest=SMALL_OPTIMUM),
    "approx": BuiltIn("dmwc_ref:solve_approx", "approx:2", heaviest=2**28),
    "ilp": BuiltIn("dmwc_ref:solve_ilp", heaviest=2**28),
    "sat": BuiltIn("dmwc_ref:solve_sat"),
    "brute": BuiltIn("dmwc_ref:solve_brute", max_vertices=12, max_optimum=4),
}


@dataclass(frozen=True)
class Solver:
    """A command line, a built-in solver's name, or ``module:function``."""

    name: str
    is_command: bool
    expect: str
    #: Whether it is only timed, and is not under test.
    is_baseline: bool = field(default=False, kw_only=True)
    #: How it was given, if it is shown under another name.
    typed: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        Promise(self.expect)

    @staticmethod
    def named(name: str, expect: str | None = None) -> "Solver":
        if name not in BUILT_IN and ":" not in name:
            choices = f"one of {', '.join(BUILT_IN)}, or module:function"
            raise InputError(f"--solver: there is no solver {quoted(name)}; give {choices}")
        return Solver(name, False, expect or BUILT_IN.get(name, BuiltIn(name)).expect)

    @staticmethod
    def command(line: str, expect: str | None = None) -> "Solver":
        if not split_command(line):
            raise InputError("--command: the command is empty")
        return Solver(line, True, expect or "exact")

    def plain(self) -> "Solver":
        """As a report names it, without a function that was handed over."""
        return built(Solver, members(self))

    def as_baseline(self, taken: Container[str]) -> "Solver":
        """A solver may be compared with itself, and the two still need different names."""
        name = _BASELINE + self.name if self.name in taken else self.name
        return replace(self, name=name, is_baseline=True)

    def renamed(self, name: str) -> "Solver":
        return self if name == self.name else replace(self, name=name, typed=self.as_typed)

    @property
    def as_typed(self) -> str:
        return self.typed or (self.name.removeprefix(_BASELINE) if self.is_baseline else self.name)

    @property
    def can_be_named(self) -> bool:
        """Whether a command line can name it."""
        return self.is_command or not re.search(r"^__main__:|[<']", self.as_typed)

    @cached_property
    def promise(self) -> Promise:
        return Promise(self.expect)

    @property
    def option(self) -> str:
        if self.is_baseline:
            return "--baseline"
        return "--command" if self.is_command else "--solver"

    @property
    def built_in(self) -> BuiltIn | None:
        return None if self.is_command else BUILT_IN.get(self.as_typed)

    @property
    def counted_notes(self) -> tuple[tuple[str, str], ...]:
        return self.built_in.counted if self.built_in else ()

    @property
    def ours(self) -> bool:
        """Our own solvers take every feature, and share one sandbox."""
        return self.built_in is not None

    @property
    def target(self) -> str | bytes:
        """The command line; or the function, by its name or pickled."""
        return self.built_in.target if self.built_in else self.as_typed


@dataclass(frozen=True)
class GivenFunction(Solver):
    """A function that is handed over, and not found by the solver's name."""

    function: str | bytes
    is_importable: bool = False

    @property
    def can_be_named(self) -> bool:
        return isinstance(self.function, str) or (super().can_be_named and self.is_importable)

    @property
    def ours(self) -> bool:
        return isinstance(self.function, str)

    @property
    def target(self) -> str | bytes:
        return self.function


@dataclass(frozen=True)
class GivenProgram(Solver):
    """A program of ours, under a name that is not its command line."""

    line: str

    @property
    def ours(self) -> bool:
        return True

    @property
    def target(self) -> str:
        return self.line


def split_command(line: str) -> list[str]:
    """As a POSIX shell would; but on Windows a backslash is part of a path."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    words.escape = "" if sys.platform == "win32" else "\\"
    try:
        return list(words)
    except ValueError as error:
        raise InputError(f"--command: cannot split {quoted(line)}: {error}") from None
