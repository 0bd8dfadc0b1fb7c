from pathlib import Path

import pytest

from tests.crosscheck.rogues import as_function

OUT = Path("crosscheck-findings")
PLAIN = "p dmwc vertex 4 2\nt 1 2\na 1 3\na 3 2\n"
SAVED = {
    "false-no-plain.dmwc": PLAIN,
    "false-no-weighted.dmwc": PLAIN + "w 3 2\n",
    "slower-plain.dmwc": PLAIN,
    "crash-torn.dmwc": "p dmwc",
}


@pytest.fixture
def run(cli):
    OUT.mkdir()
    for name, text in SAVED.items():
        (OUT / name).write_text(text)
    return lambda *options: cli(*options, "--json", "-")


@pytest.mark.parametrize("command", [(), ("fuzz",)])
def test_a_saved_finding_that_still_fails_fails_the_run(run, command):
    result = run(*command, "--n", 0, *as_function("false_no"))
    assert (result.code, result.json["counts"]["retried"], result.json["instances"]) == (1, 1, 0)
    assert result.json["retried"][str(OUT / "false-no-plain.dmwc")] == "still fails"
    assert {name: (OUT / name).read_text() for name in SAVED} == SAVED


def test_the_others_are_mended_or_skipped_by_name_and_the_instances_stay(run):
    options = "--n", 4, "--solver", "dmwc_ref:solve_sat"
    result = run(*options)
    outcomes = {Path(file).name: text for file, text in result.json["retried"].items()}
    assert outcomes.pop("false-no-plain.dmwc") == "mended"
    assert all(text.startswith("skipped") and name in result.err for name, text in outcomes.items())
    assert len(outcomes) == 3
    fresh = run(*options, "--fresh").json
    assert fresh["counts"]["retried"] == 0
    for key in ("verdict", "families", "optima", "answers"):
        assert fresh[key] == result.json[key]


def test_a_saved_finding_with_no_answer_is_no_pass(run):
    result = run("--n", 0, *as_function("hangs"), "--timeout", 0.2, "--question", "minimize")
    assert (result.code, result.json["inconclusive"]) == (4, 1)
