"""The code that helps in a run: our oracles, and a user's families and tests."""

import re
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NoReturn, TypeVar

from crosscheck.errors import DisagreementError, NoVerdictError, SuiteError
from crosscheck.execute.hosting import preload
from crosscheck.execute.processes import Supervisor, unless_told_to_end
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.sandbox import Sandbox
from crosscheck.execute.sandbox_main import outcome_of
from crosscheck.generate.user_code import UserCode
from dmwc_ref import InputError

T = TypeVar("T")

#: How our own code ends where the system has no memory left for it.
_STARVED = re.compile(r"SIGKILL|failed to map segment|can't start new thread|[Mm]emory alloc")
#: A tighter limit is meant for the solver alone. A family may have libraries to import.
_LEAST_FOR_USERS = Limits(seconds=5, megabytes=2048)
_SECONDS_TO_LOAD = 300
_LONGEST_ALARM = 1e6


class Oracles:
    """They run in the worker's own process, or ``apart`` in a sandbox that limits their memory."""

    def __init__(self, supervisor: Supervisor, always_apart: bool = False) -> None:
        self._sandbox = Sandbox(supervisor, preload)
        self._always_apart = always_apart

    def call(self, limits: Limits, apart: bool, function: Callable[..., T], *arguments: Any) -> T:
        """Raises ``DisagreementError`` or ``NoVerdictError`` if the function fails."""
        if apart or self._always_apart:
            result = self._call_apart(limits, function, *arguments)
        else:
            with _alarm(limits.seconds):
                value, failure = outcome_of(lambda: returning_errors(function, *arguments))
            result = failure or Result(Ending.RETURNED, value)
        if result.ending is Ending.CRASHED and _STARVED.search(result.cause + result.output):
            raise NoVerdictError(f"the oracles: {Ending.OUT_OF_MEMORY}")
        if result.ending is Ending.CRASHED:
            raise DisagreementError(result.cause, f"an oracle crashed:\n{result.output}")
        if result.ending is not Ending.RETURNED:
            raise NoVerdictError(f"the oracles: {result.ending}")
        returned: T = unless_an_error(result.value)
        return returned

    def close(self) -> None:
        self._sandbox.close()

    def _call_apart(self, limits: Limits, *request: Any) -> Result:
        start = unless_told_to_end(self._sandbox.start)
        if start.ending is not Ending.RETURNED:
            cause = start.cause or start.ending
            raise SuiteError(f"the oracles cannot start: {cause}\n{start.output}")
        return unless_told_to_end(lambda: self._sandbox.call(limits, returning_errors, *request))


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Each oracle minds its own time limit.

    This ends one that fails to, where there are signals.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return
    if signal.getsignal(signal.SIGALRM) is not _ring:
        signal.signal(signal.SIGALRM, _ring)
    signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_ALARM))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _ring(*_: object) -> NoReturn:
    raise NoVerdictError(f"the oracles: {Ending.OUT_OF_TIME}")


class SandboxedUserCode(UserCode):
    """A user's function is held to limits, and what it prints stays out of the reports."""

    def __init__(self, supervisor: Supervisor, limits: Limits) -> None:
        self.sandbox = Sandbox(supervisor, preload)
        self._limits = limits.at_least(_LEAST_FOR_USERS)

    def _call(self, option: str, name: str, job: Callable[[str, Any], T], argument: object) -> T:
        only_loads = argument is None
        limits = replace(self._limits, seconds=_SECONDS_TO_LOAD) if only_loads else self._limits
        request = returning_errors, UserCode()._call, option, name, job, argument
        result = unless_told_to_end(lambda: self.sandbox.call(limits, *request))
        if result.ending is Ending.OUT_OF_TIME:
            raise InputError(f"{option} {name} had not returned after {limits.seconds:g} s")
        if result.ending is not Ending.RETURNED:
            raise InputError(f"{option} {name} ended: {result.cause or result.ending}")
        value: T = unless_an_error(result.value)
        return value


def returning_errors(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that an error of ours is not taken for a crash."""
    try:
        return function(*arguments)
    except (DisagreementError, NoVerdictError, InputError, SuiteError) as error:
        return error


def unless_an_error(value: Any) -> Any:
    if isinstance(value, Exception):
        raise value
    return value
