"""From a bound for the labels that the nodes hold, to a bound for all.

A label that some nodes lack needs potentials that keep its prices above the minima. A change of
potential moves price from one end of a link to the other, so that is a maximum flow: from the nodes
where the label is too cheap, to those where it is costly. What does not arrive lowers the minima,
and the nodes behind the minimum cut would gain by taking the label together.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from dmwc_ref.fast.arrays import Array, reached
from dmwc_ref.fast.labelling import settings
from dmwc_ref.fast.labelling.program import Choice, Dual, Program
from dmwc_ref.fast.labelling.slots import Slots
from dmwc_ref.fast.max_flow import MOST_CAPACITY, FlowNetwork
from dmwc_ref.instance import INF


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
    slots = program.slots
    channels = _Channels(program, held)
    minima = held.minima
    rows = []
    lacks = []
    for label in range(program.graph.k):
        (costs,) = program.costs(choices, label)
        potentials, shortfall = channels.rerouted(channels.start(label), costs)
        if proving:
            rows.append(potentials)
        if shortfall.any():
            minima = np.minimum(minima, held.minima - shortfall)
            nodes = channels.behind_cut(potentials, shortfall)
            lacks.append(_Lack(shortfall.sum(dtype=float), label, nodes))
        yield
    if lacks:
        lacks.sort(key=lambda lack: -lack.amount)
        sums = np.cumsum([lack.amount for lack in lacks])
        wanted = lacks[: 1 + np.searchsorted(sums, settings.SHORTFALL_MADE_UP * sums[-1])]
        slots = slots.widened((lack.label, lack.nodes) for lack in wanted)
    potentials = np.array([*rows, *held.potentials[program.slots.depth :]])
    return program.summed(potentials, minima), slots


class _Channels:
    """The inner links, along which a label's potentials can run from 0 to their maximum."""

    def __init__(self, program: Program, held: Dual) -> None:
        self._program = program
        self._held = held
        size = program.size
        self._links = np.arange(len(program.tails))
        nodes = np.arange(size)
        limits = program.in_parts(program.weights)
        self._maxima = np.where(self._links < program.with_maximum, held.potentials[-1], limits)
        # After the links come an arc from the source to each node, and one from each to the sink.
        source = size
        sink = size + 1
        tails = np.r_[program.tails, np.full(size, source), nodes]
        heads = np.r_[program.heads, nodes, np.full(size, sink)]
        self._network = FlowNetwork(tails, heads, size + 2)

    def start(self, label: int) -> Array:
        """Where an end lacks the label, the potentials of the label that all nodes hold."""
        program = self._program
        holds = program.slots.labels == label
        rows = np.where(holds.any(axis=0)[program.heads], holds.argmax(axis=0)[program.tails], 0)
        potentials: Array = self._held.potentials[rows, self._links]
        return potentials

    def rerouted(self, potentials: Array, costs: Array) -> tuple[Array, Array]:
        """Better potentials, and by how much they leave each price under its node's minimum."""
        program = self._program
        barred = costs == INF
        before = INF
        margins = program.in_parts(costs) - self._held.minima
        closed = np.zeros(2 * len(costs), np.int64)
        while True:
            spare = margins + program.incidence @ potentials
            shortfall = np.where(barred, 0, np.maximum(-spare, 0))
            missing = shortfall.sum(dtype=float)
            if not 0 < missing < before / 2:
                return potentials, shortfall
            # Capacities have 30 bits, so a large shortfall goes in coarse steps first.
            step = 1 + int(missing) // MOST_CAPACITY
            supply = -(-shortfall // step)
            demand = np.where(barred, MOST_CAPACITY, np.maximum(spare, 0) // step)
            forward = np.r_[(self._maxima - potentials) // step, supply, demand]
            backward = np.r_[potentials // step, closed]
            flow = self._network.flow(forward, backward)
            potentials = np.clip(potentials + step * flow[self._links], 0, self._maxima)
            before = missing if step > 1 else 0

    def behind_cut(self, potentials: Array, shortfall: Array) -> Array:
        """The nodes to which more of the shortfall could be moved."""
        u = self._program.tails
        v = self._program.heads
        grain = int(shortfall.sum(dtype=float)) * 2 // MOST_CAPACITY
        rises = self._maxima - potentials > grain
        falls = potentials > grain
        steps = np.r_[u[rises], v[falls]], np.r_[v[rises], u[falls]]
        return np.flatnonzero(reached(*steps, np.flatnonzero(shortfall), len(shortfall)))
