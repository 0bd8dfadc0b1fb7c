"""What a campaign must ask follows from the options and the seed, and never from the solver."""

import pytest

from crosscheck.runner.verdict import MOST_STALLS
from tests.crosscheck.runner import weighty

WEIGHTS = "--with", "weights", "--max-vertices", 10, "--json", "-"


def named(function):
    return f"{weighty.__name__}:{function}"


def test_a_pause_takes_no_question_away(cli):
    solver = named("pauses_and_is_wrong_when_heavy")
    assert cli("--n", 30, *WEIGHTS, "--solver", solver, "--fail-fast").code == 1


@pytest.mark.slow
def test_a_slow_baseline_takes_no_question_away(cli):
    solvers = "--baseline", named("counts_units"), "--solver", named("wrong_when_heavy")
    assert cli("--n", 30, *WEIGHTS, *solvers, "--timeout", 0.5, "--fail-fast").code == 1


def test_a_heavy_question_with_no_answer_is_inconclusive_and_names_the_option(cli):
    run = "--n", 12, *WEIGHTS, "--solver", named("gives_up_when_heavy")
    report = cli(*run).json
    assert (report["exit_code"], "needs --max-optimum 10" in report["verdict"]) == (4, True)
    assert cli(*run, "--max-optimum", 10).code == 0


@pytest.mark.slow
def test_a_run_that_cannot_pass_stops_waiting_for_a_solver_that_hangs(cli):
    result = cli("--n", 10**6, *WEIGHTS, "--solver", named("counts_units"), "--timeout", 0.3)
    assert (result.code, result.json["complete"]) == (4, False)
    assert MOST_STALLS <= result.json["inconclusive"] < 2 * MOST_STALLS
    assert "stopped" in result.err


@pytest.mark.parametrize(
    ("options", "limit"),
    [
        (("--solver", "sat"), 2**59),
        (("--solver", "sat", "--timeout-is-fault"), 2**59),
        (("--solver", "sat", "--baseline", "fpt"), 2**59),
        (("--solver", "dmwc_fpt:solve_fpt"), 10),
        (("--solver", "sat", "--certify"), 10),
    ],
)
def test_the_default_limit(cli, monkeypatch, options, limit):
    monkeypatch.setattr("crosscheck.features.gates.slowdown._series", lambda plan: [])
    assert cli("--n", 0, *WEIGHTS, *options).json["options"]["max_optimum"] == limit


def test_a_journal_with_a_given_limit_is_refused_without_it(cli):
    run = "--n", 1, "--solver", "sat", "--resume", "journal"
    assert cli(*run, "--max-optimum", 1).code == 0
    assert "its max-optimum is 1" in cli(*run).refusal()
