"""The moves that make a question smaller, and a search that makes them while something holds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, islice
from typing import Any, TypeVar

from crosscheck.generate.builder import Builder, changed
from crosscheck.generate.question import Question
from dmwc_ref import INF, Edge

T = TypeVar("T")
Move = Callable[[], Question]
#: Pairs of moves are tried only on instances as small as this.
_PAIRS_UP_TO = 14
#: A weight is lowered by single steps only within this distance of a power of two.
_COUNTED_DOWN = 32


def simplest(question: Question, holds: Callable[[Question], bool]) -> Question:
    """A local minimum under all the moves. ``holds`` may raise to end the search early."""
    tried = {question}

    def sweep(moves: Callable[[Question], Iterator[Move]]) -> bool:
        """After a success, the same place holds the next move: what failed before it will again."""
        nonlocal question
        before = question
        pending = list(moves(question))
        place = 0
        while place < len(pending):
            candidate = pending[place]()
            if candidate not in tried and _size(candidate) < _size(question) and holds(candidate):
                question = candidate
                pending = list(moves(candidate))
            else:
                place += 1
            tried.add(candidate)
        return question is not before

    while sweep(_large_steps):
        pass
    while sum(map(sweep, _MOVES)) or any(map(sweep, _LAST_RESORTS)):
        pass
    return question


def _size(question: Question) -> tuple[Any, ...]:
    instance = question.instance
    weights = [*instance.vertex_weights.values(), *(edge.weight for edge in instance.edges)]
    odd = [weight for weight in weights if weight != 1]
    return (
        instance.n,
        instance.m,
        len(instance.terminals) + sum(len(vertices) for _, vertices in question.marks),
        len(odd) + sum(edge.two_way for edge in instance.edges),
        sum(weight for weight in odd if weight != INF),
        instance.terminals,
        [edge[:2] for edge in instance.edges],
    )


def _changed(question: Question, change: Callable[..., object], *arguments: object) -> Move:
    return partial(changed, question, change, *arguments)


def chunks(items: Sequence[T]) -> Iterator[Sequence[T]]:
    """Ever shorter runs. Their lengths are powers of two, which keep a bug in a bit set alive."""
    size = 1 << (len(items) // 4).bit_length()
    while size:
        yield from (items[start : start + size] for start in range(0, len(items), size))
        size //= 2


def _large_steps(question: Question) -> Iterator[Move]:
    """The boldest moves of each kind, before any kind spends the allowance on small ones."""
    for moves in (_delete_vertices, _delete_edges, _bypass_vertices):
        yield from islice(moves(question), 16)


def _delete_vertices(question: Question) -> Iterator[Move]:
    return (_changed(question, Builder.drop, chunk) for chunk in chunks(question.instance.vertices))


def _bypass_vertices(question: Question) -> Iterator[Move]:
    return (
        _changed(question, Builder.bypass_all, chunk)
        for chunk in chunks(Builder.of(question).inner)
    )


def _delete_edges(question: Question) -> Iterator[Move]:
    return (
        _changed(question, Builder.drop_edges, chunk)
        for chunk in chunks(range(question.instance.m))
    )


def _contract_edges(question: Question) -> Iterator[Move]:
    for index, (u, v, _, _) in enumerate(question.instance.edges):
        for gone, kept in ((u, v), (v, u)):
            if gone != kept and gone not in question.instance.terminals:
                yield _changed(question, _merged, gone, kept, [index])


def _drop_terminals(question: Question) -> Iterator[Move]:
    for terminal in question.instance.terminals:
        yield _changed(question, Builder.as_inner, terminal)
    for role, vertices in question.marks:
        for v in vertices:
            yield _changed(question, lambda builder, r, v: builder.marks[r].remove(v), role, v)


def _lighter(weight: float) -> list[int]:
    """A large weight is not counted down, since it may stay a counterexample for ever."""
    if weight in (0, INF):
        return [1]
    weight = int(weight)
    power_of_two = 1 << (weight.bit_length() - 1)
    is_countable = weight - power_of_two <= _COUNTED_DOWN
    return [1, weight // 2, weight - 1 if is_countable else (weight + power_of_two) // 2]


def _scale_down(question: Question) -> Iterator[Move]:
    """Weights that nearly tie have to shrink together: each is q·unit + r, with a smaller unit."""
    weights = question.instance.deletable()
    large = [weight for weight in weights.values() if weight > _COUNTED_DOWN]
    if not large:
        return
    least = min(large)
    nearest_power = 1 << (least + least // 2).bit_length() - 1
    for unit in dict.fromkeys([nearest_power, least]):
        for smaller in (1, 4, 16, 1 << unit.bit_length() // 2, unit // 256, unit // 2):
            if 0 < smaller < unit:
                yield _changed(question, _in_a_smaller_unit, weights, unit, smaller)
    yield _changed(
        question, Builder.weigh_all, {x: (weight + 1) // 2 for x, weight in weights.items()}
    )


def _in_a_smaller_unit(
    builder: Builder, weights: Mapping[int, int], unit: int, smaller: int
) -> None:
    multiples = {x: (weight + unit // 2) // unit for x, weight in weights.items()}
    builder.weigh_all({x: max(0, weights[x] - q * (unit - smaller)) for x, q in multiples.items()})


def _simplify(question: Question) -> Iterator[Move]:
    for element in question.instance.elements:
        weight = question.instance.weight(element)
        for lighter in _lighter(weight):
            yield _changed(question, Builder.weigh, element, lighter)
    for index, (u, v, weight, two_way) in enumerate(question.instance.edges):
        if two_way:
            for arc in (Edge(u, v, weight), Edge(v, u, weight)):
                yield _changed(question, Builder.replace_edge, index, arc)


def _merge_vertices(question: Question) -> Iterator[Move]:
    if question.instance.n > _PAIRS_UP_TO:
        return
    for pair in combinations(question.instance.vertices, 2):
        gone, kept = sorted(pair, key=question.instance.terminals.__contains__)
        yield _changed(question, _merged, gone, kept, [])


def _delete_pairs(question: Question) -> Iterator[Move]:
    """Two cuts that tie often have to shrink together."""
    instance = question.instance
    for drop, items in ((Builder.drop, instance.vertices), (Builder.drop_edges, range(instance.m))):
        if len(items) <= _PAIRS_UP_TO:
            yield from (_changed(question, drop, pair) for pair in combinations(items, 2))


def _renumber(question: Question) -> Iterator[Move]:
    def terminals_first(builder: Builder) -> None:
        builder.keep([*builder.terminals, *builder.inner])

    yield _changed(question, terminals_first)
    yield _changed(question, lambda builder: builder.edges.sort())


def _merged(builder: Builder, gone: int, kept: int, contracted: Sequence[int]) -> None:
    builder.drop_edges(contracted)
    builder.merge(gone, into=kept)
    for role, vertices in builder.marks.items():
        builder.marks[role] = list(dict.fromkeys(kept if v == gone else v for v in vertices))
    builder.drop([gone])


_LAST_RESORTS = (_merge_vertices, _delete_pairs, _renumber)
_MOVES = (
    _delete_vertices,
    _delete_edges,
    _bypass_vertices,
    _contract_edges,
    _drop_terminals,
    _scale_down,
    _simplify,
)
