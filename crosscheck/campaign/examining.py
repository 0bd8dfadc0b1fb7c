"""One instance from start to end: admit it, question each solver, and let the gates observe."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from random import Random

from crosscheck.campaign.calibration import is_too_heavy
from crosscheck.campaign.lookahead import prepared
from crosscheck.gates import GATES
from crosscheck.instances.layouts import some_layout
from crosscheck.instances.question import Case, Question
from crosscheck.instances.recipe import LAYOUTS
from crosscheck.judging.judge import Hearing
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.record import TOO_HEAVY, Purpose
from crosscheck.trial.worker import Worker


def examine(worker: Worker, item: int | Case, solvers: Sequence[Solver] = ()) -> None:
    """Try a given case; or the campaign's instance of a given index, with its companions."""
    solvers = solvers or worker.plan.solvers
    ready = prepared(worker, item)
    if admitted := ready.admitted:
        worker.record.count_truth(admitted.truth)
        question_all(worker, admitted, questions_about(worker, admitted, solvers))
        if worker.record.answers:
            worker.record.count_instance(admitted.case, admitted.truth)
    for companion in ready.companions:
        _try_companion(worker, solvers, companion)
    worker.record.counts["tried"] += 1


def questions_about(
    worker: Worker, admitted: Admitted, solvers: Sequence[Solver]
) -> dict[Solver, list[Question]]:
    plan = worker.plan
    return {
        solver: plan.subject.questions(admitted.case, admitted.truth, plan, solver.promise)
        for solver in solvers
    }


def question_all(
    worker: Worker,
    admitted: Admitted,
    questions: Mapping[Solver, Sequence[Question]],
    purpose: Purpose = Purpose.CHECK,
) -> dict[Solver, list[Hearing]]:
    """Ask each solver its questions, up to its first fault that is no known one.

    The solvers take turns in a drawn order, so that none always meets a cold machine.
    """
    plan = worker.plan
    case = admitted.case
    hearings: dict[Solver, list[Hearing]] = {solver: [] for solver in questions}
    failed: set[Solver] = set()
    for gate in GATES:
        gate.prepare(worker, admitted)
    for turn in zip_longest(*(_as_asked(worker, admitted, each) for each in questions.values())):
        pairs = [(solver, asked) for solver, asked in zip(questions, turn, strict=True) if asked]
        worker.random.shuffle(pairs)
        for solver, asked in pairs:
            repeats = max(plan.repeat, 1 if hearings[solver] else case.repeat)
            for repeat in range(repeats):
                if solver in failed:
                    worker.record.note_skipped_questions(solver, plan.known)
                    break
                hearing = _ask(worker, solver, asked, purpose)
                if repeat == 0:
                    hearings[solver].append(hearing)
                if hearing.is_damning(solver, case, plan.known):
                    failed.add(solver)
    for gate in GATES:
        gate.observe(worker, admitted, hearings)
    return hearings


def _ask(worker: Worker, solver: Solver, asked: Admitted, purpose: Purpose) -> Hearing:
    doubts = worker.record.counts["inconclusive"]
    hearing = worker.ask(solver, asked, purpose)
    if worker.record.counts["inconclusive"] > doubts and is_too_heavy(worker, solver, asked):
        worker.record.counts[TOO_HEAVY] += 1
    return hearing


def _as_asked(worker: Worker, admitted: Admitted, questions: Sequence[Question]) -> list[Admitted]:
    plan = worker.plan
    case = admitted.case
    if LAYOUTS in plan.features and case.file is None:
        random = Random(f"{plan.seed}/{case.index}/layouts")
        has_weights = "weights" in plan.features
        questions = [replace(q, layout=some_layout(random, has_weights)) for q in questions]
    return worker.admission.variants(admitted, questions)


def _try_companion(worker: Worker, solvers: Sequence[Solver], companion: Admitted) -> None:
    """A solver that has failed is asked no more."""
    known = worker.plan.known
    record = worker.record
    failed = {each.solver for each in record.findings if not each.is_known(known)}
    remaining = [solver for solver in solvers if solver.name not in failed]
    if all(solver.is_baseline for solver in remaining):
        remaining = []
    for solver in solvers:
        if solver not in remaining:
            record.note_skipped_questions(solver, known)
    if remaining:
        record.counts["companions"] += 1
        record.add_seconds(companion.truth.seconds)
        question_all(worker, companion, questions_about(worker, companion, remaining))
