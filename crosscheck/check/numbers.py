"""An answer that is a number, such as a bound or a score."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from crosscheck.check.cut_answers import is_number
from crosscheck.execute.result import MalformedError
from dmwc_ref import INF, Instance, format_instance
from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Source


def called(function: Callable[..., Any], instance: Instance) -> Any:
    before = format_instance(instance)
    value = function(instance)
    if format_instance(instance) != before:
        raise MalformedError("it changed the instance that it was given")
    return value


def as_number(value: Any) -> float:
    if not (is_number(value) or isinstance(value, Decimal)) or value != value:
        raise MalformedError(f"expected a number, not {quoted(repr(value))}")
    return int(value) if abs(value) != INF and value % 1 == 0 else float(value)


def status_line(source: Source, word: str, expected: str) -> tuple[int, str]:
    """The first line that is no comment must be ``s WORD X``. Returns its number, and X."""
    for number, row in source.rows():
        if [field.upper() for field in row[:-1]] == ["S", word]:
            return number, row[-1]
        if not row[0].lower().startswith("c"):
            raise source.error(f"expected {expected}, not {quoted(' '.join(row))}", number)
    raise source.error(f"no 's' line; expected {expected}")
