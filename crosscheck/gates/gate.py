"""What every gate does."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.subject import Rows
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.worker import Worker

#: For each solver, its first hearing of each question about an instance.
Hearings = Mapping[Solver, Sequence[Hearing]]


class Gate(ABC):
    @abstractmethod
    def refusals(self, plan: Plan) -> Iterator[str]:
        """Why the plan cannot honour its option."""

    @abstractmethod
    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        """Enter the evidence of one instance. It may ask again."""

    @abstractmethod
    def convictions(self, plan: Plan, record: Record) -> Iterator[Finding]:
        """The findings that follow from all the evidence together."""

    @abstractmethod
    def owns(self, plan: Plan, finding: Finding) -> bool: ...

    @abstractmethod
    def shrunk(self, worker: Worker, finding: Finding) -> Finding: ...

    @abstractmethod
    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        """The options that a replay of one of its findings needs, by their fields."""

    @abstractmethod
    def rows(self, plan: Plan, record: Record) -> Rows: ...
