"""``--maximize``: the instance with the highest score is shrunk, shown and saved."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from crosscheck.check.check_result import Extreme, Fault
from crosscheck.check.checker import Execution
from crosscheck.features.fuzz.conjecture import BEST, Conjecture, spelled
from crosscheck.generate.question import Case, Question
from crosscheck.options import values
from crosscheck.options.of_trials import SOLVER
from crosscheck.options.table import UNDER_TEST, Option
from crosscheck.report.report import Report
from crosscheck.report.saving import file_name
from crosscheck.report.section import Exhibit, Section
from crosscheck.runner.extension import Assessment, Extension
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Record
from crosscheck.runner.run import Run
from crosscheck.runner.shrinking import Descent, accepted_again
from crosscheck.runner.worker import Worker
from crosscheck.wording import counted
from dmwc_ref import InputError
from dmwc_ref.formats.source import Source

_JOINS = ("fuzz", "replay")
MAXIMIZE = Option(
    "maximize",
    values.function(),
    "No solver, but a score: a function that is sought to be high on some instance.",
    heading=UNDER_TEST,
    joins=_JOINS,
    names_a_solver=True,
)
AT_MOST = Option(
    "at-most",
    values.NUMBER,
    "With --maximize: a score above X is a finding.",
    heading=UNDER_TEST,
    joins=_JOINS,
    is_a_promise=True,
)


def best_of(record: Record) -> Extreme | None:
    return next((each[BEST] for each in record.extremes.values() if BEST in each), None)


@dataclass(frozen=True)
class Maximizing(Extension):
    maximize: str | None = None
    at_most: str | None = None

    joins = _JOINS

    def fit(self, plan: Plan) -> Plan:
        if plan.part != Conjecture.part:
            return plan
        if not self.maximize:
            raise InputError("these files are about a score; name it with --maximize")
        return plan.changed(threshold=self.at_most)

    def follow_up(self, run: Run) -> None:
        if (best := best_of(run.record)) and run.plan.mode.draws:
            run.enter(run.pool.call(_shrink_best, best))

    def assess(self, plan: Plan, record: Record) -> Assessment:
        if not (best := best_of(record)):
            return Assessment()
        instances = counted(record.counts["instances"], "instance")
        if self.at_most is None:
            return Assessment(headline=f"BEST: a score of {spelled(best.number)} in {instances}")
        return Assessment(headline=f"PASS: no score above {self.at_most} in {instances}")

    def needs(self, plan: Plan, fault: str, solver: str) -> Mapping[Option, Any]:
        if plan.part != Conjecture.part:
            return {}
        bound = {AT_MOST: self.at_most} if self.at_most or fault == Fault.REFUTED else {}
        return {SOLVER: (), MAXIMIZE: solver} | bound

    def section(self, report: Report) -> Section | None:
        if not (best := best_of(report.record)):
            return None
        file = report.out / file_name("best", best.instance)
        title = f"best: a score of {spelled(best.number)}"
        return Section(
            exhibits=[Exhibit(title, best.instance, file, f"c score {best.value}\n")],
            members={"best": {"value": best.value, "instance": best.instance, "file": str(file)}},
        )


def _shrink_best(worker: Worker, best: Extreme) -> None:
    """Each smaller instance that scores as high takes its place in the record."""
    (solver,) = worker.plan.solvers

    def scores_as_high(accepted: Accepted) -> Execution | None:
        execution = worker.ask(solver, accepted)
        score = execution.check.extremes.get(BEST)
        return execution if score and score.merit[0] >= best.merit[0] else None

    question = Question.parse(Source("the best instance", best.instance))
    if start := accepted_again(worker, Case(0, "the best instance", question)):
        Descent(worker, start).simplify(scores_as_high)
