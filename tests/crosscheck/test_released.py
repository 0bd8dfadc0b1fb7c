"""Files that a release wrote open whole in every later one. They are never edited."""

import json
import shutil
from pathlib import Path

import pytest

from tests.support import BUGGY

RELEASED = Path(__file__).parent / "released"


def assert_holds_the_report(result):
    stored = json.loads((RELEASED / "report-1.json").read_text())
    assert result.code == 1
    for key in ("instances", "families", "optima", "coverage", "answers"):
        assert result.json[key] == stored[key]
    for now, then in zip(result.json["discrepancies"], stored["discrepancies"], strict=True):
        assert now.items() >= {key: then[key] for key in then.keys() - {"replay"}}.items()


@pytest.mark.parametrize("name", ["arcs", "cover"])
def test_instances_answers_and_certificates(cli, name):
    files = [RELEASED / f"{name}{suffix}" for suffix in (".dmwc", ".answer")]
    result = cli("verify", *files, "--certificate", RELEASED / f"{name}-certificate-1.json")
    assert result.out.startswith("PROVED")


def test_a_report(cli):
    assert_holds_the_report(cli("merge", RELEASED / "report-1.json", "--json", "-"))


def test_a_journal(cli):
    journal = shutil.copy(RELEASED / "journal-1.jsonl", ".")
    result = cli("--n", 6, *BUGGY, "--shard", "1/1", "--resume", journal, "--json", "-")
    assert "going on after 6 instances" in result.err
    assert_holds_the_report(result)
