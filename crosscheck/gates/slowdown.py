"""``--max-slowdown``: is a solver more than so many times as slow as the baseline?

The gate is met once the total time is surely under the ratio. It is broken if the total, a family
or one question is surely over it. ``judging/pace.py`` has the statistics. With ``--counter``, the
solvers' own counts take the place of time, and need none.
"""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from crosscheck.gates.gate import Gate, Hearings, Shortfall
from crosscheck.instances.ladder.axes import SERIES
from crosscheck.judging.finding import Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.pace import FEWEST_SESSIONS, Paired
from crosscheck.judging.ruling import Fault, Ruling
from crosscheck.judging.subject import Rows
from crosscheck.solvers.result import Ending
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import IN_TOTAL, Purpose, Record
from crosscheck.trial.rungs import questions_on, rung
from crosscheck.trial.shrinking import Descent, readmitted
from crosscheck.trial.worker import Worker
from dmwc_ref import INF

#: The chances of blaming a solver that keeps to the gate, of passing one that does not, and that
#: the printed interval misses.
FALSE_ALARM = 1e-4
FALSE_PASS = 0.01
_MISSED_BY_INTERVAL = 0.05
#: Nothing convicts unless it is over the gate by so many seconds, or so many counts.
_LEAST_EXCESS_SECONDS = 0.05
_LEAST_EXCESS_COUNT = 100
#: A first session has at most so many instances, and each later one this many times as many. A
#: short run under the gate has about so many sessions. There, each also ends after so many seconds.
_LONGEST_FIRST_SESSION = 100
_SESSION_GROWTH = 1.25
_SESSIONS_WANTED = 8
_SESSION_SECONDS = 1.0
#: A race on one question has at most so many turns. A job's races take so many seconds in all.
_MOST_TURNS = 12
_RACING_SECONDS = 20
#: A solver is stopped at so many times its allowance, and so many seconds more.
_PATIENCE = 4
_SPARE_SECONDS = 0.5
#: The series that a campaign climbs, each for so many seconds, until a question takes the baseline
#: the second number.
_CLIMBED = ("optimum", "vertices", "edges", "terminals")
_CLIMB_SECONDS = 8
_HARD_SECONDS = 0.25
#: A smaller instance is as telling if it keeps this share of the ratio, and half of the time, or
#: of so many seconds.
_RATIO_KEPT = 0.8
_TELLING_SECONDS = 0.5
_REACH = "reach"
_NO_COUNTER = "no counter"
_BY_THE_CLOCK = "timed by the clock"


@dataclass
class _Session:
    """A job's present pair of processes, and what it knows from earlier ones."""

    number: int
    length: float
    seconds: float = 0
    #: The hashes of its instances.
    questions: set[int] = field(default_factory=set)
    #: For each solver, a quick question of its own that takes some solving, with its time. Each new
    #: process gets it first.
    warm_up: dict[Solver, tuple[float, Admitted]] = field(default_factory=dict)
    racing_seconds: float = 0


class Slowdown(Gate):
    def refusals(self, plan: Plan) -> Iterator[str]:
        if plan.max_slowdown is not None and not plan.compares_times:
            yield "--max-slowdown compares solvers: name the one to compare with by --baseline"
        if plan.max_slowdown is not None and not 1 <= plan.max_slowdown < INF:
            yield f"--max-slowdown: {plan.max_slowdown} is not a ratio from 1 up"
        if plan.counters and not (plan.compares_times or plan.mode in ("ladder", "bench")):
            yield "--counter is for a comparison: name the solver to compare with by --baseline"
        if len(plan.counters) > 1 and plan.mode != "bench":
            yield "--counter: only one count can take the place of time"

    def prepare(self, worker: Worker, admitted: Admitted) -> None:
        """No process is timed twice on one instance, since it may remember the answer."""
        plan = worker.plan
        if not plan.compares_times or plan.counters:
            return
        session = _session(worker)
        is_long = plan.max_slowdown is not None and session.seconds > _SESSION_SECONDS
        is_repeated = admitted.case.file and hash(admitted.question) in session.questions
        if is_long or is_repeated or len(session.questions) >= session.length:
            _start_session(worker)
        session.questions.add(hash(admitted.question))

    def observe(self, worker: Worker, admitted: Admitted, hearings: Hearings) -> None:
        plan = worker.plan
        if not plan.compares_times:
            return
        for solver, heard in hearings.items():
            for hearing in heard:
                _note_warm_up(worker, solver, admitted, hearing)
        references = {hearing.question: hearing for hearing in hearings.get(plan.solvers[0], ())}
        suspects = []
        for solver in plan.solvers[1:]:
            pairs = [
                (reference, hearing)
                for hearing in hearings.get(solver, ())
                if (reference := references.get(hearing.question)) and _is_right(reference)
            ]
            suspects += _enter(worker, solver, admitted, pairs)
        for solver, reference, hearing in suspects:
            _look_into(worker, solver, admitted, reference, hearing)

    def own_items(self, plan: Plan) -> Iterable[int]:
        """A campaign's own instances are too easy to show how the time grows."""
        if plan.mode != "campaign" or plan.part or plan.families or plan.on_trial == plan.solvers:
            return ()
        main = {series.axis: place for place, series in enumerate(SERIES) if not series.name}
        return [main[axis] for axis in _CLIMBED]

    def try_own(self, worker: Worker, item: int) -> None:
        plan = worker.plan
        baseline = plan.solvers[0]
        end = time.monotonic() + _CLIMB_SECONDS
        for value, variant in ((v, variant) for v in SERIES[item].values for variant in (0, 1)):
            admitted = rung(worker, item, value, variant, Purpose.ASIDE, beyond_defaults=True)
            if admitted is None and not SERIES[item].values.index(value):
                continue
            if admitted is None or time.monotonic() > end:
                return
            self.prepare(worker, admitted)
            hearings: dict[Solver, list[Hearing]] = {solver: [] for solver in plan.solvers}
            (asked, *_) = worker.admission.variants(
                admitted, questions_on(plan, baseline, admitted)
            )
            for solver in worker.random.sample(plan.solvers, len(plan.solvers)):
                seconds = _PATIENCE * _HARD_SECONDS
                if solver is not baseline:
                    seconds = _patience(plan, _HARD_SECONDS)
                hearings[solver].append(worker.ask(solver, asked, seconds=seconds))
            self.observe(worker, admitted, hearings)
            if worker.record.findings or hearings[baseline][0].result.seconds > _HARD_SECONDS:
                return

    def convictions(self, plan: Plan, record: Record) -> Iterator[Finding]:
        for _, suspect in record.suspects:
            if not (plan.max_slowdown and self.owns(plan, suspect)):
                continue
            by_family = record.times.get(suspect.solver, {})
            for family, paired in sorted(by_family.items()):
                shares = 2 if family == IN_TOTAL else 2 * len(by_family)
                if _is_over(plan, paired, FALSE_ALARM / shares / len(plan.on_trial)):
                    where = "in total" if family == IN_TOTAL else f"on the family {family}"
                    compared = _compared(plan, record, paired)
                    yield replace(suspect, reason=f"{where} it took {compared}")
                    break

    def shortfalls(self, plan: Plan, record: Record) -> Iterator[Shortfall]:
        if not (ratio := plan.max_slowdown):
            return
        for name in (solver.name for solver in plan.solvers[1:]):
            lacks = f"a slowdown of at most {ratio:g} is not yet shown for {name}"
            total = record.times.get(name, {}).get(IN_TOTAL, Paired())
            if plan.counters and (record.tallied(name, _NO_COUNTER) or not total.a + total.b):
                yield Shortfall(f"{lacks}: both must print 'c {plan.counters[0]} N' as they answer")
            elif not total.count:
                yield Shortfall(f"{lacks}: no answer could be compared", FEWEST_SESSIONS)
            elif plan.counters and total.ratio > ratio:
                yield Shortfall(f"{lacks}: it took {_compared(plan, record, total)}", total.count)
            elif not plan.counters and not total.is_surely_under(ratio, FALSE_PASS):
                error = FALSE_PASS if total.ratio < ratio else FALSE_ALARM
                growth = max(1.5, total.growth_to_settle(ratio, error))
                more = (growth - 1) * max(1, record.counts["instances"] + record.counts["further"])
                yield Shortfall(f"{lacks}: it took {_compared(plan, record, total)}", more)

    def owns(self, plan: Plan, finding: Finding) -> bool:
        return finding.fault == Fault.SLOWER

    def shrunk(self, worker: Worker, finding: Finding) -> Finding:
        """One turn decides each step, and a whole race has to confirm their result."""
        plan = worker.plan
        solver = plan.solver(finding.solver)
        start = readmitted(worker, finding.case)
        if finding.signature or not start or not (first := _turn(worker, solver, start)):
            return finding
        old, new, _ = first
        least_ratio = max(plan.max_slowdown or INF, _RATIO_KEPT * new / old if old else 0)
        least_cost = (new if plan.counters else min(new, _TELLING_SECONDS)) / 2

        def is_as_telling(asked: Admitted) -> Hearing | None:
            if not (turn := _turn(worker, solver, asked)):
                return None
            a, b, hearing = turn
            return hearing if b >= least_cost and b > least_ratio * a else None

        descent = Descent(worker, start)
        descent.simplify(is_as_telling)
        if not (descent.hearing and (lost := _race(worker, solver, descent.current))):
            return finding
        reason = f"{lost.ruling.reason}\nbefore it was shrunk, {finding.reason}"
        return replace(replace(descent.applied_to(finding), **lost.evidence()), reason=reason)

    def replayed(self, plan: Plan, finding: Finding) -> dict[str, Any]:
        if not self.owns(plan, finding):
            return {}
        options = {"max_slowdown": plan.max_slowdown, "counters": plan.counters}
        baseline = plan.solvers[0]
        if baseline.is_command == plan.solver(finding.solver).is_command:
            return options | {"baseline": baseline.as_typed}
        return options | {"commands" if baseline.is_command else "solvers": (baseline.as_typed,)}

    def lacking_for(self, plan: Plan, fault: str) -> str:
        return "--max-slowdown" if fault == Fault.SLOWER and not plan.max_slowdown else ""

    def rows(self, plan: Plan, record: Record) -> Rows:
        rows = []
        for name, times in sorted(record.times.items()):
            rows.append(("time", f"{name} took {_compared(plan, record, times[IN_TOTAL])}"))
        baseline = plan.solvers[0].name if plan.on_trial != plan.solvers else ""
        if wrong := record.wrong[baseline]:
            text = f"{baseline} got {wrong:,} of its questions wrong, and those were not compared"
            rows.append(("baseline", text))
        return rows


def _session(worker: Worker) -> _Session:
    plan = worker.plan
    length: float = _LONGEST_FIRST_SESSION
    if plan.max_slowdown is not None:
        length = min(length, max(1, 2 * (plan.due or INF) / _SESSIONS_WANTED))
    if all(solver.is_command and not plan.stream for solver in plan.solvers):
        length = 0  # each question has processes of its own
    return worker.remembered(Slowdown, lambda: _Session(worker.random.getrandbits(30), length))


def _start_session(worker: Worker) -> None:
    session = _session(worker)
    session.number = worker.random.getrandbits(30)
    session.length *= _SESSION_GROWTH
    session.seconds = 0
    session.questions.clear()
    lasting = [each for each in worker.plan.solvers if worker.plan.stream or not each.is_command]
    for solver in lasting:
        worker.asker.restart(solver)
    for solver in lasting:
        _warm_up(worker, solver)


def _warm_up(worker: Worker, solver: Solver) -> None:
    if quick := _session(worker).warm_up.get(solver):
        worker.ask(solver, quick[1])


def _note_warm_up(worker: Worker, solver: Solver, admitted: Admitted, hearing: Hearing) -> None:
    warm_up = _session(worker).warm_up
    rank = hearing.result.seconds + (0 if admitted.truth.optimum else _SESSION_SECONDS)
    if _is_right(hearing) and (solver not in warm_up or rank < warm_up[solver][0]):
        (asked,) = worker.admission.variants(admitted, [hearing.question])
        warm_up[solver] = rank, replace(asked, earlier=(), case=replace(asked.case, fresh=False))


def _is_right(hearing: Hearing) -> bool:
    return not (hearing.ruling.fault or hearing.ruling.inconclusive)


def _cost(plan: Plan, hearing: Hearing) -> float | None:
    """None if it has no count, or if its time includes the start of a process that lasts."""
    if plan.counters:
        return hearing.result.counters.get(plan.counters[0])
    return None if hearing.result.is_first else hearing.result.cpu


def _least_excess(plan: Plan) -> float:
    return _LEAST_EXCESS_COUNT if plan.counters else _LEAST_EXCESS_SECONDS


def _patience(plan: Plan, seconds: float) -> float:
    return _PATIENCE * (plan.max_slowdown or 1) * seconds + _SPARE_SECONDS


def _is_over(plan: Plan, paired: Paired, error: float) -> bool:
    ratio = plan.max_slowdown or INF
    if paired.b - ratio * paired.a < _least_excess(plan):
        return False
    return bool(plan.counters) or paired.is_surely_over(ratio, error)


def _enter(
    worker: Worker, solver: Solver, admitted: Admitted, pairs: list[tuple[Hearing, Hearing]]
) -> list[tuple[Solver, Hearing, Hearing]]:
    """Only first answers enter the totals, so asking again biases nothing.

    It returns the pair that is furthest over the gate, if there is one.
    """
    plan = worker.plan
    session = _session(worker)
    costs = []
    for reference, hearing in pairs:
        a = _cost(plan, reference)
        b = _cost(plan, hearing)
        if a is not None and b is not None:
            costs.append((a, b, reference, hearing))
        elif plan.counters and a and _is_right(hearing):
            worker.record.tally(solver.name, _NO_COUNTER)
        if hearing.result.by_the_clock:
            worker.record.tally(solver.name, _BY_THE_CLOCK)
        session.seconds += reference.result.seconds + hearing.result.seconds
    if costs:
        paired = Paired.of(sum(c[0] for c in costs), sum(c[1] for c in costs), session.number)
        family = admitted.case.axis or admitted.case.family
        worker.record.add_times(solver.name, {IN_TOTAL: paired, family: paired})
    if plan.max_slowdown is None:
        return []
    stuck = [
        pair for pair in pairs if _is_stuck(pair[1]) and (admitted.case.axis or admitted.case.file)
    ]
    over = sorted(costs, key=lambda c: (plan.max_slowdown or 0) * c[0] - c[1])
    return [(solver, *pair) for pair in (stuck or [c[2:] for c in over])[:1]]


def _is_stuck(hearing: Hearing) -> bool:
    return hearing.ruling.inconclusive and hearing.result.ending is not Ending.OUT_OF_TIME


def _look_into(
    worker: Worker, solver: Solver, admitted: Admitted, reference: Hearing, hearing: Hearing
) -> None:
    plan = worker.plan
    session = _session(worker)
    ratio = plan.max_slowdown or INF
    (asked,) = worker.admission.variants(admitted, [hearing.question])
    excess = (_cost(plan, hearing) or 0) - ratio * (_cost(plan, reference) or 0)
    if excess > 0:
        suspect = replace(hearing, ruling=Ruling(Fault.SLOWER))
        worker.record.add_suspect(excess, suspect.as_finding(solver, admitted.case))
    convicted: set[Solver] = worker.shared(Slowdown, set())
    if solver in convicted or session.racing_seconds > _RACING_SECONDS:
        return
    lost = _fallen_reach(worker, solver, asked) if _is_stuck(hearing) else None
    # The turns of a race add up, so a user's file is raced on a smaller excess.
    if not lost and excess > _least_excess(plan) / (_MOST_TURNS if admitted.case.file else 1):
        started = time.monotonic()
        again = _turn(worker, solver, asked)
        lost = _race(worker, solver, asked) if again and again[1] > ratio * again[0] else None
        session.racing_seconds += time.monotonic() - started
    if lost:
        worker.record.add_finding(lost.as_finding(solver, admitted.case))
        convicted.add(solver)


def _fallen_reach(worker: Worker, solver: Solver, asked: Admitted) -> Hearing | None:
    """It gives up or lacks memory each time, where the baseline answers."""
    baseline = worker.plan.solvers[0]
    for _ in range(FEWEST_SESSIONS):
        hearing = worker.ask(solver, asked)
        if not (_is_stuck(hearing) and _is_right(worker.ask(baseline, asked))):
            return None
    reason = f"its reach fell: {baseline.name} answers here, and it ends with: "
    return replace(hearing, ruling=Ruling(Fault.SLOWER, reason + hearing.ruling.reason, _REACH))


def _turn(worker: Worker, solver: Solver, asked: Admitted) -> tuple[float, float, Hearing] | None:
    """The baseline's cost and the solver's, with the solver's hearing."""
    plan = worker.plan
    for _ in range(2):  # the first may have had to start a process
        reference = worker.ask(plan.solvers[0], asked)
        if not _is_right(reference):
            return None
        patience = None if plan.counters else _patience(plan, reference.result.seconds)
        hearing = worker.ask(solver, asked, seconds=patience)
        a = _cost(plan, reference)
        b = _cost(plan, hearing)
        if hearing.result.ending is Ending.OUT_OF_TIME:
            _warm_up(worker, solver)
        if a is not None and b is not None:
            return a, b, hearing
    return None


def _race(worker: Worker, solver: Solver, asked: Admitted) -> Hearing | None:
    """Each turn has fresh processes. A run's races share one chance of a false alarm."""
    plan = worker.plan
    number = next(worker.shared(_race, count(1)))
    error = FALSE_ALARM / (number * (number + 1))
    paired = Paired()
    for turns in range(1, _MOST_TURNS + 1):
        _start_session(worker)
        if not (turn := _turn(worker, solver, asked)):
            return None
        a, b, hearing = turn
        paired += Paired.of(a, b, turns)
        if paired.ratio <= (plan.max_slowdown or INF):
            return None
        if turns > 1 and _is_over(plan, paired, error):
            at_least = "at least " if hearing.result.ending is Ending.OUT_OF_TIME else ""
            unit = plan.counters[0] if plan.counters else "s"
            reason = (
                f"it took {at_least}{_figure(paired.b / turns)} {unit}, where "
                f"{plan.solvers[0].name} took {_figure(paired.a / turns)} {unit}; each was asked "
                f"{turns} times, in turns"
            )
            return replace(hearing, ruling=Ruling(Fault.SLOWER, reason))
    return None


def _compared(plan: Plan, record: Record, paired: Paired) -> str:
    a = _figure(paired.a)
    b = _figure(paired.b)
    against = f"for {plan.solvers[0].name}: {paired.ratio:.2f} times as"
    if plan.counters:
        return f"{b} {plan.counters[0]} against {a} {against} many"
    by_the_clock = any(record.tallied(solver.name, _BY_THE_CLOCK) for solver in plan.solvers)
    clock = "on the wall clock" if by_the_clock else "of processor time"
    low, high = paired.interval(_MISSED_BY_INTERVAL)
    interval = (
        f"95% interval {low:.2f} to {high:.2f}" if low else "too few processes for an interval"
    )
    return f"{b} s {clock} against {a} s {against} long ({interval})"


def _figure(cost: float) -> str:
    return f"{cost:,.0f}" if cost >= 100 else f"{cost:.3g}"
