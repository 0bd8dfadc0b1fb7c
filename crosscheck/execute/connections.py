"""One job's solvers, each in processes of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from crosscheck.execute.commands import Command, Parsing, Stream
from crosscheck.execute.functions import Function
from crosscheck.execute.hosting import Calling, Tracing, preload
from crosscheck.execute.io_formats import COUNTER_LINE
from crosscheck.execute.processes import Supervisor, is_adopting
from crosscheck.execute.result import Limits, Result
from crosscheck.execute.run_options import RunOptions, wall_limit
from crosscheck.execute.sandbox import Sandbox
from crosscheck.execute.solver import Solver
from crosscheck.generate.question import Question


class Interface(Calling, Parsing, Protocol):
    """How a question is put to a function, and how a program's answer is read."""


class Connections:
    def __init__(
        self,
        solvers: Sequence[Solver],
        interface: Interface,
        options: RunOptions,
        supervisor: Supervisor,
        tracing: Mapping[str, Tracing],
    ) -> None:
        self._supervisor = supervisor
        self._options = options
        own_functions = [s.target for s in solvers if s.ours and not s.is_command]
        own_functions += [name for s in solvers if s.built_in for name in s.built_in.imports]
        self._shared = Sandbox(self._supervisor, preload, *own_functions)
        self._connections = {
            solver.name: self._connect(solver, interface, tracing.get(solver.name))
            for solver in solvers
        }

    def _connect(
        self, solver: Solver, interface: Interface, tracing: Tracing | None
    ) -> Command | Function:
        if solver.is_command:
            connect = Stream if self._options.stream else Command
            env = tracing.env if tracing else {}
            return connect(str(solver.target), self._supervisor, interface, self._options.io, env)
        if solver.ours and not tracing:
            return Function(solver, self._shared, interface)
        sandbox = Sandbox(self._supervisor, tracing.preload if tracing else preload, solver.target)
        return Function(solver, sandbox, interface)

    def ask(self, solver: Solver, question: Question, limits: Limits) -> Result:
        """If the call returned, its value is the answer."""
        connection = self._connections[solver.name]
        if self._options.is_timed:
            result = self._timed(connection, question, limits)
        else:
            result = connection.ask(question, limits)
        if self._options.counters:
            counts = {name: float(count) for name, count in COUNTER_LINE.findall(result.printed)}
            result = replace(result, counters=counts)
        if self._options.is_measured:
            result = replace(result, peak_megabytes=self._supervisor.take_peak(connection.owner))
        return result

    def _timed(self, connection: Command | Function, question: Question, limits: Limits) -> Result:
        is_first = not connection.running and isinstance(connection, Function | Stream)
        if not is_adopting():  # then a child's processor time could be lost
            result = connection.ask(question, limits)
            return replace(result, cpu=result.seconds, by_the_clock=True, is_first=is_first)
        before = self._supervisor.processor_seconds(connection.owner)
        limits = replace(limits, clock=float("inf"))  # it is read at each look, for vanishing time
        if self._options.is_measured and not is_first:
            wall = wall_limit(limits.seconds)
            limits = replace(limits, seconds=wall, clock=before + limits.seconds)
        result = connection.ask(question, limits)
        cpu = self._supervisor.processor_seconds(connection.owner) - before
        return replace(result, cpu=cpu, is_first=is_first)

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
