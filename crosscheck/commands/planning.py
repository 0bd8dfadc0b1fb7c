"""A user's choices, as a plan and the settings of its run."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crosscheck.campaign.journal import recorded_plan
from crosscheck.commands.fitting import fitted
from crosscheck.instances.recipe import NEWEST_GENERATOR, NO_LIMIT, SMALL_OPTIMUM
from crosscheck.instances.user_code import Handed, is_users
from crosscheck.judging.conjecture import Conjecture
from crosscheck.judging.subjects import SUBJECTS
from crosscheck.options.choices import Choices, fresh_seed
from crosscheck.solvers.dialects import Dialect
from crosscheck.solvers.solver import GivenFunction, Promise, Solver
from crosscheck.trial.plan import LIMITS_WITH_DEFAULTS, Plan
from dmwc_ref import InputError

#: Beside both functions and programs, a baseline of this form is a function.
_FUNCTION = re.compile(r"[\w-]+|[\w.]+:[\w.]+")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a plan is run and reported. None of it changes a finding."""

    out: Path
    json_file: Path | None = None
    junit: Path | None = None
    html: Path | None = None
    csv: Path | None = None
    tex: Path | None = None
    verbose: bool = False
    jobs: int | None = None
    fail_fast: bool = False
    resume: Path | None = None
    scheduler: str | None = None

    @staticmethod
    def of(choices: Choices) -> "Settings":
        return Settings(**choices.members(Settings))

    @property
    def outputs(self) -> dict[str, Path | None]:
        return {
            "--out": self.out,
            "--json": self.json_file,
            "--junit": self.junit,
            "--html": self.html,
            "--csv": self.csv,
            "--tex": self.tex,
            "--resume": self.resume,
        }


def plan_of(choices: Choices, **settled: Any) -> Plan:
    """``settled`` are the fields that the command decides."""
    values = choices.members(Plan) | settled
    if "solvers" not in settled:
        values["solvers"] = _solvers(choices, values.get("part", ""))
    recorded = recorded_plan(choices["resume"]) if choices["resume"] else None
    if values.get("seed", 0) is None:
        values["seed"] = recorded.seed if recorded else fresh_seed()
    if values.get("generator") is None:  # exhaustive, too, takes its questions from it
        values["generator"] = recorded.generator if recorded else NEWEST_GENERATOR
    if values.get("duration") and "n" not in choices.given:
        values["n"] = None
    if any(map(is_users, values.get("families", ()))) and "max_optimum" not in choices.given:
        values["max_optimum"] = NO_LIMIT
    if values.get("min_optimum") and "max_optimum" not in values:
        values["max_optimum"] = values["min_optimum"] + SMALL_OPTIMUM
    if recorded and recorded.generator >= 4 and "max_optimum" not in values:
        values["max_optimum"] = recorded.max_optimum
        values.setdefault("max_cut", recorded.max_cut)
    values["dialect"] = Dialect(**choices.members(Dialect))
    values["given"] = tuple(
        limit for limit in LIMITS_WITH_DEFAULTS if choices.given.get(limit, False) is not False
    )
    values["without"] = choices["without_features"] or ()
    return fitted(Plan(**values), choices["with_features"] or ())


def conjecture(choices: Choices) -> dict[str, Any]:
    """The fields of a plan that ``--maximize`` settles; none without it."""
    score = choices["maximize"]
    if score is None:
        if choices["at_most"] is not None:
            raise InputError("--at-most bounds a score: name it with --maximize")
        return {}
    if any(choices[field] for field in ("solvers", "commands", "part", "expect", "baseline")):
        raise InputError("--maximize takes the place of --solver, --command, --part and --expect")
    if not is_users(score):
        raise InputError(f"--maximize: expected module:function, not {score!r}")
    if "max_optimum" in choices.given:
        raise InputError("--max-optimum: no oracle is asked about a score; use --assume")
    return {"part": Conjecture.part, "solvers": (_function(score, None),), "max_optimum": NO_LIMIT}


def _solvers(choices: Choices, part: str) -> tuple[Solver, ...]:
    expect = choices["expect"]
    try:
        Promise(expect or "exact")
    except InputError as error:
        raise InputError(f"--expect: {error}") from None
    functions = [_function(name, expect) for name in choices["solvers"]]
    programs = [Solver.command(line, expect) for line in choices["commands"]]
    solvers = functions + programs
    first = next((field for field in choices.given if field in ("solvers", "commands")), None)
    if programs and first == "commands" and choices["max_slowdown"] is not None:
        solvers.insert(0, solvers.pop(len(functions)))  # the first one named is the baseline
    if not solvers:
        own = SUBJECTS.get(part, SUBJECTS[""]).own_solvers
        fitting = {name: promise for name, promise in own.items() if promise == expect} or own
        solvers = [Solver.named(name, expect or promise) for name, promise in fitting.items()]
    by_name = {solver.name: solver for solver in solvers}
    if (baseline := choices["baseline"]) is None:
        return tuple(by_name.values())
    is_program = programs and not (functions and _FUNCTION.fullmatch(baseline))
    if is_program and not isinstance(baseline, Handed):
        return (Solver.command(baseline, expect).as_baseline(by_name), *by_name.values())
    return (_function(baseline, expect).as_baseline(by_name), *by_name.values())


def _function(name: str, expect: str | None) -> Solver:
    if not isinstance(name, Handed):
        return Solver.named(name, expect)
    if name.pickled is None:
        raise InputError(f"{name} cannot be pickled, and so cannot run in a process of its own")
    return GivenFunction(str(name), False, expect or "exact", name.pickled)
