"""The labelling LP, by restarted Halpern PDHG with reflection (Lu and Yang, arXiv 2407.16144).

With T the step of ``steps.py``, and an anchor z₀, the j-th state after the anchor is

    zⱼ = j / (j + 1) · (2 T(zⱼ₋₁) - zⱼ₋₁) + 1 / (j + 1) · z₀

A restart makes T(z) the new anchor. The method only suggests potentials: ``program.py`` rounds and
clamps them, and sums the bound in whole numbers.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling import settings
from dmwc_ref.fast.labelling.program import Point, Program
from dmwc_ref.fast.labelling.slots import EMPTY
from dmwc_ref.fast.labelling.steps import step_for
from dmwc_ref.instance import INF

#: Keeps a product from being zero, so that its other factors still break ties.
_TINY = 1e-9


class Relaxation:
    def __init__(self, program: Program) -> None:
        self.program = program
        self._step = step_for(program)

    def start(self, labelling: Array) -> Point:
        slots = self.program.slots
        primal = (slots.labels == labelling[self.program.graph.k :]).astype(self._step.type)
        potentials = np.zeros((len(primal), len(self.program.tails)), self._step.type)
        return Point(slots, primal, potentials)

    def adopted(self, point: Point) -> Point:
        """A point from fewer slots. A new label starts with the first row's potentials."""
        slots = self.program.slots
        if point.slots is slots:
            return point
        tails = self.program.tails
        nodes = np.arange(self.program.size)
        old_rows = point.slots.row_of(slots.labels, nodes)
        primal = np.where(old_rows == EMPTY, 0, point.primal[old_rows, nodes])
        potentials = point.potentials[np.maximum(old_rows[:, tails], 0), np.arange(len(tails))]
        potentials[slots.labels[:, tails] == EMPTY] = 0
        return Point(slots, primal, potentials, point.primal_weight)

    def points(self, point: Point, costs: Array) -> Iterator[Point]:
        """Ever better points, a turn apart."""
        step = self._step
        weight = point.primal_weight
        anchor = step.start(point, costs)
        all_steps = 0
        while True:
            step.set_primal_weight(weight)
            state = anchor.copy()
            stepped = np.empty_like(anchor)
            first_residual = 0.0
            last_residual = INF
            for age in count(1):
                step.take(state, stepped)
                all_steps += 1
                move = np.subtract(stepped, state, out=state)
                if age == 1:
                    first_residual = self._residual(move, weight)
                elif age % step.steps_per_turn == 0:
                    residual = self._residual(move, weight)
                    first_residual = first_residual or residual
                    yield Point(point.slots, *step.solution(stepped), weight)
                    if _should_restart(first_residual, last_residual, residual, age / all_steps):
                        break
                    last_residual = residual
                # ``state`` holds the move. This makes it the next state, in place.
                state += stepped
                state *= age
                state += anchor
                state *= 1 / (age + 1)
            weight = self._next_primal_weight(weight, stepped - anchor)
            anchor = stepped

    def _residual(self, move: Array, weight: float) -> float:
        """How far a state is from being a fixed point of the step."""
        primal, dual = self._step.lengths(move)
        return float(np.hypot(primal * weight**0.5, dual / weight**0.5))

    def _next_primal_weight(self, weight: float, move: Array) -> float:
        """The geometric mean of the old one, and the one under which both parts moved as far."""
        primal, dual = self._step.lengths(move)
        if min(primal, dual) > settings.NO_MOVE:
            weight = (weight * dual / primal) ** 0.5
        elif dual < weight * primal / settings.LOPSIDED_RATIO:
            weight /= settings.LOPSIDED_DIVISOR
        least, most = settings.PRIMAL_WEIGHTS
        least = min(least, settings.HEAVY_PRIMAL_WEIGHT / (self.program.upper + 1))
        return float(np.clip(weight, least, most))

    def primal_value(self, point: Point, costs: Array) -> float:
        """About what the bound can reach, and seldom less."""
        program = self.program
        differences = (point.primal.ravel() @ program.to_prices).reshape(point.potentials.shape)
        deleted = np.maximum(differences, 0).sum(axis=0)
        deleted[: program.with_maximum] += np.minimum(differences[-1, : program.with_maximum], 0)
        # An undeletable link is charged what the potentials say that it is worth.
        weights = np.where(program.too_heavy, np.ptp(point.potentials, axis=0), program.weights)
        of_nodes = (np.where(costs < INF, costs, 0) * point.primal).sum()
        of_links = (weights * np.maximum(deleted, 0)).sum()
        return float(program.fixed + of_nodes + of_links)

    def where_to_branch(self, point: Point) -> tuple[int, Array]:
        """A node, and a mask of labels: one label, and with a terminal's also stranded.

        A fractional variable counts by the fractionality around it, and the potentials on its
        links.
        """
        graph = self.program.graph
        reach = point.reach(graph)
        fractionality = np.clip(np.minimum(reach, 1 - reach), 0, None)
        touches = abs(self.program.incidence)
        degree = np.maximum(touches.sum(axis=1), 1)[:, None]
        around = fractionality.T
        for _ in range(settings.SMOOTHING_ROUNDS):
            around = touches @ (touches.T @ around) / (2 * degree)
        load = touches @ np.ptp(point.potentials, axis=0) + settings.LEAST_LOAD
        # Hubs come first: a choice inside a chain is evaded by moving the cut along it.
        hub = np.maximum(degree.T - 2, settings.CHAIN_DEGREE) ** 2
        merit = fractionality * (around.T + _TINY) * load * hub

        row, node = map(int, np.unravel_index(merit.argmax(), merit.shape))
        labels = np.arange(graph.all_labels) == point.slots.labels[row, node]
        if graph.diamond and row < point.slots.depth:
            labels[graph.stranded] = True
        return node, labels


def _should_restart(first: float, last: float, residual: float, share_of_steps: float) -> bool:
    is_sufficient = residual <= settings.SUFFICIENT_DECAY * first
    is_necessary_and_rising = last < residual < settings.NECESSARY_DECAY * first
    is_overdue = share_of_steps > settings.ARTIFICIAL_RESTART
    return is_sufficient or is_necessary_and_rising or is_overdue
