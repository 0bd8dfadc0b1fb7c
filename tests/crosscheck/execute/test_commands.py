"""``--stream``: one process for many questions."""

import shlex
from pathlib import Path

import pytest

from tests.support import posix_only, script, without_times

pytestmark = posix_only


def streaming(instead, flush=True):
    """``instead`` runs before each answer. It has ``lines``, ``n``, and the ``seen`` ones."""
    body = f"""
        print(file=open("starts", "a"))
        lines, seen = [], []
        for line in sys.stdin:
            if line.strip() != "end":
                lines.append(line)
                continue
            n, reply = int(lines[0].split()[3]), answer(lines)
            {instead}
            print(reply, "end", sep="\\n", flush={flush})
            lines, seen = [], [*seen, n]
    """
    return "--command", script("solver", body), "--stream", "--jobs", 1


def test_it_gives_the_report_of_separate_processes_from_one(cli):
    streamed = cli("--n", 4, *streaming("pass"), "--json", "-").json
    assert (streamed["exit_code"], Path("starts").read_text()) == (0, "\n")
    apart = cli("--n", 4, "--command", script("solver", "main()"), "--json", "-").json
    for report in (streamed, apart):
        del report["options"]["stream"], report["build"]
    assert without_times(streamed) == without_times(apart)


@pytest.mark.parametrize(
    ("mishap", "outcome"),
    [
        ("1 / 0", "ZeroDivisionError at solver:"),
        ("sys.exit(0)", "it exited before its input did"),
        ("exec('while True: pass')", "out of time"),
        ("hoard = b'x' * 300_000_000; time.sleep(60)", "out of memory"),
        ("exec('while True: print(1)')", "MiB of output"),
    ],
)
@pytest.mark.slow
def test_a_mishap_costs_one_question(cli, ring, mishap, outcome):
    Path("trivial.dmwc").write_text("p dmwc edge 2 1\nt 1 2\na 1 2\n")
    options = "--question", "minimize", "--timeout", 2 if "time" in outcome else 60, "--memory", 150
    result = cli(
        "replay", ring, "trivial.dmwc", *streaming(f"if n == 5: {mishap}"), *options, "--json", "-"
    )
    assert outcome in result.err
    assert result.json["answers"]["./solver"] - result.json["wrong"].get("./solver", 0) == 1


def test_state_is_told_as_such_with_the_shortest_sequence(cli):
    solver = streaming("if n >= 4 and max(seen, default=0) >= 9: reply = 's NO'")
    result = cli("--n", 30, *solver, "--fail-fast", "--json", "-")
    (finding,) = result.json["discrepancies"]
    assert "state left from 1 earlier question" in result.err
    assert (finding["flaky"], finding["vertices"]) == (False, 4)
    assert [text.split()[3] for text in finding["earlier"]] == ["9"]
    words = shlex.split(finding["replay"])
    assert cli(*words[words.index("replay") :]).code == 1


@pytest.mark.slow
def test_a_function_can_have_state_too(cli):
    Path("mine.py").write_text(
        "from dmwc_ref import Answer, Status, solve_brute\ncalls = []\n"
        "def solve(instance):\n"
        "    calls.append(instance.n)\n"
        "    return Answer(Status.NO) if calls[-2:] == [2, 2] else solve_brute(instance)\n"
    )
    Path("two.dmwc").write_text("p dmwc edge 2 0\n")
    result = cli("replay", "two.dmwc", "--solver", "mine:solve", "--shrink")
    assert "state left from 1 earlier question" in result.out


def test_a_program_that_does_not_flush_is_told_so(cli, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    assert "must flush" in cli(*streaming("pass", flush=False), "--timeout", 1).refusal()


def test_so_is_one_that_knows_no_stream(cli):
    command = script("solver", "print(answer(line for line in sys.stdin if line != 'end\\n'))")
    assert "no line 'end'" in cli("--command", command, "--stream", "--timeout", 1).refusal()


@pytest.mark.slow
def test_a_slow_start_brings_the_suggestion(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.commands.running._STARTING_SECONDS", 0.3)
    command = script("solver", "time.sleep(0.1); main()")
    assert cli("--n", 3, "--command", command).err.count("with --stream") == 1
    assert "--stream" not in cli("--n", 3, "--command", command, "--stream").err


SLOW_TO_EXIT = """
    lines = sys.stdin.readlines()
    if "vertex 5" not in lines[0]:
        sys.exit(print(answer(lines)))
    print({printed}, flush=True)
    {then}
"""


@pytest.mark.parametrize(
    ("command", "printed", "then", "code"),
    [
        ("replay", "'s CUT\\nv'", "time.sleep(60)", 1),
        pytest.param("bench", "'s CUT\\nv'", "time.sleep(60)", 1, marks=pytest.mark.slow),
        ("replay", "'s NO'", "while True: pass", 1),
        ("replay", "answer(lines)", "time.sleep(60)", 4),
        ("replay", "'s CUT\\nv 3'", "while True: pass", 4),  # the rest of the cut may follow
    ],
)
def test_a_whole_answer_before_a_slow_exit_is_checked(cli, ring, command, printed, then, code):
    program = script("late", SLOW_TO_EXIT.format(printed=printed, then=then))
    limit = "--timeout", 0.1 if command == "bench" else 0.5
    assert cli(command, ring, "--command", program, "--question", "minimize", *limit).code == code


def test_a_known_crash_hides_no_wrong_answer_before_it(cli, ring):
    program = script("late", SLOW_TO_EXIT.format(printed="'s NO'", then="os.abort()"))
    report = cli("replay", ring, "--command", program, "--known", "crash", "--json", "-").json
    assert [finding["fault"] for finding in report["discrepancies"]] == ["false-no"]
