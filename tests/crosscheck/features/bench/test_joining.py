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
