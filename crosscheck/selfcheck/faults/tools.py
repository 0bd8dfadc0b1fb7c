"""Sound parts that the wrong solvers are built from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set

from crosscheck.generate.paths import Paths
from dmwc_ref import INF, Answer, Edge, Instance, Status, solve_sat
from dmwc_ref.answer import Solver, from_optimum

NO = Answer(Status.NO)
Neighbours = dict[int, set[int]]


def by_way_of(
    instance: Instance, other: Instance, forced: Iterable[int] = (), exact: Solver = solve_sat
) -> Answer:
    """Solve another instance whose elements have the same numbers, and answer with its cut."""
    cut = exact(other.with_budget(None)).cut
    return as_optimum(instance, None if cut is None else cut.union(forced))


def as_optimum(instance: Instance, cut: Iterable[int] | None) -> Answer:
    return NO if cut is None else from_optimum(instance, cut)


def as_value(instance: Instance, value: int | None) -> Answer:
    if value is None or value > (INF if instance.budget is None else instance.budget):
        return NO
    return Answer(Status.VALUE, weight=value) if instance.budget is None else Answer(Status.YES)


def without_edges(instance: Instance, numbers: Iterable[int]) -> Instance:
    """An edge that is gone keeps its number, as a loop."""
    gone = set(numbers)
    edges = enumerate(instance.edges, 1)
    return instance.changed(edges=[Edge(1, 1) if i in gone else edge for i, edge in edges])


def neighbours(instance: Instance) -> tuple[Neighbours, Neighbours]:
    before: Neighbours = defaultdict(set)
    after: Neighbours = defaultdict(set)
    for u, v, _ in instance.arcs():
        if u != v:
            after[u].add(v)
            before[v].add(u)
    return before, after


class Survivors:
    """The paths between terminals that a cut leaves."""

    def __init__(self, instance: Instance) -> None:
        self._terminals = set(instance.terminals)
        self._weights = instance.deletable()
        self._paths = Paths(instance)

    def surviving(self, cut: Set[int]) -> list[int] | None:
        """The deletable elements of one, from its end backwards; None if there is none."""
        steps = self._paths.between(self._terminals, cut)
        return [x for _, x in reversed(steps) if x in self._weights] if steps else None

    def pruned(self, cut: Sequence[int]) -> set[int]:
        """A cut less what it can spare, tried in the order given."""
        kept = set(cut)
        for element in cut:
            if self.surviving(kept - {element}) is None:
                kept.discard(element)
        return kept


def has_cut(instance: Instance) -> bool:
    return Survivors(instance).surviving(instance.deletable().keys()) is None


def isolating_cut(instance: Instance, terminal: int, inwards: bool = False) -> frozenset[int]:
    from dmwc_ref.fast.flow import minimum_cut

    sides = [[terminal], [t for t in instance.terminals if t != terminal]]
    return minimum_cut(instance, *sides[:: -1 if inwards else 1]) or frozenset()


def weight_of(instance: Instance, cut: Iterable[int]) -> float:
    return sum(map(instance.weight, cut))
