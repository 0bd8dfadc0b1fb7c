"""``crosscheck power``."""

import statistics
import threading
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from crosscheck import power
from crosscheck.cli import console
from crosscheck.cli.settings import recipe_of
from crosscheck.crew import LocalCrew, usable_cores
from crosscheck.exits import Exit
from crosscheck.faults import CATALOGUE
from crosscheck.generators import BASELINE, FAMILIES
from crosscheck.generators.recipe import Recipe
from crosscheck.plan import Plan
from dmwc_ref import INF, InputError
from dmwc_ref.errors import quoted

#: For one fault, the instances that each seed took; None where it survived.
Counts = list[int | None]


def measure_power(given: Mapping[str, Any]) -> int:
    say = console.beside(given["json_file"])
    names = list(dict.fromkeys(given["faults"] or CATALOGUE))
    for name in names:
        if name not in CATALOGUE:
            raise InputError(f"--fault: there is no fault {quoted(name)}; --list shows them")
    console.check_outputs({"--json": given["json_file"]})
    if given["list_only"]:
        say("\n".join(f"fault   {name:<30}{CATALOGUE[name].mistake}" for name in names))
        for name, family in FAMILIES.items():
            say(f"family  {name:<30}{(family.__doc__ or '').splitlines()[0]}")
        return Exit.AGREED

    recipe, n = recipe_of(given, power.contestants(names)), given["n"]
    seeds = range(recipe.seed, recipe.seed + given["seeds"])
    say(f"seeds {seeds[0]} to {seeds[-1]}, {len(names)} planted faults, {n:,} instances each")
    recipes = {"campaign": recipe}
    if given["baseline"]:
        recipes["uniform"] = replace(recipe, families=(BASELINE,))
    counts = {
        column: _measure([replace(r, seed=seed) for seed in seeds], names, n, given["jobs"], column)
        for column, r in recipes.items()
    }

    say(f"\n{'instances until caught: median (worst)':<42}" + "".join(f"{c:>22}" for c in counts))
    for name in names:
        cells = "".join(f"{_cell(column[name]):>22}" for column in counts.values())
        say(f"{CATALOGUE[name].stage:<12}{name:<30}{cells}")
    say()
    for column, by_name in counts.items():
        always = sum(None not in row for row in by_name.values())
        early = sum(all((count or INF) <= 50 for count in row) for row in by_name.values())
        say(
            f"{column}: on every seed, {always} of {len(names)} caught, {early} within 50 instances"
        )
    rows = {name: {column: counts[column][name] for column in counts} for name in names}
    console.write_json(given["json_file"], {"schema": 1, "n": n, "seeds": [*seeds], "faults": rows})
    if survivors := [name for name in names if None in counts["campaign"][name]]:
        say(f"SURVIVED: {', '.join(survivors)}", colour="red")
        return Exit.WRONG
    say("PASS: every planted fault was caught", colour="green")
    return Exit.AGREED


def _measure(
    recipes: Sequence[Recipe], names: Sequence[str], n: int, jobs: int | None, column: str
) -> dict[str, Counts]:
    counts: dict[str, Counts] = {name: [] for name in names}
    for recipe in recipes:
        plan = Plan(recipe, power.contestants(names), limits=power.LIMITS)
        with (
            closing(LocalCrew(plan, jobs or usable_cores(), threading.Event())) as crew,
            console.progress(n, unit=f"instances ({column}, seed {recipe.seed})") as advance,
        ):
            caught = power.hunt(crew, names, n, advance)
        for name in names:
            counts[name].append(caught.get(name))
    return counts


def _cell(counts: Counts) -> str:
    if missed := counts.count(None):
        return f"survived {missed} of {len(counts)}"
    known = [count for count in counts if count]
    return f"{statistics.median_high(known):,} ({max(known):,})"
