"""Test-case reduction: from a finding to a tiny counterexample.

First we find out what the fault needs in order to show. A *steady* fault shows each time. Another
needs a *fresh process*, or the *earlier questions* of its process. Any other is *flaky*. Then the
question is made smaller, and each smaller one is asked in the way that the fault needs.
"""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from crosscheck.check.check_result import Fault
from crosscheck.check.checker import Execution
from crosscheck.check.finding import CUT_SHORT, Evidence, Finding
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.generate.question import Case, Question
from crosscheck.generate.simplifications import chunks, simplest
from crosscheck.oracle.expected import ONE_ORACLE
from crosscheck.oracle.metamorphic import RELATIONS
from crosscheck.oracle.oracles import BEATEN, KNOWN_OPTIMUM
from crosscheck.runner.preconditions import Accepted, Excluded
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref.formats.source import Source

#: Asks a question, and returns the execution if it shows what is sought.
Test = Callable[[Accepted], Execution | None]

_RERUNS = 3
#: How often a fault shows is measured over this many runs, or as many as fit in
#: ``_SAMPLE_SECONDS``.
_SAMPLE = 40
_SAMPLE_SECONDS = 4
#: A smaller instance of a flaky fault is asked at most this often.
_MOST_REPEATS = 20
#: The count is the bound that repeats from run to run. The clock is for slow solvers.
_MOST_ATTEMPTS = 2000
_MOST_SECONDS = 30
#: While a time-out is shrunk, the limit is the first of these shares of the full one that serves.
_SHORT_LIMITS = (1 / 40, 1 / 6, 1)
_SHORTEST_SECONDS = 0.1
#: Asking the oracles about each smaller instance would take too long beyond these sizes.
_LARGEST_GRAPH = 5000
_LARGEST_CUT = 30
#: Of the questions that a fault needs first, this many are made smaller.
_EARLIER_SHRUNK = 3
#: A smaller instance may take this long, or this many times as long as the finding's own.
_SLACK_SECONDS = 1.0
_SLACK = 10


class _EnoughError(Exception):
    """The search has had its share."""


class _Allowance:
    def __init__(self) -> None:
        self._attempts = 0
        self._end = time.monotonic() + _MOST_SECONDS
        #: Why a smaller instance may have been missed.
        self.shortfall = ""

    def spend(self) -> None:
        self._attempts += 1
        if self._attempts > _MOST_ATTEMPTS:
            self.shortfall = f"{CUT_SHORT} after {_MOST_ATTEMPTS:,} attempts"
            raise _EnoughError
        if time.monotonic() > self._end:
            self.shortfall = f"{CUT_SHORT} after {_MOST_SECONDS} s"
            raise _EnoughError


def accepted_again(worker: Worker, case: Case) -> Accepted | Excluded:
    """A question that was asked before, perhaps as a user's file."""
    checks = replace(worker.plan.terms.cross_checks, any_size=case.file is not None)
    return worker.accept(case, checks, Purpose.ASIDE, worker.filter.given_limits)


def shrunk(worker: Worker, finding: Finding) -> Finding:
    if finding.against_oracles:
        return _shrunk_disagreement(worker, finding)
    if not (start := accepted_again(worker, finding.case)):
        return replace(finding, earlier=(), unshrunk="the oracles gave no verdict a second time")
    for extension in worker.plan.extensions:
        if smaller := extension.shrunk(worker, finding, start):
            return smaller
    if finding.fault == Fault.TIMEOUT:
        return _shrunk_timeout(worker, finding, start)
    return _FaultShrinker(worker, finding, start).run()


class Descent:
    """Makes a question smaller while a test holds. ``current`` is the smallest so far."""

    def __init__(self, worker: Worker, start: Accepted) -> None:
        self._worker = worker
        self._limits = worker.filter.limits_around(start)
        self.allowance = _Allowance()
        self.current = start
        #: The execution in which the test last held.
        self.execution: Execution | None = None

    def simplify(self, test: Test) -> None:
        def adopts(smaller: Accepted) -> bool:
            asked = self.current
            system = self._worker.plan.system
            questions = system.carried_over(
                asked.question, asked.expected, smaller.question, smaller.expected
            )
            laid_out = [replace(question, layout=asked.question.layout) for question in questions]
            smaller = replace(smaller, earlier=asked.earlier)
            variants = self._worker.filter.variants(smaller, laid_out)
            return any(self.adopts(variant, test) for variant in variants)

        self.simplify_layout(test)
        question = self.current.question
        size = question.instance.n + question.instance.m
        is_large = size > _LARGEST_GRAPH or len(self.current.expected.cut or ()) > _LARGEST_CUT
        if not (question.construction and is_large):
            self.descend(self.current, adopts)
        self.simplify_layout(test)

    def descend(self, start: Accepted, adopts: Callable[[Accepted], bool]) -> None:
        """Offer each smaller instance that is accepted, with the budget of ``start``."""

        def holds(smaller: Question) -> bool:
            if self._worker.filter.why_excluded(smaller, self._limits):
                return False
            self.allowance.spend()
            question = smaller.with_budget(start.question.budget)
            case = replace(start.case, question=question, file=None)
            accepted = self._worker.accept(case, ONE_ORACLE, Purpose.ASIDE, self._limits)
            return adopts(accepted) if accepted else False

        with suppress(_EnoughError):
            simplest(start.question.plain().with_budget(None), holds)

    def adopts(self, candidate: Accepted, test: Test) -> bool:
        if execution := test(candidate):
            self.current = candidate
            self.execution = execution
        return execution is not None

    def applied_to(self, finding: Finding) -> Finding:
        evidence = self.execution.evidence() if self.execution else finding.evidence
        earlier = tuple(each.question.text for each in self.current.earlier)
        return replace(
            finding, evidence=evidence, earlier=earlier, unshrunk=self.allowance.shortfall
        )

    def simplify_layout(self, test: Test) -> None:
        """All of it at once, and else one change after another."""
        whole = self.current.question.layout
        for dropped in [whole, *((change,) for change in whole)]:
            question = self.current.question
            layout = tuple(change for change in question.layout if change not in dropped)
            if layout != question.layout:
                plainer = replace(question, layout=layout, verbatim=None)
                (candidate,) = self._worker.filter.variants(self.current, [plainer])
                self.adopts(candidate, test)


def _shrunk_disagreement(worker: Worker, finding: Finding) -> Finding:
    """No solver is asked here, so a smaller instance need not be accepted."""
    if finding.signature in (KNOWN_OPTIMUM, BEATEN):
        return finding
    relation = finding.signature if finding.signature in RELATIONS else None
    checks = replace(worker.plan.terms.cross_checks, relation=relation, spot_check=True, apart=True)
    allowance = _Allowance()

    def persists(question: Question) -> bool:
        nonlocal finding
        if not worker.plan.system.is_well_formed(question):
            return False
        allowance.spend()
        try:
            worker.checker.establish(question, checks)
        except DisagreementError as error:
            if error.check == finding.signature:
                finding = replace(finding, evidence=Evidence(question.text, error.details))
                return True
        except NoVerdictError:
            pass
        return False

    with suppress(_EnoughError):
        if not all(persists(finding.question) for _ in range(_RERUNS)):
            return replace(finding, flaky=True)
        simplest(finding.question, persists)
    return replace(finding, unshrunk=allowance.shortfall)


def _shrunk_timeout(worker: Worker, finding: Finding, start: Accepted) -> Finding:
    """A short limit finds a small instance quickly, and the full one has to confirm it."""
    solver = worker.plan.solver(finding.solver)
    seconds = worker.plan.running.timeout

    def hangs(accepted: Accepted) -> Execution | None:
        return worker.ask(solver, accepted, seconds=seconds).showing(finding)

    plainly = Descent(worker, start)
    plainly.simplify_layout(hangs)
    finding = plainly.applied_to(finding)
    start = plainly.current
    for share in _SHORT_LIMITS:
        descent = Descent(worker, start)
        seconds = max(_SHORTEST_SECONDS, share * worker.plan.running.timeout)
        descent.simplify(hangs)
        seconds = worker.plan.running.timeout
        worker.executor.restart(solver)
        if descent.adopts(descent.current, hangs):
            return descent.applied_to(finding)
        if descent.current is start:
            return replace(finding, flaky=True)
    return replace(finding, unshrunk="smaller instances end just within the limit")


class _FaultShrinker:
    """For a fault that one answer shows."""

    def __init__(self, worker: Worker, finding: Finding, start: Accepted) -> None:
        self._worker = worker
        self._solver = worker.plan.solver(finding.solver)
        self._finding = finding
        self._start = start
        self._descent = Descent(worker, start)
        self._seconds: float | None = None

    def run(self) -> Finding:
        shows_at_first = self._shows_now(fresh=True)
        shows_again = [self._shows_now() for _ in range(_RERUNS - 1)]
        if shows_at_first and all(shows_again):
            return self._steady()
        if shows_at_first and self._needs_a_fresh_process():
            self._descent.simplify(self._in_a_fresh_process)
            return replace(self._result(), fresh=True)
        if not shows_at_first and self._needs_earlier_questions():
            self._shrink_sequence()
            return self._result()
        return self._flaky(*self._sample())

    def _steady(self) -> Finding:
        self._descent.simplify(self._shows)
        if not any(self._shows_now(fresh=True) for _ in range(_RERUNS)):
            # It had come to lean on what the process remembered.
            self._descent.current = self._start
            self._descent.execution = None
            self._descent.simplify(self._in_a_fresh_process)
        shown, runs = self._sample()
        return self._result() if shown == runs else self._flaky(shown, runs)

    def _flaky(self, shown: int, runs: int) -> Finding:
        def shows_in_some_run(accepted: Accepted) -> Execution | None:
            repeats = min(_MOST_REPEATS, math.ceil(_RERUNS * runs / shown))
            return next(filter(None, (self._shows(accepted) for _ in range(repeats))), None)

        if shown:
            self._descent.simplify(shows_in_some_run)
            shown, runs = self._sample()
        if shown == runs:  # a replay starts a new process, so that has the last word
            shown += sum(self._shows_now(fresh=True) for _ in range(_RERUNS))
            runs += _RERUNS
        if shown == runs:
            return self._result()
        return replace(self._result(), flaky=True, shown=(shown, runs))

    def _result(self) -> Finding:
        return self._descent.applied_to(self._finding)

    def _shows(self, accepted: Accepted) -> Execution | None:
        """A solver that hangs at times would else use up all the time for shrinking."""
        execution = self._worker.ask(self._solver, accepted, seconds=self._seconds)
        shown = execution.showing(self._finding)
        if shown and self._seconds is None:
            # One that answers and then hangs need not be waited for.
            seconds = 0 if execution.has_stalled else execution.result.seconds
            self._seconds = max(_SLACK_SECONDS, _SLACK * seconds)
        if execution.has_stalled and not shown:
            shortfall = "the solver ran out of time on some smaller instances"
            self._descent.allowance.shortfall = shortfall
        return shown

    def _in_a_fresh_process(self, accepted: Accepted) -> Execution | None:
        self._worker.executor.restart(self._solver)
        return self._shows(accepted)

    def _shows_now(self, fresh: bool = False) -> bool:
        test = self._in_a_fresh_process if fresh else self._shows
        return test(self._descent.current) is not None

    def _sample(self) -> tuple[int, int]:
        """In how many runs it shows, and of how many."""
        end = time.monotonic() + _SAMPLE_SECONDS
        outcomes: list[bool] = []
        while len(outcomes) < _SAMPLE and (len(outcomes) < _RERUNS or time.monotonic() < end):
            outcomes.append(self._shows_now())
        return sum(outcomes), len(outcomes)

    def _needs_a_fresh_process(self) -> bool:
        """Whether it shows on the first call of each process, and never on the second."""
        return all(self._shows_now(fresh=True) and not self._shows_now() for _ in range(_RERUNS))

    def _needs_earlier_questions(self) -> bool:
        """Whether it shows each time after the questions before it, and never alone."""
        texts = list(self._finding.earlier)
        limits = self._worker.filter.given_limits
        earlier: list[Accepted] = []
        while texts:
            for _ in range(min(len(texts), 3 * len(earlier) or 1)):
                question = Question.parse(Source("a question", texts.pop()), verbatim=True)
                case = replace(self._start.case, question=question, file=None)
                if accepted := self._worker.accept(case, ONE_ORACLE, Purpose.ASIDE, limits):
                    earlier.insert(0, accepted)
            sequence = replace(self._start, earlier=tuple(earlier))
            if all(self._shows(sequence) for _ in range(_RERUNS)):
                if any(self._shows_now(fresh=True) for _ in range(2 * _RERUNS)):
                    return False
                self._descent.current = sequence
                return True
        return False

    def _shrink_sequence(self) -> None:
        descent = self._descent

        def shows_after(earlier: tuple[Accepted, ...]) -> bool:
            sequence = replace(descent.current, earlier=earlier)
            return bool(earlier) and descent.adopts(sequence, self._shows)

        def shows_without(run: Sequence[int]) -> bool:
            descent.allowance.spend()
            earlier = descent.current.earlier
            return shows_after(earlier[: run[0]] + earlier[run[-1] + 1 :])

        def simplify(place: int) -> None:
            before = descent.current.earlier[:place]
            asked, *after = descent.current.earlier[place:]
            descent.descend(asked, lambda smaller: shows_after((*before, smaller, *after)))

        with suppress(_EnoughError):
            while any(map(shows_without, chunks(range(len(descent.current.earlier))))):
                pass
        for _ in range(2):  # each side can shrink further once the other has
            descent.simplify(self._shows)
            for place in range(min(len(descent.current.earlier), _EARLIER_SHRUNK)):
                simplify(place)
