"""Typed values as JSON, and back. The annotations are the only description of a stored file."""

from collections import Counter
from typing import Annotated, Any, TypeVar

import msgspec

T = TypeVar("T")
Count = Annotated[int, msgspec.Meta(ge=0)]


def to_json(value: object) -> Any:
    return msgspec.to_builtins(value, enc_hook=str, order="deterministic")


def from_json(data: object, kind: type[T]) -> T:
    """Raises a ``ValueError`` that names the member which is missing or of another type."""
    try:
        return msgspec.convert(data, kind, dec_hook=_counter, str_keys=True)
    except msgspec.ValidationError as error:
        raise ValueError(str(error)) from None


def _counter(kind: type, data: object) -> Counter[str]:
    return Counter(msgspec.convert(data, dict[str, Count]))
