"""The commands that try a solver. Each differs from the others only in its source of instances."""

from pathlib import Path

import click

from crosscheck.cli.common import parsing
from crosscheck.cli.common.terminal import Terminal
from crosscheck.commands import outputs
from crosscheck.commands.planning import Settings
from crosscheck.commands.running import run_trial
from crosscheck.errors import Exit
from crosscheck.instances.saved import files_in
from crosscheck.judging.subjects import PARTS
from crosscheck.options.choices import Choices


def _try(choices: Choices) -> int:
    settings = Settings.of(choices)
    inputs = files_in(each for each in choices.arguments if isinstance(each, Path))
    outputs.claim(settings.outputs, *inputs)
    terminal = Terminal(settings.json_file)
    report = run_trial(choices, terminal)
    code, _ = report.outcome()
    if choices["pdb"] and code is not Exit.INTERRUPTED:
        from crosscheck.cli.common.debugging import debug

        debug(report, terminal)
    return code


def _fuzz(choices: Choices) -> int:
    if not choices["cflags"]:
        return _try(choices)
    from crosscheck.fuzz.coverage import compiler_flags

    click.echo(compiler_flags())
    return Exit.AGREED


CAMPAIGN = parsing.Group(
    "campaign",
    _try,
    "Try a solver for directed multiway cut against exact oracles, on generated instances.",
    examples={
        "--solver mycut:solve": "Try a Python function on 2,000 instances.",
        "--command ./solver --with weights": "Try a program, with weights too.",
        "fuzz --solver mycut:solve": "Search for a minute, guided by the solver's own code.",
        "replay crosscheck-findings --solver mycut:solve --pdb": "Debug what was found.",
        "solve roads.csv --terminals a,b,c": "Find a cheapest cut in a graph.",
    },
    epilog="Exit codes: 0 agreed, 1 the solver is wrong, 2 bad usage or input, 3 the suite failed, "
    "4 inconclusive, 130 interrupted.",
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
click.version_option(package_name="dmwc", message="dmwc %(version)s")(CAMPAIGN)

COMMANDS = (
    parsing.Command(
        "fuzz",
        _fuzz,
        """Search for a wrong answer, guided by the solver's coverage.

        It edits small instances, and keeps those that reach something new. It runs for a minute,
        unless --duration or --n says otherwise.
        """,
        examples={
            "fuzz --solver mycut:solve": "Search for a minute.",
            "fuzz --command ./solver --stream --corpus corpus --duration 1h": "Keep a corpus.",
        },
    ),
    parsing.Command(
        "part",
        _try,
        """Try a building block: a cut, separators, a shadow, a sampler, a torso, a rule or a bound.

        A reduction with only a --duration is tried by the search of 'crosscheck fuzz'.
        """,
        click.Argument(["name"], type=click.Choice(PARTS), metavar="NAME"),
        examples={"part st-cut --solver networkx:minimum_cut": "Try a minimum s-t cut."},
        epilog="\b\nNAME is one of:\n  " + "\n  ".join(PARTS),
    ),
    parsing.Command(
        "ladder",
        _try,
        """Climb to large sizes, for as long as a solver answers in time.

        A time-out ends an axis, and is no fault. The optimum has no limit unless one is given.
        """,
        examples={"ladder --command ./solver --axis optimum": "See what optimum it can reach."},
    ),
    parsing.Command(
        "replay",
        _try,
        "Try a solver on saved instances, on graphs in any format, or on folders of them.",
        parsing.files("files"),
        examples={"replay crosscheck-findings --command ./solver": "Ask the saved findings again."},
    ),
    parsing.Command(
        "bench",
        _try,
        "Measure solvers on a named set or on your own files, with every answer checked.",
        parsing.files("files", required=False),
        examples={
            "bench --set small-1 --command ./solver --solver fpt --timeout 2": "Compare them.",
            "bench graphs --command ./solver --csv rows.csv --tex table.tex": "Write for a paper.",
        },
    ),
    parsing.Command(
        "exhaustive",
        _try,
        "Try every small digraph, with every choice of terminals.",
        examples={"exhaustive --solver mycut:solve --max-vertices 4": "Leave no tiny graph out."},
    ),
)
