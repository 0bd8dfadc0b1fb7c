import os
import subprocess
import sys
import time

import psutil
import pytest

from dmwc_ref import solve_sat
from dmwc_ref.apart import within
from dmwc_ref.deadline import Deadline, OutOfTimeError
from tests.support import ENV, hard_cover, posix_only, vertex_cover, wait_until

PARENT = """
import time
from dmwc_ref.apart import Apart
with Apart(lambda: time.sleep(600), 600) as child:
    print(child._pid, flush=True)
    time.sleep(600)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the child has only its alarm")
def test_the_child_ends_with_its_parent():
    with subprocess.Popen(
        [sys.executable, "-c", PARENT], stdout=subprocess.PIPE, env=ENV
    ) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()

    def has_ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(has_ended)


@posix_only
def test_work_is_ended_at_its_deadline_and_its_error_is_raised_here():
    assert within(Deadline(60), os.getpid) != os.getpid()
    with pytest.raises(OutOfTimeError):
        within(Deadline(0.1), lambda: time.sleep(600))
    with pytest.raises(ZeroDivisionError):
        within(Deadline(60), lambda: 1 / 0)


@posix_only
def test_a_long_search_of_the_sat_oracle_goes_on_apart(monkeypatch):
    monkeypatch.setattr("dmwc_ref.oracles.sat._CONFLICTS_PER_SLICE", 1)
    monkeypatch.setattr("dmwc_ref.oracles.sat._MOST_SLICES", -1)
    assert solve_sat(vertex_cover(7), time_limit=60).weight == 6
    assert solve_sat(hard_cover(), time_limit=0.2).status == "UNKNOWN"
