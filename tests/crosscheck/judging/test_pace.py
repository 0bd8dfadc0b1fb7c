"""The time gate, with costs that are injected and never measured."""

from random import Random
from types import SimpleNamespace

import pytest

from crosscheck.judging.pace import Paired
from dmwc_ref import Answer, Status, solve_sat
from tests.crosscheck.rogues import as_function

OLD = SimpleNamespace(name="old")
NEW = SimpleNamespace(name="new")


class NoisyRunner:
    """Each answer takes up to a third longer than its cost, and one in ten five times as long."""

    def __init__(self, seed, old, new):
        self.random = Random(seed)
        self.costs = {"old": old, "new": new}

    def cost(self, solver):
        noise = 5 if self.random.random() < 0.1 else self.random.uniform(1, 1.33)
        return self.costs[solver.name] * noise


@pytest.mark.parametrize(("slowdown", "is_convicted"), [(1, False), (1.4, False), (2.5, True)])
def test_totals(slowdown, is_convicted):
    for seed in range(20):
        runner = NoisyRunner(seed, 0.01, 0.01 * slowdown)
        pairs = [Paired.of(runner.cost(OLD), runner.cost(NEW)) for _ in range(2000)]
        assert sum(pairs, Paired()).is_surely_over(1.5) == is_convicted


def gives_up_early(instance):
    answer = solve_sat(instance)
    return Answer(Status.UNKNOWN) if (answer.weight or 0) > 2 else answer


def test_a_fall_in_reach_fails_a_ladder(cli):
    ladder = "ladder", "--axis", "optimum", "--max-optimum", 4, "--max-slowdown", 1000
    result = cli(*ladder, "--solver", "sat", "--solver", f"{__name__}:gives_up_early")
    assert (result.code, "its reach fell" in result.out) == (1, True)


@pytest.mark.slow
def test_an_endless_loop_is_shrunk(cli, ring):
    options = "--timeout", 1, "--timeout-is-fault", "--question", "minimize", "--json", "-"
    (finding,) = cli("replay", ring, *as_function("hangs"), *options).json["discrepancies"]
    assert finding["fault"] == "timeout"
