"""A certificate, and its file: one JSON object."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dmwc_ref.formats.dmwc import format_instance
from dmwc_ref.formats.source import Source
from dmwc_ref.instance import Instance

_FORMAT = "dmwc-certificate"


class NotProvedError(Exception):
    """The message says where the proof fails."""


@dataclass(frozen=True)
class Split:
    """The first subtree has the labellings that give ``node`` one of ``labels``."""

    node: int
    labels: list[int]


@dataclass(frozen=True)
class Part:
    """A branching proof about some links. ``labellings.py`` says what it means.

    The tree is in preorder. A leaf has a row of potentials, in ``denominator``-ths of a weight,
    for each link that has no terminal as an end.
    """

    links: list[int]
    denominator: int
    tree: list[Split | list[list[int]]]


@dataclass(frozen=True)
class Certificate:
    """The claim that no cut weighs less than ``lower_bound``; with None, that there is no cut.

    A path is its first vertex and then its edge numbers. The argument is ``packing``, how many
    ``denominator``-ths of each path are packed; or the lines of a DRUP proof; or ``parts``.
    """

    instance: str
    lower_bound: int | None
    paths: list[list[int]]
    packing: list[int] | None = None
    denominator: int = 1
    drup: list[str] | None = None
    parts: list[Part] = field(default_factory=list)


def digest(instance: Instance) -> str:
    """Names an instance, whatever its budget and the order of its terminals."""
    plain = instance.changed(budget=None, terminals=sorted(instance.terminals))
    return hashlib.sha256(format_instance(plain).encode()).hexdigest()


def format_certificate(certificate: Certificate) -> str:
    """In the oldest version that holds it."""
    members = {"format": _FORMAT, "version": 2 if certificate.parts else 1, **vars(certificate)}
    if not certificate.parts:
        del members["parts"]
    lines = (
        f"{json.dumps(key)}: {json.dumps(value, default=vars)}" for key, value in members.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def parse_certificate(source: Source) -> Certificate:
    try:
        data = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        cause = f"not a whole certificate: {getattr(error, 'msg', error)}"
        raise source.error(cause, getattr(error, "lineno", None)) from None
    stamp = (data.get("format"), repr(data.get("version"))) if isinstance(data, dict) else None
    if stamp not in ((_FORMAT, "1"), (_FORMAT, "2")):
        raise source.error("not a dmwc certificate of version 1 or 2")
    data |= {"parts": []} if data["version"] == 1 else {}
    well_formed: dict[str, Callable[[Any], Any]] = {
        "instance": lambda value: type(value) is str,
        "lower_bound": lambda value: value is None or _is_count(value),
        "paths": lambda value: _all(value, lambda path: path and _all(path, _is_count)),
        "packing": lambda value: value is None or _all(value, _is_count),
        "denominator": lambda value: _is_count(value) and value > 0,
        "drup": lambda value: value is None or _all(value, lambda line: type(line) is str),
        "parts": lambda value: _all(value, _is_part),
    }
    for name, check in well_formed.items():
        if name not in data or not check(data[name]):
            raise source.error(f"the certificate's {name!r} is missing or malformed")
    for part in data["parts"]:
        part["tree"] = [Split(**item) if type(item) is dict else item for item in part["tree"]]
    data["parts"] = [Part(**part) for part in data["parts"]]
    return Certificate(**{name: data[name] for name in well_formed})


def _is_part(value: Any) -> bool:
    return (
        type(value) is dict
        and value.keys() == {"links", "denominator", "tree"}
        and _all(value["links"], _is_count)
        and _is_count(value["denominator"])
        and _all(value["tree"], _is_split_or_leaf)
    )


def _is_split_or_leaf(value: Any) -> bool:
    if type(value) is dict and value.keys() == {"node", "labels"}:
        return _is_count(value["node"]) and _all(value["labels"], _is_count)
    return _all(value, lambda row: _all(row, _is_count))


def _is_count(value: Any) -> bool:
    return type(value) is int and value >= 0


def _all(value: Any, check: Any) -> bool:
    return type(value) is list and all(map(check, value))
