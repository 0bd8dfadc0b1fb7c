"""A few questions before a run, so that a wrong command line is told at once."""

from itertools import chain
from pathlib import Path

from crosscheck.check.checker import Execution
from crosscheck.execute.builds import Watch
from crosscheck.execute.result import Ending, Result
from crosscheck.execute.solver import Solver
from crosscheck.generate.question import Case
from crosscheck.runner.examining import accept_item
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose
from crosscheck.runner.trivial import first_questions, trivial_questions
from crosscheck.runner.worker import Worker
from dmwc_ref import InputError
from dmwc_ref.errors import quoted


def probe(worker: Worker, sample: int | Case | None) -> Watch:
    """Refuse a solver that cannot start, or that answers nothing; and see what its code is.

    With a ``sample``, trivial questions are asked only of a solver that has failed on that.
    """
    plan = worker.plan

    def code(solvers: list[Solver]) -> dict[str, list[Path]]:
        files = (worker.executor.code(solver) for solver in solvers if not plan.build_id)
        return {name: paths for each in files for name, paths in each.items()}

    users_code = {
        f"{o} {name}": worker.users.files(o, name) for o, name in plan.instances.users_code
    }
    watch = Watch(code([solver for solver in plan.solvers if solver.is_command]), plan.build_id)
    own = None if sample is None else accept_item(worker, sample, Purpose.ASIDE)
    for solver in plan.solvers:
        if sample is None or own:
            _probe_one(worker, solver, first_questions(worker, solver, own) if own else [])
        worker.record.libraries |= worker.executor.libraries(solver)
    watch.settle(code(list(plan.solvers)) | ({} if plan.build_id else users_code))
    return watch


def _probe_one(worker: Worker, solver: Solver, own: list[Accepted]) -> None:
    executions: list[Execution] = []
    for accepted in chain(own, trivial_questions(worker, solver)):
        executions.append(execution := worker.ask(solver, accepted))
        if execution.result.ending is Ending.OUT_OF_TIME and execution.result.cause:
            raise InputError(f"{_named(solver)} does not answer a stream: {execution.result.cause}")
        has_spoken = not all(_is_mute(worker, solver, each.result) for each in executions)
        # A solver that failed to minimize gets one more question, which is to decide.
        may_decide = (
            len(executions) == 1 and execution.check.fault and execution.question.budget is None
        )
        if has_spoken and not (may_decide and len(own) != 1 and _asks_both(worker, solver)):
            break
    else:
        if len(executions) > len(own):
            raise _refusal(worker, solver, [each.result for each in executions[len(own) :]])
    if len(executions) == 2 and execution.question.budget is not None and not execution.check.fault:
        worker.record.only_decide.append(solver.name)


def _asks_both(worker: Worker, solver: Solver) -> bool:
    plan = worker.plan
    return not (plan.part or plan.instances.question or solver.promise.approximate)


def _is_mute(worker: Worker, solver: Solver, result: Result) -> bool:
    """A signal or an exception is a bug in a solver that may well speak the format."""
    if solver.is_command:
        return result.ending is Ending.MALFORMED or result.code > 0
    return result.ending is Ending.MALFORMED and not worker.plan.part


def _named(solver: Solver) -> str:
    return f"{solver.option} {quoted(solver.name, 200)}"


def _refusal(worker: Worker, solver: Solver, results: list[Result]) -> InputError:
    system = worker.plan.system
    first = results[0]
    said = first.cause
    expected = system.returns
    if solver.is_command:
        printed = f"printed {quoted(first.output, 400)}" if first.output else "printed nothing"
        io = worker.plan.running.io
        is_telling = first.code or worker.plan.running.stream or io.match or io.input
        said = f"it {printed} ({first.cause or first.ending if is_telling else 'exit code 0'})"
        forms = {"labels": "one label for each vertex", "value": "one number"}
        expected = f"exit code 0 and {forms.get(io.output, system.prints)}"
    return InputError(
        f"{_named(solver)} gave no answer to any of {len(results)} trivial instances: {said}; "
        f"expected {expected}"
    )
