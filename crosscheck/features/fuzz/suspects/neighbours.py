"""Ask a solver about the neighbours of a finding, and note which of its code each one ran."""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from crosscheck.check.check_result import Fault
from crosscheck.check.finding import Finding
from crosscheck.check.presenting import presentation_of
from crosscheck.execute.sandbox import Sandbox
from crosscheck.features.fuzz.coverage.counters import Counters
from crosscheck.features.fuzz.coverage.python_code import PythonCode
from crosscheck.features.fuzz.coverage.reading import code_behind
from crosscheck.features.fuzz.coverage.tracing import tracing_into
from crosscheck.features.fuzz.suspects.nearby import one_edit_away
from crosscheck.features.fuzz.suspects.ranking import Scores, Trace, scored_places, suspects
from crosscheck.features.fuzz.suspects.repairs import Repair, Test, Tests, repairs
from crosscheck.generate import edits
from crosscheck.generate.builder import Builder
from crosscheck.generate.companions import small_graph
from crosscheck.generate.generator import posed
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import SMALL_OPTIMUM, features_of
from crosscheck.oracle.expected import ONE_ORACLE
from crosscheck.runner.executor import Executor
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose
from crosscheck.runner.shrinking import accepted_again
from crosscheck.runner.worker import Worker

#: The count is the bound that repeats from run to run. The clock is for slow solvers.
_MOST_NEIGHBOURS = 600
_MOST_SECONDS = 2.5
#: For the mutants of a Python solver: the time in all, and how many neighbours each is asked about.
_SECONDS_FOR_MUTANTS = 3.5
_FAILING_TESTS = 6
_PASSING_TESTS = 10
_NO_LINES = "none, since the program has no line information: build it with -g, and do not strip it"
#: A neighbour may take this long, or ``_SLACK`` times as long as the finding.
_SLACK_SECONDS = 0.5
_SLACK = 10
#: With more vertices and edges than this, too few neighbours could be tried.
_LARGEST = 2000
#: At most this many of the neighbours are the plain edits.
_MOST_PLAIN = 120
#: A failing neighbour has neighbours of its own, until it is this much larger than the finding.
_MOST_GROWTH = 24
_EDIT_COUNTS = (1, 1, 1, 2, 2, 3)
#: The share of the instances that is drawn afresh, to clear the code that runs on any of them.
_STRANGERS = 0.25
#: For a false NO, the share of the passing ones that is asked again under a budget that is too low.
_TRUE_NOS = 0.5
#: A passing run of either sort counts this many times.
_WEIGHT = 4
#: These are measured, and no one answer shows them.
_NOT_OF_AN_ANSWER = Fault.TIMEOUT, Fault.REFUTED, Fault.SLOWER, Fault.UNLUCKY


def diagnosed(worker: Worker, finding: Finding) -> Finding:
    """With its suspects and the nearest edit that passes, where one answer shows its fault."""
    instance = finding.question.instance
    is_steady = not (finding.flaky or finding.earlier or finding.fresh)
    is_an_answer = not finding.against_oracles and finding.fault not in _NOT_OF_AN_ANSWER
    if not (is_steady and is_an_answer) or instance.n + instance.m > _LARGEST:
        return finding
    if not (start := accepted_again(worker, finding.case)):
        return finding
    with tempfile.TemporaryDirectory(prefix="crosscheck-", ignore_cleanup_errors=True) as folder:
        counters = Counters(Path(folder, "neighbours.counters"))
        executor = worker.new_executor({finding.solver: tracing_into(counters.path)})
        with closing(executor):
            return _Neighbourhood(worker, executor, counters, finding, start).diagnosis()


@dataclass(frozen=True)
class _Neighbour:
    accepted: Accepted
    trace: Trace


class _Neighbourhood:
    def __init__(
        self,
        worker: Worker,
        executor: Executor,
        counters: Counters,
        finding: Finding,
        start: Accepted,
    ) -> None:
        self._worker = worker
        self._executor = executor
        self._counters = counters
        self._finding = finding
        self._solver = worker.plan.solver(finding.solver)
        self._start = start
        # The solver has been seen to take no feature but those of this very instance.
        limits = worker.filter.limits_around(start)
        features = {*features_of(start.question.instance), *presentation_of(start.question)}
        if limits.undirected:
            features.add("two-way")
        most = min(limits.max_optimum, max(SMALL_OPTIMUM, 2 * (start.expected.optimum or 0)))
        self._limits = replace(limits, features=tuple(features), max_optimum=most)
        self._seen = {start.question.plain().with_budget(None)}
        self._neighbours: list[_Neighbour] = []
        self._time_limit: float | None = None
        self._end = 0.0

    def diagnosis(self) -> Finding:
        origin = self._ask(self._start)
        if origin is None or not origin.trace.fails:
            return self._finding
        self._end = time.monotonic() + _MOST_SECONDS
        passing = dict(self._passing_edits())

        def distance(edit: str) -> tuple[bool, int]:
            """An edit that leaves the optimum as it was, and little else, tells most."""
            neighbour = passing[edit]
            changes_optimum = neighbour.accepted.expected.optimum != self._start.expected.optimum
            return changes_optimum, len(neighbour.trace.counts.keys() ^ origin.trace.counts.keys())

        finding = replace(self._finding, passes=min(passing, key=distance, default=""))
        if not origin.trace.counts:
            return finding
        self._wander()
        traces = [neighbour.trace for neighbour in self._neighbours]
        code = code_behind([self._counters])
        scores = scored_places(traces, code)
        if not code.places(origin.trace.counts) and self._solver.is_command:
            return replace(finding, no_suspects=_NO_LINES)
        found = self._repairs(code, scores) if isinstance(code, PythonCode) else []
        return replace(finding, suspect_code=suspects(scores, found))

    def _repairs(self, code: PythonCode, scores: Scores) -> list[Repair]:
        failing = [each for each in self._neighbours if each.trace.fails]
        passing = [each for each in self._neighbours if not each.trace.fails]
        if not passing or sys.platform == "win32":  # which cannot fork
            return []
        solver = self._solver
        tests = Tests(
            self._worker.plan.system,
            solver.target,
            solver.promise,
            _spread(failing, _FAILING_TESTS),
            _spread(passing, _PASSING_TESTS),
        )
        ran = code.lines(failing[0].trace.counts)
        first = list(dict.fromkeys(places[0].function for _, places in scores))
        limits = replace(self._worker.plan.running.limits, seconds=3 * _SECONDS_FOR_MUTANTS)
        preload = tracing_into(self._counters.path).preload
        with closing(Sandbox(self._worker.supervisor, preload, solver.target)) as sandbox:
            result = sandbox.call(limits, repairs, tests, ran, first, _SECONDS_FOR_MUTANTS)
        return list(result.value or ())  # coverage alone has to do, if the mutants end the sandbox

    def _passing_edits(self) -> Iterator[tuple[str, _Neighbour]]:
        for edit, question in one_edit_away(self._start.question):
            if len(self._neighbours) > _MOST_PLAIN or self._is_late():
                return
            neighbour = self._try(question)
            if neighbour and not neighbour.trace.fails:
                yield edit, neighbour

    def _wander(self) -> None:
        """Edit failing neighbours in turn. The more they differ, the less they share by chance."""
        random = Randomness(self._finding.evidence.instance)
        random.settings = self._limits
        largest = _size(self._start.question) + _MOST_GROWTH
        failing = [each for each in self._neighbours if each.trace.fails]
        for _ in range(2 * _MOST_NEIGHBOURS):
            if len(self._neighbours) >= _MOST_NEIGHBOURS or self._is_late():
                return
            if random.chance(_STRANGERS):
                _, builder = small_graph(random)
                question = posed(random, builder, self._worker.plan.system.pose)
                weight = _WEIGHT
            else:
                builder = Builder.of(random.choice(failing).accepted.question)
                edits.edited(random, builder, random.choice(_EDIT_COUNTS))
                question = posed(random, builder, None)
                weight = 1
            if _size(question) > largest * (2 if weight > 1 else 1):
                continue
            neighbour = self._try(question, weight)
            if neighbour and neighbour.trace.fails:
                failing.append(neighbour)
                if len(self._neighbours) - len(failing) < _PASSING_TESTS:  # nearly all may fail
                    self._ask_for_a_true_no(neighbour.accepted, weight)
            elif neighbour and random.chance(_TRUE_NOS):
                self._ask_for_a_true_no(neighbour.accepted, _WEIGHT * weight)

    def _ask_for_a_true_no(self, passing: Accepted, weight: float) -> None:
        """Else the code that only says NO would stand out, whatever the cause of a false one."""
        plan = self._worker.plan
        may_decide = plan.system.has_both_questions and plan.instances.question != "minimize"
        if self._finding.fault == Fault.FALSE_NO and may_decide and passing.expected.optimum:
            question = passing.question.with_budget(passing.expected.optimum - 1)
            for accepted in self._worker.filter.variants(passing, [question]):
                self._ask(accepted, weight)

    def _try(self, question: Question, weight: float = 1) -> _Neighbour | None:
        """The question that is most like the finding's, about another instance."""
        worker = self._worker
        start = self._start
        if question in self._seen:
            return None
        self._seen.add(question)
        case = replace(start.case, question=question, file=None)
        if not (accepted := worker.accept(case, ONE_ORACLE, Purpose.ASIDE, self._limits)):
            return None
        system = worker.plan.system
        alike = system.carried_over(start.question, start.expected, question, accepted.expected)
        laid_out = [replace(each, layout=start.question.layout) for each in alike]
        variants = worker.filter.variants(accepted, laid_out)
        return self._ask(variants[0], weight) if variants else None

    def _ask(self, accepted: Accepted, weight: float = 1) -> _Neighbour | None:
        """None if the answer is neither right, nor wrong in the finding's way."""
        execution = self._executor.ask(self._solver, accepted, Purpose.ASIDE, self._time_limit)
        if self._time_limit is None:
            self._time_limit = max(_SLACK_SECONDS, _SLACK * execution.result.seconds)
        steps, counts = self._counters.take()
        fails = execution.showing(self._finding) is not None
        if not fails and (execution.check.fault or execution.check.inconclusive):
            return None
        trace = Trace(dict(zip(steps.tolist(), counts.tolist(), strict=True)), fails, weight)
        self._neighbours.append(_Neighbour(accepted, trace))
        return self._neighbours[-1]

    def _is_late(self) -> bool:
        return time.monotonic() > self._end


def _spread(neighbours: list[_Neighbour], count: int) -> list[Test]:
    """The first, and others from near and far."""
    chosen = neighbours[:: max(1, len(neighbours) // count)][:count]
    return [(each.accepted.question.plain(), each.accepted.expected) for each in chosen]


def _size(question: Question) -> int:
    return question.instance.n + question.instance.m
