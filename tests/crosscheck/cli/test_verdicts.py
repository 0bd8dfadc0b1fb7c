"""No hang, no pass without evidence, and no right solver blamed."""

from pathlib import Path

import pytest

from crosscheck.execute.crashes import crashed
from crosscheck.execute.result import Ending
from dmwc_ref import Instance, format_instance, solve_sat
from tests.crosscheck.rogues import as_function
from tests.support import posix_only, script

#: Its text is longer than a pipe holds.
LONG = Instance("edge", 20_000, [(1, 2), *((v, v) for v in range(2, 20_001))], [1, 2])


def saved(instance):
    Path("saved.dmwc").write_text(format_instance(instance))
    return "saved.dmwc"


@posix_only
def test_a_stream_may_print_while_it_reads(cli):
    body = """
        for line in sys.stdin:
            print("s CUT\\nv 1\\nend" if line == "end\\n" else "c " + line.strip(), flush=True)
    """
    assert (
        cli(
            "replay",
            saved(LONG),
            "--command",
            script("chatty", body),
            "--stream",
            "--question",
            "minimize",
        ).code
        == 0
    )


@posix_only
def test_a_stream_that_stops_reading_runs_out_of_time(cli):
    stalling = "--command", script("stall", "time.sleep(600)"), "--stream", "--timeout", 0.3
    result = cli("replay", saved(LONG), *stalling, "--question", "minimize")
    assert (result.code, "out of time" in result.out) == (4, True)


def test_known_cannot_excuse_what_was_never_asked(cli):
    cli("--n", 6, *as_function("two_bugs"), "--max-vertices", 9, "--shard", "1/1", "--json", "s")
    assert cli("merge", "s", "--known", "KeyError").code == 4


@posix_only
@pytest.mark.slow
def test_a_ladder_needs_a_cut_to_pass(cli):
    result = cli("ladder", "--axis", "budget", "--command", "echo s NO", "--expect", "one-sided")
    assert result.code == 4


def test_a_ladder_certifies(cli):
    result = cli(
        "ladder",
        "--axis",
        "optimum",
        "--max-optimum",
        2,
        "--certify",
        "--solver",
        "sat",
        "--json",
        "-",
    )
    assert result.json["counts"]["certified"] == result.json["instances"] > 0


def test_replay_asks_only_the_question_that_was_chosen(cli):
    file = saved(Instance("vertex", 3, [(1, 3), (3, 2)], [1, 2], budget=0))
    assert cli("replay", file, *as_function("only_minimizes"), "--question", "minimize").code == 0


@pytest.mark.parametrize(
    "text",
    [
        b"memory allocation of 80000000000 bytes failed\n",
        b"FATAL ERROR: Reached heap limit Allocation failed - JavaScript heap out of memory\n",
        b"fatal error: runtime: out of memory\n\ngoroutine 1 [running]:\n",
        b'Exception in thread "main" java.lang.OutOfMemoryError: Java heap space\n',
    ],
)
def test_a_lack_of_memory_is_no_crash(text):
    assert crashed(1, text, 0).ending is Ending.OUT_OF_MEMORY


def test_a_question_without_an_answer_is_saved_apart(cli):
    assert cli("--n", 2, "--max-vertices", 8, *as_function("gives_up")).code == 4
    files = Path().glob("crosscheck-findings/**/*.dmwc")
    assert {path.parent.name for path in files} == {"unanswered"}


@pytest.mark.slow
def test_two_messages_from_one_line_are_one_finding_that_names_both(cli):
    run = "--n", 6, "--solver", f"{__name__}:two_messages"
    (finding,) = cli(*run, "--json", "-").json["discrepancies"]
    assert len(finding["causes"]) == 2
    assert cli(*run, "--known", "no rule applies").code == 1


def two_messages(instance):
    if instance.n > 3:
        raise ValueError("no rule applies" if instance.kind == "edge" else "the queue is empty")
    return solve_sat(instance)


def test_solve_takes_a_finding_about_a_part(cli):
    Path("part.dmwc").write_text("p dmwc vertex 3 2\nq lower-bound\nt 1 2\na 1 3\na 3 2\n")
    assert "c weight 1" in cli("solve", "part.dmwc").out
