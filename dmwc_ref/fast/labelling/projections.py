"""The nearest shares and potentials that are allowed. Each has a level from the last step."""

import numpy as np

from dmwc_ref.fast.arrays import Array

_sum = np.add.reduce


def onto_simplex(values: Array, levels: Array, shares: Array) -> None:
    """Lower each column to a sum of 1, into ``shares``. Mostly, one Newton step finds the level."""
    lowest = np.maximum.reduce(values)
    lowest -= 1
    np.minimum(np.maximum(levels, lowest, out=levels), lowest + (1 - 0.5 / len(values)), out=levels)
    np.greater(values, levels, out=shares, casting="unsafe")
    count = _sum(shares)
    shares *= values
    np.divide(_sum(shares) - 1, np.maximum(count, 1, out=count), out=levels)
    np.maximum(values, levels, out=shares)
    shares -= levels
    if len(off := (_sum(shares) > 1.001).nonzero()[0]):
        missed = values.take(off, axis=1)
        sums = np.sort(missed, axis=0)[::-1].cumsum(axis=0)
        sums -= 1
        sums /= np.arange(1, len(values) + 1, dtype=sums.dtype)[:, None]
        levels[off] = found = np.maximum.reduce(sums)
        shares[:, off] = np.maximum(missed, found) - found


def within_limits(potentials: Array, limits: Array, tops: Array) -> None:
    """Project in place. A link's top meets the potentials that are above it at their mean."""
    topped = len(tops)
    if topped < len(limits):
        half, centred = limits[topped:] / 2, potentials[:, topped:]
        np.minimum(np.maximum(centred, -half, out=centred), half, out=centred)
    if topped:
        lower, top, zero = potentials[:-1, :topped], potentials[-1, :topped], np.zeros_like(tops)
        np.maximum(lower, zero, out=lower)
        above = (lower > tops).astype(tops.dtype)
        count = _sum(above, initial=1)
        above *= lower
        top += _sum(above)
        top /= count
        np.minimum(np.maximum(top, zero, out=top), limits[:topped], out=top)
        np.minimum(lower, top, out=lower)
        tops[:] = top
