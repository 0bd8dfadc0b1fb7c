"""Where options meet: a right solver is never WRONG, and an idle or a wrong one never passes."""

import json
from pathlib import Path
from random import Random

import pytest

from crosscheck.errors import Exit
from dmwc_ref import Answer, Status, solve_sat

COMMANDS = {
    "campaign": "--n 8",
    "part": "part st-cut --n 8",
    "ladder": "ladder --axis optimum --max-optimum 4",
    "replay": "replay ring.dmwc",
    "exhaustive": "exhaustive --max-vertices 3",
    "fuzz": "fuzz --n 30",
    "merge": "--n 8 --shard 1/1 --json shard.json",
}
OPTIONS = (
    "--question minimize",
    "--question decide",
    "--certify",
    "--oracle HiGHS",
    "--known KeyError",
    "--fail-fast",
    "--repeat 2",
    "--timeout-is-fault",
    "--allow-inconclusive 1000",
    "--expect one-sided",
    "--expect approx:2",
    "--resume journal",
    "--kind vertex",
    "--max-weight 50",
    "--html report.html",
)


def right(*arguments):
    if len(arguments) == 1:
        return solve_sat(*arguments)
    from crosscheck.features.parts.own_parts import st_cut

    return st_cut(*arguments)


def idle(*arguments):
    """It gives up wherever there is something to do."""
    answer = right(*arguments)
    if len(arguments) > 1 and answer:
        raise MemoryError
    return Answer(Status.UNKNOWN) if getattr(answer, "weight", 0) else answer


def wrong(*arguments):
    return Answer(Status.CUT, frozenset()) if len(arguments) == 1 else set()


def meetings():
    random = Random(0)
    for turn in range(2):
        for command in COMMANDS:
            options = " ".join(random.sample(OPTIONS, 3))
            marks = [pytest.mark.slow] if turn or command in ("exhaustive", "fuzz") else []
            yield pytest.param(command, options, marks=marks)


@pytest.mark.parametrize(("command", "options"), list(meetings()))
def test_verdicts(cli, ring, command, options):
    def exit_code(solver):
        words = f"{COMMANDS[command]} {options}".replace("journal", f"{solver}.journal").split()
        result = cli(*words, "--solver", f"{__name__}:{solver}")
        if result.code == Exit.BAD_INPUT:
            assert any(word in result.refusal() for word in words if word.startswith("--"))
        elif command == "merge" and json.loads(Path("shard.json").read_text())["complete"]:
            result = cli("merge", "shard.json")
        return result.code

    of_right = exit_code("right")
    assert of_right in (Exit.AGREED, Exit.BAD_INPUT)
    if of_right == Exit.AGREED:
        assert exit_code("idle") != Exit.AGREED
        assert exit_code("wrong") == Exit.WRONG


@pytest.mark.parametrize(
    "words",
    [
        "--stream",
        "--max-slowdown 2",
        "--min-rate 0.5",
        "--match (.*)",
        "--with names",
        "part torso --certify",
        "part st-cut --question decide",
        "fuzz --at-most 2",
    ],
)
def test_an_option_that_would_do_nothing_is_refused(cli, words):
    option = next(word for word in words.split() if word.startswith("--"))
    assert option in cli(*words.split()).refusal()
