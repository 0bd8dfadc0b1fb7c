"""Where an instance is prepared must change nothing, and hide nothing."""

import os
import signal
import threading
from contextlib import closing

import pytest

from crosscheck.campaign import lookahead
from crosscheck.campaign.pool import LocalPool
from crosscheck.campaign.preparing import prepare
from crosscheck.solvers.helpers import Oracles, SandboxedOracles
from crosscheck.trial.plan import Plan
from crosscheck.truth.truth import ORACLE_FUNCTIONS
from dmwc_ref import Answer, solve_ilp
from tests.support import posix_only

SMALL = "--solver", "sat", "--max-vertices", 12, "--max-optimum", 5, "--seed", 1, "--json", "-"
_calls = []


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(lookahead, "_ONE_BY_ONE", 0)
    monkeypatch.setattr(lookahead, "_BLOCK", 3)
    _calls.clear()


def told(ready):
    each = [ready.admitted, *ready.companions]
    return [(one.case, one.truth.optimum, one.truth.guards, one.truth.traits) for one in each]


@pytest.mark.parametrize(("jobs", "shard"), [(1, None), (3, None), (2, (2, 3))])
def test_each_instance_is_prepared_once_and_is_the_same(monkeypatch, jobs, shard):
    def counted(admission, index):
        _calls.append(index)
        return prepare(admission, index)

    def both_ways(worker, index):
        ahead = lookahead.prepared(worker, index)
        return told(ahead), told(prepare(worker.admission, index))

    monkeypatch.setattr(SandboxedOracles, "call", Oracles.call)
    monkeypatch.setattr(lookahead, "prepare", counted)
    monkeypatch.setattr(lookahead, "_BLOCK_SECONDS", 1000)
    plan = Plan(solvers=(), n=20, shard=shard, max_vertices=12)
    indices = list(range(20)[plan.share])
    with closing(LocalPool(plan, jobs, threading.Event())) as pool:
        for step in pool.map(both_ways, indices):
            ahead, in_turn = step.result()
            assert ahead == in_turn
    assert sorted(_calls) == indices


def wrong_once(instance, time_limit=None, backend=None):
    answer = solve_ilp(instance)
    if answer.cut and not _calls:
        _calls.append(instance)
        return Answer.from_cut(instance, [])
    return answer


def raises(instance, time_limit=None, backend=None):
    raise KeyError("planted")


def dies(instance, time_limit=None, backend=None):
    os.kill(os.getpid(), signal.SIGSEGV)


def test_an_oracle_that_errs_once_in_a_block_is_not_given_a_second_chance(cli, monkeypatch):
    monkeypatch.setitem(ORACLE_FUNCTIONS, "ilp", f"{__name__}:wrong_once")
    result = cli("--n", 6, *SMALL)
    assert result.code == 3
    assert len(result.json["oracle_failures"]) == 1


@posix_only
@pytest.mark.slow
@pytest.mark.oracles_apart
@pytest.mark.parametrize("oracle", [raises, dies])
def test_a_crash_in_a_block_is_laid_to_its_instance(cli, monkeypatch, oracle):
    monkeypatch.setitem(ORACLE_FUNCTIONS, "ilp", f"{__name__}:{oracle.__name__}")
    monkeypatch.setattr("crosscheck.campaign.run._shrunk", lambda worker, finding: finding)
    result = cli("--n", 2, *SMALL)
    assert result.code == 3
    assert [each["count"] for each in result.json["oracle_failures"]] == [2]
