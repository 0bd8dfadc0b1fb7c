"""What sorts of instance a run has asked about."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from crosscheck.generate.question import Case
from crosscheck.generate.settings import features_of
from crosscheck.oracle.expected import Expected

#: What ``kernels.py`` finds: keys of a report's ``coverage``, with their wording.
KERNEL_TRAITS = {
    "packing_gap": "had an optimum above a greedy packing of paths",
    "needed_shadow_removal": "needed shadow removal after data reduction",
    "needed_both_phases": "needed both of its phases",
}
#: The optima up to here are counted one by one, and larger ones by their digits.
_LARGEST_OPTIMUM_LISTED = 20


@dataclass
class Census:
    kinds: Counter[str] = field(default_factory=Counter)
    families: Counter[str] = field(default_factory=Counter)
    features: Counter[str] = field(default_factory=Counter)
    optima: Counter[str] = field(default_factory=Counter)
    #: The traits that made instances hard.
    coverage: Counter[str] = field(default_factory=Counter)
    #: The largest optimum, budget and cut, and the most vertices and terminals.
    largest: dict[str, int] = field(default_factory=dict)

    def add(self, other: "Census") -> None:
        self.kinds.update(other.kinds)
        self.families.update(other.families)
        self.features.update(other.features)
        self.optima.update(other.optima)
        self.coverage.update(other.coverage)
        self.add_sizes(other.largest)

    def count(self, case: Case, expected: Expected[object]) -> None:
        instance = case.instance
        self.kinds[instance.kind.value] += 1
        self.families[case.axis or case.family] += 1
        if not case.axis:  # on a graph of a million edges that would take long
            self.features.update(features_of(instance))
        self.optima[_size_class(expected.optimum)] += 1
        sizes = {"vertices": instance.n, "terminals": len(instance.terminals)}
        sizes |= {"optimum": expected.optimum or 0, "cut": expected.cut_size(instance)}
        self.add_sizes(sizes)

    def add_sizes(self, sizes: Mapping[str, int]) -> None:
        for name, size in sizes.items():
            if size >= self.largest.get(name, 0):
                self.largest[name] = size


def _size_class(optimum: int | None) -> str:
    if optimum is None:
        return "no cut"
    return str(optimum) if optimum <= _LARGEST_OPTIMUM_LISTED else f"<{10 ** len(str(optimum))}"
