"""One item from start to end: draw it, find its expected result, and question each solver."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from random import Random

from crosscheck.check.checker import Execution
from crosscheck.execute.solver import Solver
from crosscheck.generate.companions import companions
from crosscheck.generate.generator import candidates
from crosscheck.generate.layouts import some_layout
from crosscheck.generate.question import Case, Question
from crosscheck.generate.regression import regression_cases
from crosscheck.generate.settings import LAYOUTS
from crosscheck.oracle.expected import ONE_ORACLE, CrossChecks
from crosscheck.oracle.metamorphic import relation_for
from crosscheck.runner.extension import Executions
from crosscheck.runner.preconditions import Accepted, Excluded, is_ruled_out
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker

#: Every tenth instance also goes through PuLP.
_SPOT_CHECK_EVERY = 10

Questions = Mapping[Solver, Sequence[Question]]


def examine(worker: Worker, item: int | Case, solvers: Sequence[Solver] = ()) -> None:
    """Try a given case; or the campaign's instance of a given index, with its companions."""
    plan = worker.plan
    record = worker.record
    solvers = solvers or plan.solvers
    if accepted := accept_item(worker, item, Purpose.CHECK):
        record.count_expected(accepted.expected)
        executions = question_all(worker, accepted, questions_about(worker, accepted, solvers))
        if has_an_answer(executions):
            record.count_instance(accepted.case, accepted.expected)
        if isinstance(item, int) and plan.system.uses_oracles:
            if plan.counts_kernels and all(e.is_right for own in executions.values() for e in own):
                _count_kernel(worker, accepted)
            violation = worker.filter.violation
            for case in companions(plan.instances, accepted.case, plan.system.pose, violation):
                _try_beside(worker, solvers, case, ONE_ORACLE, "companions")
            for case in regression_cases(plan.instances, item, plan.system.pose):
                if violation(case.question) is None:
                    _try_beside(worker, solvers, case, plan.terms.cross_checks, "regression")
    record.counts["tried"] += 1


def accept_item(worker: Worker, item: int | Case, purpose: Purpose) -> Accepted | Excluded:
    """For an index, ever smaller instances are drawn, until one is not ruled out."""
    plan = worker.plan

    def accept(case: Case) -> Accepted | Excluded:
        checks = replace(
            plan.terms.cross_checks,
            known_optimum=case.known_optimum,
            relation=relation_for(case.index),
            spot_check=case.file is None and case.index % _SPOT_CHECK_EVERY == 0,
            traits=True,
            any_size=case.file is not None,
        )
        return worker.accept(case, checks, purpose)

    if isinstance(item, Case):
        return accept(item)
    violation = worker.filter.violation
    drawn = candidates(plan.instances, item, plan.system.pose, violation, worker.users)
    return next(each for each in map(accept, drawn) if not is_ruled_out(each))


def questions_about(
    worker: Worker, accepted: Accepted, solvers: Sequence[Solver]
) -> dict[Solver, list[Question]]:
    plan = worker.plan
    about = partial(plan.system.questions, accepted.case, accepted.expected, plan.instances)
    return {solver: about(solver.promise) for solver in solvers}


def question_all(worker: Worker, accepted: Accepted, questions: Questions) -> Executions:
    """Ask each solver its questions about one instance, inside what the extensions add."""
    ask = partial(_in_turns, worker, accepted, questions)
    for extension in worker.plan.extensions:
        ask = partial(extension.examine, worker, accepted, ask)
    return ask()


def has_an_answer(executions: Executions) -> bool:
    return any(not each.check.inconclusive for own in executions.values() for each in own)


def _in_turns(worker: Worker, accepted: Accepted, questions: Questions) -> Executions:
    """The solvers take turns in a drawn order, so that none always meets a cold machine.

    Each is asked up to its first fault that is no known one, or until waiting for it is pointless.
    """
    terms = worker.plan.terms
    case = accepted.case
    executions: dict[Solver, list[Execution]] = {solver: [] for solver in questions}
    spared: set[Solver] = set()
    for turn in zip_longest(*(_as_asked(worker, accepted, each) for each in questions.values())):
        pairs = [(solver, asked) for solver, asked in zip(questions, turn, strict=True) if asked]
        worker.random.shuffle(pairs)
        for solver, asked in pairs:
            repeats = max(terms.repeat, 1 if executions[solver] else case.repeat)
            for repeat in range(repeats):
                if solver in spared:
                    worker.record.note_skipped_questions(solver, terms.known)
                    break
                execution = worker.ask(solver, asked, Purpose.CHECK)
                if repeat == 0:
                    executions[solver].append(execution)
                is_hopeless = execution.has_stalled and worker.executor.is_impatient_with(solver)
                if is_hopeless or execution.is_unexcused(solver, case, terms.known):
                    spared.add(solver)
    return executions


def _as_asked(worker: Worker, accepted: Accepted, questions: Sequence[Question]) -> list[Accepted]:
    settings = worker.plan.instances
    case = accepted.case
    if LAYOUTS in settings.features and case.file is None:
        random = Random(f"{settings.seed}/{case.index}/layouts")
        has_weights = "weights" in settings.features
        questions = [replace(q, layout=some_layout(random, has_weights)) for q in questions]
    return worker.filter.variants(accepted, questions)


def _count_kernel(worker: Worker, accepted: Accepted) -> None:
    from crosscheck.runner.kernels import kernel_traits

    traits = kernel_traits(accepted.case.instance, accepted.expected.optimum or 0)
    worker.record.census.coverage.update(traits)


def _try_beside(
    worker: Worker, solvers: Sequence[Solver], case: Case, checks: CrossChecks, counted_as: str
) -> None:
    """One more instance for an index. A solver that has failed on that index is asked no more."""
    known = worker.plan.terms.known
    record = worker.record
    failed = {each.solver for each in record.findings if not each.is_known(known)}
    remaining = [solver for solver in solvers if solver.name not in failed]
    if all(solver.is_baseline for solver in remaining):
        remaining = []
    for solver in solvers:
        if solver not in remaining:
            record.note_skipped_questions(solver, known)
    if remaining and (companion := worker.accept(case, checks, Purpose.CHECK)):
        record.counts[counted_as] += 1
        record.add_seconds(companion.expected.seconds)
        question_all(worker, companion, questions_about(worker, companion, remaining))
