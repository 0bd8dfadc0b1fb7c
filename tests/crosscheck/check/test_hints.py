import re

import pytest

from tests.crosscheck.rogues import as_function


@pytest.mark.parametrize(
    ("solver", "hints"),
    [
        (as_function("only_minimizes"), ["--question minimize"]),
        (("--solver", "examples.buggy:solve"), ["--kind edge"]),
        (("--solver", "crosscheck.selfcheck.faults:no_terminal_crashes"), ["--min-terminals 2"]),
        (("--solver", "crosscheck.selfcheck.faults:loops_shift_edge_numbers"), ["--without loops"]),
        (("--solver", "crosscheck.selfcheck.faults:last_terminal_no_source"), []),
    ],
)
@pytest.mark.slow
def test_a_hint_names_the_option_that_makes_the_run_pass(cli, solver, hints):
    campaign = "--n", 100, "--seed", 1, "--generator-version", 2, *solver
    told = re.findall(r"questions, (.*) leaves", cli(*campaign).out)
    assert bool(told) == bool(hints)
    for hint in hints:
        assert hint in told[0]
        assert cli(*campaign, *hint.split()).code == 0
