import json
from pathlib import Path

import pytest

from tests.support import BUGGY, without_times

CAMPAIGN = "--n", 30, "--fresh", *BUGGY


def report(cli, *arguments):
    return without_times(cli(*arguments, "--json", "-").json)


@pytest.mark.slow
def test_shards_merge_into_the_whole(cli):
    files = [f"{i}.json" for i in (3, 1, 2)]
    for file in files:
        cli(*CAMPAIGN, "--shard", f"{file[0]}/3", "--json", file, "--out", "elsewhere")
    merged = report(cli, "merge", *files)
    assert Path(merged["discrepancies"][0]["file"]).exists()
    assert merged == report(cli, *CAMPAIGN)


def test_merge_refuses_what_is_not_one_whole_run(cli):
    cli("--n", 4, "--shard", "1/2", "--json", "one")
    cli("--n", 4, "--shard", "2/2", "--json", "other", "--seed", 1)
    Path("torn").write_text(Path("one").read_text()[:-50])
    Path("early").write_text(json.dumps(json.loads(Path("one").read_text()) | {"complete": False}))
    Path("edited").write_text(Path("one").read_text().replace('"expect"', '"promise"'))
    assert "edited: not a report" in cli("merge", "edited").refusal()
    assert "missing: 2/2" in cli("merge", "one").refusal()
    assert "repeated" in cli("merge", "one", "one").refusal()
    assert "its seed is 1, not 0" in cli("merge", "one", "other").refusal()
    assert "not a whole JSON report" in cli("merge", "torn").refusal()
    assert "stopped early" in cli("merge", "early").refusal()
