"""Between small dataclasses and the flat mappings in which options and files name their fields."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

T = TypeVar("T")


def members(value: Any) -> dict[str, Any]:
    return {member.name: getattr(value, member.name) for member in fields(value)}


def built(kind: type[T], values: Mapping[str, Any]) -> T:
    """From those of the values that are its fields. The others keep their defaults."""
    names = [member.name for member in fields(kind)]  # type: ignore[arg-type]
    return kind(**{name: values[name] for name in names if name in values})
