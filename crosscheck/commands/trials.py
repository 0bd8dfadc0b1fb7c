"""The core's own commands that try a solver: a campaign, ``replay`` and ``exhaustive``."""

from dataclasses import replace
from typing import Any

from crosscheck.check.presenting import UNDIRECTED, presented_plainly
from crosscheck.commands.catalogue import Context, Feature, Trial
from crosscheck.commands.collecting import Collection, collect
from crosscheck.commands.planning import plan_of
from crosscheck.commands.problem import Input
from crosscheck.generate.exhaustive import MOST_VERTICES
from crosscheck.generate.question import Case
from crosscheck.generate.settings import LAYOUTS, features_of
from crosscheck.members import built
from crosscheck.options import of_trials
from crosscheck.runner.plan import Mode, Plan
from crosscheck.runner.preconditions import Preconditions
from crosscheck.runner.source import EveryGraph, Listed, Source
from dmwc_ref import InputError

CAMPAIGN = Mode()
_REPLAY = Mode("replay", draws=False, reads_files=True)
_EXHAUSTIVE = Mode("exhaustive", draws=False)


def _exhaustive(context: Context) -> Source:
    if context.choices["max_vertices"] > MOST_VERTICES:
        raise InputError(f"--max-vertices: no run could finish beyond {MOST_VERTICES}")
    return EveryGraph(plan_of(context, _EXHAUSTIVE))


def _replay(context: Context) -> Source:
    found = collected(context)
    plan = plan_for(found.cases, context, _REPLAY, **_about(found.cases))
    cases = as_questions(found.cases, plan, context)
    smallest = min(cases, key=lambda case: case.instance.n + case.instance.m, default=None)
    return Listed(plan, cases, smallest, shrinks=context.choices["shrink"], left_out=found.left_out)


def collected(context: Context) -> Collection:
    """Every file is read at the start, so that a bad one is told before any work is done."""
    choices = context.choices
    reading = built(Input, choices.values)
    return collect(choices.arguments, reading, context.screen.note, choices.standing)


def plan_for(cases: list[Case], context: Context, mode: Mode, **settled: Any) -> Plan:
    choices = context.choices
    if LAYOUTS in choices["with_features"]:
        raise InputError(f"--with layouts: {choices.command} asks each instance as it is")
    files = (case for case in cases if case.file)
    has_weights = choices["input"] and any("weights" in features_of(c.instance) for c in files)
    if has_weights and "weights" not in choices["without_features"]:
        added = (*choices["with_features"], "weights")
        context = replace(context, choices=choices.with_given(with_features=added))
    return plan_of(context, mode, n=len(cases), **settled)


def as_questions(cases: list[Case], plan: Plan, context: Context) -> list[Case]:
    """About what the plan has under test. A named file that the plan rules out is refused."""
    if plan.system.takes_any_instance:
        cases = [replace(case, question=replace(case.question, part=plan.part)) for case in cases]
    offered = plan.system.extra_features
    cases = [replace(case, question=presented_plainly(case.question, offered)) for case in cases]
    preconditions = Preconditions.built_in(plan)
    named = set(map(str, context.choices.arguments))
    for case in cases:
        if case.question.part != plan.part:
            other = cases[0].file if cases[0].question.part == plan.part else "a whole solver"
            raise InputError(f"{case.file}: about another part than {other}; replay them apart")
        for question in (*case.question.earlier, case.question) if case.file in named else ():
            if reason := preconditions.why_excluded(question, preconditions.given_limits):
                raise InputError(f"{case.file}: {reason}")
    return cases


def _about(cases: list[Case]) -> dict[str, Any]:
    """A part's file says which part it is, and what sort of graph the code under test takes."""
    if not cases or not cases[0].question.part:
        return {}
    question = cases[0].question
    about: dict[str, Any] = {"part": question.part, "kind": question.instance.kind.value}
    if UNDIRECTED in dict(question.marks):
        about["undirected"] = True
    return about


CORE = Feature(
    trials=[
        Trial(
            name="campaign",
            help="Differential testing of a solver for directed multiway cut: try it against "
            "exact oracles, on generated instances.",
            examples={
                "--solver mycut:solve": "Try a Python function on 2,000 instances.",
                "--command ./solver --with weights": "Try a program, with weights too.",
                "replay crosscheck-findings --solver mycut:solve --pdb": "Debug what was found.",
                "solve roads.csv --terminals a,b,c": "Find a cheapest cut in a graph.",
            },
            options=of_trials.CAMPAIGN,
            source=lambda context: Source(plan_of(context, CAMPAIGN)),
        ),
        Trial(
            name="replay",
            help="Try a solver on saved instances, on graphs in any format, or on folders of them.",
            examples={"replay crosscheck-findings --command ./solver": "Ask the findings again."},
            options=of_trials.REPLAY,
            source=_replay,
            mode=_REPLAY,
            needs_files=True,
        ),
        Trial(
            name="exhaustive",
            help="Try every small digraph, with every choice of terminals.",
            examples={
                "exhaustive --solver mycut:solve --max-vertices 4": "Leave no tiny graph out."
            },
            options=of_trials.EXHAUSTIVE,
            source=_exhaustive,
            mode=_EXHAUSTIVE,
        ),
    ]
)
