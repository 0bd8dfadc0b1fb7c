"""The commands that put solvers on trial, or write and join the makings of a trial."""

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from crosscheck.cli import options
from crosscheck.cli.options import PATH, Whole

_SETTINGS = {"show_default": True, "help_option_names": ["-h", "--help"], "max_content_width": 100}


@click.group(invoke_without_command=True, context_settings=_SETTINGS)
@options.instance_count
@options.together(options.seed, options.trial, options.recipe, options.reports, options.scale)
@click.version_option(package_name="dmwc", message="dmwc %(version)s")
@click.pass_context
def crosscheck(context: click.Context, /, **given: Any) -> int | None:
    """Try a solver for directed multiway cut against exact oracles, on generated instances.

    \b
    Exit codes: 0 agreed, 1 the solver is wrong, 2 bad usage or input, 3 the suite failed,
    4 inconclusive, 130 interrupted.
    """
    if context.invoked_subcommand:
        for option in context.command.params:
            if context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE:
                raise click.UsageError(f"{option.opts[0]}: options go after the subcommand")
        return None
    from crosscheck.cli.running import run_trials
    from crosscheck.cli.settings import Settings, plan_of

    settings = Settings.of(given)
    indices = range(given["n"])[settings.part]
    return run_trials(plan_of(given), "campaign", given["n"], indices, len(indices), settings)


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--shrink", is_flag=True, help="Shrink what fails, and save it under --out.")
@options.together(options.trial, options.reports)
def replay(files: tuple[Path, ...], **given: Any) -> int:
    """Try a solver on saved instances, or folders of them."""
    from crosscheck.cli.running import run_trials
    from crosscheck.cli.settings import Settings, plan_of
    from crosscheck.corpus import saved_cases

    cases = saved_cases(files)
    settings = Settings.of(given, *(Path(case.file or "") for case in cases))
    return run_trials(plan_of(given), "replay", len(cases), cases, len(cases), settings)


@click.command()
@click.option("--max-vertices", type=Whole(2), default=4, help="Up to so many vertices.")
@options.together(options.graph_class, options.trial, options.reports, options.scale)
def exhaustive(**given: Any) -> int:
    """Try every small digraph, with every choice of terminals."""
    from itertools import islice

    from crosscheck.cli.running import run_trials
    from crosscheck.cli.settings import Settings, plan_of
    from crosscheck.generators.exhaustive import MOST_VERTICES, every_case

    if given["max_vertices"] > MOST_VERTICES:
        raise click.UsageError(f"--max-vertices: no run could finish beyond {MOST_VERTICES}")
    plan, settings = plan_of(given), Settings.of(given)
    cases = islice(every_case(plan.recipe), settings.part.start, None, settings.part.step)
    return run_trials(plan, "exhaustive", None, cases, None, settings)


@click.command()
@options.instance_count
@options.together(options.seed, options.recipe, options.jobs, options.json_file)
@options.out("instances", "Where the instances and optima.tsv go.")
def generate(**given: Any) -> int:
    """Write a campaign's instances, with their optima."""
    from crosscheck.cli.generating import write_instances

    return write_instances(given)


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--allow-inconclusive", type=Whole(0), metavar="K", help="In all; by default as run.")
@options.reports
def merge(files: tuple[Path, ...], **given: Any) -> int:
    """Join the JSON reports of all shards into one."""
    from dataclasses import replace

    from crosscheck.cli.publishing import publish
    from crosscheck.cli.settings import Settings
    from crosscheck.reports import merging, text
    from dmwc_ref.formats.source import Source

    settings = Settings.of(given, *files)
    shards = [(str(file), merging.parse_report(Source.read(file), settings.out)) for file in files]
    report = merging.merge(shards)
    if given["allow_inconclusive"] is not None:
        report = replace(report, allow_inconclusive=given["allow_inconclusive"])
    settings.say(text.header(report.options))
    return publish(report, settings)


COMMANDS = (replay, exhaustive, generate, merge)
