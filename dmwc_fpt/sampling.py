"""RandomSet (Section 4): four ways to choose a set Z that may cover a reverse shadow.

Each makes Z a union of exact reverse shadows of members of I_p. They aim at the same event: for a
thin set S of at most p vertices, Z avoids S and holds the exact shadow of every member inside S.
The random ones make that event likely; the deterministic ones make it certain for one Z.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import comb
from random import Random
from typing import NamedTuple, Protocol

from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_fpt.shadows import ExactShadows
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_fpt.splitters import splitter, splitter_size
from dmwc_ref.deadline import Deadline


class Sample(NamedTuple):
    z: Vertices
    #: What a sampler took to be in S, and not in S, in order to choose Z.
    assumed: Vertices = NOTHING
    spared: Vertices = NOTHING
    #: Disjoint paths that the rest of S has to meet, for the next phase to start from.
    paths: tuple[Vertices, ...] = ()


@dataclass(frozen=True)
class Phase:
    """One call of RandomSet(G, T, p). In the second, ``previous`` is what the first returned."""

    graph: Graph
    p: int
    shadows: ExactShadows
    deadline: Deadline
    previous: Sample | None = None


class Sampler(Protocol):
    def __call__(self, phase: Phase, /) -> Iterator[Sample]: ...


@dataclass(frozen=True)
class CoinFlips:
    """Algorithm 2 as printed: each exact shadow with probability 1/2 (Theorem 4.10)."""

    random: Random
    repeats: int

    def __call__(self, phase: Phase) -> Iterator[Sample]:
        shadows = _distinct_shadows(phase)
        for _ in range(1 if phase.previous else self.repeats):
            yield Sample(_union([shadow for shadow in shadows if self.random.random() < 0.5]))


@dataclass(frozen=True)
class SparseFlips:
    """The 2^O(p²) sampling of Chitnis, Cygan, Hajiaghayi and Marx (arXiv 1205.1271).

    Each vertex is selected with probability 4^-p, and a member counts if it is selected whole.
    """

    random: Random
    repeats: int

    def __call__(self, phase: Phase) -> Iterator[Sample]:
        vertices = sorted(_union(phase.shadows))
        chance = 0.25**phase.p
        sample_of = lru_cache(lambda selected: Sample(shadows_inside(phase.shadows, selected)))
        for _ in range(1 if phase.previous else self.repeats):
            yield sample_of(frozenset([v for v in vertices if self.random.random() < chance]))


def splitter_family(phase: Phase) -> Iterator[Sample]:
    """Theorem 4.11: the exact shadows whose colour under h lies in H, for every h and H.

    H has *at most* a colours. The printed "exactly a" needs spare colours as padding.
    """
    shadows = _distinct_shadows(phase)
    a, r = _splitter_parameters(phase.p)
    for h in splitter(len(shadows), r):
        by_colour: dict[int, Vertices] = {}
        for index, shadow in enumerate(shadows):
            by_colour[h(index)] = by_colour.get(h(index), NOTHING) | shadow
        for size in range(min(a, len(by_colour)) + 1):
            for chosen in combinations(by_colour.values(), size):
                yield Sample(_union(chosen))


def small_family(phase: Phase) -> Iterator[Sample]:
    """One Z for each union W of members with |W| ≤ p: the exact shadows of the members inside W.

    For W the union of the members inside S, that is all the proof of Theorem 4.11 asks for. The
    members' vertices are taken into W or spared one at a time. Fix a minimal solution S of size at
    most p. The choices that agree with it keep W inside S, and the spared vertices outside S. Each
    rule below follows from that, so none of them cuts off that one line of choices:

    1. The shadow of a member inside S lies outside S, as S is thin (Lemma 5.2). So it is spared,
       and a choice in which it meets W agrees with no such S.
    2. The rest of S has at most p - |W| vertices, none of them spared. It meets every path between
       terminals that avoids W, so more disjoint paths than that rule the choice out.
    3. With exactly that many paths, the rest of S is one vertex from each. All else is spared.
    4. A member that holds a spared vertex, or needs more vertices than are left, is not inside S.

    When no member is undecided, those inside W are those inside S, and Z is what S needs.
    """
    previous = phase.previous or Sample(NOTHING)
    stack = [(previous.assumed, previous.spared, list(previous.paths), list(phase.shadows))]
    while stack:
        phase.deadline.check()
        w, spared, paths, members = stack.pop()
        z = shadows_inside(phase.shadows, w)
        spared |= z
        if spared & w:  # rule 1
            continue
        room = phase.p - len(w)
        paths = pack_paths(phase.graph.protecting(spared), room, w, paths, phase.deadline)
        if len(paths) > room:  # rule 2
            continue
        if len(paths) == room:  # rule 3
            spared |= phase.graph.vertices - w - _union(paths)
        # Rule 4.
        members = [m for m in members if m.isdisjoint(spared) and 0 < len(m - w) <= room]
        if not members:
            yield Sample(z, w, spared, tuple(paths))
            continue
        undecided = _union(members) - w
        on_a_path = next((path & undecided for path in paths if path & undecided), undecided)
        v = min(on_a_path)
        stack.append((w, spared | {v}, paths, members))
        stack.append((w | {v}, spared, paths, members))


def smaller_family(phase: Phase) -> Iterator[Sample]:
    """Whichever deterministic family has the smaller bound, so that Theorem 1.1 holds."""
    members = len(phase.shadows)
    small_size = _subsets(len(_union(phase.shadows)), phase.p)
    a, r = _splitter_parameters(phase.p)
    # With at most r² sets the splitter is the identity, and its family is all sets of up to
    # 2^p ≥ p of them. Only past that can it be the smaller one, or its size worth computing.
    if members > r * r and splitter_size(members, r) * _subsets(r * r, a) < small_size:
        return splitter_family(phase)
    return small_family(phase)


def shadows_inside(shadows: ExactShadows, vertices: Vertices) -> Vertices:
    """The union of the exact shadows of the members that lie inside a set."""
    return _union(shadow for member, shadow in shadows.items() if member <= vertices)


def _splitter_parameters(p: int) -> tuple[int, int]:
    """a, the most shadows that must be chosen, and a + b, with those that must not be."""
    return 1 << p, max(2, (1 << p) + (p << 2 * p))


def _distinct_shadows(phase: Phase) -> list[Vertices]:
    return sorted(set(phase.shadows.values()), key=sorted)


def _subsets(n: int, largest: int) -> int:
    return sum(comb(n, size) for size in range(min(n, largest) + 1))


def _union(sets: Iterable[Vertices]) -> Vertices:
    return NOTHING.union(*sets)
