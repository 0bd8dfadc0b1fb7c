"""A campaign's options, made into a plan and the settings of its run."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from crosscheck.cli import console
from crosscheck.cli.options import fresh_seed
from crosscheck.generators.recipe import Recipe
from crosscheck.isolation.processes import Limits
from crosscheck.journal import recorded_seed
from crosscheck.plan import Plan, fitted
from crosscheck.solvers import Contestant, Promise
from dmwc_ref import InputError


@dataclass(frozen=True)
class Settings:
    """How a campaign is run and reported. Apart from the shard, none of it changes a finding."""

    out: Path
    json_file: Path | None = None
    junit: Path | None = None
    html: Path | None = None
    jobs: int | None = None
    allow_inconclusive: int = 0
    fail_fast: bool = False
    shrink: bool = True
    shard: list[int] | None = None
    resume: Path | None = None
    scheduler: str | None = None

    @staticmethod
    def of(given: Mapping[str, Any], *inputs: Path) -> "Settings":
        settings = Settings(**{f.name: given[f.name] for f in fields(Settings) if f.name in given})
        names = ("out", "json_file", "junit", "html", "resume")
        outputs = {f"--{name.removesuffix('_file')}": getattr(settings, name) for name in names}
        console.check_outputs(outputs, *inputs)
        return settings

    @property
    def part(self) -> slice:
        number, shards = self.shard or (1, 1)
        return slice(number - 1, None, shards)

    def say(self, line: str = "", colour: str | None = None) -> None:
        console.beside(self.json_file)(line, colour=colour)


def plan_of(given: Mapping[str, Any]) -> Plan:
    expect = given["expect"]
    try:
        Promise(expect or "exact")
    except InputError as error:
        raise InputError(f"--expect: {error}") from None
    contestants = [Contestant.named(name, expect) for name in given["solvers"]]
    contestants += [Contestant.command(line, expect) for line in given["commands"]]
    unique = tuple({c.name: c for c in contestants or [Contestant.named("fpt", expect)]}.values())
    limits = Limits(given["timeout"], given["memory"])
    return Plan(recipe_of(given, unique), unique, given["question"], limits, given["certify"])


def recipe_of(given: Mapping[str, Any], contestants: tuple[Contestant, ...]) -> Recipe:
    values = {field.name: given[field.name] for field in fields(Recipe) if field.name in given}
    if values.get("seed", 0) is None:
        recorded = recorded_seed(given["resume"]) if given.get("resume") else None
        values["seed"] = fresh_seed() if recorded is None else recorded
    added, removed = given.get("with_features", ()), given.get("without_features", ())
    return fitted(Recipe(**values), contestants, added, removed)
