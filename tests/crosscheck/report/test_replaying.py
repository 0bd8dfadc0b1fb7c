"""A finding's replay command has the run's options, and runs when it is pasted."""

import os
import re
import shlex
import subprocess
import sys
from dataclasses import fields

import pytest

from crosscheck.commands.problem import Input
from crosscheck.execute.io_formats import IOFormat
from crosscheck.features.table import CATALOGUE
from crosscheck.options.table import EXTENT, FILE, REPORTS
from crosscheck.runner.plan import Plan
from tests.crosscheck.rogues import as_function
from tests.support import ENV, posix_only, script

LIAR = """
lines = [line for line in open(sys.argv[1]) if line[0] != "p"]
print(99 if len(lines) > 2 else 0 if not lines else 1)
"""


def pasted(result):
    (line,) = set(re.findall(r"(?m)^  replay +(.*)", result.out)[:1])
    return line, subprocess.run(["sh", "-c", line], env=ENV, capture_output=True).returncode


def test_no_option_of_a_replay_can_be_forgotten():
    """Each is carried over with the plan, or names what is under test, or bears on no finding."""
    carried = {
        *Plan(solvers=()).values(),
        *(f.name for kind in (IOFormat, Input) for f in fields(kind)),
    }
    named = {"commands", "expect", "maximize", "at_most", "with_features", "without_features"}
    named |= {"baseline", "max_slowdown", "min_rate", "min_rate_each"}
    options = CATALOGUE.options["replay"]
    harmless = {
        field for field, option in options.items() if option.heading in (EXTENT, REPORTS, FILE)
    }
    assert options.keys() - carried - harmless <= named


def test_the_limits_are_carried_over(cli):
    limits = ["--max-weight", "50", "--assume", "connected", "--without", "loops"]
    report = cli("--n", 4, *as_function("false_no"), "--max-vertices", 6, *limits, "--json", "-")
    words = shlex.split(report.json["discrepancies"][0]["replay"])
    assert set(limits) <= set(words)


@posix_only
@pytest.mark.slow
def test_a_foreign_format_is_replayed_as_it_was_asked(cli):
    command = f"{script('liar', LIAR)} {{}} {{terminals}}"
    io = "--input", "edgelist", "--output", "value", "--undirected"
    line, code = pasted(cli("--n", 4, "--max-vertices", 5, "--command", command, *io))
    assert ("--undirected" in line, code) == (True, 1)


@posix_only
@pytest.mark.parametrize("oddity", ["\t'a b'", os.fsdecode(b" \xff"), " '##[x]' 100%"])
@pytest.mark.slow
def test_odd_text_survives_the_display(cli, oddity):
    command = f"{shlex.quote(sys.executable)} -S -c 'print(\"s NO\")'{oddity}"
    options = "--n", 1, "--max-vertices", 3, "--out=-f", "--question", "minimize"
    _, code = pasted(cli(*options, "--command", command))
    assert code == 1
