"""For each command that tries a solver, the source of its instances."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from crosscheck.campaign.bench import Bench
from crosscheck.campaign.ladder import Ladder, series_of
from crosscheck.campaign.source import EveryGraph, Files, Source
from crosscheck.commands.collecting import Collection, collect
from crosscheck.commands.planning import conjecture, plan_of
from crosscheck.commands.problem import Input
from crosscheck.commands.screen import Screen
from crosscheck.instances.exhaustive import MOST_VERTICES
from crosscheck.instances.ladder.axes import AXES
from crosscheck.instances.question import Case
from crosscheck.instances.recipe import LAYOUTS, NO_LIMIT, features_of
from crosscheck.instances.sets.catalogue import SETS, cases_of, checksum
from crosscheck.judging.conjecture import Conjecture
from crosscheck.judging.parts.presenting import UNDIRECTED
from crosscheck.judging.parts.rules import Reduction
from crosscheck.options.choices import Choices
from crosscheck.trial.admission import Options
from crosscheck.trial.plan import Plan
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

_FUZZ_SECONDS = 60.0


def _campaign(choices: Choices, screen: Screen) -> Source:
    return Source(plan_of(choices))


def _part(choices: Choices, screen: Screen) -> Source:
    (name,) = choices.arguments
    is_open_ended = choices["duration"] and "n" not in choices.given
    if name == Reduction.part and is_open_ended and not (choices["resume"] or choices["scheduler"]):
        return _search(plan_of(choices, part=name, mode="fuzz"), choices, screen)
    return Source(plan_of(choices, part=name))


def _exhaustive(choices: Choices, screen: Screen) -> Source:
    if choices["max_vertices"] > MOST_VERTICES:
        raise InputError(f"--max-vertices: no run could finish beyond {MOST_VERTICES}")
    return EveryGraph(plan_of(choices, mode="exhaustive"))


def _ladder(choices: Choices, screen: Screen) -> Source:
    chosen = choices["axis"]
    for axis in sorted(set(chosen) - set(AXES)):
        raise InputError(f"--axis: there is no axis {quoted(axis)}; there are {', '.join(AXES)}")
    plan = plan_of(choices, mode="ladder", max_optimum=choices.given.get("max_optimum", NO_LIMIT))
    lacking = {}
    if "weights" not in plan.features:
        lacking["weight"] = "--with weights"
    if plan.question == "minimize":
        lacking["budget"] = "the question 'decide'"
    for axis in chosen:
        if axis in lacking:
            raise InputError(f"--axis {axis} needs {lacking[axis]}")
    axes = tuple(axis for axis in AXES if axis in (chosen or AXES) and axis not in lacking)
    plan = replace(plan, axes=axes)
    return Ladder(replace(plan, n=len(series_of(plan))))


def _fuzz(choices: Choices, screen: Screen) -> Source:
    settled = conjecture(choices)
    if choices["n"] is None:
        settled["duration"] = choices["duration"] or _FUZZ_SECONDS
    return _search(plan_of(choices, mode="fuzz", **settled), choices, screen)


def _search(plan: Plan, choices: Choices, screen: Screen) -> Source:
    from crosscheck.fuzz.search import Search

    folder = choices["corpus"]
    found = Collection()
    if folder and folder.exists():
        if not folder.is_dir():
            raise InputError(f"--corpus {folder}: this is not a folder")
        found = collect([folder], Input(), screen.note)
    return Search(plan, found.cases, folder, choices["jobs"], left_out=found.left_out)


def _replay(choices: Choices, screen: Screen) -> Source:
    found = _collected(choices, screen)
    settled = conjecture(choices) or _about(found.cases)
    cases = found.cases
    if settled.get("part") == Conjecture.part:
        cases = [replace(c, question=replace(c.question, part=Conjecture.part)) for c in cases]
    plan = _plan_for(cases, choices, mode="replay", **settled)
    return Files(plan, cases, shrinks=choices["shrink"], left_out=found.left_out)


def _bench(choices: Choices, screen: Screen) -> Source:
    if bool(choices["set"]) == bool(choices.arguments):
        raise InputError(f"bench takes files and folders, or else --set {' or '.join(SETS)}")
    if choices["set"]:
        cases = cases_of(choices["set"])
        plan = _plan_for(cases, choices, mode="bench", checksum=SETS[choices["set"]].checksum)
        cases = part_of_a_set(cases, plan)
        return Bench(replace(plan, n=len(cases)), cases)
    found = _collected(choices, screen)
    plan = _plan_for(found.cases, choices, mode="bench", checksum=checksum(found.cases))
    return Bench(plan, found.cases, left_out=found.left_out)


def part_of_a_set(cases: list[Case], plan: Plan) -> list[Case]:
    """Those that keep to the options that were given."""
    options = Options.built_in(plan)
    limits = replace(options.given_limits, kind=plan.kind)
    return [
        case
        for case in cases
        if not options.objection(case.question, limits)
        and plan.min_optimum <= (case.known_optimum or 0) <= limits.max_optimum
    ]


def _collected(choices: Choices, screen: Screen) -> Collection:
    """Every file is read at the start, so that a bad one is told before any work is done."""
    return collect(
        choices.arguments, Input(**choices.members(Input)), screen.note, choices.standing
    )


def _plan_for(cases: list[Case], choices: Choices, **settled: Any) -> Plan:
    """A file that was named, and that the plan rules out, is refused."""
    if LAYOUTS in choices["with_features"]:
        raise InputError(f"--with layouts: {choices.command} asks each instance as it is")
    has_weights = choices["input"] and any("weights" in features_of(c.instance) for c in cases)
    if has_weights and "weights" not in choices["without_features"] and not choices["set"]:
        added = (*choices["with_features"], "weights")
        choices = replace(choices, given={**choices.given, "with_features": added})
    if choices.command == "bench":
        settled["max_optimum"] = choices.given.get("max_optimum", NO_LIMIT)
    plan = plan_of(choices, n=len(cases), **settled)

    options = Options.built_in(plan)
    named = set(map(str, choices.arguments))
    for case in cases:
        if case.question.part != plan.part:
            other = "a whole solver" if plan.is_a_benchmark else cases[0].file
            raise InputError(f"{case.file}: about another part than {other}; replay them apart")
        if case.file in named:
            for question in (*case.question.earlier, case.question):
                if reason := options.misfit(question, options.given_limits):
                    raise InputError(f"{case.file}: {reason}")
    return plan


def _about(cases: list[Case]) -> dict[str, Any]:
    """A part's file says which part it is, and what sort of graph the code on trial takes."""
    if not cases or not cases[0].question.part:
        return {}
    question = cases[0].question
    if question.part == Conjecture.part:
        raise InputError(f"{cases[0].file}: this is about a score; name it with --maximize")
    about: dict[str, Any] = {"part": question.part, "kind": question.instance.kind.value}
    if UNDIRECTED in dict(question.marks):
        about["undirected"] = True
    return about


SOURCES: dict[str, Callable[[Choices, Screen], Source]] = {
    "campaign": _campaign,
    "part": _part,
    "fuzz": _fuzz,
    "ladder": _ladder,
    "exhaustive": _exhaustive,
    "replay": _replay,
    "bench": _bench,
}
