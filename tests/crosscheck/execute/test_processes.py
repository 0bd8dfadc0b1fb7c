"""A solver that misbehaves costs one question, and leaves nothing behind."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from crosscheck.execute.solver import split_command
from crosscheck.testing import check_solver
from dmwc_ref import solve_sat
from tests.crosscheck.rogues import as_command, as_function
from tests.support import posix_only, script, start, wait_until

pytestmark = posix_only
either_way = pytest.mark.parametrize("trial", [as_command, as_function])


def alive(folder):
    """The processes that a rogue noted down, and that still run."""
    pids = {int(path.stem) for path in folder.glob("*.pid")}
    assert pids
    processes = psutil.process_iter(["status"])
    return [p for p in processes if p.pid in pids and p.info["status"] != psutil.STATUS_ZOMBIE]


def once_then_trivial(cli, ring, *options):
    """One question that the rogue spoils, and then one that shows the campaign going on."""
    Path("trivial.dmwc").write_text("p dmwc edge 2 1\nt 1 2\na 1 2\n")
    files = ring, "trivial.dmwc"
    result = cli("replay", *files, *options, "--question", "minimize", "--jobs", 1, "--json", "-")
    assert result.json["kinds"]["edge"] == 1
    return result


@either_way
@pytest.mark.slow
def test_a_hang(cli, ring, trial, tmp_path):
    result = once_then_trivial(cli, ring, *trial("hangs"), "--timeout", 3)
    assert result.code == 4
    assert [unanswered["reason"] for unanswered in result.json["doubts"]] == ["out of time"]
    wait_until(lambda: not alive(tmp_path))


@either_way
def test_too_much_memory(cli, ring, trial):
    options = "--memory", 150, "--timeout", 100, "--allow-inconclusive", 1
    result = once_then_trivial(cli, ring, *trial("eats_memory"), *options)
    assert result.code == 0
    assert [unanswered["reason"] for unanswered in result.json["doubts"]] == ["out of memory"]


@either_way
@pytest.mark.parametrize(("name", "reason"), [("segfaults", "SIGSEGV"), ("exits", "exit code 7")])
def test_sudden_death(cli, ring, trial, name, reason):
    (finding,) = once_then_trivial(cli, ring, *trial(name)).json["discrepancies"]
    assert finding["fault"] == "crash"
    assert reason in finding["reason"]


def test_a_flood_from_a_program(cli, ring):
    result = once_then_trivial(cli, ring, *as_command("floods"), "--timeout", 100)
    assert [finding["fault"] for finding in result.json["discrepancies"]] == ["malformed"]
    assert len(result.out + result.err) < 40_000


def test_a_flood_from_a_function(cli, ring):
    result = once_then_trivial(cli, ring, *as_function("floods"), "--timeout", 1)
    assert result.code == 4
    assert len(result.out + result.err) < 20_000


@either_way
def test_children_left_behind(cli, ring, trial, tmp_path):
    assert once_then_trivial(cli, ring, *trial("leaves_children")).code == 0
    wait_until(lambda: not alive(tmp_path))


@either_way
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_writes_the_reports_and_leaves_no_process(trial, number, ring, tmp_path):
    reports = "--json", "r.json", "--junit", "r.xml", "--html", "r.html"
    arguments = "replay", ring, *trial("hangs"), "--timeout", 600, *reports
    with start(*arguments, cwd=tmp_path) as process:
        wait_until(lambda: len(list(tmp_path.glob("*.pid"))) == 3)
        for child in psutil.Process(process.pid).children(recursive=True):
            (tmp_path / f"{child.pid}.pid").touch()
        process.send_signal(number)
        process.communicate(timeout=120)
    assert process.returncode == 130
    assert json.loads((tmp_path / "r.json").read_text())["complete"] is False
    assert all("INTERRUPTED" in (tmp_path / name).read_text() for name in ("r.xml", "r.html"))
    wait_until(lambda: not alive(tmp_path))


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--command", "./absent", "cannot start: No such file"),
        ("--command", "echo hello", "it printed 'hello\\n' (exit code 0); expected"),
        ("--command", "false", "it printed nothing (exit code 1)"),
        ("--command", "echo 'open", "cannot split"),
        ("--solver", "absent:solve", "No module named 'absent'"),
        ("--solver", "math:pi", "not a function"),
        ("--solver", "builtins:repr", "expected a dmwc_ref.Answer"),
    ],
)
def test_what_is_no_solver_is_told_at_once(cli, option, value, message):
    assert message in cli(option, value).refusal()


def test_a_command_runs_without_a_shell(cli, tmp_path):
    cli("--command", "echo s NO; touch one $(touch two) > three", "--n", 1)
    assert not list(tmp_path.iterdir())


def test_a_campaign_needs_no_fork(tmp_path):
    script = tmp_path / "spawned.py"
    script.write_text(
        "import multiprocessing, os, sys\n"
        "from crosscheck.cli import main\n"
        "multiprocessing.set_start_method('spawn')\n"
        "del os.fork, os.sched_getaffinity\n"
        "sys.exit(main(['--n', '10']))\n"
    )
    assert subprocess.run([sys.executable, script]).returncode == 0


def test_a_limit_that_the_platform_cannot_enforce_is_said(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.commands.running.PLATFORM_GAPS", ["no process groups"])
    assert "note: no process groups" in cli("--n", 1).err


def test_check_solver_says_so_too(monkeypatch):
    monkeypatch.setattr("crosscheck.testing.PLATFORM_GAPS", ["no process groups"])
    with pytest.warns(UserWarning, match="no process groups"):
        check_solver(solve_sat, n=1)


@either_way
def test_a_solver_does_not_outlive_a_killed_campaign(trial, ring, tmp_path):
    with start("replay", ring, *trial("hangs"), "--timeout", 600, cwd=tmp_path) as process:
        wait_until(lambda: len(list(tmp_path.glob("*.pid"))) == 3)
        process.kill()
    wait_until(lambda: not alive(tmp_path))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("solver", [("--solver", "sat"), as_command("honest")])
@pytest.mark.slow
def test_a_signal_to_every_process_leaves_no_finding(number, solver, tmp_path):
    options = "--max-vertices", 8, "--resume", "journal", "--json", "-", "--jobs", 2
    with start("--n", 10**6, *solver, *options, cwd=tmp_path) as process:
        journal = tmp_path / "journal"
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") >= 2)
        for child in psutil.Process(process.pid).children(recursive=True):
            with suppress(psutil.Error):
                child.send_signal(number)
        time.sleep(0.3)  # the worst order: the campaign sees them die long before its own turn
        process.send_signal(number)
        report = json.loads(process.communicate(timeout=120)[0])
    assert (report["exit_code"], report["discrepancies"], report["oracle_failures"]) == (
        130,
        [],
        [],
    )


def test_an_interrupt_that_ends_in_exit_1_is_inconclusive_and_no_crash(cli, ring):
    body = """
        lines = sys.stdin.readlines()
        if "vertex 5" in lines[0] and not os.path.exists("once"):
            open("once", "w").close()
            sys.exit("Fatal Python error: init_sys_streams\\nKeyboardInterrupt")
        print(answer(lines))
    """
    assert cli("replay", ring, "--command", script("solver", body)).code == 4
    assert Path("once").exists()


@pytest.mark.parametrize("escape", ["pass", "os.setsid()"])
def test_an_orphan_counts_towards_the_memory(cli, ring, escape):
    body = f"""
        lines = sys.stdin.readlines()
        if "vertex 5" in lines[0]:
            if os.fork() == 0:
                if os.fork() == 0:
                    {escape}
                    time.sleep(0.2)
                    hoard = b"x" * 200_000_000
                    time.sleep(600)
                os._exit(0)
            time.sleep(600)
        print(answer(lines))
    """
    options = "--command", script("solver", body), "--memory", 100, "--timeout", 100
    unanswered = once_then_trivial(cli, ring, *options).json["doubts"]
    assert [unanswered["reason"] for unanswered in unanswered] == ["out of memory"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a process's share of a page")
def test_pages_that_forks_share_count_once(cli, ring):
    body = """
        lines = sys.stdin.readlines()
        hoard = b"x" * 60_000_000 * ("vertex 5" in lines[0])
        for _ in range(16 if hoard else 0):
            if os.fork() == 0:
                time.sleep(0.5)
                os._exit(0)
        time.sleep(0.5 * bool(hoard))
        print(answer(lines))
    """
    assert (
        once_then_trivial(cli, ring, "--command", script("solver", body), "--memory", 300).code == 0
    )


def test_on_windows_a_backslash_is_part_of_a_path(monkeypatch):
    line = r'C:\bin\solver.exe "my dir\x" #1'
    assert split_command(line)[0] == "C:binsolver.exe"
    monkeypatch.setattr("sys.platform", "win32")
    assert split_command(line) == [r"C:\bin\solver.exe", r"my dir\x", "#1"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the policy")
def test_a_solver_runs_as_a_batch_and_its_caller_does_not(cli):
    before = os.sched_getscheduler(0)
    Path("policy.py").write_text(
        "import os, pathlib, dmwc_ref\n"
        "def solve(instance):\n"
        "    pathlib.Path('policy').write_text(str(os.sched_getscheduler(0)))\n"
        "    return dmwc_ref.solve_sat(instance)\n"
    )
    assert cli("--solver", "policy:solve", "--n", 4, "--jobs", 1).code == 0
    expected = os.SCHED_BATCH if before == os.SCHED_OTHER else before
    assert int(Path("policy").read_text()) == expected
    assert os.sched_getscheduler(0) == before


def test_a_signal_while_a_function_loads_is_no_bad_input(cli):
    Path("told.py").write_text(
        "import os, pathlib, signal\n"
        "from dmwc_ref import solve_sat as solve\n"
        "if not pathlib.Path('told').exists():\n"
        "    pathlib.Path('told').touch()\n"
        "    os.kill(os.getpid(), signal.SIGTERM)\n"
    )
    assert cli("--solver", "told:solve", "--n", 4).code == 0
    assert Path("told").exists()
