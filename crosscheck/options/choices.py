"""What a user chose for one command, wherever it was said."""

import difflib
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from crosscheck.options.table import Option, Options
from crosscheck.options.values import FLAG
from dmwc_ref import InputError
from dmwc_ref.errors import quoted


@dataclass(frozen=True)
class Choices:
    command: str
    options: Options
    #: The options that were given, by their fields, in the order given.
    given: Mapping[str, Any]
    #: What stands beside the options: files, or the name of a part.
    arguments: tuple[Any, ...] = ()
    #: The file that some of them came from, and the fields that only its top level gave.
    file: Path | None = None
    standing: frozenset[str] = frozenset()

    def __getitem__(self, field: str) -> Any:
        """None for an option that the command does not have."""
        option = self.options.get(field)
        return self.given.get(field, option.unless_given if option else None)

    @property
    def values(self) -> dict[str, Any]:
        """Of the options that were given, or that have a default."""
        options = self.options.items()
        defaults = {
            field: option.default for field, option in options if option.default is not None
        }
        return defaults | dict(self.given)

    def with_given(self, **values: Any) -> "Choices":
        return replace(self, given={**self.given, **values})


def fresh_seed() -> int:
    """For ``--seed random``: short enough to be typed again."""
    return secrets.randbelow(10**9)


def typed(option: Option, value: Any, place: str) -> Any:
    """An option's value as a file or Python gives it. ``place`` is for the message."""
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    values = list(value) if option.repeats and is_list else [value]
    for each in values:
        is_stray_flag = isinstance(each, bool) and option.value is not FLAG
        if is_stray_flag or not isinstance(each, option.value.types):
            expected = option.value.expected + (", or a list of them" if option.repeats else "")
            raise InputError(f"{place}: expected {expected}, not {quoted(repr(each))}")
    try:
        return option.joined(values)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None


def nearest(name: str, names: Iterable[str]) -> str:
    """The end of a message about a name that is not among the names."""
    (closest,) = difflib.get_close_matches(name.lower(), list(names), n=1, cutoff=0)
    return f"did you mean {closest!r}?"
