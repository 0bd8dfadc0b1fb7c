"""How heavy the weights can be, where the user has set no limit on the optimum.

A solver whose time grows with the weights needs a small optimum, and any other is best tried at
every scale. The two are far apart at weights of 2^24: one answers at once, and the other never. So
a few small questions tell them apart on any machine. A solver may still stall on a rare heavy
instance, as an LP does on a near tie. Nobody asked for such weights, so that is told, and excused.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from crosscheck.instances import conform, scales
from crosscheck.instances.generator import posed
from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import FRACTIONS, SMALL_OPTIMUM
from crosscheck.instances.versions import FAMILIES
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Purpose
from crosscheck.trial.trivial import TRIVIAL, trivial_questions
from crosscheck.trial.worker import Worker
from crosscheck.truth.truth import Checks
from dmwc_ref import Kind

#: Most of these have an optimum far above their LP bound, so no bound spares a solver the search.
_FAMILIES = ("vertex-cover", "two-terminal-gap", "stars", "lattices", "woven", "networks")
_SCALE = 0.3
#: For each limit, so many instances are asked, out of so many that are drawn.
_INSTANCES = 8
_DRAWN = 120
#: Of an instance's questions, only the tight ones are asked, which come first.
_QUESTIONS = 3
#: Earlier versions of the generator draw no large weights of their own accord.
_FIRST_GENERATOR = 4
#: Each answer may take so long, and so many times as long as one about a trivial instance.
_SECONDS = 1.0
_PATIENCE = 5
_SCREEN = Checks(screen=True)


def can_follow_the_solver(plan: Plan) -> bool:
    is_open = plan.max_optimum == SMALL_OPTIMUM and "max_optimum" not in plan.given
    ours = [solver.built_in for solver in plan.solvers if solver.built_in]
    return (
        is_open
        and plan.generator >= _FIRST_GENERATOR
        and plan.mode in ("campaign", "fuzz")
        and "weights" in plan.features
        and FRACTIONS not in plan.features
        and bool(plan.subject.optimum_limits)
        and not (plan.certify or plan.oracles)  # they would not reach such weights
        and not plan.timeout_is_fault  # a stall on weights of our choice would convict
        and not any(each.counts_units or each.max_optimum for each in ours)
    )


def calibrated(worker: Worker, _: None) -> tuple[int, int | None]:
    """The limits on the optimum and on the elements of a cut. A wrong answer is an answer."""
    plan = worker.plan
    reached = plan
    most_elements = SMALL_OPTIMUM if plan.max_cut is None else plan.max_cut
    for limit in plan.subject.optimum_limits:
        higher = replace(plan, max_optimum=limit, max_cut=most_elements)
        instances = list(islice(_instances(worker, higher), _INSTANCES))
        if not instances or not all(_are_answered(worker, each) for each in instances):
            break
        reached = higher
    return reached.max_optimum, reached.max_cut


def is_too_heavy(worker: Worker, solver: Solver, unanswered: Admitted) -> bool:
    """Whether weights of our own choice are all that keeps the solver from an answer."""
    plan = worker.plan
    case = unanswered.case
    question = unanswered.question
    is_raised = plan.max_optimum in plan.subject.optimum_limits
    is_our_choice = is_raised and "max_optimum" not in plan.given
    if not is_our_choice or case.file or (unanswered.truth.optimum or 0) <= SMALL_OPTIMUM:
        return False
    if not worker.ask(solver, unanswered).ruling.inconclusive:
        return False
    units = {x: min(weight, 1) for x, weight in question.instance.deletable().items()}
    budget = None if question.budget is None else min(question.budget, SMALL_OPTIMUM)
    instance = question.instance.reweighed(units).with_budget(budget)
    light_case = Case(case.index, case.family, Question(instance, question.part, question.marks))
    light = worker.admit(light_case, _SCREEN, Purpose.ASIDE)
    if not light:
        return False
    return not worker.ask(solver, light).ruling.inconclusive


def _instances(worker: Worker, plan: Plan) -> Iterator[Admitted]:
    """They are the same for every seed, so that all runs of a solver agree."""
    random = Randomness(0)
    random.recipe = plan
    random.round = 0
    for number in range(_DRAWN):
        random.kind = Kind(plan.kind or list(Kind)[number // len(_FAMILIES) % 2])
        random.scale = _SCALE * (1 - number / _DRAWN)
        sketch = conform.to_kind(random, FAMILIES[_FAMILIES[number % len(_FAMILIES)]].draw(random))
        conform.to_features(random, sketch, rewriting=False)
        scales.at_the_limit(random, sketch)
        case = Case(0, TRIVIAL, posed(random, sketch, plan.subject.pose))
        admitted = worker.admit(case, _SCREEN, Purpose.ASIDE, plan)
        if admitted and admitted.truth.optimum:
            yield admitted


def _are_answered(worker: Worker, admitted: Admitted) -> bool:
    plan = worker.plan
    for solver in plan.solvers:
        seconds = worker.remembered((calibrated, solver), partial(_patience, worker, solver))
        questions = plan.subject.questions(admitted.case, admitted.truth, plan, solver.promise)
        for asked in worker.admission.variants(admitted, questions)[:_QUESTIONS]:
            hearing = worker.ask(solver, asked, seconds=seconds)
            if hearing.ruling.inconclusive:
                return False
    return True


def _patience(worker: Worker, solver: Solver) -> float:
    """Its first answer may have to wait for imports, so its second one counts."""
    questions = islice(trivial_questions(worker, solver), 2)
    times = [worker.ask(solver, each).result.seconds for each in questions]
    return _SECONDS + _PATIENCE * min(times, default=0)
