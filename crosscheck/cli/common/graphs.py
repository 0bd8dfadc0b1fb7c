"""The graph that a command is given, and an answer in that file's own labels and units."""

import json
from collections.abc import Callable, Iterator, Set
from pathlib import Path
from typing import Any

from crosscheck.cli.common import console, parsing
from crosscheck.commands.problem import Input, Problem, read_problem
from crosscheck.members import built
from crosscheck.options.choices import Choices
from dmwc_ref import Answer, Instance, Kind, Status
from dmwc_ref.formats.answers import format_elements


def problem_in(
    file: Path, choices: Choices, keep_idle: Callable[[Instance], bool] = lambda _: False
) -> Problem:
    given = built(Input, choices.values | {"file": file})
    return read_problem(
        given, console.complain, keep_idle, systems=lambda: parsing.catalogue().systems
    )


def remarks(problem: Problem, answer: Answer, method: str) -> Iterator[str]:
    if answer.weight is not None:
        yield f"weight {problem.weight(answer.weight)}"
    if answer.status is Status.UNKNOWN:
        yield f"UNPROVED: {answer.reason}"
    elif method == "approx" and problem.instance.budget is None and answer.cut is not None:
        yield "approximate: at most twice the optimum"
    if answer.lower_bound is not None:
        yield f"lower bound {problem.weight(answer.lower_bound)}"
    if answer.best_cut is not None:
        weight = problem.weight(sum(map(problem.instance.weight, answer.best_cut)))
        elements = format_elements(answer.best_cut, problem.as_read)
        yield f"best cut found, not proved cheapest, of weight {weight}: {elements}"


def as_json(problem: Problem, answer: Answer, method: str) -> dict[str, Any]:
    instance = problem.as_read

    def number(scaled: float | None) -> Any:
        return None if scaled is None else json.loads(problem.weight(scaled))

    def labelled(cut: Set[int] | None) -> list[Any] | None:
        if cut is None:
            return None
        if instance.kind is Kind.VERTEX:
            return [instance.label(v) for v in sorted(cut)]
        if problem.format == "dmwc":
            return sorted(cut)
        return [[instance.label(v) for v in instance.edges[e - 1][:2]] for e in sorted(cut)]

    data = {"status": answer.status, "weight": number(answer.weight), "cut": labelled(answer.cut)}
    if instance.kind is Kind.EDGE and answer.cut is not None:
        data["edge_numbers"] = sorted(answer.cut)
    if answer.status is Status.UNKNOWN or method == "approx":
        data |= {"lower_bound": number(answer.lower_bound), "best_cut": labelled(answer.best_cut)}
    if answer.best_cut is not None:
        data["best_weight"] = number(sum(map(problem.instance.weight, answer.best_cut)))
        if instance.kind is Kind.EDGE:
            data["best_edge_numbers"] = sorted(answer.best_cut)
    return data | ({"proved": False} if answer.status is Status.UNKNOWN else {})


DRAWINGS = (".svg", ".html", ".dot", ".tex")


def drawing_of(problem: Problem, cut: frozenset[int] | None, suffix: str) -> str:
    """The instance, with a cut and its shadows if there is one."""
    from crosscheck.check.system import Figure
    from crosscheck.report.drawing import draw
    from crosscheck.report.explanation import shades
    from crosscheck.report.for_papers import as_dot, as_tikz

    instance = problem.instance
    figure = Figure(
        "", instance, cut or frozenset(), shades={} if cut is None else shades(instance, cut)
    )
    writer = {".dot": as_dot, ".tex": as_tikz}.get(suffix, draw)
    picture = str(writer(figure, problem.positions))
    page = '<!doctype html><meta charset="utf-8"><title>dmwc</title>\n'
    return page + picture if suffix == ".html" else picture
