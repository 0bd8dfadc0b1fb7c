"""Each fault and each promise, through real child processes."""

import pytest

from tests.crosscheck.rogues import as_command, as_function

FAULTS = ["invalid-cut", "over-budget", "suboptimal", "wrong-value"]
FAULTS += ["false-no", "false-yes", "malformed", "crash"]
either_way = pytest.mark.parametrize("trial", [as_command, as_function])


@either_way
@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_named(cli, ring, trial, fault):
    result = cli("replay", ring, *trial(fault.replace("-", "_")), "--json", "-")
    assert result.code == 1
    assert [finding["fault"] for finding in result.json["discrepancies"]] == [fault]


@either_way
@pytest.mark.parametrize("name", ["honest", "without_witness", "chatters"])
def test_right_answers_pass(cli, ring, trial, name):
    assert cli("replay", ring, *trial(name)).code == 0


@pytest.mark.parametrize(
    ("name", "options", "code"),
    [
        ("misses_when_deciding", [], 1),
        ("misses_when_deciding", ["--question", "minimize"], 0),
        ("false_yes", ["--expect", "one-sided"], 1),
        ("false_no", ["--expect", "one-sided"], 4),
        ("suboptimal", ["--expect", "approx:1.5"], 0),
        ("suboptimal", ["--expect", "approx:1.49"], 1),
        ("invalid_cut", ["--expect", "approx:9"], 1),
        ("gives_up", [], 4),
        ("gives_up", ["--allow-inconclusive", 99], 4),
    ],
)
def test_promises(cli, ring, name, options, code):
    assert cli("replay", ring, *as_function(name), *options).code == code


def test_the_misses_of_a_one_sided_solver_are_counted(cli, ring):
    result = cli("replay", ring, *as_function("misses_when_deciding"), "--expect", "one-sided")
    assert result.code == 0
    assert "missed 3 of 4 cuts" in " ".join(result.out.split())


def test_a_wrong_answer_wins_over_a_missing_one(cli, ring):
    trials = *as_function("gives_up"), *as_function("honest"), *as_command("false_no")
    result = cli("replay", ring, *trials, "--json", "-")
    assert result.code == 1
    assert [finding["solver"] for finding in result.json["discrepancies"]] == [trials[-1]]


def test_an_answer_made_of_a_terminal_is_an_invalid_cut_and_no_crash(cli, ring):
    result = cli("replay", ring, *as_function("deletes_a_terminal"), "--json", "-")
    assert [finding["fault"] for finding in result.json["discrepancies"]] == ["invalid-cut"]
