"""The graph that a command is given."""

from collections.abc import Callable
from pathlib import Path

from crosscheck.cli.common import console, parsing
from crosscheck.commands.problem import Input, Problem, read_problem
from crosscheck.members import built
from crosscheck.options.choices import Choices
from dmwc_ref import Instance


def problem_in(
    file: Path, choices: Choices, keep_idle: Callable[[Instance], bool] = lambda _: False
) -> Problem:
    given = built(Input, choices.values | {"file": file})
    return read_problem(
        given, console.complain, keep_idle, systems=lambda: parsing.catalogue().systems
    )
