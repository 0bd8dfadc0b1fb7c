"""No verdict is carried over to other code, and nothing stored is stranded."""

import json
import shutil
from pathlib import Path

import pytest

from tests.crosscheck.test_released import RELEASED
from tests.support import BUGGY, posix_only, script

pytestmark = posix_only
RIGHT, WRONG = "main()", "print('s NO')"
RESUMED = "--n", 2, "--resume", "journal"


@pytest.mark.parametrize("command", ["./solver", "env ./solver", "sh -c 'exec ./solver'"])
@pytest.mark.slow
def test_a_rebuilt_program_is_refused_by_name(cli, command):
    script("solver", RIGHT)
    assert cli(*RESUMED, "--command", command).code == 0
    written = Path("journal").read_bytes()
    script("solver", RIGHT)
    assert cli(*RESUMED, "--command", command).out.endswith("in 2 instances\n")
    script("solver", WRONG)
    assert "./solver has other content" in cli(*RESUMED, "--command", command).refusal()
    assert Path("journal").read_bytes() == written


@pytest.mark.parametrize("edited", ["mine", "helper"])
def test_an_edited_module_is_refused_by_name(cli, edited):
    Path("helper.py").write_text("from dmwc_ref import solve_brute as solve\n")
    Path("mine.py").write_text("import helper\nsolve = lambda instance: helper.solve(instance)\n")
    assert cli(*RESUMED, "--solver", "mine:solve").code == 0
    with Path(f"{edited}.py").open("a") as file:
        file.write("edited = True\n")
    assert f"module {edited} has other" in cli(*RESUMED, "--solver", "mine:solve").refusal()


@pytest.mark.parametrize("when", ["True", "len(lines) > 6"])
@pytest.mark.slow
def test_a_file_that_the_solver_writes_is_no_part_of_it(cli, when):
    body = f"""
        lines = sys.stdin.readlines()
        if {when}:
            print(time.time(), file=open(sys.argv[1], "a"))
        print(answer(lines))
    """
    command = "--command", f"{script('solver', body)} run.log"
    for shard in (1, 2):
        assert cli("--n", 4, *command, "--shard", f"{shard}/2", "--json", shard).code == 0
    assert cli("merge", 1, 2).out.endswith("in 4 instances\n")


@pytest.mark.slow
def test_shards_of_other_builds_merge_only_under_one_id(cli):
    def merged(*ids):
        for shard in (1, 2):
            command = script("solver", f"{RIGHT}  # copy {shard}")
            named = ["--build-id", ids[shard - 1]] if ids else []
            cli("--n", 2, "--command", command, "--shard", f"{shard}/2", "--json", shard, *named)
        return cli("merge", 1, 2)

    assert "./solver has other content" in merged().refusal()
    assert merged("abc", "abc").out.endswith("in 2 instances\n")
    assert "--build-id is" in merged("abc", "abd").refusal()


def test_a_program_that_changes_during_a_run_is_said_to(cli):
    body = """
        lines = sys.stdin.readlines()
        if len(lines) > 6:
            print("#", file=open("solver.py", "a"))
        print(answer(lines))
    """
    result = cli("--n", 2, "--command", script("solver.py", body))
    assert "it spans builds: ./solver.py changed" in result.out


def test_after_a_change_of_dmwc_it_goes_on_and_says_so(cli, workers_here, monkeypatch):
    cli(*RESUMED)
    monkeypatch.setattr("crosscheck.execute.builds.dmwc_digest", lambda: "another")
    result = cli(*RESUMED)
    assert result.code == 0
    assert "it spans builds: dmwc changed" in result.out


def test_released_files_go_on_and_say_that_they_span_builds(cli):
    journal = shutil.copy(RELEASED / "journal-1.jsonl", ".")
    assert "spans builds" in cli("--n", 6, *BUGGY, "--shard", "1/1", "--resume", journal).out
    cli("merge", RELEASED / "report-1.json", "--json", "merged")
    assert "spans builds" in json.loads(Path("merged").read_text())["verdict"]
