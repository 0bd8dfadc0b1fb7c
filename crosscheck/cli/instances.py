"""The commands for one instance: solve it, verify an answer to it, or export it."""

import threading
from pathlib import Path
from typing import Any

import click

from crosscheck.cli import options
from crosscheck.cli.options import KIND, PATH

SOLVING_THREAD = "solving"

_input = options.together(
    click.argument("file", type=PATH),
    click.option("--terminals", metavar="A,B,C", help="In the file's labels; quoted as in CSV."),
    click.option("--kind", type=KIND, help="What a cut deletes; vertex unless the file says."),
    click.option("--budget", metavar="P", help="Decide whether a cut of weight at most P exists."),
    click.option("--weight", metavar="NAME|COLUMN", help="Count these weights."),
    click.option(
        "--format",
        metavar="NAME",
        help="dmwc, edgelist, csv, tsv, snap, konect, dimacs, metis, pace, graphml, gml, pajek, "
        "dot, mtx or json. By default it is told from content and name.",
    ),
    click.option("--undirected", is_flag=True, help="Take every edge as two-way."),
    click.option(
        "--header/--no-header", default=None, help="Whether an edge list has a header row."
    ),
    click.option("--encoding", metavar="NAME", help="For text that is not UTF-8 or UTF-16."),
    click.option("--deletable-terminals", is_flag=True, help="Let a cut delete terminals too."),
    click.option(
        "--pairs", metavar="S1,T1,S2,T2", help="Directed multicut: cut S1 from T1, S2 from T2."
    ),
)


@click.command()
@_input
@click.option(
    "--method",
    type=click.Choice(["auto", "sat", "ilp", "fpt", "brute", "approx"]),
    default="auto",
    help="All are exact but approx, which pays at most twice the optimum.",
)
@options.timeout(None, "Then give up, with the best bounds so far.")
@click.option("--certificate", type=PATH, metavar="FILE", help="Write a proof of the answer.")
@click.option("--draw", type=PATH, metavar="FILE", help="Draw the cut and its shadows, as SVG.")
@click.option(
    "--explain", is_flag=True, help="With --method fpt, tell the run in the paper's terms."
)
@options.json_file
def solve(**given: Any) -> int:
    """Solve one instance; '-' is standard input."""
    from crosscheck.cli.solving import solve_file

    return solve_file(given)


@click.command()
@_input
@click.argument("answer", type=PATH)
@click.option(
    "--certificate", type=PATH, metavar="FILE", help="Check this proof of the answer too."
)
@options.json_file
def verify(**given: Any) -> int:
    """Check that a cut is valid, or that an answer is proved."""
    from crosscheck.cli.checking import verify_file

    return verify_file(given)


@click.command()
@_input
@click.argument("output", nargs=-1, required=True, type=PATH)
@click.option(
    "--certificate",
    type=PATH,
    metavar="FILE",
    help="Export this certificate's formula (.cnf) and its proof (.drup) instead.",
)
@options.json_file
def export(output: tuple[Path, ...], **given: Any) -> int:
    """Write an instance as .cnf, .wcnf, .lp or .mps files."""
    from crosscheck.cli.checking import export_file

    return export_file(output, given)


def is_still_solving() -> bool:
    return any(thread.name == SOLVING_THREAD for thread in threading.enumerate())


COMMANDS = (solve, verify, export)
