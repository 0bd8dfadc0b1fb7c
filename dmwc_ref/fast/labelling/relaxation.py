"""The labelling LP, by a first-order method.

The method is PDHG with reflection, Halpern's anchor and restarts (Lu and Yang, 2024). It only
suggests potentials: the program rounds and clamps them, and sums the bound in whole numbers.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.program import Point, Program
from dmwc_ref.fast.labelling.slots import EMPTY
from dmwc_ref.fast.labelling.steps import step_for
from dmwc_ref.instance import INF

_SMOOTHING, _STILL = 20, 1e-4


class Relaxation:
    def __init__(self, program: Program) -> None:
        self.program, self._step = program, step_for(program)
        # To tell a weight of 1 beside large ones, the shares have to take long steps.
        self._balances = min(0.15, 500 / (program.upper + 1)), 10

    def start(self, labelling: Array) -> Point:
        slots = self.program.slots
        shares = (slots.labels == labelling[self.program.graph.k :]).astype(self._step.type)
        return Point(
            slots, shares, np.zeros((len(shares), len(self.program.tails)), self._step.type)
        )

    def adopted(self, point: Point) -> Point:
        """A point from fewer slots. A new label starts with the first row's potentials."""
        slots, tails = self.program.slots, self.program.tails
        if point.slots is slots:
            return point
        nodes = np.arange(self.program.size)
        rows = point.slots.row_of(slots.labels, nodes)
        shares = point.shares[rows, nodes] * (rows != EMPTY)
        potentials = point.potentials[np.maximum(rows[:, tails], 0), np.arange(len(tails))]
        return Point(slots, shares, potentials * (slots.labels[:, tails] != EMPTY), point.balance)

    def estimate(self, point: Point, costs: Array) -> float:
        """The cost of the shares: about what the bound can reach, and seldom less."""
        program = self.program
        drop = (point.shares.ravel() @ program.spread).reshape(point.potentials.shape)
        deleted = np.maximum(drop, 0).sum(axis=0)
        deleted[: program.topped] += np.minimum(drop[-1, : program.topped], 0)
        # An undeletable link is charged what the potentials say that it is worth.
        weights = np.where(program.firm, np.ptp(point.potentials, axis=0), program.weights)
        paid = (np.where(costs < INF, costs, 0) * point.shares).sum()
        return float(program.fixed + paid + (weights * np.maximum(deleted, 0)).sum())

    def question(self, point: Point) -> tuple[int, Array]:
        """A node, and labels to ask it about: one, and with a terminal's also stranded.

        Doubts are weighed by the load on the node, and by the doubts around it.
        """
        graph, reach = self.program.graph, point.reach(self.program.graph)
        doubts = np.clip(np.minimum(reach, 1 - reach), 0, None)
        touches, around = abs(self.program.incidence), doubts.T
        degree = np.maximum(touches.sum(axis=1), 1)[:, None]
        for _ in range(_SMOOTHING):
            around = touches @ (touches.T @ around) / (2 * degree)
        load = touches @ np.ptp(point.potentials, axis=0) + 1e-3
        # Hubs first: a choice inside a chain is evaded by moving the cut along it.
        stakes = doubts * (around.T + 1e-9) * load * np.maximum(degree.T - 2, 0.1) ** 2
        row, node = map(int, np.unravel_index(stakes.argmax(), stakes.shape))
        labels = np.arange(graph.labels + graph.of_vertices) == point.slots.labels[row, node]
        labels[graph.k + 1 : graph.labels] |= row < point.slots.depth
        return node, labels

    def points(self, point: Point, costs: Array) -> Iterator[Point]:
        """Ever better points, some steps apart."""
        step, balance, steps = self._step, point.balance, 0
        anchor = step.start(point, costs)
        while True:
            step.rebalance(balance)
            state, new, first, last = anchor.copy(), np.empty_like(anchor), 0.0, INF
            for age in count(1):
                step.take(state, new)
                steps += 1
                np.subtract(new, state, out=state)
                if age == 1 or age % step.turn == 0:
                    moved = step.lengths(state)
                    error = float(np.hypot(moved[0] * balance**0.5, moved[1] / balance**0.5))
                    first = first or error
                    if age > 1:
                        yield Point(point.slots, *step.solution(new), balance)
                        if error <= first / 5 or last < error < 0.8 * first or age > 0.36 * steps:
                            break
                        last = error
                state += new
                state *= age
                state += anchor
                state *= 1 / (age + 1)
            moved, anchor = step.lengths(new - anchor), new
            if min(moved) > _STILL:
                balance = (balance * moved[1] / moved[0]) ** 0.5
            elif moved[1] < balance * moved[0] / 16:  # the shares creep along a near tie
                balance /= 4
            balance = float(np.clip(balance, *self._balances))
