"""One step of the primal-dual hybrid gradient method (PDHG), with either of two preconditioners.

With primal variables y, potentials π, costs c and the matrix A from potentials to prices, a step is

    y' = the projection of  y - τ (c + A π)
    π' = the projection of  π + σ Aᵀ (2 y' - y)

The *primal weight* divides τ and multiplies σ. A *state* is one array, with a view for each part.
"""

from typing import Any

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling import settings
from dmwc_ref.fast.labelling.program import Point, Program
from dmwc_ref.fast.labelling.projections import onto_simplex, within_limits

#: A finite stand-in for the cost of a barred label, and a guard against division by zero.
_BARRED = 1e20
_TINY = 1e-9


def step_for(program: Program) -> "DiagonalStep":
    """The Laplacian has sparse factors on a map, and serves if all nodes hold the same labels."""
    graph = program.graph
    slots = program.slots
    if graph.of_vertices or slots.depth < graph.k or not len(program.tails):
        return DiagonalStep(program)
    order = reverse_cuthill_mckee(program.incidence @ program.incidence.T, symmetric_mode=True)
    place = np.argsort(order)
    bandwidth = abs(place[program.tails] - place[program.heads]).max()
    is_like_a_map = bandwidth <= settings.MAP_WIDTH * program.size**0.5
    has_same_rows = (slots.labels == slots.labels[:, :1]).all()
    return LaplacianStep(program) if is_like_a_map and has_same_rows else DiagonalStep(program)


class DiagonalStep:
    """τ and σ are diagonal: σ is larger on heavy links, and τ is smaller at hubs.

    τ is one over a node's *mass*, the sum of its links' strengths. That keeps the step stable.
    """

    steps_per_turn = settings.DIAGONAL_STEPS_PER_TURN

    def __init__(self, program: Program) -> None:
        self._program = program
        is_light = program.upper <= settings.SINGLE_PRECISION_UP_TO
        self.type = np.float32 if is_light else np.float64
        self._to_prices = program.to_prices.astype(self.type)
        self._to_differences = self._to_prices.T.tocsr()
        self._weights = program.weights.astype(self.type)
        self._rows = len(program.slots.labels)
        self._centring_costs = self._costs_of_centring()
        self._node_mass, self._link_step = self._preconditioner()

    def _costs_of_centring(self) -> Array:
        """Counted from the middle, the least potential prices a label that the tail lacks."""
        program = self._program
        links = np.arange(len(program.weights))
        middle = np.where(links < program.with_maximum, 0, program.weights / 2)
        costs: Array = (program.to_prices @ np.tile(middle, self._rows)).reshape(self._rows, -1)
        costs -= program.incidence @ middle
        return costs

    def _preconditioner(self) -> tuple[Array, Array]:
        """A link's strength is the geometric mean of its own weight and a typical one."""
        program = self._program
        graph = program.graph
        affordable = graph.weights[graph.weights <= program.upper]
        typical = max(1.0, np.sqrt(affordable).mean() ** 2) if len(affordable) else 1.0
        touches = abs(program.incidence)
        degree = touches.sum(axis=1)
        smaller_degree = np.minimum(degree[program.tails], degree[program.heads])
        relative = np.where(program.too_heavy, 1 / smaller_degree, program.weights / typical)
        strength = typical * np.sqrt(relative)
        node_mass = np.maximum(touches @ strength, typical * settings.LEAST_NODE_MASS)
        # A potential enters two prices; the maximum of an arc between vertices enters three.
        entries = np.full(len(strength), 2)
        if graph.of_vertices:
            entries[: program.arcs] = 3
        return node_mass, strength / entries

    def start(self, point: Point, costs: Array) -> Array:
        self._costs = np.minimum(costs + self._centring_costs, _BARRED).astype(self.type)
        self._thresholds = np.zeros(self._program.size, self.type)
        self._maxima = point.potentials[-1, : self._program.with_maximum].astype(self.type)
        return np.concatenate([point.potentials, point.primal], axis=None, dtype=self.type)

    def set_primal_weight(self, weight: float) -> None:
        self._tau = (1 / self._node_mass / weight).astype(self.type)
        self._sigma = (self._link_step * weight).astype(self.type)

    def take(self, state: Array, new: Array) -> None:
        potentials, primal = self._parts(state)
        new_potentials, new_primal = self._parts(new)
        work = self._prices(potentials)
        work += self._costs
        work *= self._tau
        np.subtract(primal, work, out=work)
        onto_simplex(work, self._thresholds, new_primal)
        np.subtract(new_primal, primal, out=work)
        work += new_primal
        self._move_potentials(potentials, work, new_potentials)

    def solution(self, state: Array) -> tuple[Array, Array]:
        """The primal variables and the potentials, just after the step to this state."""
        potentials, primal = self._parts(state)
        return primal.copy(), potentials.copy()

    def lengths(self, move: Array) -> tuple[float, float]:
        """Of a difference of states, in the preconditioner's norm: its primal and its dual part."""
        potentials, primal = self._parts(move)
        return _length(primal, self._node_mass), self._length_of_potentials(potentials)

    def _length_of_potentials(self, potentials: Array) -> float:
        return _length(potentials, 1 / (self._link_step + _TINY))

    def _parts(self, state: Array) -> Any:
        """The potentials, and then each array that has a column for each node."""
        count = self._rows * len(self._weights)
        potentials = state[:count].reshape(self._rows, -1)
        by_node = state[count:].reshape(-1, self._rows, self._program.size)
        return potentials, *by_node

    def _prices(self, potentials: Array) -> Array:
        prices: Array = (self._to_prices @ potentials.ravel()).reshape(self._rows, -1)
        return prices

    def _move_potentials(self, potentials: Array, extrapolated: Array, new: Array) -> None:
        differences = (self._to_differences @ extrapolated.ravel()).reshape(new.shape)
        np.multiply(differences, self._sigma, out=new)
        new += potentials
        within_limits(new, self._weights, self._maxima)


class LaplacianStep(DiagonalStep):
    """τ is the inverse of the graph's Laplacian, shifted to make it regular.

    A diagonal step changes a node only by its own links, so it takes at least as many steps as the
    graph is wide. Solving with the Laplacian moves all nodes at once, at the cost of about two such
    steps. The simplex cannot be projected onto in that norm. So the primal variables are left free,
    and Lagrange multipliers draw them to a copy that does lie on the simplex.
    """

    steps_per_turn = settings.LAPLACIAN_STEPS_PER_TURN

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self._link_step = 2 * self._link_step
        self._node_mass = settings.LAPLACIAN_SHIFT * self._node_mass
        laplacian = program.incidence @ diags_array(self._link_step) @ program.incidence.T
        self._metric = (laplacian + diags_array(self._node_mass)).tocsc().astype(self.type)
        symmetric = {"SymmetricMode": True}
        factors = splu(self._metric, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=symmetric)
        self._solve = factors.solve

    def start(self, point: Point, costs: Array) -> Array:
        state = super().start(point, costs)
        self._on_simplex = np.empty(point.primal.shape, self.type)
        multipliers = -self._prices(point.potentials)
        return np.concatenate([state, multipliers], axis=None, dtype=self.type)

    def set_primal_weight(self, weight: float) -> None:
        super().set_primal_weight(weight)
        self._primal_weight = weight
        self._scaled_costs = self._costs * self._tau

    def take(self, state: Array, new: Array) -> None:
        potentials, free, multipliers = self._parts(state)
        new_potentials, new_free, new_multipliers = self._parts(new)
        gradient = self._prices(potentials)
        gradient += multipliers
        move = self._solve(gradient.T).T
        move /= self._primal_weight
        np.subtract(free, move, out=new_free)
        extrapolated = np.subtract(new_free, move, out=move)
        self._move_potentials(potentials, extrapolated, new_potentials)

        # The multipliers take what the projection onto the simplex leaves over.
        extrapolated += multipliers * self._tau
        onto_simplex(extrapolated - self._scaled_costs, self._thresholds, self._on_simplex)
        extrapolated -= self._on_simplex
        np.divide(extrapolated, self._tau, out=new_multipliers)

    def solution(self, state: Array) -> tuple[Array, Array]:
        return self._on_simplex.copy(), self._parts(state)[0].copy()

    def lengths(self, move: Array) -> tuple[float, float]:
        potentials, free, multipliers = self._parts(move)
        primal = abs(float(((self._metric @ free.T) * free.T).sum())) ** 0.5
        of_multipliers = _length(multipliers, 1 / self._node_mass)
        return primal, float(np.hypot(self._length_of_potentials(potentials), of_multipliers))


def _length(rows: Array, masses: Array) -> float:
    return float((np.square(rows).sum(axis=0) * masses).sum() ** 0.5)
