"""The commands that examine the suite and the paper themselves."""

from typing import Any

import click

from crosscheck.cli import options
from crosscheck.cli.options import Whole


@click.command()
@options.instance_count
@click.option("--seeds", type=Whole(1), default=3, help="How many seeds, counting up from --seed.")
@click.option("--fault", "faults", multiple=True, metavar="NAME", help="Only this one; may repeat.")
@click.option("--baseline/--no-baseline", default=True, help="Measure uniform random graphs too.")
@click.option(
    "--list", "list_only", is_flag=True, help="Print the faults and the families, and stop."
)
@options.together(options.seed, options.recipe, options.jobs, options.json_file)
def power(**given: Any) -> int:
    """Measure how soon a campaign catches each planted fault."""
    from crosscheck.cli.power import measure_power

    return measure_power(given)


@click.command()
@click.option("--n", type=Whole(0), default=1500, help="Rounds, each of a few small graphs.")
@options.together(options.seed, options.json_file)
def lemmas(**given: Any) -> int:
    """Check the paper's claims by brute force, on small graphs."""
    from crosscheck.cli.lemmas import check_lemmas

    return check_lemmas(given)


COMMANDS = (lemmas, power)
