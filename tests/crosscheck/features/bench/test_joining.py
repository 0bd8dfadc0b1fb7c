import json
from pathlib import Path

import pytest

from dmwc_ref import format_instance
from tests.crosscheck.features.bench.test_bench import rows_in
from tests.support import vertex_cover


@pytest.fixture
def measure(cli):
    for folder, size in (("odd", 3), ("even", 4)):
        Path(folder).mkdir()
        Path(folder, "cover.dmwc").write_text(format_instance(vertex_cover(size)))

    def run(solver, *words):
        assert cli("bench", *words, "--solver", solver, "--json", f"{solver}.json").code == 0
        return f"{solver}.json"

    return run


def test_reports_of_different_days_make_one(cli, measure):
    reports = measure("sat", "odd", "even"), measure("fpt", "odd", "even")
    outputs = "--csv", "r.csv", "--plots", "plots", "--tex", "r.tex"
    result = cli("merge", *reports, "--rename", "sat=rc2 --no-split", *outputs)
    assert {(row["family"], row["solver"]) for row in rows_in("r.csv")} == {
        (family, solver) for family in ("odd", "even") for solver in ("rc2 --no-split", "fpt")
    }
    assert (result.code, "By family" in result.out) == (0, True)
    assert Path("plots/cactus.pdf").read_bytes().startswith(b"%PDF")
    assert "--no-split" not in Path("r.tex").read_text(), "LaTeX would make a dash of it"


@pytest.mark.parametrize(
    ("words", "cause"), [(("odd",), "instances"), (("odd", "even", "--timeout", 3), "time limits")]
)
def test_what_differs_is_named(cli, measure, words, cause):
    assert cause in cli("merge", measure("sat", "odd", "even"), measure("fpt", *words)).refusal()


def test_reports_that_cannot_be_joined(cli, measure):
    report = measure("sat", "odd")
    assert "named twice" in cli("merge", report, report).refusal()
    cli("--n", 1, "--json", "campaign.json")
    assert "not a report of 'bench'" in cli("merge", report, "campaign.json").refusal()
    assert "is not for a report" in cli("merge", "campaign.json", "--csv", "r.csv").refusal()
    assert "not the report of a shard" in cli("merge", "campaign.json").refusal()


def test_another_machine_is_told_and_a_cheaper_cut_of_another_day_is_no_pass(cli, measure):
    reports = measure("sat", "odd"), measure("fpt", "odd")
    other = json.loads(Path(reports[1]).read_text())
    other["provenance"]["processor"] = "an abacus"
    other["measurements"][0]["value"] += 1
    Path(reports[1]).write_text(json.dumps(other))
    result = cli("merge", *reports)
    assert (result.code, "machines differ" in " ".join(result.out.split())) == (4, True)
    assert "another report has a cheaper cut" in result.out
