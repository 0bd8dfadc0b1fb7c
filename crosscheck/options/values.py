"""The sorts of value that an option takes, as text or as a value of TOML or Python."""

import math
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

_MOST_DIGITS = 18
_SECONDS_IN = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86400}


@dataclass(frozen=True)
class Value:
    metavar: str
    #: What a file or Python has to give, in words and as types.
    expected: str
    types: tuple[Any, ...]
    #: From one of those types, or from the command line's text. It raises ``ValueError``.
    convert: Callable[[Any], Any]
    #: The way back, where ``str`` is not that.
    spell: Callable[[Any], Any] = field(default=lambda value: value)


def whole(least: int, metavar: str = "N") -> Value:
    def convert(given: str | int) -> int:
        if isinstance(given, str) and given.isdigit() and len(given) > _MOST_DIGITS:
            raise ValueError(f"{given!r} has more than {_MOST_DIGITS} digits, which is the limit")
        if not re.fullmatch("[0-9]+", str(given)) or int(given) < least:
            raise ValueError(f"{given!r} is not a whole number from {least} up")
        return int(given)

    return Value(metavar, "a whole number", (Integral,), convert)


def text(metavar: str) -> Value:
    return Value(metavar, "a text", (str,), _as_it_is)


def text_or_number(metavar: str) -> Value:
    return Value(metavar, "a text or a number", (str, Real), str)


def function(metavar: str = "module:function") -> Value:
    """Python may hand over the function itself."""
    return Value(metavar, "a name", (str, Callable), _as_it_is)


def choice(names: Iterable[str], metavar: str = "") -> Value:
    names = tuple(names)

    def convert(given: str) -> str:
        if given not in names:
            raise ValueError(f"{given!r} is not one of {', '.join(map(repr, names))}")
        return str(given)

    return Value(metavar or "|".join(names), "a text", (str,), convert)


def path(metavar: str = "FILE") -> Value:
    return Value(metavar, "a path", (str, os.PathLike), Path)


def _as_it_is(given: str) -> str:
    return given


def _real(given: str | float) -> float:
    try:
        return float(given)
    except ValueError:
        raise ValueError(f"{given!r} is not a number") from None


def _seconds(given: str | float) -> float:
    if not 0 < (seconds := _real(given)) < math.inf:
        raise ValueError(f"{seconds} is not a number of seconds above 0")
    return seconds


def _seed(given: str | int) -> int | None:
    if given != "random" and not re.fullmatch(r"-?[0-9]{1,40}", str(given)):
        raise ValueError(f"{given!r} is neither a whole number nor 'random'")
    return None if given == "random" else int(given)


def _shard(given: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", given)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise ValueError(f"{given!r} is not I/K with I from 1 to K")
    return int(match[1]), int(match[2])


def _exact_number(given: str | float) -> str:
    """It stays text, so that 3/2 is exact."""
    if not re.fullmatch(r"-?([0-9]+/0*[1-9][0-9]*|[0-9]*\.?[0-9]+(e[-+]?[0-9]{1,2})?)", str(given)):
        raise ValueError(f"{given!r} is not a number such as 1.5 or 3/2")
    return str(given)


def _duration(given: str | float) -> float:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?) ?([smhd]?)", str(given).strip().lower())
    if not match or not float(match[1]):
        raise ValueError(f"{given!r} is not a time such as 90s, 10m or 8h")
    return float(match[1]) * _SECONDS_IN[match[2]]


FLAG = Value("", "true or false", (bool,), bool)
RATIO = Value("R", "a number", (Real,), _real)
SECONDS = Value("SECONDS", "a number", (Real,), _seconds)
SEED = Value(
    "S|random",
    "a whole number or 'random'",
    (Integral, str),
    _seed,
    lambda seed: "random" if seed is None else seed,
)
SHARD = Value("I/K", "a text", (str,), _shard, lambda shard: "{}/{}".format(*shard))
NUMBER = Value("X", "a number", (str, Real), _exact_number)
DURATION = Value("TIME", "a text or a number", (str, Real), _duration)
KIND = choice(["vertex", "edge"])
