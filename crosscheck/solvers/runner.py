"""One job's solvers, each in processes of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Protocol

from crosscheck.instances.question import Question
from crosscheck.solvers.commands import Command, Parsing, Stream
from crosscheck.solvers.dialects import COUNTER_LINE, Dialect
from crosscheck.solvers.functions import Function
from crosscheck.solvers.hosting import Calling, preload, preload_traced
from crosscheck.solvers.processes import Supervisor, unless_told_to_end
from crosscheck.solvers.result import Limits, Result
from crosscheck.solvers.sandbox import Sandbox
from crosscheck.solvers.solver import Solver

#: A program that was built for coverage finds the file for its counters in this variable.
COVERAGE_VARIABLE = "CROSSCHECK_COVERAGE"


class Interface(Calling, Parsing, Protocol):
    """How a question is put to a function, and how a program's answer is read."""


@dataclass(frozen=True)
class Manner:
    """How the solvers are run."""

    stream: bool = False
    dialect: Dialect = field(default_factory=Dialect)
    #: Whether each answer's processor time is measured.
    timed: bool = False
    counters: tuple[str, ...] = ()
    #: For each solver by name, the file in which it counts its branches.
    coverage: dict[str, Path] = field(default_factory=dict)


class Runner:
    def __init__(
        self,
        solvers: Sequence[Solver],
        interface: Interface,
        manner: Manner,
        supervisor: Supervisor,
    ) -> None:
        self._supervisor = supervisor
        self._manner = manner
        own_functions = [s.target for s in solvers if s.ours and not s.is_command]
        self._shared = Sandbox(self._supervisor, preload, *own_functions)
        self._connections = {solver.name: self._connect(solver, interface) for solver in solvers}

    def _connect(self, solver: Solver, interface: Interface) -> Command | Function:
        coverage = self._manner.coverage.get(solver.name)
        if solver.is_command:
            connect = Stream if self._manner.stream else Command
            env = {COVERAGE_VARIABLE: str(coverage)} if coverage else {}
            line = str(solver.target)
            return connect(line, self._supervisor, interface, self._manner.dialect, env)
        if coverage:
            sandbox = Sandbox(self._supervisor, preload_traced, solver.target, coverage)
        elif solver.ours:
            sandbox = self._shared
        else:
            sandbox = Sandbox(self._supervisor, preload, solver.target)
        return Function(solver, sandbox, interface)

    def ask(self, solver: Solver, question: Question, limits: Limits) -> Result:
        """If the call returned, its value is the answer."""
        connection = self._connections[solver.name]
        return unless_told_to_end(lambda: self._ask_once(connection, question, limits))

    def _ask_once(
        self, connection: Command | Function, question: Question, limits: Limits
    ) -> Result:
        is_timed = self._manner.timed and self._supervisor.adopts_orphans
        is_first = not connection.running and isinstance(connection, Function | Stream)
        before = self._supervisor.processor_seconds(connection.owner) if is_timed else 0
        result = connection.ask(question, limits)
        if self._manner.counters:
            counts = {name: float(count) for name, count in COUNTER_LINE.findall(result.printed)}
            result = replace(result, counters=counts)
        if self._supervisor.notes_peaks:
            result = replace(result, peak_megabytes=self._supervisor.take_peak(connection.owner))
        if is_timed:
            cpu = max(0, self._supervisor.processor_seconds(connection.owner) - before)
            return replace(result, cpu=cpu, is_first=is_first)
        if self._manner.timed:
            return replace(result, cpu=result.seconds, by_the_clock=True, is_first=is_first)
        return result

    def is_running(self, solver: Solver) -> bool:
        return self._connections[solver.name].running

    def end(self, solver: Solver) -> None:
        self._connections[solver.name].close()

    def code(self, solver: Solver, limits: Limits) -> dict[str, list[Path]]:
        """The files that a solver may consist of, by name."""
        return self._connections[solver.name].code(limits)

    def libraries(self, solver: Solver, limits: Limits) -> dict[str, str]:
        connection = self._connections[solver.name]
        return connection.libraries(limits) if isinstance(connection, Function) else {}

    def close(self) -> None:
        for connection in self._connections.values():
            connection.close()
