"""Make an instance smaller for as long as something stays true of it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from typing import Any, TypeVar

from crosscheck.generators.sketch import Sketch
from dmwc_ref import INF, Edge, Instance

T = TypeVar("T")
Move = Callable[[], Instance]
#: Pairs of moves are tried only on instances as small as this.
_PAIRS_UP_TO = 14


def shrink(instance: Instance, holds: Callable[[Instance], bool]) -> Instance:
    """A local minimum under all the moves. ``holds`` may raise to end the search early."""
    tried = {instance}

    def sweep(moves: Callable[[Instance], Iterator[Move]]) -> bool:
        """After a success, the same place holds the next move: what failed before it will again."""
        nonlocal instance
        before, pending, place = instance, list(moves(instance)), 0
        while place < len(pending):
            candidate = pending[place]()
            if candidate not in tried and _size(candidate) < _size(instance) and holds(candidate):
                instance, pending = candidate, list(moves(candidate))
            else:
                place += 1
            tried.add(candidate)
        return instance is not before

    while sweep(_large_steps):
        pass
    while sum(map(sweep, _MOVES)) or any(map(sweep, _LAST_RESORTS)):
        pass
    return instance


def _size(instance: Instance) -> tuple[Any, ...]:
    weights = [*instance.vertex_weights.values(), *(edge.weight for edge in instance.edges)]
    odd = [weight for weight in weights if weight != 1]
    return (
        instance.n,
        instance.m,
        len(instance.terminals),
        len(odd) + sum(edge.two_way for edge in instance.edges),
        sum(weight for weight in odd if weight != INF),
        instance.terminals,
        [edge[:2] for edge in instance.edges],
    )


def _changed(instance: Instance, change: Callable[..., object], *arguments: object) -> Move:
    def move() -> Instance:
        sketch = Sketch.of(instance)
        change(sketch, *arguments)
        return sketch.instance()

    return move


def _chunks(items: Sequence[T]) -> Iterator[Sequence[T]]:
    """Ever shorter runs. Their lengths are powers of two, which keep a bug in a bit set alive."""
    size = 1 << (len(items) // 4).bit_length()
    while size:
        yield from (items[start : start + size] for start in range(0, len(items), size))
        size //= 2


def _large_steps(instance: Instance) -> Iterator[Move]:
    """The boldest moves of each kind, before any kind spends the allowance on small ones."""
    for moves in (_delete_vertices, _delete_edges, _bypass_vertices):
        yield from islice(moves(instance), 16)


def _delete_vertices(instance: Instance) -> Iterator[Move]:
    return (_changed(instance, _without, chunk) for chunk in _chunks(instance.vertices))


def _bypass_vertices(instance: Instance) -> Iterator[Move]:
    return (_changed(instance, _bypassed, chunk) for chunk in _chunks(Sketch.of(instance).inner))


def _delete_edges(instance: Instance) -> Iterator[Move]:
    return (_changed(instance, _without_edges, chunk) for chunk in _chunks(range(instance.m)))


def _contract_edges(instance: Instance) -> Iterator[Move]:
    for index, (u, v, _, _) in enumerate(instance.edges):
        for gone, kept in ((u, v), (v, u)):
            if gone != kept and gone not in instance.terminals:
                yield _changed(instance, _merged, gone, kept, [index])


def _drop_terminals(instance: Instance) -> Iterator[Move]:
    for terminal in instance.terminals:
        yield _changed(instance, lambda sketch, t: sketch.terminals.remove(t), terminal)


def _simplify(instance: Instance) -> Iterator[Move]:
    for element in instance.elements:
        weight = instance.weight(element)
        for lighter in (1,) if weight in (0, INF) else (1, weight // 2, weight - 1):
            yield _changed(instance, Sketch.weigh, element, lighter)
    for index, (u, v, weight, two_way) in enumerate(instance.edges):
        for arc in (Edge(u, v, weight), Edge(v, u, weight)) if two_way else ():
            yield _changed(instance, lambda s, i, edge: s.edges.__setitem__(i, edge), index, arc)


def _merge_vertices(instance: Instance) -> Iterator[Move]:
    for pair in combinations(instance.vertices if instance.n <= _PAIRS_UP_TO else (), 2):
        gone, kept = sorted(pair, key=instance.terminals.__contains__)
        yield _changed(instance, _merged, gone, kept, [])


def _delete_pairs(instance: Instance) -> Iterator[Move]:
    """Two cuts that tie often have to shrink together."""
    if instance.n <= _PAIRS_UP_TO:
        yield from (_changed(instance, _without, p) for p in combinations(instance.vertices, 2))
    if instance.m <= _PAIRS_UP_TO:
        yield from (
            _changed(instance, _without_edges, p) for p in combinations(range(instance.m), 2)
        )


def _renumber(instance: Instance) -> Iterator[Move]:
    def terminals_first(sketch: Sketch) -> None:
        sketch.keep([*sketch.terminals, *sketch.inner])

    yield _changed(instance, terminals_first)
    yield _changed(instance, lambda sketch: sketch.edges.sort())


def _without(sketch: Sketch, vertices: Sequence[int]) -> None:
    sketch.keep([v for v in sketch.vertices if v not in vertices] or [1])


def _bypassed(sketch: Sketch, vertices: Sequence[int]) -> None:
    for v in vertices:
        sketch.bypass(v)
    _without(sketch, vertices)


def _without_edges(sketch: Sketch, indices: Sequence[int]) -> None:
    sketch.edges = [edge for index, edge in enumerate(sketch.edges) if index not in indices]


def _merged(sketch: Sketch, gone: int, kept: int, contracted: Sequence[int]) -> None:
    _without_edges(sketch, contracted)
    sketch.merge(gone, into=kept)
    _without(sketch, [gone])


_LAST_RESORTS = (_merge_vertices, _delete_pairs, _renumber)
_MOVES = (
    _delete_vertices,
    _delete_edges,
    _bypass_vertices,
    _contract_edges,
    _drop_terminals,
    _simplify,
)
