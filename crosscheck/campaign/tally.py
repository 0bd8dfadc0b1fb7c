"""What a campaign has seen, in a size that does not grow with it. Tallies add up in any order."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

from crosscheck.judging.finding import Finding

_DOUBTS_KEPT = 20


@dataclass(frozen=True, order=True)
class Doubt:
    """A question that got no verdict."""

    index: int
    solver: str
    reason: str
    instance: str


@dataclass(frozen=True)
class Rung:
    """How a solver did at one size of a ladder. ``seconds`` is for its slowest question."""

    solver: str
    axis: str
    #: Empty for the axis's main series of instances.
    series: str
    value: int
    seconds: float
    #: "right", "missed a cut", or why the climb ended.
    outcome: str


@dataclass(kw_only=True)
class Totals:
    #: "tried", "instances" (of those, the ones checked), "inconclusive", and the oracles' guards.
    counts: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    families: Counter[str] = field(default_factory=Counter)
    optima: Counter[str] = field(default_factory=Counter)
    coverage: Counter[str] = field(default_factory=Counter)
    #: By solver: the answers judged, and the wrong ones; the right ones that were idle, or not.
    answers: Counter[str] = field(default_factory=Counter)
    wrong: Counter[str] = field(default_factory=Counter)
    misses: Counter[str] = field(default_factory=Counter)
    hits: Counter[str] = field(default_factory=Counter)
    seconds: dict[str, float] = field(default_factory=dict)
    #: The largest optimum, budget, and numbers of vertices and terminals that were asked about.
    largest: dict[str, int] = field(default_factory=dict)
    rungs: list[Rung] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


_COUNTERS = [member.name for member in fields(Totals) if member.default_factory is Counter]


@dataclass(kw_only=True)
class Tally(Totals):
    #: One of each identity, in the order of their first instances.
    findings: list[Finding] = field(default_factory=list)

    def add(self, other: "Tally") -> None:
        for name in _COUNTERS:
            getattr(self, name).update(getattr(other, name))
        self.add_seconds(other.seconds)
        self.add_sizes(other.largest)
        self.rungs += other.rungs
        for finding in other.findings:
            self.add_finding(finding)
        self.doubts = sorted(self.doubts + other.doubts)[:_DOUBTS_KEPT]

    def add_seconds(self, seconds: Mapping[str, float]) -> None:
        for name, value in seconds.items():
            self.seconds[name] = round(self.seconds.get(name, 0) + value, 6)

    def add_sizes(self, sizes: Mapping[str, int]) -> None:
        self.largest |= {name: max(size, self.largest.get(name, 0)) for name, size in sizes.items()}

    def add_doubt(self, doubt: Doubt) -> None:
        self.counts["inconclusive"] += 1
        self.doubts.append(doubt)

    def add_finding(self, finding: Finding) -> None:
        if alike := self.alike(finding):
            self.findings.remove(alike)
            first, other = sorted([alike, finding], key=lambda candidate: candidate.index)
            hints = tuple(hint for hint in first.hints if hint in other.hints)
            finding = replace(first, count=first.count + other.count, hints=hints)
        self.findings = sorted([*self.findings, finding], key=lambda f: (f.index, f.identity))

    def alike(self, finding: Finding) -> Finding | None:
        identity = finding.identity
        return next((known for known in self.findings if known.identity == identity), None)

    def fails(self, known: tuple[str, ...], allow_inconclusive: int) -> bool:
        """Whether a pass is out of the question, whatever is still to come."""
        unknown = any(not finding.is_known(known) for finding in self.findings)
        return unknown or self.counts["inconclusive"] > allow_inconclusive
