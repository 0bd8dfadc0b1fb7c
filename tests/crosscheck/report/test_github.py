from pathlib import Path

from tests.crosscheck.rogues import as_function


def test_a_solvers_text_stays_text_on_a_pull_request(cli, ring, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "summary.md")
    result = cli("replay", ring, *as_function("crash"))
    commands = [line for line in result.out.splitlines() if line.lstrip().startswith("::")]
    assert [command.split("::")[1] for command in commands] == ["error title=crosscheck crash"]
    outside, *inside = Path("summary.md").read_text().split("```")
    assert outside.strip() == "## crosscheck: WRONG"
    assert "<script>" in "".join(inside[::2])
    assert "<script>" not in "".join(inside[1::2])
