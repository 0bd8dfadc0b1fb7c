"""The gates on a rate of success: on simulated trials, and on solvers."""

import random
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from crosscheck.check.check_result import Fault
from crosscheck.execute.solver import Solver
from crosscheck.features.gates import retries
from crosscheck.features.gates.evidence import GateEvidence
from crosscheck.features.gates.rate import Rate
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from dmwc_ref import Answer, Status, solve_sat
from tests.crosscheck.runner.test_record import FINDING

PLAN = Plan(solvers=(Solver("s", False, "one-sided"),))
GATE = Rate(min_rate="0.4")
ONE_SIDED = "--expect", "one-sided", "--max-vertices", 8


def outcome(trials, varies):
    """At the first look that settles it. A trial is its second, and whether it succeeded."""
    record = Record()
    evidence = record.state(GateEvidence)
    evidence.add_suspect(0, replace(FINDING, fault=Fault.UNLUCKY))
    if varies:
        evidence.tally("s", retries.VARIES)
    for number, (second, success) in enumerate(trials):
        evidence.add_trial("s", success, second)
        if number % 10 == 0 and list(GATE.rejections(PLAN, record)):
            return "broken"
        if number % 10 == 0 and not list(GATE.undecided(PLAN, record)):
            return "met"
    return "not yet shown"


@pytest.mark.parametrize(("rate", "expected"), [(0.8, "met"), (0.2, "broken")])
def test_independent_trials(rate, expected):
    coins = random.Random(0)
    for _ in range(40):
        assert outcome(((0, coins.random() < rate) for _ in range(600)), True) == expected


def test_choices_that_change_once_a_second_are_not_rejected():
    for seed in range(40):
        luck_of = [random.Random(f"{seed}/{second}").random() < 0.5 for second in range(8)]
        trials = ((second, lucky) for second, lucky in enumerate(luck_of) for _ in range(50))
        assert outcome(trials, varies=False) != "broken"


def test_a_solver_varies_only_within_one_second(monkeypatch):
    def varies(seconds):
        hits = iter([False, True])
        record = Record()
        worker = SimpleNamespace(record=record, remembered=lambda key, make: make())
        worker.ask = lambda *_: SimpleNamespace(check=SimpleNamespace(hit=next(hits)))
        monkeypatch.setattr(retries, "time", SimpleNamespace(time=iter(seconds).__next__))
        trials = retries.Retries(worker, PLAN.solvers[0], None)
        trials.ask()
        trials.ask()
        return bool(record.state(GateEvidence).tallied("s", retries.VARIES))

    assert varies([0.1, 0.2, 0.3, 0.4])
    assert not varies([0.1, 0.2, 1.1, 1.2])
    assert not varies([0.1, 0.2, 0.9, 1.2])


def with_luck(instance, rate):
    return solve_sat(instance) if random.random() < rate else Answer(Status.UNKNOWN)


def one_in_ten(instance):
    return with_luck(instance, 0.1)


def nine_in_ten(instance):
    return with_luck(instance, 0.9)


def blind_on_five(instance):
    return with_luck(instance, 0 if instance.n == 5 else 0.9)


@pytest.mark.slow
def test_a_short_run_asks_more_until_the_gate_is_settled(cli):
    short = "--n", 3, *ONE_SIDED, "--min-rate", 0.5, "--solver"
    assert cli(*short, f"{__name__}:nine_in_ten").code == 0
    assert cli(*short, f"{__name__}:one_in_ten").code == 1


def test_a_gate_that_is_not_shown_says_what_would_settle_it(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.features.gates.gate.SETTLING_SECONDS", 0)
    result = cli("--n", 3, *ONE_SIDED, "--min-rate", 0.5, "--solver", f"{__name__}:nine_in_ten")
    assert (result.code, "more instances would settle it" in result.out) == (4, True)


@pytest.mark.slow
def test_an_average_hides_what_the_gate_on_each_instance_finds(cli):
    run = "--n", 30, *ONE_SIDED, "--solver", f"{__name__}:blind_on_five"
    result = cli(*run, "--min-rate", 0.3)
    assert (result.code, "smallest persistent miss" in result.out) == (0, True)
    assert " 5 " in next(Path("crosscheck-findings/misses").iterdir()).read_text().split("\n")[0]
    (finding,) = cli(*run, "--min-rate-each", 0.3, "--json", "-").json["discrepancies"]
    assert (finding["fault"], finding["vertices"], finding["edges"]) == ("unlucky", 5, 0)
    assert "--min-rate-each 0.3" in finding["replay"]


def test_an_honest_solver_meets_the_gate_on_each_instance(cli):
    options = "--n", 10, *ONE_SIDED, "--min-rate-each", 0.5
    assert cli(*options, "--solver", f"{__name__}:nine_in_ten").code == 0


@pytest.mark.slow
def test_a_question_that_is_not_settled_is_no_pass(cli, workers_here, monkeypatch, ring):
    monkeypatch.setattr("crosscheck.features.gates.rate_each._MOST_TRIALS", 3)
    result = cli("replay", ring, "--solver", "sat", *ONE_SIDED, "--min-rate-each", 0.01)
    assert (result.code, "did not settle" in result.out) == (4, True)
