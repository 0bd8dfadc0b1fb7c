"""``crosscheck replay``."""

from pathlib import Path
from typing import Any

import click

from crosscheck.cli.common import options
from crosscheck.cli.common.planning import Settings, plan_of
from crosscheck.cli.common.running import run_trials
from crosscheck.instances.question import Question
from crosscheck.instances.saved import files_in, read_case
from crosscheck.judging.parts.on_graphs import UNDIRECTED
from dmwc_ref import InputError


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.PATH)
@click.option("--shrink", is_flag=True, help="Shrink what fails, and save it under --out.")
@click.option(
    "--repeat", type=options.Whole(1), default=1, metavar="K", help="Ask each question K times."
)
@options.together(options.trial, options.preconditions, options.generator, options.reports)
def replay(files: tuple[Path, ...], **given: Any) -> int:
    """Try a solver on saved instances, or folders of them."""
    paths = files_in(files)
    settings = Settings.claiming_outputs(given, *paths)
    # Every file is read at the start, so that a bad one is told before any work is done.
    cases = [read_case(index, path) for index, path in enumerate(paths)]
    plan = plan_of(given, mode="replay", n=len(cases), **_about(cases[0].question) if cases else {})
    for case in cases:
        if case.question.part != plan.part:
            raise InputError(f"{case.file}: about another part than {paths[0]}; replay them apart")
        if not plan.subject.admits(case.question):
            raise InputError(
                f"{case.file}: its lines make no question about {plan.part or 'a solver'}"
            )
        if option := plan.broken_precondition(case.question):
            raise InputError(f"{case.file}: it does not keep to {option}")
    return run_trials(plan, settings, cases)


def _about(question: Question) -> dict[str, Any]:
    """A part's file says which part it is, and what sort of graph the code on trial takes."""
    if not question.part:
        return {}
    undirected = UNDIRECTED in dict(question.marks)
    about = {"part": question.part, "kind": question.instance.kind.value}
    return about | ({"undirected": True} if undirected else {})
