"""One job's sandboxes: the oracles, and a way to put a question to each contestant."""

import threading
from dataclasses import replace

from crosscheck import solvers
from crosscheck.isolation.command import run_command
from crosscheck.isolation.processes import Ending, Limits, Nursery, Result
from crosscheck.isolation.sandbox import Sandbox
from crosscheck.oracles import Oracles
from crosscheck.plan import Plan
from crosscheck.solvers import Contestant
from dmwc_ref import Answer, InputError, Instance, format_instance
from dmwc_ref.errors import quoted
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.source import Source

#: A Python solver that minds its ``time_limit`` gets this long to say so, before it is killed.
_GRACE_SECONDS = 0.25


class Bench:
    def __init__(self, plan: Plan, stop: threading.Event) -> None:
        self.plan, self._nursery = plan, Nursery(stop)
        self.oracles = Oracles(self._nursery, plan.limits)
        ours = [c.target for c in plan.contestants if c.ours]
        shared = Sandbox(self._nursery, solvers.preload, *ours)
        self._sandboxes = {
            c.name: shared if c.ours else Sandbox(self._nursery, solvers.preload, c.target)
            for c in plan.contestants
            if not c.argv
        }

    def ask(self, contestant: Contestant, instance: Instance) -> Result:
        """If the call returned, its value is an ``Answer`` or the reason why there is none."""
        if contestant.argv:
            return self._run(contestant, instance)
        sandbox, limits = self._sandboxes[contestant.name], self.plan.limits
        if (start := sandbox.start()).ending is not Ending.RETURNED:
            cause = (start.output.strip().splitlines() or [start.cause or start.ending])[-1]
            raise InputError(f"--solver {quoted(contestant.name)} cannot be loaded: {cause}")
        hard = Limits(limits.seconds + _GRACE_SECONDS, limits.megabytes)
        return sandbox.call(hard, solvers.call, contestant.target, instance, limits.seconds)

    def close(self) -> None:
        for sandbox in (self.oracles.sandbox, *self._sandboxes.values()):
            sandbox.close()
        self._nursery.kill_strays()

    def _run(self, contestant: Contestant, instance: Instance) -> Result:
        text = format_instance(instance)
        try:
            result = run_command(self._nursery, contestant.argv, text, self.plan.limits)
        except OSError as error:
            if error.filename != contestant.argv[0]:
                raise
            cause = f"{quoted(contestant.argv[0], 200)} cannot start: {error.strerror}"
            raise InputError(f"--command: {cause}") from None
        value: Answer | str = ""
        if result.ending is Ending.RETURNED:
            try:
                value = parse_answer(Source.from_bytes(result.value, "its output"))
            except InputError as error:
                value = str(error)
        shown = "" if isinstance(value, Answer) else result.value[:500].decode(errors="replace")
        return replace(result, value=value, output=shown + result.output)
