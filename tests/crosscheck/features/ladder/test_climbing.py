import shlex
from pathlib import Path

import pytest

from tests.support import posix_only, script


@pytest.mark.slow
def test_a_right_solver_reaches_the_top(cli):
    options = "--axis", "budget,vertices", "--max-vertices", 130, "--kind", "vertex"
    result = cli("ladder", "--solver", "sat", *options, "--json", "-", "--html", "r.html")
    assert result.code == 0
    assert result.json["reach"] == {"sat": {"budget": 2**62, "vertices": 129}}
    assert "<svg" in Path("r.html").read_text()


@pytest.mark.slow
def test_a_fault_at_size_is_found_at_its_threshold_and_replayed(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.runner.shrinking._MOST_SECONDS", 0)
    options = "--axis", "terminals", "--kind", "vertex", "--fail-fast", "--json", "-"
    result = cli("ladder", "--solver", "crosscheck.selfcheck.faults:terminals_of_8_bits", *options)
    (finding,) = result.json["discrepancies"]
    assert (result.code, finding["axis"]) == (1, "terminals")
    assert len(finding["instance"].splitlines()[1].split()[1:]) == 256
    replay = shlex.split(finding["replay"])
    assert cli(*replay[replay.index("replay") :]).code == 1


@posix_only
@pytest.mark.slow
def test_giving_up_ends_an_axis_and_is_no_fault(cli):
    body = """
        solver.answer = lambda lines: "s UNKNOWN" if len(lines) > 600 else answer(lines)
        main()
    """
    options = "--command", script("solver", body), "--stream", "--axis", "depth", "--kind", "edge"
    result = cli("ladder", *options, "--json", "-")
    assert (result.code, result.json["reach"]) == (0, {"./solver": {"depth": 288}})


def test_an_axis_that_cannot_be_asked_is_refused(cli):
    assert "there is no axis 'width'" in cli("ladder", "--axis", "width").refusal()
    result = cli("ladder", "--axis", "weight", "--without", "weights")
    assert "needs --with weights" in result.refusal()


@posix_only
def test_a_one_sided_solver_climbs_past_its_misses(cli):
    options = "--axis", "vertices", "--max-vertices", 130, "--kind", "vertex", "--json", "-"
    report = cli("ladder", "--command", "echo s NO", "--expect", "one-sided", *options).json
    assert {(rung["value"], rung["outcome"]) for rung in report["rungs"]} == {
        (value, "missed a cut") for value in (16, 24, 32, 48, 64, 96, 128, 129)
    }
    assert [*report["reach"].values()] == [{"vertices": 0}]
