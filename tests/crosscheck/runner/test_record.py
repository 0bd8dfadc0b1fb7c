"""A fault is recorded when it is seen, and outlives whatever comes after."""

import json
import signal
from itertools import permutations
from pathlib import Path

import pytest

from crosscheck.check.finding import Evidence, Finding, Origin
from crosscheck.errors import SuiteError
from crosscheck.report.saving import save
from crosscheck.runner.record import Inconclusive, Record
from tests.crosscheck.runner.odd import named
from tests.support import posix_only, start, wait_until


def found_at(index, **fields):
    where = {"origin": Origin(index, "", ""), "evidence": Evidence("", "")}
    return Finding(solver="s", fault="false-no", signature="", **where, **fields)


FINDING = found_at(5)


def test_records_add_up_in_any_order():
    findings = [FINDING, found_at(2), found_at(0, aside=True)]
    for order in permutations(findings):
        total = Record()
        for finding in order:
            total.add(Record(findings=[finding]))
        assert total.findings == [found_at(2, count=2)]


def test_what_is_not_counted_keeps_its_faults():
    record = Record(findings=[FINDING])
    record.counts["instances"] = 3
    uncounted = record.uncounted()
    assert (len(uncounted.findings), uncounted.counts["instances"]) == (1, 0)


def test_a_question_that_is_asked_again_after_a_stop_counts_once():
    seen = Record()
    seen.add_unanswered(Inconclusive(3, "s", "out of time", "text"))
    total = Record()
    for record in (seen.uncounted(), seen.uncounted(), seen):
        total.add(record)
    assert total.counts["inconclusive"] == 1
    total.add(seen)
    assert total.counts["inconclusive"] == 2


@posix_only
@pytest.mark.parametrize("command", [(), pytest.param(("fuzz",), marks=pytest.mark.slow)])
def test_a_finding_outlives_ctrl_c_while_it_is_shrunk(tmp_path, command):
    options = "--n", 1000, "--jobs", 1, "--timeout", 300, "--json", "r.json"
    run = start(*command, *options, "--solver", named("wrong_and_then_stuck"), cwd=tmp_path)
    wait_until((tmp_path / "stuck").exists)
    run.send_signal(signal.SIGTERM)
    run.communicate()
    (finding,) = json.loads((tmp_path / "r.json").read_text())["discrepancies"]
    assert run.returncode == 130
    assert (tmp_path / finding["file"]).read_text().endswith(finding["instance"])


@pytest.mark.slow
def test_a_search_stops_at_its_first_finding(cli):
    options = "--n", 1000, "--fail-fast", "--solver", named("always_no"), "--json", "-"
    assert cli("fuzz", *options).json["instances"] < 5


def test_findings_outlive_an_error_in_the_users_function(cli):
    result = cli("--n", 200, "--assume", named("raises_in_the_end"), "--solver", named("always_no"))
    assert (result.code, "ValueError('enough')" in result.out) == (3, True)
    assert list(Path("crosscheck-findings").glob("false-no-*.dmwc"))


def test_crashes_at_one_place_are_one_finding(cli):
    report = cli("--n", 8, "--solver", named("misses_a_name"), "--json", "-").json
    (finding,) = report["discrepancies"]
    assert (finding["vertices"], finding["edges"]) == (4, 0)


def test_a_failed_save_keeps_the_stored_file_and_names_it(tmp_path, monkeypatch):
    def full_disk(path, data):
        path.write_text("")
        raise OSError(28, "No space left on device")

    file = tmp_path / "finding.dmwc"
    save(file, "whole")
    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(SuiteError, match=r"finding\.dmwc: cannot be written: No space"):
        save(file, "whole")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["whole"]
