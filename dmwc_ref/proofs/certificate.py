"""A certificate, and its file: one JSON object."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from typing import Any

from dmwc_ref.formats.dmwc import format_instance
from dmwc_ref.formats.source import Source
from dmwc_ref.instance import Instance

_STAMP = {"format": "dmwc-certificate", "version": 1}


@dataclass(frozen=True)
class Certificate:
    """The claim that no cut weighs less than ``lower_bound``; with None, that there is no cut.

    A path is its first vertex and then its edge numbers. The argument is either ``packing``, how
    many ``denominator``-ths of each path are packed, or the lines of a DRUP proof.
    """

    instance: str
    lower_bound: int | None
    paths: list[list[int]]
    packing: list[int] | None = None
    denominator: int = 1
    drup: list[str] | None = None


def digest(instance: Instance) -> str:
    """Names an instance, whatever its budget and the order of its terminals."""
    plain = instance.changed(budget=None, terminals=sorted(instance.terminals))
    return hashlib.sha256(format_instance(plain).encode()).hexdigest()


def format_certificate(certificate: Certificate) -> str:
    members = {**_STAMP, **asdict(certificate)}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in members.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def parse_certificate(source: Source) -> Certificate:
    try:
        data = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        cause = f"not a whole certificate: {getattr(error, 'msg', error)}"
        raise source.error(cause, getattr(error, "lineno", None)) from None
    if not isinstance(data, dict) or any(repr(data.get(k)) != repr(_STAMP[k]) for k in _STAMP):
        raise source.error("not a dmwc certificate of version 1")
    well_formed: dict[str, Callable[[Any], Any]] = {
        "instance": lambda value: type(value) is str,
        "lower_bound": lambda value: value is None or _is_count(value),
        "paths": lambda value: _all(value, lambda path: path and _all(path, _is_count)),
        "packing": lambda value: value is None or _all(value, _is_count),
        "denominator": lambda value: _is_count(value) and value > 0,
        "drup": lambda value: value is None or _all(value, lambda line: type(line) is str),
    }
    for name, check in well_formed.items():
        if name not in data or not check(data[name]):
            raise source.error(f"the certificate's {name!r} is missing or malformed")
    return Certificate(**{field.name: data[field.name] for field in fields(Certificate)})


def _is_count(value: Any) -> bool:
    return type(value) is int and value >= 0


def _all(value: Any, check: Any) -> bool:
    return type(value) is list and all(map(check, value))
