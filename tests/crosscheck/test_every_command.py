"""One property, over every command and drawn mixes of options: the verdict tells the truth."""

import json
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
from tests.support import ROOT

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
SCRIPTS = [[], ["lie"], ["lie"], ["crash"], ["stall", "lie"]]
_CALLS = 14


def holds(cli, command, random, script=None):
    Path("files").mkdir()
    for number, text in enumerate(FILES):
        Path(f"files/{number}.dmwc").write_text(text)
    shutil.copytree("files", "crosscheck-findings")
    for file in list(Path("crosscheck-findings").iterdir()):  # these are retried first
        file.rename(file.with_name(f"crash-{file.name}"))
    offered = [option for option in PRECONDITIONS if set(option).isdisjoint(LACKS.get(command, ()))]
    options = random.sample(offered, random.randint(1, 3))
    deeds = random.choice(SCRIPTS)
    moments = sorted(random.sample(range(_CALLS), len(deeds)))
    script = script or {
        "deeds": dict(zip(moments, deeds, strict=True)),
        "once": random.random() < 0.4,
    }
    logged.SCRIPT.write_text(json.dumps(script))
    logged.LOG.write_text("")
    is_stalling = "stall" in script["deeds"].values()
    solver = FUNCTION if is_stalling else random.choice([FUNCTION, PROGRAM])
    words = [
        *COMMANDS[command],
        *solver,
        *random.choice([each for each in EXTRAS if set(each).isdisjoint(LACKS.get(command, ()))]),
        "--timeout",
        1 if is_stalling else 60,
    ]
    result = cli(*words, *(word for option in options for word in option), "--json", "r.json")
    report = json.loads(Path("r.json").read_text())

    calls = logged.calls()
    done = {call["deed"] for call in calls}
    assert calls, "a refusal is no way to pass"
    if done & {"lie", "crash"}:
        assert result.code == 1, "a logged lie was not a finding"
    else:
        assert result.code in ((0, 4) if "stall" in done else (0,)), "a right solver was blamed"
    assert all(finding["solver"] != "sat" for finding in report["discrepancies"])
    for instance in {logged.parse_instance(call["text"]) for call in calls}:
        assert [option for option in options if not PRECONDITIONS[option](instance)] == []
    if command == "shard" and report["complete"]:
        assert cli("merge", "r.json").code == result.code
    for finding in [] if script["once"] else report["discrepancies"]:
        replay = shlex.split(finding["replay"])
        assert cli(*replay[replay.index("replay") :]).code == 1, "the replay gave another verdict"


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "seed", [2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 3))]
)
def test_the_verdict_tells_the_truth(cli, monkeypatch, command, seed):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setattr("crosscheck.runner.run._MOST_DIAGNOSES", 1)
    monkeypatch.setattr("crosscheck.features.fuzz.suspects.neighbours._MOST_NEIGHBOURS", 30)
    holds(cli, command, Random(f"{command}/{seed}"))


def test_the_property_fails_if_the_record_is_bypassed(cli, monkeypatch):
    enter = Executor._enter_fault

    def only_of_checks(executor, solver, case, execution, purpose):
        if purpose is not Purpose.ASIDE:
            enter(executor, solver, case, execution, purpose)

    monkeypatch.setattr(Executor, "_enter_fault", only_of_checks)
    with pytest.raises(AssertionError, match="a logged lie was not a finding"):
        holds(cli, "campaign", Random(0), {"deeds": {0: "lie"}, "once": True})
