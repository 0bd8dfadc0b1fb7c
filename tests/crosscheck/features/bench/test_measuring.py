"""One clock, and no liar in the ranking."""

import time
from pathlib import Path

import pytest

from dmwc_ref import Answer, Status, format_instance, solve_sat
from tests.crosscheck.features.bench.test_bench import TINY, rows_in
from tests.support import vertex_cover


@pytest.fixture
def cover(cli):
    Path("cover.dmwc").write_text(format_instance(vertex_cover(5)))
    return "cover.dmwc"


def waits(instance):
    time.sleep(0.5 * (instance.n > 6))
    return solve_sat(instance)


def burns(instance):
    end = time.process_time() + 0.5 * (instance.n > 6)
    while time.process_time() < end:
        pass
    return solve_sat(instance)


def agrees(instance):
    return Answer(Status.YES) if instance.n > 6 else solve_sat(instance)


def only_the_value(instance):
    return solve_sat(instance).weight


@pytest.mark.parametrize(("name", "outcome"), [("waits", "solved"), ("burns", "timeout")])
def test_the_limit_is_on_processor_time(cli, cover, name, outcome):
    cli("bench", cover, "--solver", f"{__name__}:{name}", "--timeout", 0.25, "--csv", "r.csv")
    (row,) = rows_in("r.csv")
    assert (row["outcome"], list(row)[-1]) == (outcome, "wall_seconds")
    assert row["peak_mb"] != "0.0"
    assert outcome == "timeout" or float(row["seconds"]) < 0.25 < float(row["wall_seconds"])


def test_saying_yes_solves_nothing(cli, cover):
    result = cli("bench", cover, "--solver", f"{__name__}:agrees", "--question", "decide")
    assert (result.code, "wrong: not ranked" in result.out) == (1, True)


def test_the_table_says_who_gave_no_cuts(cli, cover):
    assert "values, no cuts" in cli("bench", cover, "--solver", f"{__name__}:only_the_value").out


def test_a_part_of_a_set_has_another_name(cli):
    report = cli("bench", *TINY, "--solver", "sat", "--json", "-").json
    assert report["provenance"]["set"] == "a part of small-1"
    assert "108 instances left out" in report["verdict"]


@pytest.mark.slow
def test_our_own_solver_is_not_charged_for_what_it_imports_late(cli, ring):
    """SciPy is in its memory even on a graph that is too small to need it."""
    rows = cli("bench", ring, "--solver", "auto", "--json", "-").json["measurements"]
    plain = cli("bench", ring, "--solver", "dmwc_ref:solve", "--json", "-").json["measurements"]
    assert rows[0]["peak_mb"] > 1.3 * plain[0]["peak_mb"]
