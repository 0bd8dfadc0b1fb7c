"""The commands that try a solver, and the one with no name that holds all the others."""

from collections.abc import Iterator

import click

from crosscheck.cli.common import parsing
from crosscheck.cli.common.terminal import Terminal
from crosscheck.commands.catalogue import Context, Trial
from crosscheck.commands.running import run_trial
from crosscheck.errors import Exit
from crosscheck.features.table import CATALOGUE
from crosscheck.options.choices import Choices


def _try(choices: Choices) -> int:
    for field in choices.given:
        if (prints := choices.options[field].prints) and choices[field]:
            click.echo(prints())
            return Exit.AGREED
    terminal = Terminal(choices["json_file"])
    report = run_trial(Context(choices, CATALOGUE, terminal))
    code, _ = report.outcome()
    if choices["pdb"] and code is not Exit.INTERRUPTED:
        from crosscheck.cli.common.debugging import debug

        debug(report, terminal)
    return code


def _arguments(trial: Trial) -> Iterator[click.Argument]:
    if trial.names:
        yield click.Argument(["name"], type=click.Choice(trial.names), metavar="NAME")
    if trial.mode.reads_files:
        yield parsing.files("files", required=trial.needs_files)


_campaign, *_others = CATALOGUE.trials.values()

CAMPAIGN = parsing.Group(
    _campaign.name,
    CATALOGUE.options[_campaign.name],
    _try,
    _campaign.help,
    examples=_campaign.examples,
    epilog="Exit codes: 0 agreed, 1 the solver is wrong, 2 bad usage or input, 3 the suite failed, "
    "4 inconclusive, 130 interrupted.",
    invoke_without_command=True,
)
click.version_option(package_name="dmwc", message="dmwc %(version)s")(CAMPAIGN)

COMMANDS = [
    parsing.Command(
        trial.name,
        CATALOGUE.options[trial.name],
        _try,
        trial.help,
        *_arguments(trial),
        examples=trial.examples,
        epilog="\n  ".join(["\b\nNAME is one of:", *trial.names]) if trial.names else None,
    )
    for trial in _others
]
