"""Decimal weights as whole numbers, exactly."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from dmwc_ref.instance import INF, Weight

#: A weight before scaling. The only float is INF.
Amount: TypeAlias = int | Fraction | float


def common_scale(amounts: Iterable[Amount]) -> int:
    """The least factor that makes every amount whole.

    >>> common_scale([Fraction("0.25"), Fraction("0.1"), 3, INF])
    20
    """
    return math.lcm(*{amount.denominator for amount in amounts if isinstance(amount, Fraction)})


def scaled(amount: Amount, scale: int) -> Weight:
    return INF if amount == INF else int(amount * scale)


def as_decimal(weight: int, scale: int) -> str:
    """A scaled weight in the units that it came in. The scale divides a power of ten.

    >>> as_decimal(27, 20), as_decimal(40, 20)
    ('1.35', '2')
    """
    places = scale.bit_length()
    whole, part = divmod(weight * 10**places // scale, 10**places)
    return f"{whole}.{part:0{places}}".rstrip("0").rstrip(".")
