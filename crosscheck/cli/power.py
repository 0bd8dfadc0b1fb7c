"""``crosscheck power``."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence

from crosscheck.cli.common import console, parsing
from crosscheck.commands.catalogue import Context
from crosscheck.commands.planning import plan_of
from crosscheck.errors import Exit
from crosscheck.generate.versions import BASELINE, FAMILIES
from crosscheck.options.choices import Choices
from crosscheck.runner.plan import Mode, Plan
from crosscheck.selfcheck.faults.planting import Planted
from dmwc_ref import INF, InputError
from dmwc_ref.errors import quoted

#: For one fault, the instances that each seed took; None where it survived.
Counts = list[int | None]
_FREE = "no precondition"
_MODE = Mode("power", draws=False)


def _power(choices: Choices) -> int:
    json_file = choices["json_file"]
    faults = choices["fault"]
    from crosscheck.selfcheck.faults.catalogue import CATALOGUE
    from crosscheck.selfcheck.faults.power import TIMEOUT, as_solver, fitted_to

    say = console.beside(json_file)
    names = list(dict.fromkeys(faults or CATALOGUE))
    for name in names:
        if name not in CATALOGUE:
            raise InputError(f"--fault: there is no fault {quoted(name)}; --list shows them")
    if choices["list"]:
        say("\n".join(f"fault   {name:<40}{CATALOGUE[name].mistake}" for name in names))
        for name, family in FAMILIES.items():
            say(f"family  {name:<40}{(family.draw.__doc__ or '').splitlines()[0]}")
        return Exit.AGREED

    context = Context(choices, parsing.catalogue())
    whole = plan_of(context, _MODE, solvers=(), timeout=TIMEOUT)
    n = choices["n"]
    tried = range(whole.instances.seed, whole.instances.seed + choices["seeds"])
    say(f"seeds {tried[0]} to {tried[-1]}, {len(names)} planted faults, {n:,} instances each")
    counts: dict[str, dict[str, Counts]] = defaultdict(dict)
    groups = defaultdict(list)
    for fault in map(CATALOGUE.__getitem__, names):
        groups[fault.part, fault.axis, fault.reads, fault.feature].append(fault)
    for group in groups.values():
        try:
            solvers = tuple(map(as_solver, group))
            plan = plan_of(context, _MODE, solvers=solvers, timeout=TIMEOUT, part=group[0].part)
            plan = fitted_to(group[0], plan)
        except InputError as error:
            if faults:
                raise
            say(f"left out: {error}")
            names = [name for name in names if CATALOGUE[name] not in group]
            continue
        plans = {"campaign": plan, **_each_precondition(plan, whole)}
        if choices["uniform"] and not group[0].axis:
            plans["uniform"] = plan.changed(families=(BASELINE.name,))
        for column, each in plans.items():
            counts[column] |= _measure(each, tried, choices["jobs"], column)

    _print_table(say, [CATALOGUE[name] for name in names], counts)
    say()
    _sum_up(say, counts)
    rows = {
        name: {column: counts[column][name] for column in counts if name in counts[column]}
        for name in names
    }
    console.write_json(json_file, {"schema": 1, "n": n, "seeds": [*tried], "faults": rows})
    if survivors := [name for name in names if None in counts["campaign"][name]]:
        say(f"SURVIVED: {', '.join(survivors)}", colour="red")
        return Exit.WRONG
    say("PASS: every planted fault was caught", colour="green")
    return Exit.AGREED


def _print_table(
    say: Callable[[str], None], faults: list[Planted], counts: dict[str, dict[str, Counts]]
) -> None:
    say(f"\n{'instances until caught: median (worst)':<60}" + "".join(f"{c:>22}" for c in counts))
    for fault in faults:
        cells = "".join(f"{_cell(column.get(fault.name, [])):>22}" for column in counts.values())
        stage = "ladder" if fault.axis else fault.stage
        say(f"{stage:<22}{fault.name:<38}{cells}")


def _each_precondition(plan: Plan, asked: Plan) -> dict[str, Plan]:
    """To tell what each costs: the plan with none, and if there are several, with each alone."""
    free = plan.changed(min_terminals=0, assume=())
    alone = {f"--assume {name}": free.changed(assume=(name,)) for name in plan.instances.assume}
    if asked.instances.min_terminals:
        alone[f"--min-terminals {asked.instances.min_terminals}"] = free.changed(
            min_terminals=plan.instances.min_terminals
        )
    return (alone if len(alone) > 1 else {}) | ({_FREE: free} if alone else {})


def _measure(plan: Plan, seeds: Sequence[int], jobs: int | None, column: str) -> dict[str, Counts]:
    from crosscheck.selfcheck.faults.power import hunt

    counts: dict[str, Counts] = {solver.name: [] for solver in plan.solvers}
    for seed in seeds:
        with console.progress(plan.extent.n, unit=f"instances ({column}, seed {seed})") as advance:
            caught = hunt(plan.changed(seed=seed), jobs, advance)
        for name in counts:
            counts[name].append(caught.get(name))
    return counts


def _sum_up(say: Callable[[str], None], counts: dict[str, dict[str, Counts]]) -> None:
    for column, rows in counts.items():
        always = sum(None not in row for row in rows.values())
        early = sum(all((count or INF) <= 50 for count in row) for row in rows.values())
        say(f"{column}: on every seed, {always} of {len(rows)} caught, {early} within 50 instances")
        if _FREE in counts and column not in (_FREE, "uniform"):
            lost = [name for name in rows if None in rows[name] and None not in counts[_FREE][name]]
            say(f"  the cost of its preconditions: {', '.join(lost) or 'none'}")


def _cell(counts: Counts) -> str:
    if not counts:
        return "-"
    if missed := counts.count(None):
        return f"survived {missed} of {len(counts)}"
    known = [count for count in counts if count]
    return f"{statistics.median_high(known):,} ({max(known):,})"


COMMAND = parsing.Command(
    "power",
    parsing.catalogue().options["power"],
    _power,
    "Measure how soon a campaign catches each planted fault, and what a precondition costs.",
    examples={"power --assume connected --seeds 1": "See what that assumption hides."},
)
