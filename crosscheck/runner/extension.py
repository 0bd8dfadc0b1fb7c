"""How a feature takes part in a run. The core knows a feature by this interface alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    from crosscheck.check.checker import Execution
    from crosscheck.check.finding import Finding
    from crosscheck.execute.solver import Solver
    from crosscheck.options.table import Option
    from crosscheck.report.report import Report
    from crosscheck.report.section import Section
    from crosscheck.runner.plan import Plan
    from crosscheck.runner.preconditions import Accepted
    from crosscheck.runner.record import Record, State
    from crosscheck.runner.run import Run
    from crosscheck.runner.worker import Worker

#: For each solver, its first execution of each question about an instance.
Executions = Mapping["Solver", Sequence["Execution"]]
#: Ever larger questions, as a worker makes them. It has to be picklable.
Series = Callable[["Worker"], Iterator["Accepted"]]


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """A feature's part of the verdict."""

    #: What follows from all the evidence together, and why a pass is not yet shown.
    findings: Sequence[Finding] = ()
    gaps: Sequence[str] = ()
    #: Whether a pass needs no right answer from each solver, as where solvers are only measured.
    needs_no_answers: bool = False
    #: What a pass is called instead, and what is added to that.
    headline: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Extension:
    """Its fields are the values of its options. Each method is a phase of a run, in order."""

    #: It takes part in the commands that have one of these names, or one of these options.
    joins: ClassVar[tuple[str, ...]] = ()
    #: What it keeps in the record.
    state: ClassVar[type[State] | None] = None

    def fit(self, plan: Plan) -> Plan:
        """The plan as it needs it. Raises ``InputError`` if its options cannot be honoured."""
        return plan

    def examine(
        self, worker: Worker, accepted: Accepted, ask: Callable[[], Executions]
    ) -> Executions:
        """Around the questions about one instance. It may ask more."""
        return ask()

    def series(self) -> Sequence[Series]:
        """What it offers to a claim that small instances cannot show."""
        return ()

    def follow_up(self, run: Run) -> None:
        """After the run's own items."""

    def shrunk(self, worker: Worker, finding: Finding, start: Accepted) -> Finding | None:
        """From ``start``, the finding's question. None if it is shrunk in the usual way."""
        return None

    def diagnosed(self, worker: Worker, finding: Finding) -> Finding:
        """A shrunk finding, with what leads to its cause."""
        return finding

    def assess(self, plan: Plan, record: Record) -> Assessment:
        return Assessment()

    def needs(self, plan: Plan, fault: str, solver: str) -> Mapping[Option, Any]:
        """The options that it takes to show a fault again. One that this run lacks is None."""
        return {}

    def section(self, report: Report) -> Section | None:
        return None
