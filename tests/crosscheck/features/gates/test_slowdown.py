"""The time gate. These tests count work, since a test must not hang on the clock."""

import shlex
import sys
import threading

import pytest

from crosscheck.execute.child import Child
from crosscheck.execute.processes import Supervisor
from crosscheck.execute.result import Limits
from crosscheck.features.ladder.reach import growth
from crosscheck.runner.record import RIGHT, Rung
from tests.crosscheck.features.gates import counted
from tests.crosscheck.rogues import as_function
from tests.support import posix_only, script

GATE = "--max-slowdown", 1.5, "--counter", "nodes"
SMALL = "--n", 6, "--max-vertices", 8, "--max-optimum", 3


def pair(old, new):
    return "--baseline", f"{counted.__name__}:{old}", "--solver", f"{counted.__name__}:{new}"


def test_the_baseline_is_not_on_trial(cli):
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
    monkeypatch.setattr("crosscheck.runner.run._SETTLING_SECONDS", 0)
    result = cli("replay", ring, "--baseline", "sat", "--solver", "sat", "--max-slowdown", 1000)
    assert (result.code, "would settle it" in result.out) == (4, True)


@pytest.mark.slow
def test_shards_settle_a_gate_together(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.runner.run._SETTLING_SECONDS", 0)
    gate = "--n", 8, "--solver", "sat", "--solver", "ilp", "--max-slowdown", 10**5
    gate += "--family", "sparse"
    assert [cli(*gate, "--shard", f"{i}/2", "--json", f"{i}.json").code for i in (1, 2)] == [4] * 2
    assert cli("merge", "1.json", "2.json").code == 0


@pytest.mark.slow
def test_a_fall_in_reach_fails_a_ladder(cli):
    ladder = "ladder", "--axis", "optimum", "--max-optimum", 4, "--max-slowdown", 1000
    result = cli(*ladder, "--solver", "sat", "--solver", f"{counted.__name__}:gives_up_early")
    assert (result.code, "its reach fell" in result.out) == (1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can adopt orphans")
def test_the_time_of_an_orphan_counts():
    """The orphan reads the clock that is measured, so no load on the machine can change this."""
    orphaning = """
import os, time
done, tell = os.pipe()
if not os.fork():
    if not os.fork():
        while time.process_time() < 0.2:
            pass
    os._exit(0)
os.close(tell)
os.read(done, 1)
"""
    supervisor = Supervisor(threading.Event(), adopts_orphans=True)
    child = Child(supervisor, "owner", [sys.executable, "-S", "-c", orphaning])
    child.exchange(b"", None, Limits(60, 1000), 1000)
    child.close()
    seconds = supervisor.processor_seconds("owner")
    supervisor.close()
    assert seconds >= 0.2


@pytest.mark.parametrize(
    ("cost", "told"),
    [
        (lambda p: p**3, "optimum^3."),
        (lambda p: p**6, "optimum^6."),
        (lambda p: 2**p, "2.00^optimum"),
    ],
)
def test_growth_tells_a_polynomial_from_an_exponential(cost, told):
    rungs = [Rung("s", "optimum", "", p, 0, RIGHT, 1 + cost(p)) for p in (0, *range(10, 30, 2))]
    assert f"grows like {told}" in growth(rungs, "nodes")


@pytest.mark.slow
def test_an_endless_loop_is_shrunk(cli, ring):
    options = "--timeout", 1, "--timeout-is-fault", "--question", "minimize", "--json", "-"
    (finding,) = cli("replay", ring, *as_function("hangs"), *options).json["discrepancies"]
    assert finding["fault"] == "timeout"
