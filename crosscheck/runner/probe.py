"""A few questions before a run, so that a wrong command line is told at once."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from crosscheck.check.checker import Execution
from crosscheck.execute.builds import Watch
from crosscheck.execute.result import Ending, Result
from crosscheck.execute.solver import Solver
from crosscheck.generate.builder import Builder
from crosscheck.generate.generator import posed
from crosscheck.generate.question import Case
from crosscheck.generate.randomness import Randomness
from crosscheck.oracle.expected import ONE_ORACLE
from crosscheck.runner.examining import accept_item
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref import Edge, InputError, Kind
from dmwc_ref.errors import quoted

#: The family of a case that is no instance of the run.
TRIVIAL = "trivial"
#: Numbers of vertices, and arcs. The terminals are 1 and 2. The first two that are accepted serve.
_GRAPHS: tuple[tuple[int, list[tuple[int, int]]], ...] = (
    (3, [(1, 3), (3, 2)]),
    (3, [(1, 3)]),
    (2, [(1, 2)]),
    (2, []),
)
_GRAPHS_OF_A_KIND = 2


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


def trivial_questions(worker: Worker, solver: Solver) -> Iterator[Accepted]:
    kinds = [Kind(worker.plan.instances.kind)] if worker.plan.instances.kind else list(Kind)
    for kind in kinds:
        for accepted in islice(_accepted(worker, kind), _GRAPHS_OF_A_KIND):
            yield from first_questions(worker, solver, accepted)


def first_questions(worker: Worker, solver: Solver, accepted: Accepted) -> list[Accepted]:
    """As a rule, one to minimize and one to decide."""
    plan = worker.plan
    questions = plan.system.questions(
        accepted.case, accepted.expected, plan.instances, solver.promise
    )
    return worker.filter.variants(accepted, questions)[:2]


def _accepted(worker: Worker, kind: Kind) -> Iterator[Accepted]:
    plan = worker.plan
    random = Randomness(0)
    random.settings = plan.instances
    random.scale = 0
    for n, arcs in _GRAPHS:
        builder = Builder(
            kind, n, [Edge(u, v, 1, plan.instances.undirected) for u, v in arcs], [1, 2]
        )
        case = Case(0, TRIVIAL, posed(random, builder, plan.system.pose))
        if accepted := worker.accept(case, ONE_ORACLE, Purpose.ASIDE):
            yield accepted
