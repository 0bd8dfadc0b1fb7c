"""Shadows, torsos and important separators, straight from their definitions.

Nothing here knows a flow, a lemma or ``dmwc_fpt``.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Set

from dmwc_ref import INF, Instance, Kind

Elements = frozenset[int]


class TooMuchWorkError(Exception):
    """There are too many separators to try them all."""


class Paths:
    """An instance's graph, less whatever elements a call names."""

    def __init__(self, instance: Instance, backwards: bool = False) -> None:
        self._steps: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for u, v, edge in instance.arcs():
            u, v = (v, u) if backwards else (u, v)
            self._steps[u].append((v, edge if instance.kind is Kind.EDGE else v))
        #: The vertices that all searches so far have visited.
        self.work = 0

    def search(
        self, sources: Iterable[int], without: Set[int], sinks: Collection[int] = ()
    ) -> dict[int, tuple[int, int] | None]:
        """Each vertex reached, with the vertex and the element before it. It ends at a sink."""
        came_by: dict[int, tuple[int, int] | None] = dict.fromkeys(sources)
        queue = list(came_by)
        for u in queue:
            self.work += 1
            for v, element in self._steps[u]:
                if v not in came_by and element not in without:
                    came_by[v] = u, element
                    if v in sinks:
                        return came_by
                    queue.append(v)
        return came_by

    def reach(self, sources: Iterable[int], without: Set[int]) -> Elements:
        return frozenset(self.search(sources, without))

    def shortest(
        self, sources: Iterable[int], without: Set[int], sinks: Collection[int]
    ) -> list[tuple[int, int]]:
        """The steps of a path from a source to a sink, as vertex left and element passed."""
        came_by = self.search(sources, without, sinks)
        v, steps = next(reversed(came_by)), list[tuple[int, int]]()
        while (steps or v in sinks) and (step := came_by[v]):
            steps.append(step)
            v = step[0]
        return steps[::-1]

    def next_to(self, vertices: Iterable[int]) -> set[int]:
        return {v for u in vertices for v, _ in self._steps[u]}


def shadow(instance: Instance, cut: Set[int], reverse: bool) -> Elements:
    """Definition 2.5: the vertices that the cut parts from the terminals."""
    return (
        frozenset(instance.vertices) - Paths(instance, reverse).reach(instance.terminals, cut) - cut
    )


def torso(instance: Instance, kept: Set[int]) -> frozenset[tuple[int, int]]:
    """Definition 3.2: an arc for each path between kept vertices whose inside is not kept."""
    paths = Paths(instance)
    return frozenset(
        (a, b) for a in kept for b in paths.next_to(paths.reach([a], kept)) & kept - {a}
    )


def important_separators(
    instance: Instance, sources: Set[int], sinks: Set[int], limit: int, most_work: float = INF
) -> list[Elements]:
    """Definition 4.1: minimal, and no separator that is no larger leaves more to the sources."""
    paths = Paths(instance)
    found = _separators(paths, instance.deletable().keys(), sources, sinks, limit, most_work)
    reach = {separator: paths.reach(sources, separator) for separator in found}
    important: list[Elements] = []
    # What beats a separator is beaten by an important one, or is one; and it comes earlier.
    for s in sorted(found, key=lambda s: (len(s), -len(reach[s]), sorted(s))):
        minimal = all(paths.shortest(sources, s - {x}, sinks) for x in s)
        if minimal and not any(reach[s] < reach[other] for other in important):
            important.append(s)
    return important


def _separators(
    paths: Paths,
    deletable: Set[int],
    sources: Set[int],
    sinks: Set[int],
    limit: int,
    most_work: float,
) -> list[Elements]:
    """Every minimal separator up to the limit, and some others: each holds part of every path."""
    found, stack = [], [(Elements(), Elements(deletable))]
    while stack:
        chosen, allowed = stack.pop()
        if paths.work > most_work:
            raise TooMuchWorkError
        if not (path := paths.shortest(sources, chosen, sinks)):
            found.append(chosen)
        elif len(chosen) < limit:
            choices = [element for _, element in path if element in allowed]
            stack += [
                (chosen | {x}, allowed.difference(choices[:i])) for i, x in enumerate(choices)
            ]
    return found
