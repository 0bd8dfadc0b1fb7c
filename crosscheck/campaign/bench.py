"""``bench`` as a source: each solver gets one question about each instance, and is measured."""

from dataclasses import replace
from itertools import islice
from typing import Any

from crosscheck.campaign.source import Files
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.instances.question import Case
from crosscheck.judging.judge import Hearing
from crosscheck.judging.ruling import Fault
from crosscheck.solvers.result import Ending, Limits
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.measurement import Measurement, Outcome
from crosscheck.trial.record import Purpose
from crosscheck.trial.trivial import trivial_questions
from crosscheck.trial.worker import Task, Worker
from dmwc_ref import INF, Answer, InputError, Instance, Status, lp_bound, verify
from dmwc_ref.answer import Obstacle

#: The LP bound is left out where it would take longer, or has more rows than this.
_LP_LIMITS = Limits(seconds=3, megabytes=2048)
_MOST_LP_ROWS = 60_000


class Bench(Files):
    @property
    def task(self) -> Task[Any]:
        return measure

    @property
    def sample(self) -> None:
        """Even its smallest instance may be beyond a solver."""


def measure(worker: Worker, case: Case) -> None:
    plan = worker.plan
    record = worker.record
    checks = replace(plan.terms.guards, any_size=True)
    if admitted := worker.admit(case, checks, Purpose.REACH):
        record.count_truth(admitted.truth)
        budget = _budget(admitted) if plan.question == "decide" else None
        heard = [
            (solver, repeat, _in_a_new_process(worker, solver, asked))
            for asked in worker.admission.variants(admitted, [case.question.with_budget(budget)])
            for repeat in range(plan.repeat)
            for solver in worker.random.sample(plan.solvers, len(plan.solvers))
        ]
        best = _best_cut(admitted, [hearing for _, _, hearing in heard])
        lp = _lp_bound(worker, case.instance)
        for solver, repeat, hearing in heard:
            if not admitted.truth.proved:
                hearing = worker.asker.judge_again(solver, best, hearing)
            record.measurements.append(_measurement(best, solver, repeat, hearing, lp))
        record.count_instance(case, admitted.truth)
    record.counts["tried"] += 1


def _budget(admitted: Admitted) -> int:
    """The file's own, or else the optimum."""
    budget = admitted.question.budget
    return (admitted.truth.optimum or 0) if budget is None else budget


def _in_a_new_process(worker: Worker, solver: Solver, asked: Admitted) -> Hearing:
    """Then it remembers no answer, and its peak of memory is its own. Its start is not timed."""
    if worker.plan.stream or not solver.is_command:
        worker.asker.restart(solver)
        for trivial in islice(trivial_questions(worker, solver), 1):
            worker.ask(solver, trivial)
    case = replace(asked.case, fresh=False)
    return worker.ask(solver, replace(asked, case=case, earlier=()), Purpose.REACH)


def _best_cut(admitted: Admitted, hearings: list[Hearing]) -> Admitted:
    """Where the optimum is not proved, a solver may have a better cut than the best known."""
    truth = admitted.truth
    if not truth.proved:
        for hearing in hearings:
            weight = _weight(hearing)
            if weight is not None and weight < (truth.optimum or 0) and hearing.result.value.cut:
                best = Answer.from_cut(admitted.case.instance, hearing.result.value.cut)
                truth = replace(truth, right=best, optimum=weight, cut=best.cut)
    return replace(admitted, truth=truth)


def _weight(hearing: Hearing) -> int | None:
    """Of its cut, if that is one; or else the value that it claims."""
    answer = hearing.result.value
    if hearing.result.ending is not Ending.RETURNED:
        return None
    if answer.status is Status.CUT:
        verdict = verify(hearing.question.instance, answer)
        return verdict.weight if verdict else None
    value: int | None = answer.weight if answer.status is Status.VALUE else None
    return value


def _outcome(best: Admitted, hearing: Hearing) -> Outcome:
    result = hearing.result
    ruling = hearing.ruling
    has_given_up = getattr(result.value, "obstacle", None) is Obstacle.TIME
    if result.ending is Ending.OUT_OF_TIME or has_given_up:
        return Outcome.TIMEOUT
    if result.ending is Ending.OUT_OF_MEMORY:
        return Outcome.MEMORY
    if ruling.fault not in (None, Fault.TIMEOUT):
        return Outcome.WRONG
    if result.value.status is Status.UNKNOWN or ruling.hit is False:
        return Outcome.UNKNOWN
    if hearing.question.budget is not None:
        return Outcome.UNKNOWN if ruling.inconclusive else Outcome.SOLVED
    return Outcome.SOLVED if _weight(hearing) == best.truth.optimum else Outcome.UNKNOWN


def _measurement(
    best: Admitted, solver: Solver, repeat: int, hearing: Hearing, lp: float | None
) -> Measurement:
    case = best.case
    return Measurement(
        index=case.index,
        instance=case.name or case.file or "",
        family=case.family,
        solver=solver.name,
        outcome=_outcome(best, hearing),
        seconds=round(hearing.result.cpu, 6),
        peak_mb=round(hearing.result.peak_megabytes, 1),
        value=_weight(hearing),
        optimum=best.truth.optimum if best.truth.proved else None,
        lp_bound=lp,
        kind=case.instance.kind.value,
        vertices=case.instance.n,
        edges=case.instance.m,
        terminals=len(case.instance.terminals),
        repeat=repeat + 1,
        is_proved=best.truth.proved,
        by_the_clock=hearing.result.by_the_clock,
        counters=dict(hearing.result.counters),
    )


def _lp_bound(worker: Worker, instance: Instance) -> float | None:
    if instance.m * len(instance.terminals) > _MOST_LP_ROWS:
        return None
    try:
        bound = worker.oracles.call(_LP_LIMITS, lp_bound, instance)
    except (NoVerdictError, DisagreementError, InputError):
        return None
    return None if bound == INF else round(bound, 6)
