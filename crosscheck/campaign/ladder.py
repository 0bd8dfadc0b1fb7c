"""The ladder as a source: each item is a series, which the solvers climb as far as they can."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from threading import Event
from typing import Any

from crosscheck.campaign.examining import question_all
from crosscheck.campaign.source import Repeatable
from crosscheck.instances.ladder.axes import SERIES, Series
from crosscheck.instances.question import Construction, Question
from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.ruling import Fault
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import MISSED, RIGHT, WRONG, Purpose, Record, Rung
from crosscheck.trial.rungs import questions_on, rung
from crosscheck.trial.worker import Task, Worker
from dmwc_ref import Kind
from dmwc_ref.formats import collector_paused

#: A finding is halved down so often; the second number is for those with so many edges.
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


class Ladder(Repeatable):
    unit = "series"

    @property
    def task(self) -> Task[Any]:
        return climb

    def items(self) -> Iterable[Any]:
        return series_of(self.plan)

    @contextmanager
    def opened(self, record: Record, stop: Event) -> Iterator[None]:
        with collector_paused():
            yield


def series_of(plan: Plan) -> list[int]:
    """The places in ``SERIES`` of those that the plan can ask."""
    return [
        place
        for place, series in enumerate(SERIES)
        if series.axis in plan.axes
        and series.needs in (None, *plan.features)
        and series.since <= plan.generator
    ]


def climb(worker: Worker, place: int, shrink: bool = True) -> None:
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
            heard: dict[Solver, list[Hearing]] = {}
            for variant in range(self._series.instances_at(value)):
                for solver, hearings in self._try(value, variant, below).items():
                    heard.setdefault(solver, []).extend(hearings)
            for solver, hearings in heard.items():
                self._enter_rung(solver, value, hearings)
            below = value

    def _try(self, value: int, variant: int, below: int) -> dict[Solver, list[Hearing]]:
        admitted = (
            rung(self._worker, self._place, value, variant, Purpose.REACH)
            if self._climbing
            else None
        )
        if admitted is None:
            return {}
        questions = {solver: self._questions(solver, admitted) for solver in self._climbing}
        hearings = question_all(self._worker, admitted, questions, Purpose.REACH)
        if any(not hearing.ruling.inconclusive for each in hearings.values() for hearing in each):
            self._worker.record.count_instance(admitted.case, admitted.truth)
            self._worker.record.count_truth(admitted.truth)
        for solver in list(self._climbing):
            for hearing in hearings[solver]:
                if hearing.ruling.inconclusive:
                    self._climbing[solver].discard(_sort_of(hearing.question, admitted))
            findings = self._findings(solver)
            has_erred = any(hearing.ruling.fault for hearing in hearings[solver])
            has_given_up = not questions[solver] and self._climbing[solver] != _SORTS
            if findings or has_erred or has_given_up:
                del self._climbing[solver]
            for finding in findings:
                if self._shrink and not finding.aside and finding.fault not in _MEASURED:
                    self._lower(solver, finding, variant, below, value)
        return hearings

    def _findings(self, solver: Solver) -> list[Finding]:
        return [each for each in self._worker.record.findings if each.solver == solver.name]

    def _questions(self, solver: Solver, admitted: Admitted) -> list[Question]:
        questions = questions_on(self._plan, solver, admitted)
        return [each for each in questions if _sort_of(each, admitted) in self._climbing[solver]]

    def _enter_rung(self, solver: Solver, value: int, hearings: Sequence[Hearing]) -> None:
        """Its time is that of its slowest answer. A rung that is not climbed is the last."""
        if solver in self._ended or not hearings:
            return
        outcome = next(self._outcomes(solver, hearings), RIGHT)
        if outcome not in (RIGHT, MISSED):
            self._ended.add(solver)
        seconds = round(max(hearing.result.seconds for hearing in hearings), 4)
        counts = [h.result.counters.get(name) for h in hearings for name in self._plan.counters]
        count = max((count for count in counts if count is not None), default=None)
        axis = self._series.axis
        climbed = Rung(solver.name, axis, self._series.name, value, seconds, outcome, count)
        self._worker.record.rungs.append(climbed)

    def _outcomes(self, solver: Solver, hearings: Sequence[Hearing]) -> Iterator[str]:
        """What went wrong on a rung, the gravest first."""
        faults = [finding.fault for finding in self._findings(solver)]
        faults += [hearing.ruling.fault for hearing in hearings if hearing.ruling.fault]
        yield from (str(fault) if fault in _MEASURED else WRONG for fault in faults)
        yield from (hearing.ruling.reason for hearing in hearings if hearing.ruling.inconclusive)
        yield from (MISSED for hearing in hearings if hearing.ruling.hit is False)

    def _lower(self, solver: Solver, finding: Finding, variant: int, good: int, bad: int) -> None:
        """Halve the way down to the last rung; then try the pieces without all that pads them."""
        worker = self._worker

        def shows(admitted: Admitted) -> bool:
            nonlocal finding
            layout = finding.layout
            questions = questions_on(self._plan, solver, admitted)
            laid_out = [replace(question, layout=layout) for question in questions]
            for asked in worker.admission.variants(admitted, laid_out):
                if (hearing := worker.ask(solver, asked)).shows(finding):
                    finding = replace(finding, **hearing.evidence(), family=admitted.case.family)
                    worker.record.revise(finding)
                    return True
            return False

        for _ in range(_HALVINGS if finding.question.instance.m < _HUGE else _HALVINGS_IF_HUGE):
            middle = (good + bad) // 2
            if middle <= max(good, 1):
                break
            admitted = rung(self._worker, self._place, middle, variant, Purpose.ASIDE)
            if admitted and shows(admitted):
                bad = middle
            else:
                good = middle
        if bare := _pieces_alone(finding.question):
            case = replace(finding.case, question=bare)
            if pieces := worker.admit(case, self._plan.terms.guards, Purpose.ASIDE):
                shows(pieces)


def _sort_of(question: Question, admitted: Admitted) -> str:
    if question.budget is None:
        return _MINIMIZE
    optimum = admitted.truth.optimum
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
