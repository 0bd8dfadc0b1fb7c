"""A journal gives the report that one run would have given."""

from pathlib import Path

import pytest

from tests.support import BUGGY, posix_only, start, wait_until, without_times

CAMPAIGN = "--n", 30, *BUGGY


def report(cli, *arguments):
    return without_times(cli(*arguments, "--json", "-").json)


@pytest.mark.slow
def test_a_journal_torn_anywhere_loses_nothing_and_counts_nothing_twice(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.runner.run._JOURNAL_SECONDS", 0)
    whole = report(cli, *CAMPAIGN, "--resume", "journal")
    written = Path("journal").read_bytes()
    for length in (7, len(written) // 2, len(written) - 1, len(written)):
        Path("journal").write_bytes(written[:length])
        assert report(cli, *CAMPAIGN, "--resume", "journal") == whole


@posix_only
@pytest.mark.slow
def test_after_kill_9(cli):
    campaign = "--n", 300, "--solver", "sat", "--max-optimum", 10, "--jobs", 1
    journal = Path("journal")
    with start(*campaign, "--resume", journal) as process:
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") >= 2)
        process.kill()
    resumed = cli(*campaign, "--resume", journal, "--json", "-")
    assert "going on after" in resumed.err
    assert without_times(resumed.json) == report(cli, *campaign)


@posix_only
@pytest.mark.slow
def test_after_a_full_disk(cli):
    import resource

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))

    with start(*CAMPAIGN, "--resume", "journal", preexec_fn=fill_the_disk) as process:
        out, _ = process.communicate()
    assert process.returncode == 3
    assert "journal: cannot be written" in out
    assert report(cli, *CAMPAIGN, "--resume", "journal") == report(cli, *CAMPAIGN)


def test_a_journal_of_another_run_is_refused_and_left_alone(cli):
    cli("--n", 2, "--resume", "journal")
    written = Path("journal").read_bytes()
    assert "its kind is null" in cli("--n", 2, "--kind", "edge", "--resume", "journal").refusal()
    assert Path("journal").read_bytes() == written


@pytest.mark.parametrize("text", ["my notes", "my\nnotes\n"])
def test_another_file_is_not_taken_for_a_journal(cli, text):
    Path("notes").write_text(text)
    assert "not a crosscheck journal" in cli("--resume", "notes").refusal()
    assert Path("notes").read_text() == text


@pytest.mark.parametrize(("old", "new", "line"), [('"tried": 1', '"tried": 2', 2), ("\n", "\r", 1)])
def test_damage_that_no_crash_does_is_named(cli, monkeypatch, old, new, line):
    monkeypatch.setattr("crosscheck.runner.run._JOURNAL_SECONDS", 0)
    cli("--n", 3, "--resume", "journal")
    Path("journal").write_text(Path("journal").read_text().replace(old, new))
    assert f"journal:{line}: this line is damaged" in cli("--n", 3, "--resume", "journal").refusal()


def test_a_random_seed_is_taken_from_the_journal(cli):
    arguments = "--n", 2, "--seed", "random", "--resume", "journal"
    assert report(cli, *arguments) == report(cli, *arguments)
