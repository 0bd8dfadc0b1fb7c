"""What each named set holds, and the checksum that pins it."""

import hashlib
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle
from typing import NamedTuple

from crosscheck.errors import SuiteError
from crosscheck.features.bench.planting import Planting, clique, hub, odd_cycle, path, simplex
from crosscheck.generate.question import Case
from dmwc_ref import Kind

#: A function that adds a piece, and its size.
_Piece = tuple[Callable[[Planting, int], int], int]


class _Shape(NamedTuple):
    name: str
    kind: Kind
    is_directed: bool
    terminals: int
    #: These are added in turn.
    pieces: tuple[_Piece, ...]
    ties_per_vertex: float
    #: If it is set, a piece is tied only to this many that follow it on a ring.
    reach: int | None = None


class _Set(NamedTuple):
    shapes: list[_Shape]
    #: Each shape has an instance for each of these. Its optimum is that, or just above.
    optima: tuple[int, ...]
    checksum: str


_TRIANGLE = clique, 3
_PENTAGON = odd_cycle, 5
_PATH = path, 3
_VERTEX = Kind.VERTEX
_EDGE = Kind.EDGE
_SMALL = [
    _Shape("cliques", _VERTEX, True, 12, (_TRIANGLE,), 3),
    _Shape("cliques", _VERTEX, False, 12, (_TRIANGLE, (clique, 4)), 1.8),
    _Shape("cliques", _EDGE, True, 8, (_TRIANGLE,), 2.5),
    _Shape("cycles", _VERTEX, True, 5, (_PENTAGON,), 1.5, reach=2),
    _Shape("cycles", _VERTEX, False, 5, (_PENTAGON,), 1.2, reach=2),
    _Shape("shadows", _VERTEX, True, 8, (_PENTAGON, _PATH), 1.5),
    _Shape("shadows", _EDGE, True, 8, (_TRIANGLE, _TRIANGLE, _PATH), 2),
    _Shape("paths", _VERTEX, False, 4, (_TRIANGLE, _PATH), 1),
    _Shape("hubs", _EDGE, False, 5, ((hub, 3), _PATH), 0.6),
    _Shape("simplices", _EDGE, False, 6, ((hub, 3), (simplex, 3), _PATH), 0.6),
]
_LARGE = [
    _Shape("cliques", _VERTEX, True, 8, ((clique, 4), (clique, 5)), 5),
    _Shape("cliques", _VERTEX, False, 8, (_TRIANGLE,), 2.4),
    _Shape("cliques", _EDGE, True, 6, (_TRIANGLE,), 2.6),
    _Shape("cycles", _VERTEX, False, 5, (_PENTAGON,), 1.2, reach=3),
    _Shape("shadows", _VERTEX, True, 4, (_TRIANGLE, *[(path, 8)] * 9), 1.5),
    _Shape("shadows", _EDGE, True, 4, (_TRIANGLE, *[(path, 4)] * 9), 1.5),
    _Shape("hubs", _EDGE, False, 20, ((hub, 4), (path, 6)), 0.8),
    _Shape("simplices", _EDGE, False, 6, ((simplex, 3),), 0.5),
]
SETS = {
    "small-1": _Set(
        _SMALL,
        (3, 6, 9, 12, 15, 18, 21, 24, 26, 28, 30),
        "5a2365f0bb86a5b929d4307dc89ca78bcd044384a437fa9929aa12c70832817c",
    ),
    "large-1": _Set(
        _LARGE,
        (30, 50, 80, 130, 250, 600, 2000),
        "be728127f2e4ae0c5742b270f329db259fb11c124fc55054548e5ecdcd4e9403",
    ),
}


def cases_of(name: str) -> list[Case]:
    """The easier ones first."""
    cases = list(_planted(name))
    if checksum(cases) != SETS[name].checksum:
        raise SuiteError(f"{name} came out with another checksum here; please report it")
    return cases


def checksum(cases: Iterable[Case]) -> str:
    """SHA-256 of the instances' texts, one after another."""
    total = hashlib.sha256()
    for case in cases:
        total.update(case.question.text.encode())
    return total.hexdigest()


def _planted(name: str) -> Iterator[Case]:
    steps = ((least, shape) for least in SETS[name].optima for shape in SETS[name].shapes)
    for index, (least, shape) in enumerate(steps):
        family = f"{shape.name}-{shape.kind}-{'directed' if shape.is_directed else 'undirected'}"
        own_name = f"{index:03}-{family}"
        # A digraph of kind edge is planted as one of kind vertex, whose vertices are then split.
        is_split = shape.kind is _EDGE and shape.is_directed
        seed = zlib.crc32(f"{name}/{own_name}".encode())
        planting = Planting(
            seed, _VERTEX if is_split else shape.kind, shape.is_directed, shape.terminals
        )
        optimum = 0
        for add, size in cycle(shape.pieces):
            if optimum >= least:
                break
            planting.start_piece()
            optimum += add(planting, size)
        planting.tie(shape.ties_per_vertex, shape.reach)
        yield Case(index, family, planting.question(is_split), optimum, name=own_name)
