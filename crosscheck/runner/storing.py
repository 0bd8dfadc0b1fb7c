"""Between the inner types and the stored schema. What goes either way is checked against it."""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeVar

import msgspec

from crosscheck import schema
from crosscheck.check.finding import Finding
from crosscheck.execute.io_formats import IOFormat
from crosscheck.execute.solver import Solver
from crosscheck.members import members
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record

T = TypeVar("T")

#: These may differ between the runs on one journal, and between shards.
_FREE = ("duration", "known", "build_id", "allow_inconclusive", "given", "without")
#: The fields of a record that are stored under other names.
_STORED_AS = {"unanswered": "doubts", "extremes": "records"}
_DIGITS_OF_SECONDS = 6


def parsed(text: str) -> Any:
    """Stored JSON. Release 0.1 had our own building blocks in another package."""
    return json.loads(text.replace('"crosscheck.solvers.own_', '"crosscheck.features.parts.own_'))


def plain(value: object) -> Any:
    """As the dictionaries, sequences and scalars of JSON."""
    return msgspec.to_builtins(value, enc_hook=str, str_keys=True, order="deterministic")


def converted(value: object, kind: type[T]) -> T:
    """By the names of the members.

    A ``ValueError`` names one that is missing or of another type.
    """
    try:
        return msgspec.convert(plain(value), kind, dec_hook=_counter, str_keys=True)
    except msgspec.ValidationError as error:
        raise ValueError(str(error)) from None


def _counter(kind: type, counts: Any) -> Counter[str]:
    return Counter(counts)


def stored_options(plan: Plan) -> schema.Options:
    """A function that was handed over is stored by its name alone."""
    values = plan.values() | {"mode": plan.mode.name, "part": plan.part, "dialect": plan.running.io}
    values["solvers"] = [solver.plain() for solver in plan.solvers]
    names = values.keys() & schema.Options.__struct_fields__
    return converted({name: values[name] for name in names}, schema.Options)


def option_values(options: schema.Options) -> dict[str, Any]:
    """By their fields, as a user's choices have them."""
    return msgspec.structs.asdict(options) | {
        "io": converted(options.dialect, IOFormat),
        "solvers": converted(options.solvers, tuple[Solver, ...]),
    }


def difference(one: schema.Options, other: schema.Options, free: Iterable[str] = ()) -> str | None:
    """Why the two cannot be resumed or merged as one run, if they cannot."""
    ours = plain(one)
    theirs = plain(other)
    for key in schema.Options.__struct_fields__:
        if key not in (*_FREE, *free) and ours[key] != theirs[key]:
            name = "generator version" if key == "generator" else key.replace("_", "-")
            return f"{name} is {json.dumps(ours[key])}, not {json.dumps(theirs[key])}"
    return None


def totals_of(record: Record) -> dict[str, Any]:
    """The members of ``schema.Totals``."""
    totals = {_STORED_AS.get(name, name): value for name, value in members(record).items()}
    totals |= members(record.census)
    for state in record.states.values():
        totals |= state.flat()
    seconds = record.seconds.items()
    totals["seconds"] = {name: round(value, _DIGITS_OF_SECONDS) for name, value in seconds}
    return {name: totals[name] for name in totals.keys() & schema.Totals.__struct_fields__}


def record_of(totals: schema.Totals, findings: Iterable[schema.Finding], plan: Plan) -> Record:
    """``plan`` is that of the run which stored them."""
    stored = plain(totals)
    renamed = {name: stored[key] for name, key in _STORED_AS.items()}
    record = converted({**stored, **renamed, "census": stored, "findings": []}, Record)
    for kind in filter(None, (extension.state for extension in plan.extensions)):
        record.states[kind] = converted(kind.nested(stored), kind)
    for finding in findings:
        record.add_finding(finding_of(finding).found_under(plan.terms.known))
    return record


def finding_of(stored: schema.Finding) -> Finding:
    return converted(Finding.nested(plain(stored)), Finding)
