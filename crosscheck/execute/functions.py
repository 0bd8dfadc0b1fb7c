"""A Python function under test, in a sandbox."""

import threading
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from crosscheck.execute import hosting
from crosscheck.execute.hosting import Calling
from crosscheck.execute.processes import Supervisor, unless_told_to_end
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.sandbox import START_LIMITS, Sandbox
from crosscheck.execute.solver import Solver
from crosscheck.generate.question import Question
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: A function that minds its ``time_limit`` gets this long to say so, before it is killed.
_GRACE_SECONDS = 0.25


class Function:
    def __init__(self, solver: Solver, sandbox: Sandbox, calling: Calling) -> None:
        self._solver = solver
        self._sandbox = sandbox
        self._calling = calling
        self.owner = sandbox.owner

    @property
    def running(self) -> bool:
        return self._sandbox.running

    def ask(self, question: Question, limits: Limits) -> Result:
        if not self.running:
            self._start()
        hard = replace(limits, seconds=limits.seconds + _GRACE_SECONDS)
        arguments = self._calling, self._solver.target, question.plain(), limits.seconds
        return self._sandbox.call(hard, hosting.answer, *arguments)

    def code(self, limits: Limits) -> dict[str, list[Path]]:
        return self._told(limits, hosting.modules, self._solver.target)

    def libraries(self, limits: Limits) -> dict[str, str]:
        return self._told(limits, hosting.versions)

    def close(self) -> None:
        self._sandbox.close()

    def _told(self, limits: Limits, *request: Any) -> dict[str, Any]:
        """What its sandbox tells of a user's function. Our own are known."""
        return {} if self._solver.ours else dict(self._sandbox.call(limits, *request).value or {})

    def _start(self) -> None:
        start = unless_told_to_end(self._sandbox.start)
        if start.ending is not Ending.RETURNED:
            cause = (start.output.strip().splitlines() or [start.cause or start.ending])[-1]
            raise InputError(f"--solver {quoted(self._solver.name)} cannot be loaded: {cause}")


def any_takes_a_graph(solvers: Iterable[Solver]) -> bool:
    """Their modules are loaded in a sandbox. One that cannot be loaded is refused by the probe."""
    targets = [solver.target for solver in solvers if not (solver.ours or solver.is_command)]
    supervisor = Supervisor(threading.Event(), has_watchdog=False)
    with closing(Sandbox(supervisor, hosting.preload)) as sandbox:
        results = (sandbox.call(START_LIMITS, hosting.target_takes_a_graph, t) for t in targets)
        return any(result.value for result in results)
