"""No solver sees an instance that an option rules out, and no default rules out a user's file."""

import os
import shutil
from pathlib import Path

import pytest

from crosscheck.execute.io_formats import IOFormat
from crosscheck.generate.question import Question
from crosscheck.generate.user_code import UserCode
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Preconditions
from dmwc_ref import INF, Instance
from tests.crosscheck.runner.odd import named
from tests.support import posix_only

#: It has a loop, a weight, an undeletable edge, a cycle and three terminals.
ODD = Instance("edge", 4, [(1, 4, 5), (4, 2, INF), (2, 1), (4, 4)], [1, 2, 3])
FOUR = "p dmwc edge 2 4\nt 1 2\n" + "a 1 2\n" * 4
SEQUENCE = "p dmwc edge 4 1\nt 1 2\na 1 2 9\nend\np dmwc vertex 3 2\nt 1 2\na 1 3\na 3 2\n"


@pytest.mark.parametrize(
    ("limit", "option"),
    [
        ({}, None),
        ({"kind": "vertex"}, "--kind vertex"),
        ({"undirected": True}, "--undirected"),
        ({"max_vertices": 3}, "--max-vertices 3"),
        ({"max_terminals": 2}, "--max-terminals 2"),
        ({"min_terminals": 4}, "--min-terminals 4"),
        ({"max_weight": 6}, "--max-weight 6"),
        ({"features": ("undeletable", "weights")}, "--without loops"),
        ({"assume": ("acyclic",)}, "--assume acyclic"),
        ({"io": IOFormat("edgelist")}, "--input edgelist"),
    ],
)
def test_each_option_has_its_violation(limit, option):
    assert (
        Preconditions(Plan.of({"solvers": (), **limit}), UserCode()).violation(Question(ODD))
        == option
    )


def test_only_a_given_limit_rules_out_a_file():
    plan = Plan(solvers=()).changed(
        kind="vertex", features=(), max_vertices=3, given=("max_vertices",)
    )
    options = Preconditions(plan, UserCode())
    assert options.violation(Question(ODD), options.given_limits) == "--max-vertices 3"


@pytest.mark.parametrize("command", [("fuzz", "--n", 5, "--corpus"), ("replay",)])
@pytest.mark.slow
def test_a_file_beyond_the_optimum_is_left_out_by_name(cli, ring, command):
    Path("corpus").mkdir()
    Path("corpus/four.dmwc").write_text(FOUR)
    shutil.copy(ring, "corpus")
    result = cli(*command, "corpus", "--max-optimum", 3, "--solver", named("up_to_three"))
    assert result.code == 0
    assert "four.dmwc: it does not keep to --max-optimum 3" in result.out


@pytest.mark.parametrize(
    "option", [("--max-weight", 5), ("--without", "weights"), ("--assume", "connected")]
)
def test_the_earlier_questions_of_a_sequence_are_held_to_the_options(cli, option):
    Path("sequence.dmwc").write_text(SEQUENCE)
    assert "does not keep to" in cli("replay", "sequence.dmwc", *option).refusal()


def test_a_crash_on_an_earlier_question_counts(cli):
    Path("sequence.dmwc").write_text(SEQUENCE)
    assert cli("replay", "sequence.dmwc", "--solver", named("crashes_on_four")).code == 1


@pytest.mark.slow
def test_a_corpus_brings_no_names_into_a_run_without_them(cli):
    search = "fuzz", "--part", "st-cut", "--kind", "edge", "--corpus", "corpus"
    search += "--without", "undeletable,parallel"
    assert cli(*search, "--n", 60, "--with", "names").code == 0
    plain = "--solver", named("wants_whole_names")
    report = cli(*search, "--n", 0, *plain, "--json", "-").json
    assert report["instances"]
    assert not any("AssertionError" in finding["cause"] for finding in report["discrepancies"])


@posix_only
def test_a_pipe_is_left_out_and_the_table_of_optima_goes_unmentioned(cli):
    cli("generate", "--n", 2, "--out", "folder")
    os.mkfifo("folder/pipe.dmwc")
    report = cli("replay", "folder", "--solver", "sat", "--json", "-").json
    assert report["exit_code"] == 0
    assert report["left_out"] == ["folder/pipe.dmwc: it is not a regular file"]
