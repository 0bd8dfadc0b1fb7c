"""Instances that are fixed beforehand: in files and folders of any format, or in a named set."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crosscheck.commands.problem import Input, read_problem, read_source
from crosscheck.generate import saved
from crosscheck.generate.question import Case, Question
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Preconditions
from dmwc_ref import InputError
from dmwc_ref.formats.detect import GRAPH_SUFFIXES, detect


@dataclass
class Collection:
    cases: list[Case] = field(default_factory=list)
    #: The files in the folders that were not taken, each with the reason.
    left_out: list[str] = field(default_factory=list)


def collect(
    paths: Sequence[Path],
    reading: Input,
    tell: Callable[[str], None],
    standing: Set[str] = frozenset(),
) -> Collection:
    """A file in a folder may be no instance, unless its name says that it is a graph.

    Of the ``standing`` options, those that say what the solver takes convert no file of ours.
    """
    as_it_is = {name: getattr(Input, name) for name in ("kind", "undirected") if name in standing}
    collection = Collection()
    for file in saved.files_in(paths):
        if file.suffix == saved.PROGRAMS_INPUT and file.with_suffix(".dmwc").exists():
            continue
        if file.name == saved.OPTIMA and file not in paths:
            continue
        if file.exists() and not file.is_file() and file not in paths:  # a pipe might never end
            collection.left_out.append(f"{file}: it is not a regular file")
            continue
        if file.parent.name == saved.UNANSWERED and not {file, file.parent} & set(paths):
            collection.left_out.append(f"{file}: it got no verdict; name its folder to replay it")
            continue
        try:
            case = _read(len(collection.cases), replace(reading, file=file), as_it_is, tell)
            collection.cases.append(case)
        except InputError as error:
            if file in paths or saved.suffix_of(file) in GRAPH_SUFFIXES:
                raise
            collection.left_out.append(str(error))
    return collection


def _read(index: int, given: Input, as_it_is: dict[str, Any], tell: Callable[[str], None]) -> Case:
    source = read_source(given.file, given.encoding, given.sheet)
    is_ours = saved.suffix_of(given.file) == ".dmwc"
    if is_ours or (given.format or detect(source, given.request)) == "dmwc":
        case = saved.read_case(index, given.file, source)
        given = replace(given, **as_it_is)
        if not _changes(given, case.question):
            return case
        if case.question.part:
            raise source.error("a question about a part is asked as it is, with no reading options")
        given = replace(given, weight=None, format="dmwc", columns=None, label=None)
    instance = read_problem(given, tell, source=source).instance.changed()
    return Case(index, "saved", Question(instance), file=str(given.file), converted=True)


def _changes(given: Input, question: Question) -> bool:
    """Whether the options make something else of a file in our own format."""
    instance = question.instance
    has_arcs = not all(edge.two_way for edge in instance.edges)
    return (
        any(value is not None for value in (given.terminals, given.budget, given.pairs))
        or given.deletable_terminals
        or given.kind not in (None, instance.kind)
        or (given.undirected and has_arcs)
    )


def part_of_a_set(cases: list[Case], plan: Plan) -> tuple[list[Case], list[str]]:
    """Those that keep to the options that were given; and the others, each with the reason."""
    preconditions = Preconditions.built_in(plan)
    limits = replace(preconditions.given_limits, kind=plan.instances.kind)
    kept = []
    left_out = []
    for case in cases:
        option = preconditions.violation(case.question, limits)
        if (case.known_optimum or 0) < plan.instances.min_optimum:
            option = f"--min-optimum {plan.instances.min_optimum}"
        if (case.known_optimum or 0) > limits.max_optimum:
            option = f"--max-optimum {limits.max_optimum}"
        if option:
            left_out.append(f"{case.name}: it does not keep to {option}")
        else:
            kept.append(case)
    return kept, left_out
