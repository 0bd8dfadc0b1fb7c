"""Shadows, torsos and important separators, straight from their definitions.

Nothing here knows a flow, a lemma or ``dmwc_fpt``.
"""

from collections.abc import Sequence, Set

from crosscheck.generate.paths import Paths
from dmwc_ref import INF, Instance

Elements = frozenset[int]


class TooMuchWorkError(Exception):
    """There are too many separators to try them all."""


def shadow(instance: Instance, cut: Set[int], reverse: bool) -> Elements:
    """Definition 2.5: the vertices that the cut parts from the terminals."""
    reached = Paths(instance, backwards=reverse).reach(instance.terminals, cut)
    return frozenset(instance.vertices) - reached - cut


def exact_shadow(instance: Instance, cut: Set[int], reverse: bool) -> Elements:
    """Definition 4.5: the vertices for which the cut is a minimal separator."""
    without_one = (shadow(instance, cut - {spared}, reverse) for spared in cut)
    return shadow(instance, cut, reverse).difference(*without_one)


def is_thin(backwards: Paths, terminals: Sequence[int], vertices: Set[int]) -> bool:
    """Definition 4.9: no vertex of the set is in the reverse shadow of the others."""
    return vertices <= backwards.next_to(backwards.reach(terminals, vertices))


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
    found = []
    stack = [(Elements(), Elements(deletable))]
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
