"""What a user chose for one command, wherever it was said."""

import difflib
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from crosscheck.options.option import Option
from crosscheck.options.table import options_of
from crosscheck.options.values import FLAG
from dmwc_ref import InputError
from dmwc_ref.errors import quoted


@dataclass(frozen=True)
class Choices:
    command: str
    #: The options that were given, by their fields, in the order given.
    given: Mapping[str, Any]
    #: What stands beside the options: files, or the name of a part.
    arguments: tuple[Any, ...] = ()
    #: The file that some of them came from, and the fields that only its top level gave.
    file: Path | None = None
    standing: frozenset[str] = frozenset()

    def __getitem__(self, field: str) -> Any:
        """None for an option that the command does not have."""
        option = options_of(self.command).get(field)
        return self.given.get(field, option.unless_given if option else None)

    def members(self, kind: type) -> dict[str, Any]:
        """What was chosen for the fields of a dataclass. Any other keeps its own default."""
        options = options_of(self.command)
        names = [member.name for member in fields(kind) if member.name in options]
        return {
            name: self[name]
            for name in names
            if name in self.given or options[name].default is not None
        }


def fresh_seed() -> int:
    """For ``--seed random``: short enough to be typed again."""
    return secrets.randbelow(10**9)


def typed(option: Option, value: Any, place: str) -> Any:
    """An option's value as a file or Python gives it. ``place`` is for the message."""
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    values = list(value) if option.repeats and is_list else [value]
    for each in values:
        is_misfit_flag = isinstance(each, bool) and option.value is not FLAG
        if is_misfit_flag or not isinstance(each, option.value.types):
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
