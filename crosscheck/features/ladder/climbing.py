"""One series of a ladder, which the solvers climb as far as they can."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from crosscheck.check.check_result import Fault
from crosscheck.check.checker import Execution
from crosscheck.check.finding import Finding
from crosscheck.execute.solver import Solver
from crosscheck.features.ladder.axes import SERIES, Series
from crosscheck.features.ladder.rungs import questions_on, rung
from crosscheck.generate.question import Construction, Question
from crosscheck.runner.examining import has_an_answer, question_all
from crosscheck.runner.extension import Executions
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose, State
from crosscheck.runner.worker import Worker
from dmwc_ref import Kind
from dmwc_ref.formats import collector_paused

#: The outcomes of a rung. Any other says why the solver gave no answer.
RIGHT = "right"
WRONG = "wrong"
#: A one-sided solver may do that, and climbs on: it can still be wrong further up.
MISSED = "missed a cut"
#: How often the size of a finding is halved; and how often, if it has a huge number of edges.
_HALVINGS = 20
_HALVINGS_IF_HUGE = 4
_HUGE = 300_000
#: The sorts of question. A solver that is too slow for one sort climbs on with the others.
_MINIMIZE = "minimize"
_FITS = "a budget that a cut fits"
_TOO_LOW = "a budget that is too low"
_SORTS = frozenset({_MINIMIZE, _FITS, _TOO_LOW})
#: The faults that are measured, and end a climb under their own names.
_MEASURED = (Fault.SLOWER, Fault.TIMEOUT)


@dataclass(frozen=True)
class Rung:
    """How a solver did at one size. ``seconds`` is for its slowest question."""

    solver: str
    axis: str
    #: Empty for the axis's main series of instances.
    series: str
    value: int
    seconds: float
    outcome: str
    #: With ``--counter``, the highest count on the rung.
    count: float | None = None


@dataclass
class Climbed(State):
    rungs: list[Rung] = field(default_factory=list)

    def add(self, other: "Climbed") -> None:
        self.rungs += other.rungs


def series_of(plan: Plan, axes: Sequence[str]) -> list[int]:
    """The places in ``SERIES`` of those that the plan can ask."""
    return [
        place
        for place, series in enumerate(SERIES)
        if series.axis in axes
        and series.needs in (None, *plan.instances.features)
        and series.since <= plan.instances.generator
    ]


def climb(worker: Worker, place: int, shrink: bool = True) -> None:
    with collector_paused():
        _Climb(worker, place, shrink).run()
    worker.record.counts["tried"] += 1


class _Climb:
    def __init__(self, worker: Worker, place: int, shrink: bool) -> None:
        self._worker = worker
        self._plan = worker.plan
        self._place = place
        self._shrink = shrink
        self._series: Series = SERIES[place]
        #: For each solver that has no fault, the sorts of question on which it has never given up.
        self._climbing = {solver: set(_SORTS) for solver in self._plan.solvers}
        #: The solvers whose reach is settled.
        self._ended: set[Solver] = set()

    def run(self) -> None:
        below = 0
        for value in self._series.values:
            if not self._climbing:
                return
            executed: dict[Solver, list[Execution]] = {}
            for variant in range(self._series.instances_at(value)):
                for solver, executions in self._try(value, variant, below).items():
                    executed.setdefault(solver, []).extend(executions)
            for solver, executions in executed.items():
                self._enter_rung(solver, value, executions)
            below = value

    def _try(self, value: int, variant: int, below: int) -> Executions:
        if not self._climbing:
            return {}
        accepted = rung(self._worker, self._place, value, variant, Purpose.CHECK)
        if accepted is None:
            return {}
        questions = {solver: self._questions(solver, accepted) for solver in self._climbing}
        executions = question_all(self._worker, accepted, questions)
        if has_an_answer(executions):
            self._worker.record.count_instance(accepted.case, accepted.expected)
            self._worker.record.count_expected(accepted.expected)
        for solver in list(self._climbing):
            for execution in executions[solver]:
                if execution.check.inconclusive:
                    self._climbing[solver].discard(_sort_of(execution.question, accepted))
            findings = self._findings(solver)
            has_erred = any(execution.check.fault for execution in executions[solver])
            has_given_up = not questions[solver] and self._climbing[solver] != _SORTS
            if findings or has_erred or has_given_up:
                del self._climbing[solver]
            for finding in findings:
                if self._shrink and not finding.aside and finding.fault not in _MEASURED:
                    self._lower(solver, finding, variant, below, value)
        return executions

    def _findings(self, solver: Solver) -> list[Finding]:
        return [each for each in self._worker.record.findings if each.solver == solver.name]

    def _questions(self, solver: Solver, accepted: Accepted) -> list[Question]:
        questions = questions_on(self._plan, solver, accepted)
        return [each for each in questions if _sort_of(each, accepted) in self._climbing[solver]]

    def _enter_rung(self, solver: Solver, value: int, executions: Sequence[Execution]) -> None:
        """Its time is that of its slowest answer. A rung that is not climbed is the last."""
        if solver in self._ended or not executions:
            return
        outcome = next(self._outcomes(solver, executions), RIGHT)
        if outcome not in (RIGHT, MISSED):
            self._ended.add(solver)
        seconds = round(max(execution.result.seconds for execution in executions), 4)
        counts = [
            h.result.counters.get(name) for h in executions for name in self._plan.running.counters
        ]
        count = max((count for count in counts if count is not None), default=None)
        axis = self._series.axis
        climbed = Rung(solver.name, axis, self._series.name, value, seconds, outcome, count)
        self._worker.record.state(Climbed).rungs.append(climbed)

    def _outcomes(self, solver: Solver, executions: Sequence[Execution]) -> Iterator[str]:
        """What went wrong on a rung, the gravest first."""
        faults = [finding.fault for finding in self._findings(solver)]
        faults += [execution.check.fault for execution in executions if execution.check.fault]
        yield from (str(fault) if fault in _MEASURED else WRONG for fault in faults)
        yield from (
            execution.check.reason for execution in executions if execution.check.inconclusive
        )
        yield from (MISSED for execution in executions if execution.check.hit is False)

    def _lower(self, solver: Solver, finding: Finding, variant: int, good: int, bad: int) -> None:
        """Halve the way down to the last rung; then try the pieces without all that pads them."""
        worker = self._worker

        def shows(accepted: Accepted) -> bool:
            nonlocal finding
            layout = finding.evidence.layout
            questions = questions_on(self._plan, solver, accepted)
            laid_out = [replace(question, layout=layout) for question in questions]
            for asked in worker.filter.variants(accepted, laid_out):
                if execution := worker.ask(solver, asked).showing(finding):
                    origin = replace(finding.origin, family=accepted.case.family)
                    finding = replace(finding, evidence=execution.evidence(), origin=origin)
                    worker.record.revise(finding)
                    return True
            return False

        for _ in range(_HALVINGS if finding.question.instance.m < _HUGE else _HALVINGS_IF_HUGE):
            middle = (good + bad) // 2
            if middle <= max(good, 1):
                break
            accepted = rung(self._worker, self._place, middle, variant, Purpose.ASIDE)
            if accepted and shows(accepted):
                bad = middle
            else:
                good = middle
        if bare := _pieces_alone(finding.question):
            case = replace(finding.case, question=bare)
            if pieces := worker.accept(case, self._plan.terms.cross_checks, Purpose.ASIDE):
                shows(pieces)


def _sort_of(question: Question, accepted: Accepted) -> str:
    if question.budget is None:
        return _MINIMIZE
    optimum = accepted.expected.optimum
    return _FITS if optimum is not None and optimum <= question.budget else _TOO_LOW


def _pieces_alone(question: Question) -> Question | None:
    """The same vertices, with only the edges that the optimum rests on."""
    construction = question.construction
    if construction is None:
        return None
    instance = question.instance
    kept = sorted({edge for piece in construction.pieces for edge in piece})
    new = {edge: number for number, edge in enumerate(kept, 1)}
    cut = construction.cut
    if instance.kind is Kind.EDGE:
        cut = tuple(new[edge] for edge in cut)
    pieces = tuple(tuple(new[edge] for edge in piece) for piece in construction.pieces)
    smaller = instance.changed(edges=[instance.edges[edge - 1] for edge in kept])
    return Question(smaller, construction=Construction(cut, pieces))
