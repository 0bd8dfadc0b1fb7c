"""A wrong oracle must end in exit 3, and never in a pass or in blame for the solver."""

import os
import signal
import time
from pathlib import Path

import pytest
from hypothesis import given

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.oracle.expected import ORACLE_FUNCTIONS, CrossChecks
from crosscheck.oracle.metamorphic import RELATIONS, transformed
from crosscheck.oracle.oracles import establish
from crosscheck.oracle.traits import directed_traits
from dmwc_ref import Answer, Status, solve_sat
from tests.support import SHADED, instances, posix_only, vertex_cover


def wasteful(instance, time_limit=None, backend=None):
    answer = solve_sat(instance)
    return Answer.from_cut(instance, instance.deletable()) if answer.cut else answer


def wasteful_if_large(instance, time_limit=None, backend=None):
    return (wasteful if instance.n > 5 else solve_sat)(instance)


def cuts_nothing(instance, time_limit=None, backend=None):
    return Answer.from_cut(instance, [])


def says_no(instance, time_limit=None, backend=None):
    return Answer(Status.NO)


def says_no_if_large(instance, time_limit=None, backend=None):
    return (says_no if instance.n > 5 else solve_sat)(instance)


def segfaults(instance, time_limit=None, backend=None):
    os.kill(os.getpid(), signal.SIGSEGV)


def hangs(instance, time_limit=None, backend=None):
    time.sleep(600)


@pytest.fixture
def plant(monkeypatch, workers_here):
    def plant(function, *names):
        for name in names:
            monkeypatch.setitem(ORACLE_FUNCTIONS, name, f"{__name__}:{function.__name__}")

    return plant


@pytest.mark.parametrize("oracle", ["ilp", "sat", "brute"])
@pytest.mark.parametrize("function", [wasteful, cuts_nothing, says_no])
def test_one_wrong_oracle(cli, ring, plant, oracle, function):
    plant(function, oracle)
    result = cli("replay", ring, "--json", "-")
    assert result.code == 3
    assert (len(result.json["oracle_failures"]), result.json["discrepancies"]) == (1, [])


@pytest.mark.slow
def test_a_disagreement_in_a_campaign_is_shrunk_and_wins_over_a_wrong_solver(cli, plant):
    plant(wasteful_if_large, "ilp")
    result = cli("--n", 8, "--solver", f"{__name__}:says_no", "--json", "-")
    assert result.code == 3
    assert result.json["discrepancies"]
    assert result.json["oracle_failures"][0]["vertices"] <= 7


@pytest.mark.parametrize(("options", "topic"), [([], "beaten"), (["--certify"], "proof")])
def test_a_mistake_that_all_oracles_share(cli, ring, plant, options, topic):
    plant(wasteful, "ilp", "sat", "brute")
    result = cli("replay", ring, *options, "--json", "-")
    assert result.code == 3
    assert result.json["oracle_failures"][0]["signature"] == topic


def test_a_metamorphic_check_sees_what_agreement_cannot(cli, ring, plant, monkeypatch):
    plant(says_no_if_large, "ilp", "sat", "brute")
    assert cli("replay", ring).code == 0
    monkeypatch.setattr("crosscheck.runner.examining.relation_for", lambda index: "subdividing")
    assert "after subdividing no cut" in cli("replay", ring).out


@pytest.mark.parametrize("relation", RELATIONS)
def test_each_relation_changes_the_instance_and_keeps_its_word(relation):
    instance = vertex_cover(5)
    other, factor = transformed(instance, relation)
    assert other != instance
    assert solve_sat(other).weight == 4 * factor


@posix_only
def test_an_oracle_that_dies(cli, ring, plant):
    plant(segfaults, "ilp")
    assert cli("replay", ring).code == 3


@pytest.mark.slow
def test_an_oracle_that_hangs_gives_no_verdict(cli, ring, plant, monkeypatch):
    plant(hangs, "sat")
    monkeypatch.setattr("crosscheck.check.checker._ORACLE_TURNS", 0.01)
    monkeypatch.setattr("crosscheck.check.checker._SPARE_SECONDS", 0)
    result = cli("replay", ring, "--timeout", 0.5)
    assert result.code == 4
    assert "the oracles: out of time" in result.out


@given(instances())
def test_coverage_knows_when_directions_matter(instance):
    answer = solve_sat(instance)
    undirected = instance.changed(edges=[edge._replace(two_way=True) for edge in instance.edges])
    matter = answer.cut is not None and "directions_matter" in directed_traits(instance, answer, 60)
    assert matter == (solve_sat(undirected).weight != answer.weight)


def wasteful_backend(instance, time_limit=None, backend=None):
    return (wasteful if backend else solve_sat)(instance)


def wasteful_but_for_the_backend(instance, time_limit=None, backend=None):
    return (solve_sat if backend else wasteful)(instance)


def slow_backend(instance, time_limit=None, backend=None):
    return Answer(Status.UNKNOWN, reason="out of time") if backend else solve_sat(instance)


def test_one_instance_in_ten_goes_through_pulp_and_with_oracle_all(cli):
    result = cli("--n", 20, "--json", "-", "--verbose")
    assert result.json["counts"]["pulp"] == 2
    assert "HiGHS, through PuLP, agreed with our oracles on 2 instances" in result.err
    assert cli("--n", 20, "--oracle", "HiGHS", "--json", "-").json["counts"]["pulp"] == 20
    assert "installed are" in cli("--oracle", "NONE").refusal()


def test_a_wrong_backend_is_named_and_the_solver_is_not(cli, ring, plant):
    plant(wasteful_backend, "ilp")
    result = cli("replay", ring, "--oracle", "HiGHS", "--json", "-")
    assert (result.code, result.json["discrepancies"]) == (3, [])
    assert "the back end HiGHS gave a wrong answer" in result.json["verdict"]


def test_a_backend_that_beats_the_oracles_shows_them_wrong(cli, ring, plant):
    plant(wasteful_but_for_the_backend, "ilp", "sat", "brute")
    assert "the oracles cannot be trusted" in cli("replay", ring, "--oracle", "HiGHS").out


def test_a_backend_that_was_asked_for_has_to_answer(cli, ring, plant):
    plant(slow_backend, "ilp")
    assert cli("replay", ring, "--oracle", "HiGHS").code == 4


FAILS_ONCE = """
import os, sys
if "sandbox_main" in " ".join(sys.orig_argv):
    import dmwc_ref
    real, calls = dmwc_ref.solve_ilp, []

    def ilp(instance, **options):
        calls.append(instance)
        if len(calls) == 9 and not os.path.exists("failed"):
            open("failed", "w").close()
            {}
        return real(instance, **options)

    dmwc_ref.solve_ilp = ilp
"""


@pytest.mark.parametrize("failure", ["os.abort()", "raise AssertionError"])
def test_an_oracle_that_fails_once_is_reported_and_stays_in_the_journal(cli, monkeypatch, failure):
    Path("site").mkdir()
    Path("site/sitecustomize.py").write_text(FAILS_ONCE.format(failure))
    monkeypatch.setenv("PYTHONPATH", "site")
    for _ in range(2):
        assert cli("--n", 12, "--solver", "sat", "--resume", "journal", "--fresh").code == 3


def test_an_optimum_that_is_known_by_construction_checks_the_oracles():
    with pytest.raises(DisagreementError, match="by construction it is 2"):
        establish(SHADED, CrossChecks(known_optimum=2))


def test_an_oracle_out_of_time_gives_no_verdict():
    with pytest.raises(NoVerdictError, match="out of time"):
        establish(SHADED, CrossChecks(seconds=0))
