import shlex
import subprocess
import sys

import pytest

from crosscheck.execute.solver import BUILT_IN
from dmwc_ref import read_instance
from tests.crosscheck.rogues import as_function
from tests.support import BUGGY, ENV, without_times


def test_a_clean_run(cli, tmp_path):
    result = cli("--n", 60, "--seed", 5, "--certify", "--json", "-")
    report = result.json
    assert result.code == 0
    assert result.err.startswith("seed 5")
    assert len(result.err.splitlines()) <= 10
    assert (report["schema"], report["seed"], report["instances"]) == (1, 5, 60)
    assert (report["inconclusive"], report["discrepancies"]) == (0, [])
    assert report["kinds"] == {"edge": 30, "vertex": 30}
    assert report["counts"]["certified"] == 60
    assert {"wall", "ilp", "sat", "brute", "fpt"} <= report["seconds"].keys()
    assert len(report["coverage"]) == 9
    assert all(report["coverage"].values())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", sorted(set(BUILT_IN) - {"fpt"}))
@pytest.mark.slow
def test_every_built_in_solver_keeps_its_promise(cli, name):
    assert cli("--n", 40, "--solver", name, "--timeout", 100).code == 0


def test_nothing_checked_is_not_a_pass(cli, tmp_path):
    assert cli("--n", 0).code == 4
    assert cli("replay", tmp_path).code == 4


def test_a_random_seed_is_printed_and_can_be_run_again(cli):
    first = cli("--n", 6, "--seed", "random", "--json", "-")
    again = cli("--n", 6, "--seed", first.err.split()[1].rstrip(","), "--json", "-")
    assert without_times(first.json) == without_times(again.json)


@pytest.mark.slow
def test_a_bug_is_reported_once_shrunk_and_replayable_whatever_the_jobs(cli):
    one, two = (cli("--n", 60, *BUGGY, "--jobs", jobs, "--json", "-") for jobs in (1, 2))
    assert (one.code, two.code) == (1, 1)
    assert without_times(one.json) == without_times(two.json)
    findings = one.json["discrepancies"]
    assert len(findings) <= 2 < sum(finding["count"] for finding in findings)
    for finding in findings:
        shrunk = read_instance(finding["file"])
        assert (shrunk.n, shrunk.m) == (finding["vertices"], finding["edges"]) == (3, 2)
        assert read_instance(finding["original_file"]).n > 3
        command = shlex.split(finding["replay"])
        assert subprocess.run(command, env=ENV).returncode == 1
    assert cli("replay", "crosscheck-findings").code == 0


def test_fail_fast_stops_at_the_first_finding(cli):
    report = cli(*BUGGY, "--fail-fast", "--json", "-").json
    assert report["instances"] == report["discrepancies"][0]["index"] + 1


def test_a_flaky_finding_is_said_to_be(cli, ring):
    result = cli("replay", ring, *as_function("flaky"), "--shrink", "--json", "-")
    assert result.code == 1
    assert result.json["discrepancies"][0]["flaky"]


def test_an_outside_solver_gets_only_the_features_it_asks_for(cli):
    def features(*options):
        return cli("--n", 0, *options, "--json", "-").json["options"]["features"]

    assert len(features()) == 5
    assert features(*BUGGY) == ["undeletable", "parallel", "loops"]
    assert features(*BUGGY, "--with", "weights", "--without", "loops,parallel") == [
        "undeletable",
        "weights",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--n -1", "'--n'"),
        ("--seed x", "'--seed'"),
        ("--jobs 0", "'--jobs'"),
        ("--timeout nan", "'--timeout'"),
        ("--shard 0/2", "'--shard'"),
        ("--duration soon", "'--duration'"),
        ("--assume planar", "no assumption 'planar'"),
        ("--min-terminals 4 --max-terminals 3", "--min-terminals is above"),
        ("--stream", "--stream is for a --command"),
        ("--known=", "empty text"),
        ("--kind arc", "'--kind'"),
        ("--with colours", "no feature 'colours'"),
        ("--undirected --without two-way", "two-way"),
        ("--expect approx:0.5", "--expect"),
        ("--solver magic", "no solver 'magic'"),
        ("--json . ", "is a folder"),
        ("--json a --html a", "is also"),
        ("--n 5 lemmas", "options go after the subcommand"),
        ("replay absent.dmwc", "absent.dmwc: cannot be read"),
        ("--colour", "--colour"),
    ],
)
def test_a_bad_option_gets_one_line(cli, arguments, message):
    result = cli(*arguments.split())
    assert message in result.refusal()
    assert len(result.err.splitlines()) == 1


@pytest.mark.parametrize("command", ["", "solve", "power"])
def test_help_imports_no_solver(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "crosscheck", *command.split(), "--help"]
    run = subprocess.run(arguments, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip().split(".")[0] for line in run.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"pysat", "pulp", "highspy", "networkx", "numpy", "scipy", "dmwc_fpt"}
