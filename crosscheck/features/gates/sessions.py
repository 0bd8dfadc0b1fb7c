"""A session is what one set of processes answers. It is the unit by which times are sampled."""

from dataclasses import dataclass, field, replace

from crosscheck.check.checker import Execution
from crosscheck.execute.solver import Solver
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.worker import Worker
from dmwc_ref import INF

#: A first session has at most this many instances, and each later one grows by this factor.
_LONGEST_FIRST_SESSION = 100
_GROWTH = 1.25
#: Under a gate, a short run has about this many sessions, and none lasts longer than this.
_SESSIONS_WANTED = 8
_MOST_SECONDS = 1.0


@dataclass
class Session:
    """A worker's present one, and what the worker knows from earlier ones."""

    worker: Worker
    is_gated: bool
    number: int
    length: float
    seconds: float = 0
    #: The hashes of its instances.
    _questions: set[int] = field(default_factory=set)
    #: For each solver, a quick question that takes some solving, with its time. Each new process
    #: gets it first.
    _warm_ups: dict[Solver, tuple[float, Accepted]] = field(default_factory=dict)

    @staticmethod
    def of(worker: Worker, is_gated: bool = True) -> "Session":
        def first() -> Session:
            plan = worker.plan
            length: float = _LONGEST_FIRST_SESSION
            if is_gated:
                length = min(length, max(1, 2 * (plan.extent.due or INF) / _SESSIONS_WANTED))
            if all(solver.is_command and not plan.running.stream for solver in plan.solvers):
                length = 0  # each question has processes of its own
            return Session(worker, is_gated, worker.random.getrandbits(30), length)

        return worker.remembered(Session, first)

    def take_on(self, accepted: Accepted) -> None:
        """No process is timed twice on one instance, since it may remember the answer."""
        is_long = self.is_gated and self.seconds > _MOST_SECONDS
        is_repeated = accepted.case.file and hash(accepted.question) in self._questions
        if is_long or is_repeated or len(self._questions) >= self.length:
            self.renew()
        self._questions.add(hash(accepted.question))

    def renew(self) -> None:
        plan = self.worker.plan
        self.number = self.worker.random.getrandbits(30)
        self.length *= _GROWTH
        self.seconds = 0
        self._questions.clear()
        lasting = [each for each in plan.solvers if plan.running.stream or not each.is_command]
        for solver in lasting:
            self.worker.executor.restart(solver)
        for solver in lasting:
            self.warm_up(solver)

    def warm_up(self, solver: Solver) -> None:
        if solver in self._warm_ups:
            _, quick = self._warm_ups[solver]
            self.worker.ask(solver, quick)

    def note_warm_up(self, solver: Solver, accepted: Accepted, execution: Execution) -> None:
        rank = execution.result.seconds + (0 if accepted.expected.optimum else _MOST_SECONDS)
        if execution.is_right and rank < self._warm_ups.get(solver, (INF,))[0]:
            asked = accepted.asking(execution.question)
            plain = replace(asked, earlier=(), case=replace(asked.case, fresh=False))
            self._warm_ups[solver] = rank, plain
