"""Each option has its effect, or is refused with the cause."""

import shlex
from pathlib import Path

import pytest

METIS = "--command 'cat {terminals}' --input metis"
RANDOM = "--solver fpt-random"
REFUSALS = {
    "--with loops --without loops": "both asked for and ruled out",
    "--with layouts --solver mine:solve": "only a --command reads",
    "--expect superset": "has no such promise",
    "--expect approx:1/0": "approx:R with R >= 1",
    "--solver approx --question decide": "only asked to minimize",
    "--generator-version 99": "versions are 1 to",
    "--min-optimum 5 --max-optimum 4": "--min-optimum is above",
    "--undirected --assume acyclic": "a two-way edge is a cycle",
    "--family nosuch": "there is no family",
    "--n 9999999999999999999": "more than 18 digits",
    "--timeout soon": "is not a number",
    "--config a.toml --no-config": "--no-config says to read none",
    "--config a.toml": "cannot be read",
    "--html -": "only --json can be '-'",
    "--command ''": "the command is empty",
    "--command cat --match 'cut=.*'": "in parentheses",
    "--command cat --match '(cut'": "missing )",
    "--command 'cat {}' --stream": "there is no {}",
    "--command cat --input metis": "cannot hold the terminals",
    "--command cat --input dimacs": "for 'part st-cut'",
    f"{METIS} --with loops": "cannot hold that",
    f"{METIS} --question decide": "with {budget} a command only decides",
    "--command cat --input edgelist --kind vertex --with weights": "the weights of vertices",
    "part st-cut --command cat --with names": "takes a networkx graph",
    "part torso --min-optimum 2": "has no optimum",
    "part torso --min-terminals 3": "no terminals to count",
    "part torso --command cat --output labels": "has no such answer",
    "part torso --command cat --input metis": "cannot hold a question",
    "replay ring.dmwc --command cat --with layouts": "asks each instance as it is",
    "--min-rate-each 0.5": "add --expect one-sided",
    f"{RANDOM} --min-rate 2": "above 0 and up to 1",
    f"{RANDOM} --min-rate-each 0": "above 0 and up to 1",
    f"fuzz {RANDOM} --min-rate 0.5": "needs independent instances",
    "--baseline sat --max-slowdown 0.5": "not a ratio from 1 up",
    "--counter nodes": "is for a comparison",
    "--baseline sat --counter a --counter b": "only one count",
    "fuzz --corpus ring.dmwc": "not a folder",
    "fuzz --maximize mine:score --solver sat": "takes the place of",
    "fuzz --maximize score": "expected module:function",
    "fuzz --maximize mine:score --max-optimum 3": "no oracle is asked",
    "fuzz --maximize mine:score --at-most much": "not a number such as",
    "generate --set small-1 --n 3": "a named set is fixed",
    "bench ring.dmwc --rename sat=new": "expected OLD=NEW",
    "bench ring.dmwc --solver sat --solver ilp --rename sat=ilp": "two solvers would be called",
    "solve ring.dmwc --draw a.png": "the name must end in",
    "solve ring.dmwc --method approx --certificate c.json": "needs an exact method",
    "solve ring.dmwc --backend HiGHS": "add --method ilp",
    "solve ring.dmwc --pairs 1,2": "takes four labels",
    "solve ring.dmwc --pairs 1,2,3,99": "--pairs:",
    "solve ring.dmwc --format nosuch": "unknown format",
    "solve ring.dmwc --relation 1": "--relation is for a Pajek",
    "solve ring.dmwc --sheet one": "--sheet is for a",
    "solve ring.dmwc --encoding nosuch": "unknown encoding",
    "verify - -": "only one of the files",
    "export ring.dmwc a.png": "the name must end in",
}


@pytest.mark.parametrize(("words", "cause"), REFUSALS.items())
def test_refusals(cli, ring, words, cause):
    assert cause in cli(*shlex.split(words)).refusal()


def test_files_about_different_parts_are_not_replayed_together(cli, ring):
    Path("torso.dmwc").write_text("p dmwc vertex 2 0\nq torso\nm kept 1\n")
    assert "about another part" in cli("replay", ring, "torso.dmwc").refusal()
    assert "no reading options" in cli("replay", "torso.dmwc", "--budget", 1).refusal()
