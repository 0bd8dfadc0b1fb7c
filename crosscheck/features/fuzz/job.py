"""One worker's part of a search: its own corpus, and the instances that it makes from that."""

import time
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random

import numpy as np

from crosscheck.check.check_result import Fault
from crosscheck.check.checker import Execution
from crosscheck.features.fuzz import traits
from crosscheck.features.fuzz.conjecture import BEST, Conjecture
from crosscheck.features.fuzz.corpus import Corpus, Elites, Entry, Keeper
from crosscheck.features.fuzz.coverage.tracing import tracing_into
from crosscheck.features.fuzz.feedback import CoverageFeatures, Feedback
from crosscheck.features.fuzz.folder import Sharing
from crosscheck.features.fuzz.mutator import Candidate, Mutator
from crosscheck.features.fuzz.searched import Slow, searched_in
from crosscheck.generate.question import Case
from crosscheck.oracle.expected import ONE_ORACLE
from crosscheck.runner.examining import accept_item, question_all, questions_about
from crosscheck.runner.extension import Executions
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted, is_ruled_out
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref import InputError

#: Every fiftieth instance is checked by both oracles, though the solver may be right on it.
_CONFIRM_EVERY = 50
#: Of the instances that are kept, the first few and then every twentieth are asked again, to find
#: out what is unsteady in the coverage.
_FIRST_REPEATED = 10
_REPEAT_EVERY = 20
#: To look at a kernel takes as long as a quick solver does, so one instance in four gets that.
_KERNEL_EVERY = 4
#: What any instance costs, counted in vertices and edges; and what a second of the solver's does.
_FIXED_COST = 100
_COST_PER_SECOND = 50_000
#: Once this many candidates in a row are ruled out, the options leave nothing to search.
_MOST_RULED_OUT = 20_000
#: The slowest instances are listed among those with up to this many vertices.
_SMALL = 48
_SHARING_SECONDS = 0.5


def counters_name(worker: int | str, solver: int) -> str:
    return f"{worker}-{solver}.counters"


def new_keeper(plan: Plan) -> Keeper:
    return Elites() if plan.part == Conjecture.part else Corpus(len(plan.solvers))


def try_one(scratch: Path, worker: Worker, item: Case | int) -> None:
    """A file of the corpus; or a new instance, which gets the given index."""
    job = worker.remembered(Job, lambda: Job(worker, scratch))
    usual = worker.executor
    job.executor.is_lost |= usual.is_lost
    worker.use(job.executor)
    try:
        if isinstance(item, Case):
            job.try_given(item)
        else:
            job.try_new(item)
    finally:
        worker.use(usual)
    worker.record.counts["tried"] += 1


class Job:
    def __init__(self, worker: Worker, scratch: Path) -> None:
        self._worker = worker
        self._plan = plan = worker.plan
        traced = [] if plan.part == Conjecture.part else plan.solvers
        files = {s.name: scratch / counters_name(worker.number, i) for i, s in enumerate(traced)}
        self._counters = {name: Feedback(files[name], i) for i, name in enumerate(files, 1)}
        #: The solvers' traced processes are not those in which a finding is shrunk.
        self.executor = worker.new_executor({name: tracing_into(files[name]) for name in files})
        self._covered: set[str] = set()
        self._corpus = new_keeper(plan)
        self._sharing = Sharing(scratch, worker.number)
        self._shared = time.monotonic()
        seed = f"{plan.instances.seed}/fuzz/{plan.extent.share.start + 1}/{worker.number - 1}"
        self._mutator = Mutator(worker, self._corpus, seed)
        self._candidates = self._mutator.candidates()
        # One exact solver's cheapest cut is an upper bound that comes for free.
        is_one_exact_solver = [solver.expect for solver in plan.solvers] == ["exact"]
        minimizes = not plan.part and plan.instances.question != "decide"
        self._brief_checks = replace(
            ONE_ORACLE, lower_bound_will_do=is_one_exact_solver and minimizes
        )
        self._kept = 0

    def try_given(self, case: Case) -> None:
        """It is asked as ``replay`` would ask it. It has children only if it is within the plan."""
        if accepted := accept_item(self._worker, case, Purpose.CHECK):
            is_within = (accepted.expected.optimum or 0) <= self._plan.instances.max_optimum
            is_within = is_within and not self._worker.filter.violation(case.question)
            self._examine(accepted, in_any_order=False, is_wanted=is_within)
        self._mutator.tried += 1

    def try_new(self, index: int) -> None:
        if time.monotonic() - self._shared > _SHARING_SECONDS:
            self._shared = time.monotonic()
            for entry in self._sharing.take():
                self._mutator.has_parents |= self._corpus.offer(entry)
        if not any(self._try(each, index) for each in islice(self._candidates, _MOST_RULED_OUT)):
            raise InputError("no instance keeps to all the limits and assumptions at once")
        self._mutator.tried += 1

    def _try(self, candidate: Candidate, index: int) -> bool:
        """False if the plan rules the candidate out."""
        terms = self._plan.terms
        worker = self._worker
        is_brief = not candidate.is_thorough
        case = Case(index, candidate.family, candidate.question, brief=is_brief)
        accepted = worker.accept(
            case, self._brief_checks if is_brief else ONE_ORACLE, Purpose.CHECK
        )
        is_due = terms.certify or terms.oracles or self._mutator.tried % _CONFIRM_EVERY == 0
        if accepted and accepted.expected.is_unconfirmed and is_due:
            accepted = worker.accept(case, terms.cross_checks, Purpose.CHECK)
        if accepted:
            is_wanted = bool(self._plan.instances.families) or self._mutator.is_small(case.question)
            self._examine(accepted, candidate.is_thorough, is_wanted)
        return not is_ruled_out(accepted)

    def _examine(self, accepted: Accepted, in_any_order: bool, is_wanted: bool) -> None:
        """One that ``is_wanted`` is offered to the corpus."""
        worker = self._worker
        record = worker.record
        if not accepted.expected.is_unconfirmed:
            record.counts["confirmed"] += 1
            record.count_expected(accepted.expected)
        answers_before = record.answers.total()
        if accepted.expected.is_a_lower_bound:
            by_solver = self._minimize_first(accepted)
        else:
            questions = questions_about(worker, accepted, self._plan.solvers)
            if in_any_order:
                order = self._mutator.random.random()
                for each in questions.values():
                    Random(order).shuffle(each)
            by_solver = question_all(worker, accepted, questions)
        executions = [execution for each in by_solver.values() for execution in each]
        if record.answers.total() > answers_before:
            record.count_instance(accepted.case, executions[0].expected)
        self._note_slowest(by_solver)
        coverage = self._coverage()
        if is_wanted:
            self._offer(accepted, executions, coverage)

    def _minimize_first(self, bounded: Accepted) -> Executions:
        """*Minimize* comes first and settles the optimum, on which the other questions depend."""
        worker = self._worker
        (solver,) = self._plan.solvers
        (first,) = question_all(worker, bounded, {solver: [bounded.question]})[solver]
        if first.is_unexcused(solver, bounded.case, self._plan.terms.known):
            worker.record.note_skipped_questions(solver, self._plan.terms.known)
            return {solver: [first]}
        accepted = replace(bounded, expected=first.expected)
        questions = questions_about(worker, accepted, [solver])[solver]
        decisions = [question for question in questions if question.budget is not None]
        return {solver: [first, *question_all(worker, accepted, {solver: decisions})[solver]]}

    def _offer(
        self, accepted: Accepted, executions: list[Execution], coverage: list[CoverageFeatures]
    ) -> None:
        """A corpus is for replaying, so it holds only what the solvers get right."""
        is_sound = all(h.check.fault in (None, Fault.REFUTED) for h in executions)
        if not executions or not is_sound or any(h.check.inconclusive for h in executions):
            return
        instance = accepted.case.instance
        cost: float = _FIXED_COST + instance.n + instance.m
        # A run of a given length has to repeat exactly, and so may not look at the clock.
        if self._plan.extent.duration:
            cost += _COST_PER_SECOND * min(execution.result.seconds for execution in executions)
        sorts = list(traits.of_answers(executions))
        if len(self._covered) < len(self._counters):
            sorts += traits.of_instance(instance, executions[0].expected)
        if self._plan.counts_kernels and self._mutator.tried % _KERNEL_EVERY == 0:
            sorts += traits.of_kernel(instance, executions[0].expected)
        features = np.concatenate([traits.features_of([(), *sorts]), *coverage])
        best = executions[0].check.extremes.get(BEST)
        question = accepted.question.plain().with_budget(None)
        entry = Entry(
            question, accepted.case.family, features, cost, best.merit[0] if best else None
        )
        if self._corpus.offer(entry):
            self._mutator.has_parents = True
            self._sharing.give(entry)
            self._kept += 1
            if self._kept <= _FIRST_REPEATED or self._kept % _REPEAT_EVERY == 0:
                self._find_unsteady(
                    replace(accepted, expected=executions[0].expected), executions[0]
                )

    def _find_unsteady(self, accepted: Accepted, execution: Execution) -> None:
        """The first answer is no part of the comparison, since a solver may fill a cache on it."""
        worker = self._worker
        (asked,) = worker.filter.variants(accepted, [execution.question])
        for name in self._covered:
            feedback = self._counters[name]
            answers = []
            for _ in range(2):
                worker.ask(self._plan.solver(name), asked)
                answers.append(feedback.take())
            feedback.compare(*answers)
            if feedback.unsteady:
                searched_in(worker.record).unsteady[name] = feedback.unsteady

    def _coverage(self) -> list[CoverageFeatures]:
        """Since the last call."""
        taken = {name: counters.take() for name, counters in self._counters.items()}
        self._covered.update(name for name in taken if len(taken[name]))
        searched_in(self._worker.record).covered = sorted(self._covered)
        return list(taken.values())

    def _note_slowest(self, by_solver: Executions) -> None:
        if self._mutator.tried <= _CONFIRM_EVERY:  # the first questions pay for starting the solver
            return
        search = searched_in(self._worker.record)
        for solver, executions in by_solver.items():
            for execution in executions:
                seconds = execution.result.seconds
                is_slowest = not search.slowest or seconds > search.slowest[0].seconds
                if is_slowest and execution.question.instance.n <= _SMALL:
                    search.slowest = [Slow(round(seconds, 6), solver.name, execution.question.text)]
