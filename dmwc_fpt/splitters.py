"""An explicit (n, r, r²)-splitter for Theorem 4.11, whose size grows with log n.

The paper cites the construction of Naor, Schulman and Srinivasan. Ours is shorter. Read the d
digits of x in a prime base q as a polynomial. Two such polynomials agree on at most d - 1 points,
so among C(r, 2)(d - 1) + 1 points there is one at which r given polynomials all differ. That
maps [n] into [q]; repeat on [q] until the range is at most r².

Each round has about C(r, 2) log n / log q points, so their product telescopes to C(r, 2)^k log n
for k rounds, and k grows like log* n.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, product
from math import comb, isqrt, prod


def splitter(n: int, r: int) -> Iterator[Callable[[int], int]]:
    """Functions from range(n) to range(r²), one of which is injective on any r elements.

    >>> any(len({h(7), h(100), h(9999)}) == 3 for h in splitter(10_000, 3))
    True
    """
    rounds = _rounds(n, r)
    primes = [prime for prime, _ in rounds]
    for points in product(*(range(size) for _, size in rounds)):
        yield partial(_evaluate, primes, points)


def splitter_size(n: int, r: int) -> int:
    return prod(size for _, size in _rounds(n, r))


def _rounds(n: int, r: int) -> list[tuple[int, int]]:
    """The prime of each round, and the number of points that it needs."""
    assert r >= 2
    rounds = []
    while n > r * r:
        for q in filter(_is_prime, count(2)):
            points = comb(r, 2) * (len(_digits(n - 1, q)) - 1) + 1
            if points <= q:
                break
        assert q < n
        rounds.append((q, points))
        n = q
    return rounds


def _evaluate(primes: list[int], points: tuple[int, ...], x: int) -> int:
    for q, point in zip(primes, points, strict=True):
        x = sum(digit * point**place for place, digit in enumerate(_digits(x, q))) % q
    return x


def _digits(x: int, base: int) -> list[int]:
    digits = []
    while x:
        x, digit = divmod(x, base)
        digits.append(digit)
    return digits


def _is_prime(q: int) -> bool:
    return all(q % d for d in range(2, isqrt(q) + 1))
