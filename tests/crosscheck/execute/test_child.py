import sys
import threading
from contextlib import closing

import pytest

from crosscheck.execute.child import Child
from crosscheck.execute.processes import Supervisor
from crosscheck.execute.result import Ending, Limits

ECHO = (
    "import sys; sys.stdout.buffer.write(sys.stdin.buffer.readline()); sys.stdout.flush(); input()"
)


@pytest.mark.parametrize("as_on_windows", [False, True])
def test_a_request_that_fills_the_pipes_comes_back(monkeypatch, as_on_windows):
    if as_on_windows:
        monkeypatch.setattr("crosscheck.execute.child.NEEDS_RELAY", True)
    request = b"x" * 500_000 + b"\n"
    supervisor = Supervisor(threading.Event(), has_watchdog=False)
    with closing(Child(supervisor, "echo", [sys.executable, "-c", ECHO])) as child:
        ending = child.exchange(
            request, lambda heard, _: heard.find(b"\n") + 1, Limits(60, 999), 1e9
        )
        assert (ending, child.reply) == (Ending.RETURNED, request)
