"""From a bound for the labels that the nodes hold, to a bound for all.

A label that some nodes lack needs potentials that keep its prices above the levels. A change of
potential moves price from one end of a link to the other, so that is a maximum flow: from the nodes
where the label is too cheap, to those where it is dear. What does not arrive lowers the levels, and
the nodes behind the minimum cut would gain by taking the label together.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from dmwc_ref.fast.arrays import MOST_CAPACITY, Array, Pipes, reached
from dmwc_ref.fast.labelling.program import Choice, Dual, Program
from dmwc_ref.fast.labelling.slots import Slots
from dmwc_ref.instance import INF

#: Labels are added, the most wanted first, until they account for this share of the shortfall.
_MADE_UP = 0.99


@dataclass(frozen=True)
class _Lack:
    amount: float
    label: int
    nodes: Array


def priced(
    program: Program, held: Dual, choices: tuple[Choice, ...], proving: bool
) -> Generator[None, None, tuple[Dual, Slots]]:
    """In a step for each terminal: a dual that holds for all labels, and the slots to go on with.

    Only if ``proving`` does that dual keep its potentials, in a row for each label.
    """
    slots, channels = program.slots, _Channels(program, held)
    levels, rows, lacks = held.levels, [], []
    for label in range(program.graph.k):
        (costs,) = program.costs(choices, label)
        potentials, shortfall = channels.rerouted(channels.start(label), costs)
        rows += [potentials] * proving
        if shortfall.any():
            levels = np.minimum(levels, held.levels - shortfall)
            nodes = channels.behind_cut(potentials, shortfall)
            lacks.append(_Lack(shortfall.sum(dtype=float), label, nodes))
        yield
    if lacks:
        lacks.sort(key=lambda lack: -lack.amount)
        sums = np.cumsum([lack.amount for lack in lacks])
        wanted = lacks[: 1 + np.searchsorted(sums, _MADE_UP * sums[-1])]
        slots = slots.widened((lack.label, lack.nodes) for lack in wanted)
    potentials = np.array([*rows, *held.potentials[program.slots.depth :]])
    return program.summed(potentials, levels), slots


class _Channels:
    """The inner links, along which a label's potentials can run from 0 to the top."""

    def __init__(self, program: Program, held: Dual) -> None:
        self._program, self._held, size = program, held, program.size
        self._links, nodes = np.arange(len(program.tails)), np.arange(size)
        limits = program.in_parts(program.weights)
        self._tops = np.where(self._links < program.topped, held.potentials[-1], limits)
        tails = np.r_[program.tails, np.full(size, size), nodes]
        self._pipes = Pipes(tails, np.r_[program.heads, nodes, np.full(size, size + 1)], size + 2)

    def start(self, label: int) -> Array:
        """Where an end lacks the label, the potentials of the label that all nodes hold."""
        program = self._program
        holds = program.slots.labels == label
        rows = holds.argmax(axis=0)[program.tails] * holds.any(axis=0)[program.heads]
        potentials: Array = self._held.potentials[rows, self._links]
        return potentials

    def rerouted(self, potentials: Array, costs: Array) -> tuple[Array, Array]:
        """Better potentials, and by how much they leave each price under its level."""
        program, barred, before = self._program, costs == INF, INF
        margins, closed = program.in_parts(costs) - self._held.levels, np.zeros(2 * len(costs), int)
        while True:
            spare = margins + program.incidence @ potentials
            shortfall = np.where(barred, 0, np.maximum(-spare, 0))
            if not 0 < (missing := shortfall.sum(dtype=float)) < before / 2:
                return potentials, shortfall
            # Capacities have 30 bits, so a large shortfall goes in coarse steps first.
            step = 1 + int(missing) // MOST_CAPACITY
            room = np.where(barred, MOST_CAPACITY, np.maximum(spare, 0) // step)
            forward = np.r_[(self._tops - potentials) // step, -(-shortfall // step), room]
            flow = self._pipes.flow(forward, np.r_[potentials // step, closed])
            potentials = np.clip(potentials + step * flow[self._links], 0, self._tops)
            before = missing if step > 1 else 0

    def behind_cut(self, potentials: Array, shortfall: Array) -> Array:
        """The nodes to which more of the shortfall could be moved."""
        u, v = self._program.tails, self._program.heads
        grain = int(shortfall.sum(dtype=float)) * 2 // MOST_CAPACITY
        rises, falls = self._tops - potentials > grain, potentials > grain
        steps = np.r_[u[rises], v[falls]], np.r_[v[rises], u[falls]]
        return np.flatnonzero(reached(*steps, np.flatnonzero(shortfall), len(shortfall)))
