"""From what a user asked for to a plan that can run. Each option has its effect, or is refused."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from crosscheck.check.system import AnySystem
from crosscheck.execute.io_formats import BUDGET, IOFormat
from crosscheck.execute.solver import BUILT_IN, Solver
from crosscheck.generate import user_code
from crosscheck.generate.settings import (
    EVERY_FEATURE,
    FRACTIONS,
    LAYOUTS,
    NAMES,
    SMALL_OPTIMUM,
)
from crosscheck.generate.versions import family_named
from crosscheck.runner.plan import Plan
from dmwc_ref import InputError, Kind
from dmwc_ref.errors import quoted
from dmwc_ref.oracles import backends


def fitted(plan: Plan, added: Iterable[str] = ()) -> Plan:
    """The plan with the features and sizes that what is under test can take."""
    added = set(added)
    removed = set(plan.without)
    for refusal in chain(
        _feature_refusals(plan, added, removed), _refusals(plan), _program_refusals(plan)
    ):
        raise InputError(refusal)
    for extension in plan.extensions:
        plan = extension.fit(plan)
    for backend in plan.terms.oracles:
        backends.require(backend)
    for name in plan.instances.families:
        family_named(name)

    plan = _for_io(plan)
    system = plan.system
    ours = bool(plan.solvers) and all(s.ours or s.name in system.own_solvers for s in plan.solvers)
    features = _features(plan, added, ours)
    changes: dict[str, Any] = {"features": tuple(f for f in EVERY_FEATURE if f in features)}
    if plan.running.io.is_foreign:
        changes["io"] = replace(plan.running.io, weighted="weights" in features)
    limited = (plan.instances, *(solver.built_in for solver in plan.solvers))
    for limit in ("max_vertices", "max_optimum"):
        sizes = (getattr(each, limit, None) for each in limited)
        changes[limit] = min((size for size in sizes if size is not None), default=None)
    plan = plan.changed(**changes)
    return plan.changed(**system.restrictions(plan.instances, ours))


def with_weights_at_every_scale(plan: Plan, added: Container[str]) -> Plan:
    """The default limits of a run with weights. They follow from the options alone."""
    settings = plan.instances
    are_wanted = "weights" in added or any(solver.ours for solver in plan.under_test)
    has_whole_weights = (
        are_wanted and "weights" in settings.features and FRACTIONS not in settings.features
    )
    # Proofs and outside back ends reach no large weights, and earlier generators draw none.
    can_check_them = not (plan.terms.certify or plan.terms.oracles) and settings.generator >= 4
    if not (plan.mode.draws and plan.solvers and has_whole_weights and can_check_them):
        return plan
    heaviest = min(_heaviest(plan.system, solver) for solver in plan.under_test)
    if heaviest <= SMALL_OPTIMUM:
        return plan
    max_cut = SMALL_OPTIMUM if settings.max_cut is None else settings.max_cut
    return plan.changed(max_optimum=heaviest, max_cut=max_cut)


def _heaviest(system: AnySystem, solver: Solver) -> int:
    """Our own solvers declare their limits, under whichever name they are called."""
    if system.own_count_units and solver.as_typed in system.own_solvers:
        return SMALL_OPTIMUM
    own = (each for name, each in BUILT_IN.items() if solver.as_typed in (name, each.target))
    declared = [each.max_optimum or each.heaviest for each in own if not solver.is_command]
    return min([system.heaviest, *declared])


def _features(plan: Plan, added: set[str], ours: bool) -> set[str]:
    settings = plan.instances
    io_format = plan.running.io.format
    # A user's own instances are taken as they are.
    has_all = ours or any(map(user_code.is_users, settings.families))
    features = added.union(
        plan.system.features if has_all else plan.system.unasked_features(settings)
    )
    if FRACTIONS in features:
        features.add("weights")
    features -= {*plan.without, *io_format.lacks}
    if settings.generator >= 4:
        features -= set(io_format.avoids) - added
    if settings.undirected and "two-way" not in plan.without:
        features.add("two-way")
    return features


def _for_io(plan: Plan) -> Plan:
    """Leave out what the program's formats cannot hold."""
    io = plan.running.io
    if io.input is None and io.output == "dmwc":
        return plan
    changes: dict[str, Any] = {}
    assume = {*plan.instances.assume, *io.format.assumes}
    if io.output != "dmwc" and plan.system.uses_oracles and plan.system.answers_with_a_cut:
        assume.add("solvable")
    changes["assume"] = tuple(sorted(assume))
    if io.is_foreign or io.output == "labels":
        changes["kind"] = plan.instances.kind or Kind.EDGE.value
    if io.is_foreign and not plan.part:
        changes["min_terminals"] = max(2, plan.instances.min_terminals)
    if plan.instances.generator >= 4 and not plan.mode.reads_files:
        changes["max_weight"] = plan.instances.max_weight or io.format.most_weight
    if io.format.undirected:
        changes["undirected"] = True

    if plan.system.has_both_questions:
        takes_budget = {BUDGET in solver.as_typed for solver in plan.solvers if solver.is_command}
        question = "decide" if io.input and True in takes_budget else "minimize"
        if len(takes_budget) > 1 or plan.instances.question not in (None, question):
            raise InputError(f"with {BUDGET} a command only decides, and without it only minimizes")
        changes["question"] = question
    return plan.changed(**changes)


def _feature_refusals(plan: Plan, added: set[str], removed: set[str]) -> Iterator[str]:
    system = plan.system
    for feature in sorted((added | removed) - set(EVERY_FEATURE)):
        yield f"there is no feature {quoted(feature)}; there are {', '.join(EVERY_FEATURE)}"
    for feature in sorted(added & removed):
        yield f"the feature {feature!r} is both asked for and ruled out"
    implied = (
        {"two-way"} if plan.instances.undirected or plan.running.io.format.undirected else set()
    )
    for feature in sorted(added - {*system.features, *system.extra_features, *implied, LAYOUTS}):
        yield f"--with: {_who(plan)} has no use for {feature!r}"
    for feature in sorted(added.intersection(plan.running.io.format.lacks) - implied):
        yield f"--with {feature}: --input {plan.running.io.input} cannot hold that"

    commands = [solver for solver in plan.solvers if solver.is_command]
    is_for_users = not all(solver.ours and not solver.built_in for solver in plan.solvers)
    if LAYOUTS in added and is_for_users and (not commands or plan.running.io.is_foreign):
        yield "--with layouts varies our text, which only a --command reads"
    if commands and (feature := min(added & {NAMES, FRACTIONS}, default="")):
        yield f"--with {feature} is for a function that takes a networkx graph"
    if (
        "weights" in added
        and plan.instances.kind == Kind.VERTEX
        and not plan.running.io.format.holds_vertex_weights
    ):
        yield f"--input {plan.running.io.input} cannot hold the weights of vertices"


def _refusals(plan: Plan) -> Iterator[str]:
    system = plan.system
    for solver in plan.solvers:
        if plan.part and solver.built_in:
            yield f"--solver {solver.name} is a whole solver; name a part as module:function"
        if solver.expect.partition(":")[0] not in system.promises:
            yield f"--expect {solver.expect}: {_who(plan)} has no such promise"
        if solver.promise.approximate and plan.instances.question == "decide":
            yield "--question decide: an approximation is only asked to minimize"
    if plan.instances.question and not system.has_both_questions:
        yield f"--question: the part {plan.part} has one question only"
    limits_the_optimum = plan.instances.min_optimum or plan.instances.max_cut is not None
    if limits_the_optimum and not system.uses_oracles:
        yield f"--min-optimum and --max-cut: the part {plan.part} has no optimum"
    if (plan.terms.certify or plan.terms.oracles) and not system.uses_oracles:
        option = "--certify" if plan.terms.certify else "--oracle"
        yield f"{option}: the part {plan.part} is checked with no optimum, by its definition"


def _program_refusals(plan: Plan) -> Iterator[str]:
    io = plan.running.io
    commands = [solver for solver in plan.solvers if solver.is_command]
    inputs = plan.system.inputs
    if plan.running.stream and not commands:
        yield "--stream is for a --command; a function always stays loaded"
    if io != IOFormat() and not commands:
        yield "--input, --output and --match are for a --command"
    if io.output not in plan.system.outputs:
        yield f"--output {io.output}: the part {plan.part} has no such answer"
    if io.input == "dimacs" and (io.input not in inputs or plan.instances.kind == Kind.VERTEX):
        yield "--input dimacs is the format of maximum flow, for 'part st-cut' of kind edge"
    if io.is_foreign and io.input not in inputs:
        yield f"--input {io.input} cannot hold a question about the part {plan.part}"
    for solver in commands:
        io.check(solver.as_typed, plan.running.stream)


def _who(plan: Plan) -> str:
    return f"the part {plan.part}" if plan.part else "a whole solver"
