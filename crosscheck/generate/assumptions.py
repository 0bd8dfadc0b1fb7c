"""What a solver may assume of its instances, and how a graph is repaired so that it holds.

A repair changes as little as it can, so that a hard family stays hard.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from crosscheck.generate.builder import Builder
from crosscheck.generate.paths import NOTHING, Paths
from crosscheck.generate.question import Question
from dmwc_ref import Edge, Instance, Kind

#: The chance that a terminal which is added is also joined to the graph.
_TAKING_PART = 0.7


class Assumption(NamedTuple):
    holds: Callable[[Question], bool]
    repair: Callable[[Random, Builder, bool], None]


def repair(
    random: Random, builder: Builder, min_terminals: int, assume: tuple[str, ...], two_way: bool
) -> None:
    """``two_way`` says what sort of edge may be added."""
    old = builder.inner
    added = builder.add_terminals(max(0, min_terminals - len(builder.terminals)))
    for terminal in added[:2]:  # a few take part, and the rest stand by
        if old and random.random() < _TAKING_PART:
            route = [[terminal], builder.add(), [random.choice(old)]]
            builder.join(*_either_way(random, route), two_way=two_way)
            builder.optimum = None
    for name, assumption in ASSUMPTIONS.items():
        if name in assume and not assumption.holds(builder.question()):
            assumption.repair(random, builder, two_way)


def _either_way(random: Random, layers: list[list[int]]) -> list[list[int]]:
    return layers[:: random.choice([1, -1])]


def _make_positive(random: Random, builder: Builder, two_way: bool) -> None:
    for element, weight in builder.instance().deletable().items():
        if weight == 0:
            builder.weigh(element, 1)


def _finishing_order(instance: Instance) -> dict[int, int]:
    """When a depth-first search from the terminals leaves each vertex."""
    heads = defaultdict(list, {0: [*instance.terminals, *instance.vertices]})
    for u, v, _ in instance.arcs():
        heads[u].append(v)
    finished: dict[int, int] = {}
    seen = {0}
    stack = [(0, iter(heads[0]))]
    while stack:
        if v := next((v for v in stack[-1][1] if v not in seen), 0):
            seen.add(v)
            stack.append((v, iter(heads[v])))
        else:
            finished[stack.pop()[0]] = len(finished)
    return finished


def _is_acyclic(question: Question) -> bool:
    finished = _finishing_order(question.instance)
    return all(finished[u] > finished[v] for u, v, _ in question.instance.arcs())


def _make_acyclic(random: Random, builder: Builder, two_way: bool) -> None:
    """Drop the arcs that close a cycle. What a terminal reached, the search still reaches."""
    finished = _finishing_order(builder.instance())
    arcs = ((u, v, builder.edges[edge - 1].weight) for u, v, edge in builder.instance().arcs())
    builder.edges = [Edge(u, v, weight) for u, v, weight in arcs if finished[u] > finished[v]]
    builder.optimum = None


def _components(instance: Instance) -> list[list[int]]:
    paths = Paths(instance, two_way=True)
    components = []
    seen: set[int] = set()
    for start in instance.vertices:
        if start not in seen:
            components.append(list(paths.search([start])))
            seen.update(components[-1])
    return components


def _make_connected(random: Random, builder: Builder, two_way: bool) -> None:
    """Each component leads to one dead end, which by arcs adds no path between terminals."""
    ends = [random.choice(members) for members in _components(builder.instance())]
    builder.join(*_either_way(random, [ends, builder.add()]), two_way=two_way)
    if two_way:
        builder.optimum = None


def _isolated(instance: Instance) -> list[int]:
    ends = {end for edge in instance.edges for end in edge[:2]}
    return [v for v in instance.vertices if v not in ends]


def _join_isolated(random: Random, builder: Builder, two_way: bool) -> None:
    for v in _isolated(builder.instance()):
        builder.join([v], builder.add(), two_way=two_way)


def _demands(question: Question) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The sets that a cut must part: the terminals, or the marked sources from their sinks."""
    terminals = question.instance.terminals
    if not question.marks:
        for i, terminal in enumerate(terminals):
            yield (terminal,), terminals[:i] + terminals[i + 1 :]
    for role, sources in question.marks:
        if role.startswith("source"):
            yield sources, question.marked(role.replace("source", "sink"))


def _undeletable_step(question: Question) -> int | None:
    """The last edge of a path that has to be cut, and has nothing deletable on it."""
    instance = question.instance
    deletable = instance.deletable().keys()
    paths = Paths(instance)
    stopping_starts = deletable if instance.kind is Kind.VERTEX else NOTHING
    for sources, sinks in _demands(question):
        starts = [v for v in sources if v not in stopping_starts]
        if not (starts and (steps := paths.shortest(starts, deletable, set(sinks)))):
            continue
        tail, element = steps[-1]
        if instance.kind is Kind.EDGE:
            return element
        return next(edge for u, v, edge in instance.arcs() if (u, v) == (tail, element))
    return None


def _make_solvable(random: Random, builder: Builder, two_way: bool) -> None:
    while number := _undeletable_step(builder.question()):
        if builder.kind is Kind.EDGE:
            builder.weigh(number, 1)
        else:
            builder.subdivide(number - 1)


#: In the order of repair: none undoes an earlier one.
ASSUMPTIONS = {
    "positive": Assumption(lambda q: 0 not in q.instance.deletable().values(), _make_positive),
    "acyclic": Assumption(_is_acyclic, _make_acyclic),
    "connected": Assumption(lambda q: len(_components(q.instance)) <= 1, _make_connected),
    "no-isolated": Assumption(lambda q: not _isolated(q.instance), _join_isolated),
    "solvable": Assumption(lambda q: _undeletable_step(q) is None, _make_solvable),
}
