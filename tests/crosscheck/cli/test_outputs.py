"""However a run ends, no earlier verdict stays at a report's path."""

from pathlib import Path

import pytest

from tests.crosscheck.rogues import as_function
from tests.support import posix_only, start, wait_until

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
        "replay absent.dmwc",
        "merge absent.json",
        "exhaustive --max-vertices 99",
    ],
)
def test_a_refused_run(cli, stale, arguments):
    cli(*arguments.split(), *REPORTS).refusal()
    assert stale() == []


@pytest.mark.parametrize("arguments", ["solve absent", "verify absent absent", "power --fault x"])
def test_the_other_commands(cli, stale, arguments):
    cli(*arguments.split(), "--json", "r.json").refusal()
    assert "r.json" not in stale()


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
