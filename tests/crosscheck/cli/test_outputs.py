"""A refused command touches no file, and any other leaves no old verdict at a report's path."""

import json
import os
import signal
from pathlib import Path

import pytest

from tests.crosscheck.rogues import as_function
from tests.support import BUGGY, posix_only, start, wait_until

REPORTS = "--json", "r.json", "--junit", "r.xml", "--html", "r.html"


@pytest.fixture
def stale(cli):
    """Writes passing reports, and then tells which are left."""
    for name in REPORTS[1::2]:
        Path(name).write_text("PASS")
    return lambda: [path.name for path in Path().glob("r.*") if "PASS" in path.read_text()]


@pytest.mark.parametrize(
    "arguments",
    [
        "--command ./absent",
        "--solver magic",
        "--expect luck",
        "--with colours",
        "--resume .",
        "--resume journal --command ./absent",
        "bench --terminals a,b --solver sat",
        "replay absent.dmwc",
        "merge absent.json",
        "exhaustive --max-vertices 99",
    ],
)
def test_a_refused_run(cli, stale, arguments):
    cli(*arguments.split(), *REPORTS).refusal()
    assert (
        sorted(path.name for path in Path().iterdir()) == sorted(stale()) == sorted(REPORTS[1::2])
    )


@pytest.mark.parametrize("arguments", ["solve absent", "verify absent absent", "power --fault x"])
def test_the_other_commands(cli, stale, arguments):
    cli(*arguments.split(), "--json", "r.json").refusal()
    assert "r.json" in stale()


@posix_only
def test_a_killed_run(stale, ring):
    with start("replay", ring, *as_function("hangs"), *REPORTS) as process:
        wait_until(lambda: list(Path().glob("*.pid")))
        process.kill()
    assert stale() == []


@pytest.mark.parametrize("arguments", ["merge r.json", "--resume r.json", "replay r.json"])
def test_an_input_is_never_cleared(cli, stale, arguments):
    assert "this file is also" in cli(*arguments.split(), "--json", "r.json").refusal()
    assert "r.json" in stale()


def test_a_shard_that_is_named_as_the_output_by_mistake_is_kept(cli):
    for number in (1, 2):
        cli("--n", 2, "--solver", "sat", "--shard", f"{number}/2", "--json", f"{number}.json")
    before = Path("1.json").read_bytes()
    assert "missing" in cli("merge", "--json", "1.json", "2.json").refusal()
    assert Path("1.json").read_bytes() == before


@posix_only
@pytest.mark.parametrize(("solver", "code"), [(("--solver", "sat"), 0), (BUGGY, 1)])
def test_a_full_log_changes_no_verdict(cli, solver, code):
    if not Path("/dev/full").exists():
        pytest.skip("there is no /dev/full")
    with Path("/dev/full").open("w") as full:
        assert start("--n", 12, *solver, *REPORTS, stdout=full, stderr=full).wait() == code
    assert json.loads(Path("r.json").read_text())["exit_code"] == code
    assert bool(list(Path().glob("crosscheck-findings/*.dmwc"))) == bool(code)


@posix_only
def test_a_finding_is_shown_and_saved_at_once_and_outlives_the_terminal(cli):
    ours, theirs = os.openpty()
    run = start("--n", 10**6, "--jobs", 1, *BUGGY, *REPORTS, stdout=theirs, stderr=theirs)
    os.close(theirs)
    shown = b""
    while b" replay " not in shown:
        shown += os.read(ours, 1 << 16)
    assert list(Path().glob("crosscheck-findings/*.dmwc"))
    os.close(ours)
    run.send_signal(signal.SIGHUP)
    assert run.wait() == 130
    assert json.loads(Path("r.json").read_text())["discrepancies"]


@posix_only
def test_an_old_report_behind_a_link_is_replaced_and_the_link_stays(cli):
    Path("old.json").write_text("PASS")
    Path("link.json").symlink_to("old.json")
    assert cli("--n", 1, "--json", "link.json").code == 0
    assert Path("link.json").is_symlink()
    assert Path("old.json").read_text().startswith("{")
