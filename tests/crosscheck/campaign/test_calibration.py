import json
from pathlib import Path

import pytest

from dmwc_ref import Answer, Status, solve_sat

WEIGHTS = "--with", "weights", "--json", "-"


def gives_up_on_heavy_cuts(instance):
    answer = solve_sat(instance.with_budget(None))
    return Answer(Status.UNKNOWN) if (answer.weight or 0) > 1000 else solve_sat(instance)


def gives_up_on_loose_budgets(instance, least_optimum=0):
    """The questions that choose the limit have tight budgets."""
    optimum = solve_sat(instance.with_budget(None)).weight or 0
    is_loose = least_optimum < optimum < (instance.budget or 0)
    return Answer(Status.UNKNOWN) if is_loose else solve_sat(instance)


def gives_up_on_those_if_heavy(instance):
    return gives_up_on_loose_budgets(instance, least_optimum=10)


def through_doubles(instance):
    rounded = {x: int(float(weight)) for x, weight in instance.deletable().items()}
    cut = solve_sat(instance.reweighed(rounded).with_budget(None)).cut
    return Answer(Status.NO) if cut is None else Answer.from_cut(instance, cut)


@pytest.mark.parametrize(
    ("solver", "limits"),
    [
        ("fpt", (10, None)),
        (f"{__name__}:gives_up_on_heavy_cuts", (10, None)),
        pytest.param("dmwc_ref:solve_ilp", (2**36, 10), marks=pytest.mark.slow),
        pytest.param("dmwc_ref:solve_sat", (2**59, 10), marks=pytest.mark.slow),
    ],
)
def test_the_limit_on_the_optimum_follows_the_solver(cli, solver, limits):
    report = cli("--n", 6, "--solver", solver, *WEIGHTS).json
    assert (report["options"]["max_optimum"], report["options"]["max_cut"]) == limits
    assert report["exit_code"] == 0


@pytest.mark.slow
def test_weights_that_a_double_cannot_tell_apart_are_found_and_shrunk(cli):
    options = "--solver", f"{__name__}:through_doubles", "--question", "minimize", "--fail-fast"
    result = cli(*options, *WEIGHTS)
    (finding,) = result.json["discrepancies"]
    assert (finding["vertices"] <= 5, finding["unshrunk"]) == (True, "")
    assert "--max-weight 1000000000" in result.err
    assert cli("--n", 20, *options, "--max-weight", 10**9, *WEIGHTS).code == 0


@pytest.mark.slow
def test_a_journal_keeps_its_limit(cli):
    options = "--n", 4, "--solver", "sat", "--resume", "journal", "--json", "-"
    assert cli(*options).json["options"] == cli(*options).json["options"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "limit", "code"),
    [
        ("gives_up_on_those_if_heavy", (), 0),
        ("gives_up_on_those_if_heavy", ("--max-optimum", 1000), 4),
        ("gives_up_on_loose_budgets", (), 4),
    ],
)
def test_only_weights_that_nobody_asked_for_excuse_a_missing_answer(cli, solver, limit, code):
    report = cli("--n", 12, "--solver", f"{__name__}:{solver}", *limit, *WEIGHTS).json
    assert (report["exit_code"], report["inconclusive"] > 0) == (code, True)
    assert ("large weights" in report["verdict"]) == (code == 0)


def test_a_least_optimum_is_kept(cli):
    assert (
        cli("generate", "--n", 8, "--min-optimum", 20, "--max-optimum", 30, "--json", "g").code == 0
    )
    assert all(20 <= row["optimum"] <= 30 for row in json.loads(Path("g").read_text())["instances"])
