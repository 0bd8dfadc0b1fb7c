"""Known findings, and runs of a given duration."""

from xml.etree import ElementTree

import pytest

from tests.crosscheck.rogues import as_function

TWO_BUGS = "--n", 20, *as_function("two_bugs")


@pytest.mark.slow
def test_a_known_finding_neither_fails_the_run_nor_hides_the_next(cli):
    def faults(report, member):
        return [finding["fault"] for finding in report[member]]

    assert faults(cli(*TWO_BUGS, "--json", "-").json, "discrepancies") == ["crash"]
    report = cli(*TWO_BUGS, "--known", "KeyError", "--fail-fast", "--json", "-").json
    assert (faults(report, "known"), faults(report, "discrepancies")) == (["crash"], ["false-no"])

    known = "--known", "KeyError", "--known", "false-no", "--known", "mended"
    result = cli(*TWO_BUGS, *known, "--shard", "1/1", "--json", "shard", "--junit", "r.xml")
    assert result.code == 0
    assert "no finding holds 'mended'" in result.out
    assert ElementTree.parse("r.xml").find("testsuite").get("failures") == "0"
    assert cli("merge", "shard").code == 0
    assert cli("merge", "shard", "--known", "KeyError").code == 1


def test_a_solver_with_nothing_but_known_faults_has_not_passed(cli, ring):
    assert cli("replay", ring, *as_function("crash"), "--known", "crash").code == 4


@pytest.mark.slow
def test_a_duration_ends_the_run_or_n_does(cli):
    report = cli("--duration", "0.01m", "--resume", "journal", "--json", "-").json
    assert (report["exit_code"], report["complete"], report["options"]["n"]) == (0, True, None)
    more = cli("--duration", "0.1s", "--resume", "journal", "--json", "-").json
    assert more["instances"] > report["instances"]
    assert cli("--duration", "8h", "--n", 3, "--json", "-").json["instances"] == 3
