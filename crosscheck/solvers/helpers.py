"""The code that helps in a trial, in sandboxes: our oracles, and a user's families and tests."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from crosscheck.errors import DisagreementError, NoVerdictError, SuiteError
from crosscheck.instances.user_code import Handed, UserCode
from crosscheck.solvers.hosting import preload
from crosscheck.solvers.processes import Supervisor, unless_told_to_end
from crosscheck.solvers.result import Ending, Limits
from crosscheck.solvers.sandbox import Sandbox
from dmwc_ref import InputError

T = TypeVar("T")

#: How our own code ends where the system has no memory left for it.
_STARVED = re.compile(r"SIGKILL|failed to map segment|can't start new thread|[Mm]emory alloc")
#: A tighter limit is meant for the solver alone. A family may have libraries to import.
_LEAST_FOR_USERS = Limits(seconds=5, megabytes=2048)
_SECONDS_TO_LOAD = 300


class Oracles:
    """They are called in this process, which is for one that is a sandbox itself."""

    def call(self, limits: Limits, function: Callable[..., T], *arguments: Any) -> T:
        return function(*arguments)


class SandboxedOracles(Oracles):
    def __init__(self, supervisor: Supervisor) -> None:
        self.sandbox = Sandbox(supervisor, preload)

    def call(self, limits: Limits, function: Callable[..., T], *arguments: Any) -> T:
        """Raises ``DisagreementError`` or ``NoVerdictError`` if the function fails."""
        start = unless_told_to_end(self.sandbox.start)
        if start.ending is not Ending.RETURNED:
            cause = start.cause or start.ending
            raise SuiteError(f"the oracles cannot start: {cause}\n{start.output}")
        result = unless_told_to_end(
            lambda: self.sandbox.call(limits, returning_errors, function, *arguments)
        )
        if result.ending is Ending.CRASHED and _STARVED.search(result.cause + result.output):
            raise NoVerdictError(f"the oracles: {Ending.OUT_OF_MEMORY}")
        if result.ending is Ending.CRASHED:
            raise DisagreementError(result.cause, f"an oracle crashed:\n{result.output}")
        if result.ending is not Ending.RETURNED:
            raise NoVerdictError(f"the oracles: {result.ending}")
        value: T = unless_an_error(result.value)
        return value


class SandboxedUserCode(UserCode):
    """A user's function is held to limits, and what it prints stays out of the reports."""

    def __init__(self, supervisor: Supervisor, limits: Limits) -> None:
        self.sandbox = Sandbox(supervisor, preload)
        self._limits = limits.at_least(_LEAST_FOR_USERS)

    def _call(self, option: str, name: str, job: Callable[[str, Any], T], argument: object) -> T:
        call_here = UserCode()._call
        if isinstance(name, Handed) and name.pickled is None:
            return call_here(option, name, job, argument)
        only_loads = argument is None
        limits = replace(self._limits, seconds=_SECONDS_TO_LOAD) if only_loads else self._limits
        request = returning_errors, call_here, option, name, job, argument
        result = unless_told_to_end(lambda: self.sandbox.call(limits, *request))
        if result.ending is Ending.OUT_OF_TIME:
            raise InputError(f"{option} {name} had not returned after {limits.seconds:g} s")
        if result.ending is not Ending.RETURNED:
            raise InputError(f"{option} {name} ended: {result.cause or result.ending}")
        value: T = unless_an_error(result.value)
        return value


def returning_errors(function: Callable[..., Any], *arguments: Any) -> Any:
    """In a sandbox, so that an error of ours is not taken for a crash."""
    try:
        return function(*arguments)
    except (DisagreementError, NoVerdictError, InputError, SuiteError) as error:
        return error


def unless_an_error(value: Any) -> Any:
    if isinstance(value, Exception):
        raise value
    return value
