import threading
import time

import pytest

from crosscheck.errors import NoVerdictError
from crosscheck.execute.helpers import Oracles
from crosscheck.execute.processes import Supervisor
from crosscheck.execute.result import Limits
from tests.support import module, posix_only


@posix_only
def test_an_oracle_that_ignores_its_limit_is_ended():
    oracles = Oracles(Supervisor(threading.Event(), has_watchdog=False))
    is_apart = threading.current_thread() is not threading.main_thread()
    with pytest.raises(NoVerdictError, match="out of time"):
        oracles.call(Limits(0.05, 999), is_apart, time.sleep, 600)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("family = 3", "is not a function"),
        ("import nosuch", "cannot be loaded"),
        ("def family(random): import os; os._exit(7)", "exit code 7"),
    ],
)
def test_a_family_that_cannot_run_is_named(cli, body, cause):
    module(body)
    assert cause in cli("--family", "mine:family").refusal()
