"""From what a user asked for to a plan that can run. Each option has its effect, or is refused."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from crosscheck.gates import GATES
from crosscheck.instances import user_code
from crosscheck.instances.recipe import FEATURES, FRACTIONS, LAYOUTS, NAMES
from crosscheck.instances.versions import family_named
from crosscheck.judging.parts.cuts import StCut
from crosscheck.solvers.dialects import BUDGET, Dialect
from crosscheck.trial.plan import Plan
from dmwc_ref import InputError, Kind
from dmwc_ref.errors import quoted
from dmwc_ref.oracles import backends

_OFFERED = (*FEATURES, LAYOUTS, NAMES, FRACTIONS)


def fitted(plan: Plan, added: Iterable[str] = ()) -> Plan:
    """The plan with the features and sizes that the subject and all the solvers can take."""
    added = set(added)
    removed = set(plan.without)
    for refusal in (
        *_feature_refusals(plan, added, removed),
        *_refusals(plan),
        *(refusal for gate in GATES for refusal in gate.refusals(plan)),
        *_program_refusals(plan),
    ):
        raise InputError(refusal)
    for backend in plan.oracles:
        backends.require(backend)
    for name in plan.families:
        family_named(name)

    plan = _for_dialect(plan, added)
    subject = plan.subject
    ours = bool(plan.solvers) and all(s.ours or s.name in subject.own_solvers for s in plan.solvers)
    # A user's own instances are taken as they are.
    has_all = ours or any(map(user_code.is_users, plan.families))
    features = added.union(subject.features if has_all else subject.basic_features)
    if FRACTIONS in features:
        features.add("weights")
    features -= {*removed, *plan.dialect.format.lacks}
    if plan.generator >= 4:
        features -= set(plan.dialect.format.avoids) - added
    if plan.undirected and "two-way" not in removed:
        features.add("two-way")

    changes: dict[str, Any] = {"features": tuple(f for f in _OFFERED if f in features)}
    if plan.dialect.is_foreign:
        changes["dialect"] = replace(plan.dialect, weighted="weights" in features)
    for limit in ("max_vertices", "max_optimum"):
        sizes = [getattr(each, limit, None) for each in (plan, *(s.built_in for s in plan.solvers))]
        changes[limit] = min((size for size in sizes if size is not None), default=None)
    plan = replace(plan, **changes)
    return replace(plan, **subject.narrowed(plan, ours))


def _for_dialect(plan: Plan, added: set[str]) -> Plan:
    """Leave out what the program's formats cannot hold."""
    dialect = plan.dialect
    if dialect.input is None and dialect.output == "dmwc":
        return plan
    changes: dict[str, Any] = {}
    assume = {*plan.assume, *dialect.format.assumes}
    if dialect.output != "dmwc" and plan.subject.uses_oracles and plan.part != "lower-bound":
        assume.add("solvable")
    changes["assume"] = tuple(sorted(assume))
    if dialect.is_foreign or dialect.output == "labels":
        changes["kind"] = plan.kind or Kind.EDGE.value
    if dialect.is_foreign and not plan.part:
        changes["min_terminals"] = max(2, plan.min_terminals)
    if plan.generator >= 4 and plan.mode not in ("replay", "bench"):
        changes["max_weight"] = plan.max_weight or dialect.format.most_weight
    if dialect.format.undirected:
        changes["undirected"] = True

    if plan.subject.has_both_questions:
        takes_budget = {BUDGET in solver.name for solver in plan.solvers if solver.is_command}
        question = "decide" if dialect.input and True in takes_budget else "minimize"
        if len(takes_budget) > 1 or plan.question not in (None, question):
            raise InputError(f"with {BUDGET} a command only decides, and without it only minimizes")
        changes["question"] = question
    return replace(plan, **changes)


def _feature_refusals(plan: Plan, added: set[str], removed: set[str]) -> Iterator[str]:
    subject = plan.subject
    for feature in sorted((added | removed) - set(_OFFERED)):
        yield f"there is no feature {quoted(feature)}; there are {', '.join(_OFFERED)}"
    for feature in sorted(added & removed):
        yield f"the feature {feature!r} is both asked for and ruled out"
    implied = {"two-way"} if plan.undirected or plan.dialect.format.undirected else set()
    who = f"the part {plan.part}" if plan.part else "a whole solver"
    for feature in sorted(added - {*subject.features, *subject.extra_features, *implied, LAYOUTS}):
        yield f"--with: {who} has no use for {feature!r}"
    for feature in sorted(added.intersection(plan.dialect.format.lacks) - implied):
        yield f"--with {feature}: --input {plan.dialect.input} cannot hold that"

    commands = [solver for solver in plan.solvers if solver.is_command]
    is_for_users = bool(plan.solvers) and plan.mode != "power"
    if LAYOUTS in added and is_for_users and (not commands or plan.dialect.is_foreign):
        yield "--with layouts varies our text, which only a --command reads"
    if commands and (feature := min(added & {NAMES, FRACTIONS}, default="")):
        yield f"--with {feature} is for a function that takes a networkx graph"
    if (
        "weights" in added
        and plan.kind == Kind.VERTEX
        and not plan.dialect.format.holds_vertex_weights
    ):
        yield f"--input {plan.dialect.input} cannot hold the weights of vertices"


def _refusals(plan: Plan) -> Iterator[str]:
    subject = plan.subject
    for solver in plan.solvers:
        if plan.part and solver.built_in:
            yield f"--solver {solver.name} is a whole solver; name a part as module:function"
        if solver.expect.partition(":")[0] not in subject.promises:
            yield f"--expect {solver.expect}: the part {plan.part} has no such promise"
        if solver.promise.approximate and plan.question == "decide":
            yield "--question decide: an approximation is only asked to minimize"
    if plan.question and not subject.has_both_questions:
        yield f"--question: the part {plan.part} has one question only"
    if (plan.min_optimum or plan.max_cut is not None) and not subject.uses_oracles:
        yield f"--min-optimum and --max-cut: the part {plan.part} has no optimum"
    if (plan.certify or plan.oracles) and not subject.uses_oracles:
        option = "--certify" if plan.certify else "--oracle"
        yield f"{option}: the part {plan.part} is judged with no optimum, by its definition"


def _program_refusals(plan: Plan) -> Iterator[str]:
    dialect = plan.dialect
    commands = [solver for solver in plan.solvers if solver.is_command]
    if plan.stream and not commands:
        yield "--stream is for a --command; a function always stays loaded"
    if dialect != Dialect() and not commands:
        yield "--input, --output and --match are for a --command"
    if dialect.output not in plan.subject.outputs:
        yield f"--output {dialect.output}: the part {plan.part} has no such answer"
    if dialect.input == "dimacs" and (plan.part != StCut.part or plan.kind == Kind.VERTEX):
        yield "--input dimacs is the format of maximum flow, for 'part st-cut' of kind edge"
    if dialect.is_foreign and plan.part not in ("", StCut.part, "lower-bound"):
        yield f"--input {dialect.input} cannot hold a question about the part {plan.part}"
    for solver in commands:
        dialect.check(solver.name, plan.stream)
