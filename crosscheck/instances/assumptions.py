"""What a solver may assume of its instances, and how a sketch is repaired so that it holds.

A repair changes as little as it can, so that a hard family stays hard.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from crosscheck.instances.question import Question
from crosscheck.instances.sketch import Sketch
from dmwc_ref import Edge, Instance, Kind


class Assumption(NamedTuple):
    holds: Callable[[Question], bool]
    repair: Callable[[Random, Sketch, bool], None]


def repair(
    random: Random, sketch: Sketch, min_terminals: int, assume: tuple[str, ...], two_way: bool
) -> None:
    """``two_way`` says what sort of edge may be added."""
    old = sketch.inner
    for rank, terminal in enumerate(
        sketch.add_terminals(max(0, min_terminals - len(sketch.terminals)))
    ):
        if old and rank < 2 and random.random() < 0.7:  # a few take part, the rest stand by
            route = [[terminal], sketch.add(), [random.choice(old)]]
            sketch.join(*route[:: random.choice([1, -1])], two_way=two_way)
            sketch.optimum = None
    for name, assumption in ASSUMPTIONS.items():
        if name in assume and not assumption.holds(sketch.question()):
            assumption.repair(random, sketch, two_way)


def _make_positive(random: Random, sketch: Sketch, two_way: bool) -> None:
    for element, weight in sketch.instance().deletable().items():
        if weight == 0:
            sketch.weigh(element, 1)


def _finishing_order(instance: Instance) -> dict[int, int]:
    """When a depth-first search from the terminals leaves each vertex."""
    heads = defaultdict(list, {0: [*instance.terminals, *instance.vertices]})
    for u, v, _ in instance.arcs():
        heads[u].append(v)
    finished: dict[int, int] = {}
    seen, stack = {0}, [(0, iter(heads[0]))]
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


def _make_acyclic(random: Random, sketch: Sketch, two_way: bool) -> None:
    """Drop the arcs that close a cycle. What a terminal reached, the search still reaches."""
    finished = _finishing_order(sketch.instance())
    arcs = ((u, v, sketch.edges[edge - 1].weight) for u, v, edge in sketch.instance().arcs())
    sketch.edges = [Edge(u, v, weight) for u, v, weight in arcs if finished[u] > finished[v]]
    sketch.optimum = None


def _components(instance: Instance) -> list[list[int]]:
    near = defaultdict(list)
    for u, v, _, _ in instance.edges:
        near[u].append(v)
        near[v].append(u)
    components, seen = [], set()
    for start in instance.vertices:
        if start not in seen:
            seen.add(start)
            components.append(members := [start])
            for u in members:
                members += [v for v in dict.fromkeys(near[u]) if v not in seen]
                seen.update(near[u])
    return components


def _make_connected(random: Random, sketch: Sketch, two_way: bool) -> None:
    """Each component leads to one dead end, which by arcs adds no path between terminals."""
    ends = [random.choice(members) for members in _components(sketch.instance())]
    sketch.join(*[ends, sketch.add()][:: random.choice([1, -1])], two_way=two_way)
    sketch.optimum = None if two_way else sketch.optimum


def _demands(question: Question) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The sets that a cut must part: the terminals, or the marked sources from their sinks."""
    terminals = question.instance.terminals
    yield from (
        ((t,), terminals[:i] + terminals[i + 1 :])
        for i, t in enumerate(terminals)
        if not question.marks
    )
    for role, sources in question.marks:
        if role.startswith("source"):
            yield sources, question.marked(role.replace("source", "sink"))


def _undeletable_step(question: Question) -> int | None:
    """The last edge of a path that has to be cut, and has nothing deletable on it."""
    instance, steps = question.instance, defaultdict(list)
    by_vertex, deletable = instance.kind is Kind.VERTEX, instance.deletable()
    for u, v, edge in instance.arcs():
        if not (deletable.keys() & ((u, v) if by_vertex else (edge,))):
            steps[u].append((v, edge))
    for sources, sinks in _demands(question):
        queue, seen, goals = list(sources), set(sources), set(sinks)
        for u in queue:
            for v, edge in steps[u]:
                if v in goals:
                    return edge
                if v not in seen:
                    seen.add(v)
                    queue.append(v)
    return None


def _make_solvable(random: Random, sketch: Sketch, two_way: bool) -> None:
    while number := _undeletable_step(sketch.question()):
        if sketch.kind is Kind.EDGE:
            sketch.weigh(number, 1)
        else:
            sketch.subdivide(number - 1)


#: In the order of repair: none undoes an earlier one.
ASSUMPTIONS = {
    "positive": Assumption(lambda q: 0 not in q.instance.deletable().values(), _make_positive),
    "acyclic": Assumption(_is_acyclic, _make_acyclic),
    "connected": Assumption(lambda q: len(_components(q.instance)) <= 1, _make_connected),
    "solvable": Assumption(lambda q: _undeletable_step(q) is None, _make_solvable),
}
