"""One job of a search. It lives in a sandbox of its own, and is called for a round at a time."""

import threading
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

import numpy as np

from crosscheck.campaign.examining import question_all, questions_about
from crosscheck.campaign.preparing import admit_item
from crosscheck.fuzz import traits
from crosscheck.fuzz.breeding import Breeder, Candidate
from crosscheck.fuzz.corpus import Corpus, Elites, Entry, Keeper
from crosscheck.fuzz.coverage import Signals, Signs
from crosscheck.gates.gate import Hearings
from crosscheck.instances.question import Case
from crosscheck.judging.conjecture import BEST, Conjecture
from crosscheck.judging.finding import Identity
from crosscheck.judging.judge import Hearing
from crosscheck.judging.ruling import Fault
from crosscheck.solvers.hosting import preload
from crosscheck.trial.admission import Admitted, is_ruled_out
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Purpose, Searched, Slow
from crosscheck.trial.worker import Step, Worker
from dmwc_ref import InputError

#: One instance in so many is checked by both oracles, though the solver may be right on it.
_CONFIRM_EVERY = 50
#: Of the instances that are kept, the first few and then one in so many are asked again, to find
#: out what is unsteady in the coverage.
_FIRST_REPEATED = 10
_REPEAT_EVERY = 20
#: What any instance costs, counted in vertices and edges; and what a second of the solver's does.
_FIXED_COST = 100
_COST_PER_SECOND = 50_000
#: After so many candidates in a row were ruled out, the options leave nothing to search.
_MOST_REJECTED = 20_000
#: The slowest instances are listed among those with up to so many vertices.
_SMALL = 48
#: In the search's folder, this file tells the jobs to stop. They look for it so often.
STOP_FILE = "stop"
_STOP_SECONDS = 0.05


@dataclass(frozen=True)
class Orders:
    """A round ends after so many instances, or so many seconds, or at a new finding."""

    count: int
    seconds: float
    #: An instance of the user's, which is tried first; and what other jobs have kept.
    given: Case | None
    shared: list[Entry]


@dataclass
class Round:
    #: How many new instances it tried, and what it added to the corpus.
    count: int = 0
    kept: list[Entry] = field(default_factory=list)
    #: The solvers that have given some coverage.
    covered: set[str] = field(default_factory=set)


def counters_file(folder: Path, job: int, solver: int) -> Path:
    return folder / f"{job}-{solver}.counters"


def new_keeper(plan: Plan) -> Keeper:
    return Elites() if plan.part == Conjecture.part else Corpus(len(plan.solvers))


class Job:
    def __init__(self, plan: Plan, number: int, jobs: int, folder: Path) -> None:
        self._plan = plan
        traced = [] if plan.part == Conjecture.part else plan.solvers
        files = {solver.name: counters_file(folder, number, i) for i, solver in enumerate(traced)}
        self._counters = {name: Signals(files[name], i) for i, name in enumerate(files, 1)}
        self._worker = Worker(plan, _set_by(folder / STOP_FILE), files)
        self._corpus = new_keeper(plan)

        shard, shards = plan.shard or (1, 1)
        self._breeder = Breeder(self._worker, self._corpus, f"{plan.seed}/fuzz/{shard}/{number}")
        self._candidates = self._breeder.candidates()
        self._first_index = number * shards + shard - 1
        self._stride = jobs * shards
        # One exact solver's cheapest cut is an upper bound that comes for free.
        is_one_exact_solver = [solver.expect for solver in plan.solvers] == ["exact"]
        self._lower_bound_will_do = (
            is_one_exact_solver and not plan.part and plan.question != "decide"
        )
        self._reported: set[Identity] = set()
        self._kept = 0
        self._round = Round()

    def play(self, orders: Orders) -> Step[Round]:
        return self._worker.perform(self._play, orders)

    def _play(self, worker: Worker, orders: Orders) -> Round:
        end = time.monotonic() + orders.seconds
        self._round = Round(covered=self._round.covered)
        for entry in orders.shared:
            self._breeder.has_parents |= self._corpus.offer(entry)
        if orders.given:
            self._try_given(orders.given)
        rejected = 0
        while self._round.count < orders.count:
            if not self._try(next(self._candidates)):
                rejected += 1
                if rejected > _MOST_REJECTED:
                    raise InputError("no instance keeps to all the limits and assumptions at once")
                continue
            rejected = 0
            self._round.count += 1
            found = {finding.identity for finding in worker.record.findings}
            if found - self._reported or time.monotonic() > end:
                self._reported |= found
                break
        return self._round

    def _try_given(self, case: Case) -> None:
        """It is asked as ``replay`` would ask it. It has children only if it is within the plan."""
        plan = self._plan
        case = replace(case, index=self._next_index())
        if admitted := admit_item(self._worker.admission, case, Purpose.CHECK):
            is_within = (admitted.truth.optimum or 0) <= plan.max_optimum
            is_within = is_within and not self._worker.admission.objection(case.question)
            self._examine(admitted, in_any_order=False, is_wanted=is_within)
        self._count_as_tried()

    def _try(self, candidate: Candidate) -> bool:
        """False if the plan rules the candidate out."""
        plan = self._plan
        worker = self._worker
        is_brief = not candidate.is_thorough
        case = Case(self._next_index(), candidate.family, candidate.question, brief=is_brief)
        checks = replace(
            worker.judge.terms.screen, lower_bound_will_do=self._lower_bound_will_do and is_brief
        )
        admitted = worker.admit(case, checks, Purpose.CHECK)
        is_due = plan.certify or plan.oracles or self._breeder.tried % _CONFIRM_EVERY == 0
        if admitted and admitted.truth.screened and is_due:
            admitted = worker.admit(case, plan.terms.guards, Purpose.CHECK)
        if is_ruled_out(admitted):
            return False
        if admitted:
            is_wanted = bool(plan.families) or self._breeder.is_small(case.question)
            self._examine(admitted, candidate.is_thorough, is_wanted)
        self._count_as_tried()
        return True

    def _next_index(self) -> int:
        return self._first_index + self._stride * self._breeder.tried

    def _count_as_tried(self) -> None:
        self._breeder.tried += 1
        self._worker.record.counts["tried"] += 1

    def _examine(self, admitted: Admitted, in_any_order: bool, is_wanted: bool) -> None:
        """One that ``is_wanted`` is offered to the corpus."""
        worker = self._worker
        record = worker.record
        if not admitted.truth.screened:
            record.counts["confirmed"] += 1
            record.count_truth(admitted.truth)
        answers_before = record.answers.total()
        if admitted.truth.is_a_lower_bound:
            by_solver = self._minimize_first(admitted)
        else:
            questions = questions_about(worker, admitted, self._plan.solvers)
            if in_any_order:
                order = self._breeder.random.random()
                for each in questions.values():
                    Random(order).shuffle(each)
            by_solver = question_all(worker, admitted, questions)
        hearings = [hearing for each in by_solver.values() for hearing in each]
        if record.answers.total() > answers_before:
            record.count_instance(admitted.case, hearings[0].truth)
        self._note_slowest(by_solver)
        coverage = self._coverage()
        if is_wanted:
            self._offer(admitted, hearings, coverage)

    def _minimize_first(self, bounded: Admitted) -> Hearings:
        """*Minimize* comes first and settles the optimum, on which the other questions depend."""
        worker = self._worker
        (solver,) = self._plan.solvers
        (first,) = question_all(worker, bounded, {solver: [bounded.question]})[solver]
        if first.is_damning(solver, bounded.case, self._plan.known):
            worker.record.note_skipped_questions(solver, self._plan.known)
            return {solver: [first]}
        admitted = replace(bounded, truth=first.truth)
        questions = questions_about(worker, admitted, [solver])[solver]
        decisions = [question for question in questions if question.budget is not None]
        return {solver: [first, *question_all(worker, admitted, {solver: decisions})[solver]]}

    def _offer(self, admitted: Admitted, hearings: list[Hearing], coverage: list[Signs]) -> None:
        """A corpus is for replaying, so it holds only what the solvers get right."""
        is_sound = all(h.ruling.fault in (None, Fault.REFUTED) for h in hearings)
        if not hearings or not is_sound or any(h.ruling.inconclusive for h in hearings):
            return
        instance = admitted.case.instance
        cost: float = _FIXED_COST + instance.n + instance.m
        if self._plan.duration:  # else the run has to repeat exactly, and may not look at the clock
            cost += _COST_PER_SECOND * min(hearing.result.seconds for hearing in hearings)
        sorts = list(traits.of_answers(hearings))
        if len(self._round.covered) < len(self._counters):
            sorts += traits.of_instance(instance, hearings[0].truth)
        signs = np.concatenate([traits.signs_of([(), *sorts]), *coverage])
        best = hearings[0].ruling.extremes.get(BEST)
        question = admitted.question.plain().with_budget(None)
        entry = Entry(question, admitted.case.family, signs, cost, best.merit[0] if best else None)
        if self._corpus.offer(entry):
            self._breeder.has_parents = True
            self._round.kept.append(entry)
            self._kept += 1
            if self._kept <= _FIRST_REPEATED or self._kept % _REPEAT_EVERY == 0:
                self._find_unsteady(replace(admitted, truth=hearings[0].truth), hearings[0])

    def _find_unsteady(self, admitted: Admitted, hearing: Hearing) -> None:
        """The first answer is no part of the comparison, since a solver may fill a cache on it."""
        worker = self._worker
        (asked,) = worker.admission.variants(admitted, [hearing.question])
        for name in self._round.covered:
            signals = self._counters[name]
            answers = []
            for _ in range(2):
                worker.ask(self._plan.solver(name), asked)
                answers.append(signals.take())
            signals.compare(*answers)
            if signals.unsteady:
                search = worker.record.search = worker.record.search or Searched()
                search.unsteady[name] = signals.unsteady

    def _coverage(self) -> list[Signs]:
        """Since the last call."""
        taken = {name: counters.take() for name, counters in self._counters.items()}
        self._round.covered.update(name for name in taken if len(taken[name]))
        return list(taken.values())

    def _note_slowest(self, by_solver: Hearings) -> None:
        if self._breeder.tried <= _CONFIRM_EVERY:  # the first questions pay for starting the solver
            return
        record = self._worker.record
        search = record.search = record.search or Searched()
        for solver, hearings in by_solver.items():
            for hearing in hearings:
                seconds = hearing.result.seconds
                is_slowest = not search.slowest or seconds > search.slowest[0].seconds
                if is_slowest and hearing.question.instance.n <= _SMALL:
                    search.slowest = [Slow(round(seconds, 6), solver.name, hearing.question.text)]


def _set_by(file: Path) -> threading.Event:
    """A job that is told to stop can still hand over what it has seen."""
    stop = threading.Event()

    def watch() -> None:
        while not file.exists():
            time.sleep(_STOP_SECONDS)
        stop.set()

    threading.Thread(target=watch, daemon=True).start()
    return stop


# What follows is called in the sandbox.

_JOBS: list[Job] = []


def start(plan: Plan, number: int, jobs: int, folder: Path) -> None:
    preload()
    _JOBS.append(Job(plan, number, jobs, folder))


def play(orders: Orders) -> Step[Round]:
    return _JOBS[0].play(orders)
