import json
import threading
from functools import partial
from pathlib import Path

import pytest
from hypothesis import find, given, settings

import crosscheck.testing
from crosscheck.commands.result import Suspect
from crosscheck.testing import check_part, check_solver, instances, run
from dmwc_fpt import torso
from dmwc_ref import Answer, InputError, Status, solve_sat
from tests.support import SHADED


@pytest.mark.slow
def test_the_pytest_helper(tmp_path):
    def forgets_a_terminal(instance):
        return solve_sat(instance.changed(terminals=instance.terminals[:2]))

    check_solver(solve_sat, 10, out=tmp_path)
    with pytest.raises(AssertionError, match=r"(?s)invalid-cut.*p dmwc \w+ 3 1\n"):
        check_solver(forgets_a_terminal, out=tmp_path)
    with pytest.raises(AssertionError, match="INCONCLUSIVE"):
        check_solver(lambda instance: Answer(Status.UNKNOWN), out=tmp_path)


@pytest.mark.slow
def test_check_part(tmp_path):
    check_part("torso", torso, 10, out=tmp_path)
    with pytest.raises(AssertionError, match="is missing"):
        check_part("torso", lambda graph, kept: graph.subgraph(kept), out=tmp_path)
    with pytest.raises(InputError, match="no part 'flow'"):
        check_part("flow", torso)


@settings(max_examples=40)
@given(instances(kind="edge", min_terminals=3, assume=["solvable"], without_features=["loops"]))
def test_the_strategy_keeps_to_its_options(instance):
    assert (instance.kind, len(instance.terminals) >= 3) == ("edge", True)
    assert all(edge.tail != edge.head for edge in instance.edges)
    assert solve_sat(instance).weight <= 10


@pytest.mark.slow
def test_the_strategy_shrinks():
    drawn = instances(kind="vertex", max_vertices=20)
    small = find(drawn, lambda instance: solve_sat(instance).weight == 2)
    assert small.n <= 8
    assert small.m <= 10


def test_run_returns_objects_and_prints_nothing(cli, capsys):
    result = run(solver=lambda instance: Answer(Status.NO), n=4, jobs=1, question="minimize")
    (finding,) = result.findings
    assert (result.passed, result.exit_code, finding.fault) == (False, 1, "false-no")
    assert solve_sat(finding.instance).cut is not None
    assert result.to_dict()["verdict"] == result.verdict
    assert "<svg" in result._repr_html_()
    assert capsys.readouterr() == ("", "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("fuzz", {"n": 5}),
        ("ladder", {"axis": "optimum", "max_optimum": 2}),
        ("exhaustive", {"max_vertices": 2}),
        ("replay", {}),
        ("bench", {}),
    ],
)
def test_run_takes_every_command(cli, ring, command, options):
    files = [ring] if command in ("replay", "bench") else []
    assert run(command, *files, solver=lambda i: solve_sat(i), jobs=1, **options).passed


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (["solve"], {}),
        ([], {"max_vertice": 3}),
        ([], {"n": "3"}),
        (["replay"], {}),
        ([], {"part": "x"}),
    ],
)
def test_run_refuses_bad_usage(arguments, options):
    with pytest.raises(InputError):
        run(*arguments, **options)


def test_a_journal_holds_nothing_of_a_function_and_goes_on(cli):
    secret = "a-licence-key"
    options = {"solver": lambda instance: secret and solve_sat(instance), "resume": "journal"}
    assert run(n=2, jobs=1, **options).passed
    assert (
        "function"
        not in json.loads(Path("journal").read_text().splitlines()[0])["options"]["solvers"][0]
    )
    assert secret not in Path("journal").read_text()
    assert run(n=2, jobs=1, **options).passed


def test_check_solver_takes_every_option_of_a_campaign(cli):
    check_solver(solve_sat, n=2, max_cut=4, min_optimum=2, certify=True)


def test_the_replay_of_a_closure_is_a_python_call_that_runs(cli):
    def closure(instance):
        return Answer(Status.NO)

    result = run(solver=closure, n=2, jobs=1, fail_fast=True)
    call = result.to_dict()["discrepancies"][0]["replay"]
    assert eval(call, {"crosscheck": crosscheck, "closure": closure}).exit_code == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: run("campaign", "a.dmwc"), "takes no files"),
        (lambda: run("replay", 3), "expected the paths"),
        (lambda: run("replay", "a.dmwc", pdb=True), "for the command line"),
        (lambda: run(solver=partial(print, threading.Lock())), "cannot be pickled"),
    ],
)
def test_bad_usage(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.slow
def test_a_family_may_be_a_lambda_and_a_stale_excuse_is_warned_of(tmp_path):
    with pytest.warns(UserWarning, match="no finding holds"):
        check_solver(solve_sat, n=2, family=lambda random: SHADED, known="KeyError")
    assert not run(solver=lambda instance: 99, n=1, fresh=True, out=tmp_path)


def test_the_keys_of_a_suspect_are_attributes_too():
    suspect = Suspect(function="solve")
    assert (suspect.function, hasattr(suspect, "colour")) == ("solve", False)
