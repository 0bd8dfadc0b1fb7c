"""``crosscheck merge``."""

from dataclasses import replace

from crosscheck.cli.common import parsing
from crosscheck.cli.common.terminal import Terminal
from crosscheck.commands import outputs
from crosscheck.commands.planning import Settings
from crosscheck.commands.publishing import publish
from crosscheck.options.choices import Choices
from crosscheck.reports import merging, summary
from crosscheck.reports.schema import parse_report
from crosscheck.trial.plan import Plan
from dmwc_ref import InputError
from dmwc_ref.formats.source import Source


def _merge(choices: Choices) -> int:
    settings = Settings.of(choices)
    outputs.claim(settings.outputs, *choices.arguments)
    shards = [
        (str(file), parse_report(Source.read(file), settings.out)) for file in choices.arguments
    ]
    report = merging.merge(shards)
    if (settings.csv or settings.tex) and not report.plan.is_a_benchmark:
        raise InputError("--csv and --tex are for the shards of 'crosscheck bench'")
    report = replace(report, plan=replace(report.plan, **choices.members(Plan)))
    terminal = Terminal(settings.json_file)
    terminal.say(summary.header(report.plan))
    publish(report, settings, terminal)
    code, _ = report.outcome()
    return code


COMMAND = parsing.Command(
    "merge",
    _merge,
    "Join the JSON reports of all shards into one.",
    parsing.files("files"),
    examples={"merge 1.json 2.json --html report.html": "Give one verdict on two shards."},
)
