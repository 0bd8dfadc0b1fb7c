"""What every gate does. It is broken if it convicts, not yet shown if it has a shortfall, and
else met.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.subject import Rows
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.worker import Worker
from crosscheck.wording import counted

#: For each solver, its first hearing of each question about an instance.
Hearings = Mapping[Solver, Sequence[Hearing]]
#: No run will have so many instances.
_OUT_OF_REACH = 10**7


class Shortfall(NamedTuple):
    """Why a gate is not yet shown."""

    reason: str
    #: About how many more instances would settle it; None if that is not what it lacks.
    more: float | None = None

    def __str__(self) -> str:
        if self.more is None:
            return self.reason
        if self.more > _OUT_OF_REACH:
            return f"{self.reason}; it is too near the gate for more instances to settle it"
        rounded = int(float(f"{math.ceil(max(1, self.more)):.2g}"))
        return f"{self.reason}; about {counted(rounded, 'more instance')} would settle it"


class Gate(ABC):
    @abstractmethod
    def refusals(self, plan: Plan) -> Iterator[str]:
        """Why the plan cannot honour its option."""

    def prepare(self, worker: Worker, admitted: Admitted) -> None:
        """Before the solvers are asked about an instance."""
        return

    @abstractmethod
    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        """Enter the evidence of one instance. It may ask again."""

    def own_items(self, plan: Plan) -> Iterable[Any]:
        """What it wants to try after the run's own instances, each by ``try_own``."""
        return ()

    def try_own(self, worker: Worker, item: Any) -> None:
        raise NotImplementedError

    def convictions(self, plan: Plan, record: Record) -> Iterator[Finding]:
        """The findings that follow from all the evidence together."""
        return iter(())

    @abstractmethod
    def shortfalls(self, plan: Plan, record: Record) -> Iterator[Shortfall]: ...

    @abstractmethod
    def owns(self, plan: Plan, finding: Finding) -> bool: ...

    @abstractmethod
    def shrunk(self, worker: Worker, finding: Finding) -> Finding: ...

    @abstractmethod
    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        """The options that a replay of one of its findings needs, by their fields."""

    def lacking_for(self, plan: Plan, fault: str) -> str:
        """The option that the plan would need to show a saved finding of this gate's again."""
        return ""

    def rows(self, plan: Plan, record: Record) -> Rows:
        return []
