"""The one record: all that a run has seen. Only a benchmark's grows with the run.

Records add up in any order. The verdict is a function of their sum.
"""

from collections import Counter
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, fields, replace
from enum import Enum

from crosscheck.coverage.code import Reach
from crosscheck.errors import ORACLES, DisagreementError, NoVerdictError
from crosscheck.instances.question import Case
from crosscheck.instances.recipe import features_of
from crosscheck.judging.conjecture import BEST
from crosscheck.judging.finding import DISAGREEMENT, Finding
from crosscheck.judging.judge import Hearing
from crosscheck.judging.pace import Paired
from crosscheck.judging.ruling import Extreme, Scorecard
from crosscheck.solvers.solver import Solver
from crosscheck.trial.measurement import Measurement
from crosscheck.trial.plan import Plan
from crosscheck.truth.truth import Truth

_DOUBTS_KEPT = 20
_SLOWEST_KEPT = 5
_SECONDS_KEPT = 2000
#: A report counts the optima up to here one by one, and larger ones by their digits.
_LARGEST_OPTIMUM_LISTED = 20
#: In place of a family, for the times of all instances.
IN_TOTAL = ""
#: The key of the extreme that is a one-sided solver's smallest stubborn miss.
STUBBORN = "stubborn miss"
#: The outcomes of a rung. Any other says why the solver gave no answer.
RIGHT = "right"
WRONG = "wrong"
#: A one-sided solver may do that, and climbs on: it can still be wrong further up.
MISSED = "missed a cut"
#: What came of a saved finding that was retried. The last is followed by its reason.
STILL_FAILS = "still fails"
MENDED = "mended"
UNSETTLED = "unsettled"
SKIPPED = "skipped"


class Purpose(Enum):
    """Why a question is asked. It bears on the statistics, and never on whether a fault counts."""

    #: One of the run's own questions. If it gets no answer, it leaves a doubt.
    CHECK = "check"
    #: The same, but to run out of time or memory is a result, as on a ladder.
    REACH = "reach"
    #: The probe, a step of shrinking, or a question that a gate asks again. It is not counted.
    ASIDE = "aside"


@dataclass(frozen=True, order=True)
class Doubt:
    """A question that got no verdict."""

    index: int
    solver: str
    reason: str
    instance: str
    #: Its size, the question and the right answer, in words.
    about: str = field(default="", compare=False)
    #: Where it is saved, if it is.
    file: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Rung:
    """How a solver did at one size of a ladder. ``seconds`` is for its slowest question."""

    solver: str
    axis: str
    #: Empty for the axis's main series of instances.
    series: str
    value: int
    seconds: float
    outcome: str
    #: With ``--counter``, the highest count on the rung.
    count: float | None = None


@dataclass(frozen=True, order=True)
class Progress:
    """Where a search stood at some moment."""

    seconds: float
    instances: int
    #: How many branches of the solver had run, and how many instances were kept.
    branches: int
    corpus: int


@dataclass(frozen=True, order=True)
class Slow:
    seconds: float
    solver: str
    instance: str


@dataclass
class Searched:
    """What ``fuzz`` adds to a report."""

    #: A curve for each shard.
    curves: list[list[Progress]] = field(default_factory=list)
    #: The solvers that gave no coverage.
    blind: list[str] = field(default_factory=list)
    #: For each file of a solver, the lines that never ran; and why they are not known of others.
    never_ran: dict[str, list[int]] = field(default_factory=dict)
    untraced: list[str] = field(default_factory=list)
    #: By solver: the branches that were taken and all that it has; and the steps that were left out
    #: since they differed when a question was repeated. Of several jobs, the highest stands.
    branches: dict[str, tuple[int, int]] = field(default_factory=dict)
    unsteady: dict[str, int] = field(default_factory=dict)
    slowest: list[Slow] = field(default_factory=list)

    def add(self, other: "Searched") -> None:
        self.curves = sorted(self.curves + other.curves)
        self.blind = sorted({*self.blind, *other.blind})
        self._add_never_ran(other.never_ran)
        self.untraced = sorted({*self.untraced, *other.untraced})
        for solver, branches in other.branches.items():
            self.branches[solver] = max(branches, self.branches.get(solver, branches))
        for solver, steps in other.unsteady.items():
            self.unsteady[solver] = max(steps, self.unsteady.get(solver, 0))
        self.slowest = sorted(self.slowest + other.slowest, reverse=True)[:_SLOWEST_KEPT]

    def add_reach(self, solver: str, reach: Reach) -> None:
        self._add_never_ran(reach.never_ran)
        self.untraced += [f"{solver}: {gap}" for gap in reach.gaps]
        if reach.branches_in_all:
            self.branches[solver] = reach.branches_taken, reach.branches_in_all

    def _add_never_ran(self, never_ran: Mapping[str, list[int]]) -> None:
        for file, lines in never_ran.items():
            self.never_ran[file] = sorted(set(lines).intersection(self.never_ran.get(file, lines)))


@dataclass(kw_only=True)
class Totals:
    #: "tried", "instances" (of those, the ones checked), "inconclusive", the oracles' guards,
    #: and "unasked": what was due, but never asked.
    counts: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    families: Counter[str] = field(default_factory=Counter)
    features: Counter[str] = field(default_factory=Counter)
    optima: Counter[str] = field(default_factory=Counter)
    coverage: Counter[str] = field(default_factory=Counter)
    #: By solver: the answers judged, and the wrong ones; the right ones that were idle, or not.
    answers: Counter[str] = field(default_factory=Counter)
    wrong: Counter[str] = field(default_factory=Counter)
    misses: Counter[str] = field(default_factory=Counter)
    hits: Counter[str] = field(default_factory=Counter)
    #: By solver: the right answers that took no solving: NO, a miss, or a cut of weight 0.
    nos: Counter[str] = field(default_factory=Counter)
    #: By one-sided solver: one question for each instance, and those in which it found the cut.
    trials: Counter[str] = field(default_factory=Counter)
    successes: Counter[str] = field(default_factory=Counter)
    #: By one-sided solver: whether its first trial in each second of the clock succeeded.
    by_second: dict[str, dict[int, bool]] = field(default_factory=dict)
    #: What the gates count, by the solver's name and then their own word for it.
    tallies: Counter[str] = field(default_factory=Counter)
    #: By solver, and then by name: what its rulings summed up, and their extremes.
    amounts: dict[str, dict[str, int]] = field(default_factory=dict)
    records: dict[str, dict[str, Extreme]] = field(default_factory=dict)
    #: By solver, and then by family: its processor time beside the first solver's.
    times: dict[str, dict[str, Paired]] = field(default_factory=dict)
    #: For each solver, the best case for a fault that only the whole run can show.
    suspects: list[tuple[float, Finding]] = field(default_factory=list)
    search: Searched | None = None
    seconds: dict[str, float] = field(default_factory=dict)
    #: The largest optimum, budget, and numbers of vertices and terminals that were asked about.
    largest: dict[str, int] = field(default_factory=dict)
    rungs: list[Rung] = field(default_factory=list)
    measurements: list[Measurement] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    #: The user's files that were not asked, each with the reason.
    left_out: list[str] = field(default_factory=list)
    #: What came of each finding that was saved in ``--out``, by its file.
    retried: dict[str, str] = field(default_factory=dict)
    #: The versions of the libraries that the user's functions have loaded.
    libraries: dict[str, str] = field(default_factory=dict)
    #: The solvers that could decide in the probe, and not minimize.
    only_decide: list[str] = field(default_factory=list)
    #: What went wrong on our own side, or in a user's family or test.
    failures: list[str] = field(default_factory=list)
    interrupted: bool = False


#: Counts the inconclusive questions that a solver answers once our large weights are taken away.
TOO_HEAVY = "too_heavy"
_EVIDENCE = ("times", "trials", "successes", "by_second", "tallies", "suspects", "doubts")
_COUNTERS = [member.name for member in fields(Totals) if member.default_factory is Counter]


@dataclass(kw_only=True)
class Record(Totals):
    #: One of each identity, in the order of their first instances.
    findings: list[Finding] = field(default_factory=list)

    def add(self, other: "Record") -> None:
        for name in _COUNTERS:
            if counts := getattr(other, name):
                getattr(self, name).update(counts)
        for solver, amounts in other.amounts.items():
            self.add_amounts(solver, amounts)
        for solver, extremes in other.records.items():
            self.add_extremes(solver, extremes)
        for solver, times in other.times.items():
            self.add_times(solver, times)
        for solver, outcomes in other.by_second.items():
            self._add_seconds_of_luck(solver, outcomes)
        for weight, finding in other.suspects:
            self.add_suspect(weight, finding)
        if other.search:
            self.search = self.search or Searched()
            self.search.add(other.search)
        self.add_seconds(other.seconds)
        self.add_sizes(other.largest)
        self.rungs += other.rungs
        self.measurements += other.measurements
        self.libraries |= other.libraries
        self.left_out = list(dict.fromkeys(self.left_out + other.left_out))
        self.retried |= other.retried
        self.only_decide = sorted({*self.only_decide, *other.only_decide})
        self.failures += other.failures
        self.interrupted |= other.interrupted
        for finding in other.findings:
            self.add_finding(finding)
        self.doubts = sorted(self.doubts + other.doubts)[:_DOUBTS_KEPT]

    def emptied(self) -> "Record":
        """Hand over all that it holds, and start again."""
        held = copy(self)
        vars(self).update(vars(Record()))
        return held

    def uncounted(self) -> "Record":
        """Its faults alone, for questions that are not part of the statistics."""
        findings = [replace(finding, aside=True, count=1, also_in=()) for finding in self.findings]
        return Record(findings=findings)

    def as_evidence(self) -> "Record":
        """Its faults and doubts, and what the gates saw, for instances beyond the run's own."""
        counts = Counter(further=self.counts["instances"], inconclusive=self.counts["inconclusive"])
        counts[TOO_HEAVY] = self.counts[TOO_HEAVY]
        evidence = {name: getattr(self, name) for name in _EVIDENCE}
        return replace(self.uncounted(), counts=+counts, **evidence)

    def tally(self, solver: str, what: str) -> None:
        self.tallies[f"{solver}: {what}"] += 1

    def tallied(self, solver: str, what: str) -> int:
        return self.tallies[f"{solver}: {what}"]

    def add_trial(self, solver: str, has_succeeded: bool, second: int) -> None:
        self.trials[solver] += 1
        self.successes[solver] += has_succeeded
        self._add_seconds_of_luck(solver, {second: has_succeeded})

    def _add_seconds_of_luck(self, solver: str, outcomes: Mapping[int, bool]) -> None:
        kept = self.by_second.setdefault(solver, {})
        for second, has_succeeded in outcomes.items():
            if len(kept) < _SECONDS_KEPT:
                kept.setdefault(second, has_succeeded)

    def count_truth(self, truth: Truth[object]) -> None:
        self.counts.update(truth.guards)
        self.coverage.update(truth.traits)
        self.add_seconds(truth.seconds)

    def count_instance(self, case: Case, truth: Truth[object]) -> None:
        instance = case.instance
        self.counts["instances"] += 1
        self.kinds[instance.kind.value] += 1
        self.families[case.axis or case.family] += 1
        if not case.axis:  # on a ladder that would take long
            self.features.update(features_of(instance))
        self.optima[_size_class(truth.optimum)] += 1
        sizes = {"vertices": instance.n, "terminals": len(instance.terminals)}
        cut = truth.cut_size(instance)
        self.add_sizes(sizes | {"optimum": truth.optimum or 0, "cut": cut})

    def count_answer(
        self, plan: Plan, solver: Solver, case: Case, hearing: Hearing, purpose: Purpose
    ) -> None:
        name = solver.name
        ruling = hearing.ruling
        for key, extreme in ruling.extremes.items():
            self.add_extremes(name, {key: replace(extreme, instance=hearing.question.text)})
        if purpose is Purpose.ASIDE:
            return
        self.add_seconds({name: hearing.result.seconds})
        if ruling.inconclusive:
            if purpose is Purpose.CHECK and not solver.is_baseline:
                text = hearing.question.text
                self.add_doubt(Doubt(case.index, name, ruling.reason, text, hearing.in_words()))
            return
        self.answers[name] += 1
        self.add_sizes({"budget": hearing.question.budget or 0})
        if ruling.fault:
            self.wrong[name] += 1
            return
        if ruling.is_no or hearing.truth.optimum == 0:
            self.nos[name] += 1
        if ruling.amounts:
            self.add_amounts(name, ruling.amounts)
        if plan.subject.counts_hits(solver.promise):
            self.misses[name] += ruling.hit is False
            self.hits[name] += ruling.hit is True
        for note, value in solver.counted_notes:
            if hearing.result.value.notes.get(note) == value:
                self.coverage[f"{name}_{note}_{value}"] += 1

    def blame_oracles(
        self, case: Case, error: DisagreementError | NoVerdictError, purpose: Purpose
    ) -> None:
        if isinstance(error, NoVerdictError):
            if purpose is not Purpose.ASIDE:
                self.add_doubt(Doubt(case.index, ORACLES, str(error), case.question.text))
            return
        text = case.question.with_budget(None).text
        finding = Finding(
            solver=error.culprit,
            fault=DISAGREEMENT,
            signature=error.check,
            index=case.index,
            family=case.family,
            instance=text,
            original=text,
            reason=error.details,
            replayed=case.file,
            converted=case.converted,
            aside=purpose is Purpose.ASIDE,
        )
        self.add_finding(finding)

    def add_amounts(self, solver: str, amounts: Mapping[str, int]) -> None:
        sums = self.amounts.setdefault(solver, {})
        for name, amount in amounts.items():
            sums[name] = sums.get(name, 0) + amount

    def add_extremes(self, solver: str, extremes: Mapping[str, Extreme]) -> None:
        kept = self.records.setdefault(solver, {})
        for name, extreme in extremes.items():
            kept[name] = max(extreme, kept.get(name, extreme), key=lambda each: each.merit)

    def add_times(self, solver: str, times: Mapping[str, Paired]) -> None:
        sums = self.times.setdefault(solver, {})
        for family, paired in times.items():
            sums[family] = sums.get(family, Paired()) + paired

    def add_suspect(self, weight: float, finding: Finding) -> None:
        """Of those with one identity, the weightiest is kept."""
        rivals = [row for row in self.suspects if row[1].identity == finding.identity]
        others = [row for row in self.suspects if row not in rivals]
        best = max([*rivals, (weight, finding)], key=lambda row: row[0])
        self.suspects = sorted([*others, best], key=lambda row: row[1].identity)

    @property
    def best(self) -> Extreme | None:
        """Of a search for a high score."""
        return next((each[BEST] for each in self.records.values() if BEST in each), None)

    def scorecard(self, solver: str) -> Scorecard:
        amounts = self.amounts.get(solver, {})
        records = dict(sorted(self.records.get(solver, {}).items()))
        records.pop(STUBBORN, None)  # it is shown with its instance
        return Scorecard(self.hits[solver], self.misses[solver], amounts, records)

    def add_seconds(self, seconds: Mapping[str, float]) -> None:
        for name, value in seconds.items():
            self.seconds[name] = round(self.seconds.get(name, 0) + value, 6)

    def add_sizes(self, sizes: Mapping[str, int]) -> None:
        for name, size in sizes.items():
            if size >= self.largest.get(name, 0):
                self.largest[name] = size

    def add_doubt(self, doubt: Doubt) -> None:
        self.counts["inconclusive"] += 1
        self.doubts.append(doubt)

    def add_finding(self, finding: Finding) -> None:
        if alike := self.alike(finding):
            self.findings.remove(alike)
            finding = alike.joined(finding)
        self.findings = sorted([*self.findings, finding], key=lambda f: (f.index, f.identity))

    def alike(self, finding: Finding) -> Finding | None:
        identity = finding.identity
        return next((known for known in self.findings if known.identity == identity), None)

    def note_skipped_questions(self, solver: Solver, known: tuple[str, ...]) -> None:
        """After a fault, the solver is spared the other questions about that instance."""
        for place, finding in enumerate(self.findings):
            if finding.solver == solver.name and not finding.is_known(known):
                self.findings[place] = replace(finding, ended_questions=True)

    def revise(self, finding: Finding) -> None:
        """Put a shrunk finding in the place of the one that it came from."""
        if (old := self.alike(finding)) is None:  # two runs have shared a journal
            return self.add_finding(finding)
        of_all_instances = ("count", "aside", "hints", "also_in", "causes", "ended_questions")
        kept = {name: getattr(old, name) for name in of_all_instances}
        self.findings[self.findings.index(old)] = replace(finding, **kept)
        return None


def _size_class(optimum: int | None) -> str:
    if optimum is None:
        return "no cut"
    return str(optimum) if optimum <= _LARGEST_OPTIMUM_LISTED else f"<{10 ** len(str(optimum))}"
