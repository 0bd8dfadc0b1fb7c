"""A user's choices, as a plan."""

import re
from typing import Any

from crosscheck import schema
from crosscheck.check.graph_solver import GraphSolver
from crosscheck.check.system import AnySystem
from crosscheck.commands.catalogue import Context
from crosscheck.commands.fitting import fitted, with_weights_at_every_scale
from crosscheck.execute.functions import any_takes_a_graph
from crosscheck.execute.io_formats import IOFormat
from crosscheck.execute.solver import GivenFunction, Promise, Solver
from crosscheck.generate.settings import NEWEST_GENERATOR, NO_LIMIT, SMALL_OPTIMUM
from crosscheck.generate.user_code import PickledFunction, is_users
from crosscheck.members import built
from crosscheck.options.choices import Choices, fresh_seed
from crosscheck.runner.journal import recorded_options
from crosscheck.runner.plan import LIMITS_WITH_DEFAULTS, Mode, Plan
from dmwc_ref import InputError

#: Beside both functions and programs, a baseline of this form is a function.
_FUNCTION = re.compile(r"[\w-]+|[\w.]+:[\w.]+")


def plan_of(context: Context, mode: Mode, **settled: Any) -> Plan:
    """``settled`` are the values that the command decides, by their fields."""
    choices = context.choices
    values = choices.values | settled
    for feature in context.catalogue.features:
        settled |= feature.settle(choices)
    values |= settled
    if "solvers" not in settled:
        systems = context.catalogue.systems
        values["solvers"] = _solvers(choices, systems.get(values.get("part", ""), systems[""]))
    recorded = recorded_options(choices["resume"]) if choices["resume"] else None
    if values.get("seed", 0) is None:
        values["seed"] = recorded.seed if recorded else fresh_seed()
    values.setdefault("generator", recorded.generator if recorded else NEWEST_GENERATOR)
    if values.get("duration") and "n" not in choices.given:
        values["n"] = None
    values = _limits_of(values, recorded) | values
    values["io"] = built(IOFormat, values)
    given = (name for name in LIMITS_WITH_DEFAULTS if choices.given.get(name, False) is not False)
    values["given"] = tuple(given)
    values["without"] = choices["without_features"] or ()
    plan = context.catalogue.plan(values, mode)
    if not plan.part and any_takes_a_graph(plan.solvers):
        plan = plan.changed(system=GraphSolver(plan.instances.undirected))
    added = choices["with_features"] or ()
    plan = fitted(plan, added)
    return plan if "max_optimum" in values else with_weights_at_every_scale(plan, added)


def _limits_of(values: dict[str, Any], recorded: schema.Options | None) -> dict[str, Any]:
    """The limit on the optimum, where none is given but one follows from the other options."""
    if "max_optimum" in values:
        return {}
    if any(map(is_users, values.get("families", ()))):
        return {"max_optimum": NO_LIMIT}
    if values.get("min_optimum"):
        return {"max_optimum": values["min_optimum"] + SMALL_OPTIMUM}
    # A journal goes on with the default that it was started under.
    if recorded and recorded.generator >= 4 and "max_optimum" not in recorded.given:
        max_cut = None if "max_cut" in recorded.given else recorded.max_cut
        return {"max_optimum": recorded.max_optimum, "max_cut": max_cut}
    return {}


def _solvers(choices: Choices, system: AnySystem) -> tuple[Solver, ...]:
    expect = choices["expect"]
    try:
        Promise(expect or "exact")
    except InputError as error:
        raise InputError(f"--expect: {error}") from None
    functions = [function_named(name, expect) for name in choices["solvers"]]
    programs = [Solver.command(line, expect) for line in choices["commands"]]
    solvers = functions + programs
    first = next((field for field in choices.given if field in ("solvers", "commands")), None)
    if programs and first == "commands" and choices["max_slowdown"] is not None:
        solvers.insert(0, solvers.pop(len(functions)))  # the first one named is the baseline
    if not solvers:
        own = system.own_solvers
        fitting = {name: promise for name, promise in own.items() if promise == expect} or own
        solvers = [Solver.named(name, expect or promise) for name, promise in fitting.items()]
    by_name = {solver.name: solver for solver in solvers}
    if (name := choices["baseline"]) is None:
        return tuple(by_name.values())
    is_function = isinstance(name, PickledFunction) or (functions and _FUNCTION.fullmatch(name))
    is_program = programs and not is_function
    baseline = Solver.command(name, expect) if is_program else function_named(name, expect)
    return baseline.as_baseline(by_name), *by_name.values()


def function_named(name: str, expect: str | None) -> Solver:
    if isinstance(name, PickledFunction):
        return GivenFunction(str(name), False, expect or "exact", name.pickled, name.is_importable)
    return Solver.named(name, expect)
