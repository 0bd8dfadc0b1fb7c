"""Suspects that coverage cannot see."""

from pathlib import Path

import pytest

from tests.support import posix_only

SOLVER = """
from pathlib import Path
from dmwc_ref import Answer, Status, solve_sat

def tidy_up(really):
    if really:
        Path("precious").unlink()

def fits(weight, budget):
    return weight < budget

def solve(instance):
    tidy_up(False)
    answer = solve_sat(instance.with_budget(None))
    budget = 10**30 if instance.budget is None else instance.budget
    return [Answer(Status.NO), answer][fits(answer.weight or 0, budget)]
"""


@posix_only
@pytest.mark.slow
def test_a_line_that_always_runs_is_found_and_no_mutant_touches_a_file(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.runner.run._MOST_DIAGNOSES", 1)
    Path("strict.py").write_text(SOLVER)
    Path("precious").touch()
    result = cli("--solver", "strict:solve", "--fail-fast", "--json", "-")
    suspects = result.json["discrepancies"][0]["suspect_code"]
    assert ("fits", 10) in [(each["function"], each["lines"][0]) for each in suspects[:3]]
    assert Path("precious").exists()
    assert Path("strict.py").read_text() == SOLVER
