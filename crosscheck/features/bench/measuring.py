"""One instance of a benchmark: each solver is asked in a new process, and is measured."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from crosscheck.check.check_result import Fault
from crosscheck.check.checker import Execution
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.execute.result import Ending, Limits
from crosscheck.execute.solver import Solver
from crosscheck.features.bench.measurement import Measured, Measurement, Outcome
from crosscheck.generate.question import Case
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.probe import trivial_questions
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref import INF, Answer, InputError, Status, lp_bound, verify

#: The LP bound is left out where it would take longer, or has more rows than this.
_LP_LIMITS = Limits(seconds=3, megabytes=2048)
_MOST_LP_ROWS = 60_000
#: An LP's value may be too high by this share.
_LP_NOISE = 1e-6
#: No program runs in less, so a lower sample was taken before it had been loaded.
_LEAST_MEGABYTES = 0.5


def measure(worker: Worker, case: Case) -> None:
    plan = worker.plan
    record = worker.record
    checks = replace(plan.terms.cross_checks, any_size=True)
    if accepted := worker.accept(case, checks, Purpose.CHECK):
        record.count_expected(accepted.expected)
        lp = _lp_bound(worker, case)
        accepted = _with_bound(accepted, lp)
        questions = [case.question.with_budget(budget) for budget in _budgets(worker, accepted)]
        asked = worker.filter.variants(accepted, questions)
        runs = {
            (solver, repeat): _answers(worker, solver, asked)
            for repeat in range(plan.terms.repeat if asked else 0)
            for solver in worker.random.sample(plan.solvers, len(plan.solvers))
        }
        best = _best_cut(accepted, [execution for own in runs.values() for execution in own])
        for (solver, repeat), executions in runs.items():
            if not accepted.expected.proved:
                executions = [worker.executor.check_again(solver, best, e) for e in executions]
            row = _measurement(worker, best, solver, executions)
            record.state(Measured).measurements.append(replace(row, repeat=repeat + 1, lp_bound=lp))
        record.count_instance(case, accepted.expected)
    record.counts["tried"] += 1


def _budgets(worker: Worker, accepted: Accepted) -> list[int | None]:
    """To decide: the file's own budget or the optimum, and then one on which YES is a lie."""
    if worker.plan.instances.question != "decide":
        return [None]
    optimum = accepted.expected.optimum or 0
    own = accepted.question.budget
    budgets: list[int | None] = [optimum if own is None else own]
    if optimum and accepted.expected.proved and (own is None or own >= optimum):
        budgets.append(optimum - 1)
    return budgets


def _answers(worker: Worker, solver: Solver, questions: Sequence[Accepted]) -> list[Execution]:
    executions: list[Execution] = []
    for asked in questions:
        executions.append(_in_a_new_process(worker, solver, asked))
        if not executions[-1].is_right:
            break
    return executions


def _in_a_new_process(worker: Worker, solver: Solver, asked: Accepted) -> Execution:
    """Then it remembers no answer, and its peak of memory is its own.

    A process that lasts is started by a trivial question, and is not charged for that. Any other
    pays for its start, which that question then measures.
    """
    lasts = worker.plan.running.stream or not solver.is_command
    measured: set[Solver] = worker.remembered(Measured, set)
    worker.executor.restart(solver)
    if lasts or solver not in measured:
        for trivial in islice(trivial_questions(worker, solver), 1):
            seconds = worker.ask(solver, trivial).result.cpu
            if not lasts:
                worker.record.state(Measured).start_up[solver.name] = round(seconds, 6)
                measured.add(solver)
    case = replace(asked.case, fresh=False)
    return worker.ask(solver, replace(asked, case=case, earlier=()), Purpose.CHECK)


def _lp_bound(worker: Worker, case: Case) -> float | None:
    instance = case.instance
    if instance.m * len(instance.terminals) > _MOST_LP_ROWS:
        return None
    try:
        bound = worker.oracles.call(_LP_LIMITS, True, lp_bound, instance)
    except (DisagreementError, NoVerdictError) as error:
        worker.record.blame_oracles(case, error, Purpose.ASIDE)
        return None
    except InputError:  # its weights are beyond floating point
        return None
    return None if bound == INF else round(bound, 6)


def _with_bound(accepted: Accepted, lp: float | None) -> Accepted:
    expected = accepted.expected
    if expected.proved or lp is None:
        return accepted
    bound = max(expected.lower_bound, math.ceil(lp * (1 - _LP_NOISE) - _LP_NOISE))
    return replace(accepted, expected=replace(expected, lower_bound=bound))


def _best_cut(accepted: Accepted, executions: list[Execution]) -> Accepted:
    """Where the optimum is not proved, a solver may have a better cut than the best known."""
    expected = accepted.expected
    for execution in executions if not expected.proved else ():
        weight = _weight(execution)
        if weight is not None and weight < (expected.optimum or 0) and execution.result.value.cut:
            best = Answer.from_cut(accepted.case.instance, execution.result.value.cut)
            expected = replace(expected, right=best, optimum=weight, cut=best.cut)
    return replace(accepted, expected=expected)


def _weight(execution: Execution) -> int | None:
    """Of its cut, if that is one; or else the value that it claims."""
    answer = execution.result.value
    if execution.result.ending is not Ending.RETURNED:
        return None
    if answer.status is Status.CUT:
        verdict = verify(execution.question.instance, answer)
        return verdict.weight if verdict else None
    value: int | None = answer.weight if answer.status is Status.VALUE else None
    return value


def _outcome(best: Accepted, execution: Execution) -> Outcome:
    result = execution.result
    check = execution.check
    if any(each.fault is not Fault.TIMEOUT for each in check.faults):
        return Outcome.WRONG
    if result.ending is Ending.OUT_OF_MEMORY:
        return Outcome.MEMORY
    if execution.has_stalled:
        return Outcome.TIMEOUT
    if result.value.status is Status.UNKNOWN or check.hit is False:
        return Outcome.UNKNOWN
    if execution.question.budget is not None:
        return Outcome.UNKNOWN if check.inconclusive else Outcome.SOLVED
    return Outcome.SOLVED if _weight(execution) == best.expected.optimum else Outcome.UNKNOWN


def _measurement(
    worker: Worker, best: Accepted, solver: Solver, executions: list[Execution]
) -> Measurement:
    """Beside a file's own budget, the question below the optimum is only a check."""
    case = best.case
    timed = executions if case.question.budget is None else executions[:1]
    results = [execution.result for execution in timed]
    outcome = _outcome(best, executions[-1])
    if outcome is not Outcome.WRONG:
        outcome = _outcome(best, timed[-1])
    seconds = sum(result.cpu for result in results)
    if outcome is Outcome.SOLVED and seconds > worker.plan.running.timeout:
        outcome = Outcome.TIMEOUT
    peak = max(result.peak_megabytes for result in results)
    names = {name for result in results for name in result.counters}
    return Measurement(
        index=case.index,
        instance=case.name or case.file or "",
        family=case.family,
        solver=solver.name,
        outcome=outcome,
        seconds=round(seconds, 6),
        peak_mb=round(peak, 1) if peak >= _LEAST_MEGABYTES else None,
        wall_seconds=round(sum(result.seconds for result in results), 6),
        value=_weight(executions[0]),
        has_cut=getattr(results[0].value, "status", None) not in (Status.VALUE, Status.YES),
        optimum=best.expected.optimum if best.expected.proved else None,
        lp_bound=None,
        kind=case.instance.kind.value,
        vertices=case.instance.n,
        edges=case.instance.m,
        terminals=len(case.instance.terminals),
        repeat=1,
        is_proved=best.expected.proved,
        by_the_clock=results[0].by_the_clock,
        counters={name: sum(result.counters.get(name, 0) for result in results) for name in names},
    )
