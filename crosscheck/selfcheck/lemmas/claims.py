"""A claim of the paper, as a property of one small instance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from crosscheck.selfcheck.lemmas.definitions import Setting, Vertices
from dmwc_fpt.graph import Graph
from dmwc_ref import Instance


class Scenario:
    """One instance in three forms: as given, for the definitions, and for the code."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.g = Setting.of(instance)
        g = self.g
        self.graph = Graph.of(g.vertices, sorted(g.arcs), g.terminals, g.vertices - g.deletable)

    def some(self, items: Vertices, count: int = 4) -> list[Vertices]:
        """Subsets at random, where trying all would be slow; the same ones at every call."""
        random = Random(f"{sorted(self.g.arcs)}{sorted(items)}")
        return [frozenset(v for v in sorted(items) if random.random() < 0.5) for _ in range(count)]

    def sides(self) -> list[tuple[Vertices, Vertices]]:
        """Choices of X and Y: a terminal against the others, and each vertex against T."""
        t = self.g.terminals
        pairs = [(frozenset([x]), t - {x}) for x in (*sorted(t)[:1], *sorted(self.g.inner))]
        return [(x, y) for x, y in pairs if y]


#: Yields once each time the hypothesis holds: whether the conclusion does too.
Check = Callable[[Scenario], Iterator[bool]]


@dataclass(frozen=True)
class Claim:
    label: str
    text: str
    check: Check
    #: False as printed, and known to be so.
    gap: bool


CLAIMS: list[Claim] = []


def claim(label: str, *, gap: bool = False) -> Callable[[Check], Check]:
    """Enter a check in the table. Its docstring states the claim."""

    def enter(check: Check) -> Check:
        CLAIMS.append(Claim(label, check.__doc__ or "", check, gap))
        return check

    return enter
