"""Which mutants of a Python solver get a finding right. This runs in the solver's sandbox.

It is mutation-based fault localization, as in Metallaxis (Papadakis and Le Traon, STVR 2015) and
MUSE (Moon, Kim, Kim and Yoo, ICST 2014). Each mutant lives in a forked process of its own.
"""

import ast
import builtins
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from crosscheck.check.system import AnySystem, Specification
from crosscheck.execute import hosting
from crosscheck.execute.solver import Promise
from crosscheck.features.fuzz.coverage import probes, tracing
from crosscheck.features.fuzz.coverage.code import Place
from crosscheck.features.fuzz.coverage.python_code import functions_by_line
from crosscheck.features.fuzz.suspects.mutants import Mutant, mutants_of
from crosscheck.generate.question import Question
from crosscheck.oracle.expected import ONE_ORACLE, Expected
from dmwc_ref.apart import Apart

T = TypeVar("T")
Test = tuple[Question, Expected[Any]]
#: A mutant may take this many times as long as the solver did, and this much longer.
_SLACK = 4
_SLACK_SECONDS = 0.01
#: Changed code must not reach outside its process. These are prefixes of Python's audit events.
_FORBIDDEN = ("os.", "shutil.", "subprocess.", "socket.", "ctypes.", "sqlite3.", "_posix")
_HARMLESS = ("os.listdir", "os.scandir")
_WRITING = os.O_WRONLY | os.O_RDWR


class Repair(NamedTuple):
    """A mutant that is right on the finding."""

    place: Place
    #: The shares of the failing tests that it passes, and of the passing ones that it fails.
    fixed: float
    broken: float
    #: The mean share of the probes whose counts it changes on a passing test.
    disturbance: float


class Tests(NamedTuple):
    system: AnySystem
    target: str | bytes
    promise: Promise
    #: The finding comes first.
    failing: Sequence[Test]
    passing: Sequence[Test]


class _Run(NamedTuple):
    is_right: bool
    seconds: float
    #: The cell of each probe that ran, with how often it did.
    counts: set[tuple[int, int]]


def repairs(
    tests: Tests, ran: Mapping[str, Set[int]], first: Sequence[str], seconds: float
) -> list[Repair]:
    """Of the lines that ran. Those of the functions that are named ``first`` are tried first."""
    end = time.monotonic() + seconds
    every = [*tests.failing, *tests.passing]
    usual = _apart(lambda: [_run(tests, test, seconds) for test in every])
    functions = [each for each in tracing.live_functions() if each.__code__.co_filename in ran]
    rank = {name: place for place, name in enumerate(first)}
    mutants = sorted(_mutants(ran), key=lambda row: rank.get(row[0].function, len(rank)))
    found = []
    for place, mutant in mutants:
        if not usual or time.monotonic() > end:
            break
        if repair := _apart(partial(_tried, tests, usual, functions, place, mutant)):
            found.append(repair)
    return found


def _mutants(ran: Mapping[str, Set[int]]) -> Iterator[tuple[Place, Mutant]]:
    for file in filter(ran.get, ran):
        tree = ast.parse(Path(file).read_bytes(), file)
        probes.insert_probes(tree, file)
        names = functions_by_line(file)
        for mutant in mutants_of(tree):
            if (line := mutant.old.lineno) in ran[file]:
                yield Place(file, names[line], line), mutant


def _tried(
    tests: Tests, usual: list[_Run], functions: list[FunctionType], place: Place, mutant: Mutant
) -> Repair | None:
    sys.addaudithook(_keep_inside)
    module = compile(mutant.applied(), place.file, "exec", dont_inherit=True)
    tracing.replace_functions(module, functions)
    runs = []
    for test, before in zip([*tests.failing, *tests.passing], usual, strict=True):
        runs.append(_run(tests, test, _SLACK * before.seconds + _SLACK_SECONDS))
        if not runs[0].is_right:
            return None
    count = len(tests.failing)
    return Repair(
        place,
        fixed=float(np.mean([run.is_right for run in runs[:count]])),
        broken=float(np.mean([not run.is_right for run in runs[count:]])),
        disturbance=float(np.mean(list(map(_difference, runs[count:], usual[count:])))),
    )


def _run(tests: Tests, test: Test, seconds: float) -> _Run:
    """Out of time, the alarm ends the process."""
    question, expected = test

    def consult(other: Question) -> Expected[Any]:
        found = tests.system.establish(other, ONE_ORACLE)
        assert found, "no limit was set"
        return found

    counts = np.frombuffer(getattr(builtins, probes.COUNTS), np.uint8)
    counts[:] = 0
    started = time.perf_counter()
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        answer = tests.system.call(hosting.load(tests.target), question, seconds)
        check = tests.system.check(
            answer, Specification(question, expected, tests.promise, consult)
        )
        is_right = not (check.fault or check.inconclusive)
    except Exception:  # a mutant that crashes is simply not right
        is_right = False
    signal.setitimer(signal.ITIMER_REAL, 0)
    seconds_taken = time.perf_counter() - started
    return _Run(is_right, seconds_taken, {(int(x), int(counts[x])) for x in counts.nonzero()[0]})


def _difference(one: _Run, other: _Run) -> float:
    return len(one.counts ^ other.counts) / max(1, len(one.counts) + len(other.counts))


def _keep_inside(event: str, arguments: tuple[Any, ...]) -> None:
    writes = event == "open" and arguments[2] & _WRITING
    if writes or (event.startswith(_FORBIDDEN) and event not in _HARMLESS):
        os._exit(1)


def _apart(call: Callable[[], T]) -> T | None:
    """In a forked process, which leaves nothing in the solver's caches. None if that dies."""
    with suppress(EOFError), Apart(call, most_seconds=None) as child:
        return child.result()
    return None
