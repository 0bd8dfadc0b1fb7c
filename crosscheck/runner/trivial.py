"""Questions that any solver of the plan's class of instances can answer at once."""

from collections.abc import Iterator
from itertools import islice

from crosscheck.execute.solver import Solver
from crosscheck.generate.builder import Builder
from crosscheck.generate.generator import posed
from crosscheck.generate.question import Case
from crosscheck.generate.randomness import Randomness
from crosscheck.oracle.expected import ONE_ORACLE
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref import Edge, Kind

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
