"""Questions that any solver of the plan's class of instances can answer at once."""

from collections.abc import Iterator
from itertools import islice

from crosscheck.instances.generator import posed
from crosscheck.instances.question import Case
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.record import Purpose
from crosscheck.trial.worker import Worker
from crosscheck.truth.truth import Checks
from dmwc_ref import Edge, Kind

#: The family of a case that is no instance of the run.
TRIVIAL = "trivial"
#: Numbers of vertices, and arcs. The terminals are 1 and 2. The first two that are admitted serve.
_GRAPHS: tuple[tuple[int, list[tuple[int, int]]], ...] = (
    (3, [(1, 3), (3, 2)]),
    (3, [(1, 3)]),
    (2, [(1, 2)]),
    (2, []),
)
_GRAPHS_OF_A_KIND = 2
_CHECKS = Checks(screen=True, in_process=True)


def trivial_questions(worker: Worker, solver: Solver) -> Iterator[Admitted]:
    kinds = [Kind(worker.plan.kind)] if worker.plan.kind else list(Kind)
    for kind in kinds:
        for admitted in islice(_admitted(worker, kind), _GRAPHS_OF_A_KIND):
            yield from first_questions(worker, solver, admitted)


def first_questions(worker: Worker, solver: Solver, admitted: Admitted) -> list[Admitted]:
    """As a rule, one to minimize and one to decide."""
    plan = worker.plan
    questions = plan.subject.questions(admitted.case, admitted.truth, plan, solver.promise)
    return worker.admission.variants(admitted, questions)[:2]


def _admitted(worker: Worker, kind: Kind) -> Iterator[Admitted]:
    plan = worker.plan
    random = Randomness(0)
    random.recipe = plan
    random.scale = 0
    for n, arcs in _GRAPHS:
        sketch = Sketch(kind, n, [Edge(u, v, 1, plan.undirected) for u, v in arcs], [1, 2])
        case = Case(0, TRIVIAL, posed(random, sketch, plan.subject.pose))
        if admitted := worker.admit(case, _CHECKS, Purpose.ASIDE):
            yield admitted
