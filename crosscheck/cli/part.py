"""``crosscheck part``."""

from typing import Any

import click

from crosscheck.cli.common import options
from crosscheck.cli.common.planning import Settings, plan_of
from crosscheck.cli.common.running import run_trials
from crosscheck.judging.subjects import PARTS


@click.command(epilog="\b\nNAME is one of:\n  " + "\n  ".join(PARTS))
@click.argument("name", type=click.Choice(PARTS), metavar="NAME")
@options.campaign
def part(name: str, **given: Any) -> int:
    """Try a building block: a cut, separators, a shadow, a torso, a rule or a bound.

    --solver module:function or --command names the code on trial; by default it is our own.
    """
    settings = Settings.claiming_outputs(given)
    return run_trials(plan_of(given, part=name), settings)
