"""The pool of worker processes."""

import os
import threading
from contextlib import closing

import pytest

from crosscheck.errors import SuiteError
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import LocalPool
from tests.support import BUGGY, without_times


def squared(worker, item):
    return item * item, os.getpid()


def broken(worker, item):
    worker.record.counts["seen"] += 1
    raise KeyError(item)


@pytest.fixture
def pool():
    with closing(LocalPool(Plan(solvers=()), 2, threading.Event())) as pool:
        yield pool


def test_values_come_in_order_and_in_batches_from_other_processes(pool):
    steps = list(pool.map(squared, range(5000)))
    squares, processes = zip(*(value for step in steps for value in step.values), strict=True)
    assert list(squares) == [item * item for item in range(5000)]
    assert os.getpid() not in processes
    assert len(steps) < 500


def test_a_bug_of_ours_keeps_what_was_seen(pool):
    step = pool.call(broken, 7)
    assert step.record.counts["seen"] == 1
    with pytest.raises(SuiteError, match="KeyError: 7"):
        step.result()


@pytest.mark.parametrize("options", [(), ("--fail-fast", "--seed", 3, "--kind", "edge")])
def test_a_report_is_the_same_for_any_number_of_jobs(cli, options):
    run = "--n", 40, *BUGGY, *options, "--fresh", "--json", "-", "--jobs"
    assert without_times(cli(*run, 1).json) == without_times(cli(*run, 3).json)
