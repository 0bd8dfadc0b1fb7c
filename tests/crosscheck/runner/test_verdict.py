"""The verdict, as a function of the record."""

import json
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from crosscheck.check.finding import DISAGREEMENT
from crosscheck.errors import SuiteError
from crosscheck.execute.solver import Solver
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from crosscheck.runner.verdict import verdict_of
from tests.crosscheck.runner.odd import named
from tests.crosscheck.runner.test_record import FINDING

PLAN = Plan(solvers=(Solver("s", False, "exact"),))
CLEAN = Record(counts=Counter(instances=3, tried=3), answers=Counter(s=9))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({}, 0),
        ({"findings": [FINDING]}, 1),
        ({"findings": [replace(FINDING, aside=True)]}, 1),
        ({"findings": [replace(FINDING, fault=DISAGREEMENT, solver="oracles")]}, 3),
        ({"findings": [FINDING], "failures": ["a full disk"]}, 3),
        ({"counts": CLEAN.counts + Counter(inconclusive=1)}, 4),
        ({"counts": CLEAN.counts + Counter(unasked=1)}, 4),
        ({"counts": Counter()}, 4),
        ({"answers": Counter()}, 4),
        ({"interrupted": True}, 130),
    ],
)
def test_the_code(change, code):
    assert verdict_of(PLAN, replace(CLEAN, **change)).code == code


def test_no_allowance_covers_what_was_never_asked():
    record = replace(CLEAN, counts=CLEAN.counts + Counter(unasked=1))
    assert verdict_of(PLAN.changed(allow_inconclusive=10), record).code == 4


def test_a_corpus_that_was_not_all_asked_is_no_pass(cli, ring):
    Path("long").mkdir()
    for number in range(50):
        Path(f"long/{number}.dmwc").write_text(Path(ring).read_text())
    result = cli("fuzz", "--duration", 1, "--corpus", "long", "--solver", named("slow"))
    assert (result.code, "before it had asked" in result.out) == (4, True)


def test_a_report_has_the_code_that_the_run_exits_with(cli, ring):
    if not Path("/dev/full").exists():
        pytest.skip("there is no /dev/full")
    assert cli("replay", ring, "--json", "r.json", "--html", "/dev/full").code == 3
    assert json.loads(Path("r.json").read_text())["exit_code"] == 3


def test_a_merge_does_not_pass_a_shard_that_failed(cli, monkeypatch):
    def read_only(folder, entries):
        raise SuiteError("--corpus: cannot be written")

    monkeypatch.setattr("crosscheck.features.fuzz.folder.Folder.keep", read_only)
    shard = "fuzz", "--n", 2, "--solver", "sat", "--corpus", "corpus", "--shard", "1/1"
    assert cli(*shard, "--json", "1.json").code == 3
    assert cli("merge", "1.json").code in (2, 3)
