"""``crosscheck merge``."""

from dataclasses import replace

from crosscheck.cli.common import parsing
from crosscheck.cli.common.terminal import Terminal
from crosscheck.commands.catalogue import Context
from crosscheck.commands.publishing import Publisher
from crosscheck.features.table import CATALOGUE
from crosscheck.options.choices import Choices
from crosscheck.report import merging, summary
from crosscheck.report.as_json import parse_report
from crosscheck.report.report import Report
from dmwc_ref import InputError
from dmwc_ref.formats.source import Source


def _merge(choices: Choices) -> int:
    report = _merged(choices)
    terminal = Terminal(choices["json_file"])
    terminal.say(summary.header(report.plan, choices["verbose"]))
    Publisher(Context(choices, CATALOGUE, terminal)).publish(report)
    code, _ = report.outcome()
    return code


def _merged(choices: Choices) -> Report:
    named = [
        (str(file), parse_report(Source.read(file), choices["out"], CATALOGUE.stored_plan))
        for file in choices.arguments
    ]
    first_name, first = named[0]
    trial = CATALOGUE.trials[first.plan.mode.name]
    for field in choices.given.keys() - CATALOGUE.options[trial.name].keys():
        flag = choices.options[field].flag
        raise InputError(f"{flag} is not for a report of '{trial.name}', such as {first_name}")
    report = trial.join(named, choices) if trial.join else merging.merge(named)
    terms = choices.given.keys() & {"known", "allow_inconclusive"}
    return replace(report, plan=report.plan.changed(**{field: choices[field] for field in terms}))


COMMAND = parsing.Command(
    "merge",
    CATALOGUE.options["merge"],
    _merge,
    "Join the JSON reports of all shards, or of benchmarks of several solvers, into one.",
    parsing.files("files"),
    examples={"merge 1.json 2.json --html report.html": "Give one verdict on two shards."},
)
