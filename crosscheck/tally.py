"""What a campaign has seen, in a size that does not grow with it. Tallies add up in any order."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from crosscheck.findings import Finding

_DOUBTS_KEPT = 20
_DOUBT_KEYS = ("index", "solver", "reason", "instance")
_COUNTERS = ("counts", "kinds", "families", "optima", "coverage", "answers", "misses", "hits")


class Doubt(NamedTuple):
    """A question that got no verdict."""

    number: int
    solver: str
    reason: str
    instance: str


@dataclass
class Tally:
    """``counts`` has: tried, instances (of those, the ones checked), inconclusive, metamorphic
    and certified. ``answers`` are those judged, by solver; ``hits`` and ``misses`` are the cuts
    that one-sided solvers found and did not find.
    """

    counts: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    families: Counter[str] = field(default_factory=Counter)
    optima: Counter[str] = field(default_factory=Counter)
    coverage: Counter[str] = field(default_factory=Counter)
    answers: Counter[str] = field(default_factory=Counter)
    misses: Counter[str] = field(default_factory=Counter)
    hits: Counter[str] = field(default_factory=Counter)
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    findings: dict[tuple[str, ...], Finding] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)

    def add(self, other: "Tally") -> None:
        for name in _COUNTERS:
            getattr(self, name).update(getattr(other, name))
        for name, seconds in other.seconds.items():
            self.seconds[name] += seconds
        for finding in other.findings.values():
            self.add_finding(finding)
        self.doubts = sorted(self.doubts + other.doubts)[:_DOUBTS_KEPT]

    def add_finding(self, finding: Finding) -> None:
        if known := self.findings.get(finding.key):
            first = min(known, finding, key=lambda candidate: candidate.index)
            finding = replace(first, count=known.count + finding.count)
        self.findings[finding.key] = finding

    def add_doubt(self, doubt: Doubt) -> None:
        self.counts["inconclusive"] += 1
        self.doubts.append(doubt)

    def fails(self, allow_inconclusive: int) -> bool:
        """Whether a pass is out of the question, whatever is still to come."""
        return bool(self.findings) or self.counts["inconclusive"] > allow_inconclusive

    def ordered_findings(self) -> list[Finding]:
        return sorted(self.findings.values(), key=lambda finding: (finding.index, finding.key))

    def to_json(self) -> dict[str, Any]:
        return {
            **{name: dict(sorted(getattr(self, name).items())) for name in _COUNTERS},
            "seconds": {name: round(value, 4) for name, value in sorted(self.seconds.items())},
            "findings": [finding.to_json() for finding in self.ordered_findings()],
            "doubts": [dict(zip(_DOUBT_KEYS, doubt, strict=True)) for doubt in self.doubts],
        }

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Tally":
        tally = Tally(doubts=[Doubt(*map(row.__getitem__, _DOUBT_KEYS)) for row in data["doubts"]])
        for name in _COUNTERS:
            getattr(tally, name).update({key: int(count) for key, count in data[name].items()})
        tally.seconds.update({name: float(value) for name, value in data["seconds"].items()})
        for row in data["findings"]:
            tally.add_finding(Finding.from_json(row))
        return tally
