"""One property, over every command and drawn mixes of options: the verdict tells the truth."""

import json
import os
import shlex
import shutil
import sys
from pathlib import Path
from random import Random

import pytest

from crosscheck.runner.executor import Executor
from crosscheck.runner.record import Purpose
from dmwc_ref import INF, solve_sat
from tests.crosscheck import logged
from tests.support import ROOT, posix_only

FUNCTION = "--solver", "tests.crosscheck.logged:solver"
PROGRAM = "--stream", "--command", shlex.join([sys.executable, logged.__file__])
COMMANDS = {
    "campaign": ("--n", 4),
    "fuzz": ("fuzz", "--n", 8, "--corpus", "files"),
    "ladder": ("ladder", "--axis", "optimum", "--max-optimum", 2),
    "exhaustive": ("exhaustive", "--max-vertices", 2),
    "replay": ("replay", "files", "--shrink"),
    "bench": ("bench", "files"),
    "shard": ("--n", 4, "--shard", "1/1", "--resume", "journal"),
}
FILES = [
    "p dmwc vertex 3 2\nt 1 2\na 1 3\na 3 2\n",
    "p dmwc edge 3 2\nt 1 2\na 1 3\na 3 2\n",
    "p dmwc edge 12 4\nt 1 2\na 1 3 40\na 3 2 50\na 3 3\na 2 1\n",
    "p dmwc edge 2 2\nt 1\na 1 1\na 1 2 30\nend\np dmwc vertex 3 1\nt 1 2\na 1 3\n",
]
#: Each option, with a test of an instance that owes nothing to the filter's.
PRECONDITIONS = {
    ("--kind", "edge"): lambda i: i.kind == "edge",
    ("--without", "loops"): lambda i: all(edge.tail != edge.head for edge in i.edges),
    ("--without", "undeletable"): lambda i: all(edge.weight != INF for edge in i.edges),
    ("--min-terminals", 2): lambda i: len(i.terminals) >= 2,
    ("--max-weight", 25): lambda i: max(sum(i.deletable().values()), i.budget or 0) <= 25,
    ("--max-vertices", 9): lambda i: i.n <= 9,
    ("--max-optimum", 2): lambda i: (solve_sat(i.with_budget(None)).weight or 0) <= 2,
    ("--assume", "solvable"): lambda i: solve_sat(i.with_budget(None)).cut is not None,
    ("--assume", "tests.crosscheck.logged:has_few_edges"): logged.has_few_edges,
}
#: What a command lacks, or has no instance for. A replay's --kind is a way to read its files.
LACKS = {
    "ladder": ("--max-vertices", "tests.crosscheck.logged:has_few_edges"),
    "exhaustive": ("--without", "--max-vertices", "--max-optimum"),
    "replay": ("--kind",),
    "bench": ("--kind", "--max-slowdown", "--min-rate-each"),
}
EXTRAS = [
    (),
    ("--fail-fast",),
    ("--repeat", 2),
    ("--question", "decide"),
    ("--expect", "one-sided"),
    ("--allow-inconclusive", 5),
    ("--solver", "sat"),
    ("--solver", "sat", "--max-slowdown", 10**6),
    ("--expect", "one-sided", "--min-rate-each", 0.5),
]
SCRIPTS = [[], ["lie"], ["lie"], ["crash"], ["hang", "lie"], ["hang"], ["pause"], ["give up"]]
_CALLS = 14


def prepare():
    Path("files").mkdir()
    for number, text in enumerate(FILES):
        Path(f"files/{number}.dmwc").write_text(text)
    shutil.copytree("files", "crosscheck-findings")
    for file in list(Path("crosscheck-findings").iterdir()):  # these are retried first
        file.rename(file.with_name(f"crash-{file.name}"))


def follow(script):
    logged.SCRIPT.write_text(json.dumps({"once": True, "pid": os.getpid(), **script}))
    logged.LOG.write_text("")


def drawn_script(random, deeds):
    calls = [deed for deed in deeds if deed != "give up"]
    moments = sorted(random.sample(range(_CALLS), len(calls)))
    script = {"deeds": dict(zip(moments, calls, strict=True)), "once": random.random() < 0.4}
    return script | ({"gives up on": random.randrange(5)} if "give up" in deeds else {})


def holds(cli, command, random, script):
    prepare()
    lacks = set(LACKS.get(command, ()))
    offered = [option for option in PRECONDITIONS if lacks.isdisjoint(option)]
    options = random.sample(offered, random.randint(1, 3))
    extras = random.choice([each for each in EXTRAS if lacks.isdisjoint(each)])
    may_hang = "hang" in script["deeds"].values()
    solver = FUNCTION if may_hang else random.choice([FUNCTION, PROGRAM])
    words = [*COMMANDS[command], *solver, *(word for option in options for word in option)]
    words += ["--timeout", 0.3 if command == "bench" else 1] if may_hang else ["--timeout", 60]
    words += ["--with", "weights"] if command in ("campaign", "shard") else []
    follow(script)

    result = cli(*words, *extras, "--json", "r.json")
    while result.code == 130:
        result = cli(*words, *extras, "--json", "r.json")

    report = json.loads(Path("r.json").read_text())
    calls = logged.calls()
    done = {call["deed"] for call in calls}
    assert calls, "a refusal is no way to pass"
    is_measured = command in ("ladder", "bench")
    may_miss = "one-sided" in extras
    if done & {"lie", "crash"}:
        assert result.code == 1, "a logged lie was not a finding"
    elif not done & {"hang", "give up"}:
        assert result.code == 0, "a right solver was blamed"
    elif is_measured or "--allow-inconclusive" in extras:
        assert result.code in (0, 4), "a right solver was blamed"
    elif "hang" in done or not may_miss:
        assert result.code == 4, "a question with no answer was dropped"
    assert all(finding["solver"] != "sat" for finding in report["discrepancies"])
    for instance in {logged.parse_instance(call["text"]) for call in calls}:
        assert [option for option in options if not PRECONDITIONS[option](instance)] == []
    if command == "shard" and report["complete"]:
        assert cli("merge", "r.json").code == result.code
    for finding in [] if script["once"] else report["discrepancies"]:
        replay = shlex.split(finding["replay"])
        assert cli(*replay[replay.index("replay") :]).code == 1, "the replay gave another verdict"
    # A search learns from the solver, a time-out ends a ladder, and a miss is an answer.
    if result.code == 0 and command != "fuzz" and not (is_measured or may_miss):
        answered = {call["text"] for call in calls if call["deed"] in (None, "pause")}
        due = questions_of_a_quick_solver(
            cli, [*words, *(extras if "--question" in extras else ())]
        )
        assert len(due - answered) <= report["inconclusive"], "the solver chose its own test"


def questions_of_a_quick_solver(cli, words):
    Path("journal").unlink(missing_ok=True)
    follow({"deeds": {}})
    assert cli(*words).code == 0
    return {call["text"] for call in logged.calls()}


@pytest.fixture
def anywhere(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def seeds(*slow):
    return pytest.mark.parametrize(
        "seed", [2, *(pytest.param(s, marks=pytest.mark.slow) for s in slow)]
    )


@pytest.mark.parametrize("command", COMMANDS)
@seeds(1, 3, 4)
def test_the_verdict_tells_the_truth(cli, anywhere, monkeypatch, command, seed):
    monkeypatch.setattr("crosscheck.runner.run._MOST_DIAGNOSES", int(seed == 1))
    random = Random(f"{command}/{seed}")
    holds(cli, command, random, drawn_script(random, random.choice(SCRIPTS)))


@pytest.mark.parametrize("deed", ["pause", "give up", "hang"])
@seeds(1, 3)
def test_a_pass_has_an_answer_to_all_that_a_quick_solver_is_asked(cli, anywhere, deed, seed):
    random = Random(f"{deed}/{seed}")
    holds(cli, "campaign", random, drawn_script(random, [deed]))


@posix_only
@pytest.mark.parametrize("before", [[], ["lie"], ["hang"]])
@seeds(1, 3, 4, 5)
def test_a_run_that_is_stopped_and_resumed_loses_nothing(cli, anywhere, before, seed):
    random = Random(f"{before}/{seed}")
    deeds = [*before, random.choice(list(logged.SIGNALS))]
    holds(cli, "shard", random, drawn_script(random, deeds) | {"once": True})


def test_the_property_fails_if_the_record_is_bypassed(cli, workers_here, monkeypatch):
    enter = Executor._enter_fault

    def only_of_checks(executor, solver, case, execution, purpose):
        if purpose is not Purpose.ASIDE:
            enter(executor, solver, case, execution, purpose)

    monkeypatch.setattr(Executor, "_enter_fault", only_of_checks)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    with pytest.raises(AssertionError, match="a logged lie was not a finding"):
        holds(cli, "campaign", Random(0), {"deeds": {0: "lie"}, "once": True})
