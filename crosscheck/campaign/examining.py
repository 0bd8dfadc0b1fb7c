"""One instance from start to end: admit it, question each solver, and let the gates observe."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from random import Random

from crosscheck.campaign.calibration import is_too_heavy
from crosscheck.gates import GATES
from crosscheck.instances.companions import companions
from crosscheck.instances.generator import candidates
from crosscheck.instances.layouts import some_layout
from crosscheck.instances.question import Case, Question
from crosscheck.instances.recipe import LAYOUTS
from crosscheck.judging.judge import Hearing
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted, Rejected, is_ruled_out
from crosscheck.trial.record import TOO_HEAVY, Purpose
from crosscheck.trial.worker import Worker
from crosscheck.truth.metamorphic import relation_for

#: One instance in so many also goes through PuLP.
_SPOT_CHECK_EVERY = 10


def examine(worker: Worker, item: int | Case, solvers: Sequence[Solver] = ()) -> None:
    """Try a given case; or the campaign's instance of a given index, with its companions."""
    solvers = solvers or worker.plan.solvers
    if admitted := admit_item(worker, item, Purpose.CHECK):
        worker.record.count_truth(admitted.truth)
        question_all(worker, admitted, questions_about(worker, admitted, solvers))
        if worker.record.answers:
            worker.record.count_instance(admitted.case, admitted.truth)
        if isinstance(item, int) and worker.plan.subject.uses_oracles:
            _try_companions(worker, solvers, admitted.case)
    worker.record.counts["tried"] += 1


def admit_item(worker: Worker, item: int | Case, purpose: Purpose) -> Admitted | Rejected:
    """For an index, ever smaller instances are drawn, until one is not ruled out."""

    def admit(case: Case) -> Admitted | Rejected:
        checks = replace(
            worker.plan.terms.guards,
            known_optimum=case.known_optimum,
            relation=relation_for(case.index),
            spot_check=case.file is None and case.index % _SPOT_CHECK_EVERY == 0,
            traits=True,
            any_size=case.file is not None,
        )
        return worker.admit(case, checks, purpose)

    if isinstance(item, Case):
        return admit(item)
    plan = worker.plan
    drawn = candidates(plan, item, plan.subject.pose, worker.admission.objection, worker.users)
    return next(each for each in map(admit, drawn) if not is_ruled_out(each))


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
        for solver, asked in worker.random.sample(pairs, len(pairs)):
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


def _try_companions(worker: Worker, solvers: Sequence[Solver], case: Case) -> None:
    """Small instances that one oracle screens. A solver that has failed is asked no more."""
    plan = worker.plan
    record = worker.record
    for companion in companions(plan, case, plan.subject.pose, worker.admission.objection):
        failed = {each.solver for each in record.findings if not each.is_known(plan.known)}
        remaining = [solver for solver in solvers if solver.name not in failed]
        if all(solver.is_baseline for solver in remaining):
            remaining = []
        for solver in set(solvers).difference(remaining):
            record.note_skipped_questions(solver, plan.known)
        admitted = worker.admit(companion, plan.terms.screen, Purpose.CHECK) if remaining else None
        if admitted:
            record.counts["companions"] += 1
            record.add_seconds(admitted.truth.seconds)
            question_all(worker, admitted, questions_about(worker, admitted, remaining))
