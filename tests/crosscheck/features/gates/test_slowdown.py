"""The time gate. These tests count work, since a test must not hang on the clock."""

import shlex

import pytest

from tests.crosscheck.features.gates import counted
from tests.crosscheck.rogues import as_function
from tests.support import posix_only, script

GATE = "--max-slowdown", 1.5, "--counter", "nodes"
SMALL = "--n", 6, "--max-vertices", 8, "--max-optimum", 3


def pair(old, new):
    return "--baseline", f"{counted.__name__}:{old}", "--solver", f"{counted.__name__}:{new}"


def test_the_baseline_is_not_under_test(cli):
    result = cli(*SMALL, *GATE, *pair("linear_but_wrong", "linear"))
    assert (result.code, "were not compared" in result.out) == (0, True)


@pytest.mark.parametrize(
    "command",
    [
        SMALL,
        ("fuzz", *SMALL),
        ("exhaustive", "--max-vertices", 2),
        ("ladder", "--axis", "optimum", "--max-optimum", 4),
    ],
)
@pytest.mark.slow
def test_a_broken_gate_is_a_finding_that_replays(cli, command):
    (finding,) = cli(*command, *GATE, *pair("linear", "doubled"), "--json", "-").json[
        "discrepancies"
    ]
    words = shlex.split(finding["replay"])
    assert (finding["fault"], cli(*words[words.index("replay") :]).code) == ("slower", 1)


@pytest.mark.slow
def test_a_campaign_climbs_to_where_the_time_is_spent(cli):
    options = "--n", 4, *GATE, *pair("linear", "exponential_later"), "--max-vertices", 200
    assert cli(*options, "--max-optimum", 10).code == 0
    (finding,) = cli(*options, "--json", "-").json["discrepancies"]
    assert (finding["axis"], "before it was shrunk" in finding["reason"]) == ("optimum", True)


def test_a_missing_count_is_no_pass(cli):
    result = cli(*SMALL, *GATE, "--baseline", f"{counted.__name__}:linear", "--solver", "sat")
    assert (result.code, "must print 'c nodes N'" in result.out) == (4, True)


@posix_only
def test_a_program_gives_its_count_beside_its_answer(cli, ring):
    old, new = (script(f"p{n}", f"print('c nodes {n}')\nmain()") for n in (100, 500))
    assert cli("replay", ring, *GATE, "--baseline", old, "--command", new).code == 1
    assert cli("replay", ring, *GATE, "--baseline", new, "--command", old).code == 0


def test_too_few_processes_are_no_pass(cli, ring, monkeypatch):
    monkeypatch.setattr("crosscheck.features.gates.gate.SETTLING_SECONDS", 0)
    result = cli("replay", ring, "--baseline", "sat", "--solver", "sat", "--max-slowdown", 1000)
    assert (result.code, "would settle it" in result.out) == (4, True)


@pytest.mark.slow
def test_shards_settle_a_gate_together(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.features.gates.gate.SETTLING_SECONDS", 0)
    gate = "--n", 8, "--solver", "sat", "--solver", "ilp", "--max-slowdown", 10**5
    gate += "--family", "sparse"
    assert [cli(*gate, "--shard", f"{i}/2", "--json", f"{i}.json").code for i in (1, 2)] == [4] * 2
    assert cli("merge", "1.json", "2.json").code == 0


@pytest.mark.slow
def test_a_fall_in_reach_fails_a_ladder(cli):
    ladder = "ladder", "--axis", "optimum", "--max-optimum", 4, "--max-slowdown", 1000
    result = cli(*ladder, "--solver", "sat", "--solver", f"{counted.__name__}:gives_up_early")
    assert (result.code, "its reach fell" in result.out) == (1, True)


@pytest.mark.slow
def test_an_endless_loop_is_shrunk(cli, ring):
    options = "--timeout", 1, "--timeout-is-fault", "--question", "minimize", "--json", "-"
    (finding,) = cli("replay", ring, *as_function("hangs"), *options).json["discrepancies"]
    assert finding["fault"] == "timeout"


def test_a_part_is_not_passed_on_small_instances(cli):
    result = cli("part", "torso", "--n", 3, "--baseline", "dmwc_fpt:torso", "--max-slowdown", 1000)
    assert (result.code, "too small for that" in result.out) == (4, True)


@pytest.mark.slow
def test_a_hang_in_the_gates_own_climb_is_no_pass(cli):
    options = "--n", 2, *GATE, *pair("linear", "hangs_later"), "--timeout", 1
    assert cli(*options).code == 4
