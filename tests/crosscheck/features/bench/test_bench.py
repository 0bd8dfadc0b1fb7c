import csv
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from crosscheck.features.bench.sets import cases_of
from crosscheck.oracle.expected import Expected
from dmwc_ref import Answer, solve_sat
from tests.crosscheck.rogues import as_function
from tests.support import posix_only, script

TINY = "--set", "small-1", "--kind", "edge", "--undirected", "--max-optimum", 7


def rows_in(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def counting(instance):
    print(f"c nodes {instance.m}")
    return solve_sat(instance)


def wasteful(instance):
    return Answer.from_cut(instance, instance.deletable())


def test_the_smaller_optima_of_a_set_are_what_sat_says():
    cases = cases_of("small-1")
    assert len(cases) >= 100
    assert [solve_sat(case.instance).weight for case in cases[:30]] == [
        case.known_optimum for case in cases[:30]
    ]


def test_each_solver_has_a_row_for_each_repeat_and_a_wrong_one_is_not_ranked(cli, ring):
    solvers = "--solver", f"{__name__}:counting", *as_function("false_no")
    result = cli("bench", ring, *solvers, "--repeat", 2, "--counter", "nodes", "--csv", "r.csv")
    rows = rows_in("r.csv")
    assert (result.code, [row["outcome"] for row in rows]) == (1, ["solved"] * 2 + ["wrong"] * 2)
    assert (
        rows[0].items() >= {"value": "2", "optimum": "2", "lp_bound": "2.0", "nodes": "4"}.items()
    )
    assert "wrong: not ranked" in result.out


def test_a_time_out_is_a_result_that_costs_twice_the_limit(cli, ring):
    result = cli("bench", ring, *as_function("hangs"), "--timeout", 0.25, "--csv", "r.csv")
    assert (result.code, rows_in("r.csv")[0]["outcome"]) == (0, "timeout")
    assert " 0 of 1 " in result.out
    assert " 0.500 " in result.out
    assert "PASS" not in result.out


@pytest.mark.slow
def test_where_the_optimum_is_unknown_the_cuts_are_compared(cli, ring, workers_here, monkeypatch):
    def only_a_bad_cut(checker, question, checks):
        cut = wasteful(question.instance)
        return Expected(cut, cut.weight, cut.cut, proved=False)

    monkeypatch.setattr("crosscheck.check.checker.Checker.establish", only_a_bad_cut)
    alone = cli("bench", ring, "--solver", "sat")
    assert (alone.code, "the best cut is unproved on 1" in alone.out) == (0, True)
    both = cli(
        "bench", ring, "--solver", "sat", "--solver", f"{__name__}:wasteful", "--csv", "r.csv"
    )
    assert both.code == 1
    assert [(row["outcome"], row["optimum"]) for row in rows_in("r.csv")] == [
        ("solved", ""),
        ("wrong", ""),
    ]


@posix_only
@pytest.mark.skipif(sys.platform != "linux", reason="other systems tell no peak")
@pytest.mark.slow
def test_the_memory_of_a_child_counts(cli, ring):
    body = """
        import subprocess
        hoard = "import time; x = b'x' * 300_000_000; time.sleep(.3)"
        subprocess.run([sys.executable, "-c", hoard])
        main()
    """
    assert cli("bench", ring, "--command", script("big", body), "--csv", "r.csv").code == 0
    assert 280 < float(rows_in("r.csv")[0]["peak_mb"]) < 400


@pytest.mark.slow
def test_shards_merge_and_names_stay_text(cli):
    name = "[<b>$x_1 & {y} %\\end"
    program = shlex.join(["env", f"N={name}", script("plain", "main()")])
    for shard in (1, 2):
        options = "--shard", f"{shard}/2", "--resume", f"j{shard}", "--json", shard
        assert cli("bench", *TINY, "--command", program, "--solver", "sat", *options).code == 0
    outputs = "--csv", "r.csv", "--tex", "r.tex", "--html", "r.html", "--json", "r.json"
    assert cli("merge", 1, 2, *outputs).code == 0
    report = json.loads(Path("r.json").read_text())
    assert len(rows_in("r.csv")) == 2 * report["instances"] > 0
    assert report["provenance"].keys() >= {"dmwc", "libraries", "processor", "command", "checksum"}
    page = Path("r.html").read_text()
    assert (page.count("<svg"), "<b>" in page) == (3, False)
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", "r.tex"], check=True, capture_output=True)


def test_generate_writes_a_set_that_gives_nothing_away(cli):
    assert cli("generate", *TINY, "--out", "set").code == 0
    head, *rows = (row.split("\t") for row in Path("set/optima.tsv").read_text().splitlines())
    assert head[3:] == ["optimum", "vertices", "edges", "terminals"]
    texts = {case.name: case.question.text for case in cases_of("small-1")}
    assert rows
    assert all(Path("set", row[0]).read_text() == texts[row[0][:-5]] for row in rows)


@pytest.mark.parametrize(
    "options", [(), ("ring.dmwc", "--set", "small-1"), (*TINY, "--baseline", "x")]
)
def test_bad_usage(cli, ring, options):
    assert cli("bench", *options).refusal()
