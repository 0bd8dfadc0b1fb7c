"""One step of PDHG, from a state to the next. A state is one array, with a view for each part."""

from typing import Any

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.program import Point, Program
from dmwc_ref.fast.labelling.projections import onto_simplex, within_limits

#: Up to this weight of a cut, single precision tells a weight of 1, at twice the speed.
_SINGLE_UP_TO = 50_000
#: A graph is like a map if its nodes can be lined up with no link longer than so many square roots.
_MAP_WIDTH = 4
#: How firmly a node keeps to its own shares, beside following its neighbours'.
_INERTIA = 0.04


def step_for(program: Program) -> "LocalStep":
    graph = program.graph
    if graph.of_vertices or program.slots.depth < graph.k or not len(program.tails):
        return LocalStep(program)
    place = np.argsort(reverse_cuthill_mckee(program.incidence @ program.incidence.T, True))
    width = abs(place[program.tails] - place[program.heads]).max()
    like_a_map = width <= _MAP_WIDTH * program.size**0.5
    same_rows = (program.slots.labels == program.slots.labels[:, :1]).all()
    return (WideStep if like_a_map and same_rows else LocalStep)(program)


class LocalStep:
    """Diagonal steps after Pock and Chambolle, longer on heavy links and shorter at hubs."""

    #: So many steps are a turn.
    turn = 25

    def __init__(self, program: Program) -> None:
        self._program, graph, upper = program, program.graph, program.upper
        self.type = np.float32 if upper <= _SINGLE_UP_TO else np.float64
        self._spread = program.spread.astype(self.type)
        self._difference, self._limits = self._spread.T.tocsr(), program.weights.astype(self.type)
        # Counted from the middle, the least potential is a price for a label that the tail lacks.
        links, self._rows = np.arange(len(program.weights)), len(program.slots.labels)
        middle = np.where(links < program.topped, 0, program.weights / 2)
        self._unmatched = (program.spread @ np.tile(middle, self._rows)).reshape(self._rows, -1)
        self._unmatched -= program.incidence @ middle

        touches, finite = abs(program.incidence), graph.weights[graph.weights <= upper]
        unit = max(1.0, np.sqrt(finite).mean() ** 2 if len(finite) else 1)
        degree = touches.sum(axis=1)
        crowd = np.minimum(degree[program.tails], degree[program.heads])
        strength = unit * np.sqrt(np.where(program.firm, 1 / crowd, program.weights / unit))
        self._node_mass = np.maximum(touches @ strength, unit / 10)
        self._link_step = strength / (2 + graph.of_vertices * (links < program.arcs))

    def start(self, point: Point, costs: Array) -> Array:
        self._costs = np.minimum(costs + self._unmatched, 1e20).astype(self.type)
        self._levels = np.zeros(self._program.size, self.type)
        self._tops = point.potentials[-1, : self._program.topped].astype(self.type)
        return np.concatenate([point.potentials, point.shares], axis=None, dtype=self.type)

    def rebalance(self, balance: float) -> None:
        self._down = (1 / self._node_mass / balance).astype(self.type)
        self._up = (self._link_step * balance).astype(self.type)

    def take(self, state: Array, new: Array) -> None:
        (potentials, shares), (new_potentials, new_shares) = self._parts(state), self._parts(new)
        pull = self._prices(potentials)
        pull += self._costs
        pull *= self._down
        onto_simplex(np.subtract(shares, pull, out=pull), self._levels, new_shares)
        np.subtract(new_shares, shares, out=pull)
        pull += new_shares
        self._move_potentials(potentials, pull, new_potentials)

    def solution(self, state: Array) -> tuple[Array, Array]:
        """The shares and potentials, just after the step to this state."""
        potentials, shares = self._parts(state)
        return shares.copy(), potentials.copy()

    def lengths(self, move: Array) -> tuple[float, float]:
        """Of a difference of states: in the shares, and in the potentials."""
        potentials, shares = self._parts(move)
        return _length(shares, self._node_mass), _length(potentials, 1 / (self._link_step + 1e-9))

    def _parts(self, state: Array) -> Any:
        count = self._rows * len(self._limits)
        return state[:count].reshape(self._rows, -1), *state[count:].reshape(
            -1, self._rows, self._program.size
        )

    def _prices(self, potentials: Array) -> Array:
        prices: Array = (self._spread @ potentials.ravel()).reshape(self._rows, -1)
        return prices

    def _move_potentials(self, potentials: Array, shares: Array, new: Array) -> None:
        np.multiply((self._difference @ shares.ravel()).reshape(new.shape), self._up, out=new)
        new += potentials
        within_limits(new, self._limits, self._tops)


class WideStep(LocalStep):
    """A local step carries news across one link; this one, by the Laplacian, across the graph.

    That is the idea of Jacobs, Léger, Li and Osher (2019). It costs two local steps where the
    factors are sparse, as on a map. Its shares are free, and *tolls* pull them to the simplex.
    """

    turn = 15

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self._link_step, self._node_mass = 2 * self._link_step, _INERTIA * self._node_mass
        laplacian = program.incidence @ diags_array(self._link_step) @ program.incidence.T
        self._metric = (laplacian + diags_array(self._node_mass)).tocsc().astype(self.type)
        self._solve = splu(
            self._metric, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        ).solve

    def start(self, point: Point, costs: Array) -> Array:
        state, self._shares = super().start(point, costs), np.empty(point.shares.shape, self.type)
        return np.concatenate([state, -self._prices(point.potentials)], axis=None, dtype=self.type)

    def rebalance(self, balance: float) -> None:
        super().rebalance(balance)
        self._balance, self._scaled_costs = balance, self._costs * self._down

    def take(self, state: Array, new: Array) -> None:
        potentials, free, tolls = self._parts(state)
        new_potentials, new_free, new_tolls = self._parts(new)
        pull = self._prices(potentials)
        pull += tolls
        pull = self._solve(pull.T).T
        pull /= self._balance
        far = np.subtract(np.subtract(free, pull, out=new_free), pull, out=pull)
        self._move_potentials(potentials, far, new_potentials)
        far += tolls * self._down
        onto_simplex(far - self._scaled_costs, self._levels, self._shares)
        far -= self._shares
        np.divide(far, self._down, out=new_tolls)

    def solution(self, state: Array) -> tuple[Array, Array]:
        return self._shares.copy(), self._parts(state)[0].copy()

    def lengths(self, move: Array) -> tuple[float, float]:
        potentials, free, tolls = self._parts(move)
        dual = (
            _length(potentials, 1 / (self._link_step + 1e-9)),
            _length(tolls, 1 / self._node_mass),
        )
        return abs(float(((self._metric @ free.T) * free.T).sum())) ** 0.5, float(np.hypot(*dual))


def _length(rows: Array, masses: Array) -> float:
    return float((np.square(rows).sum(axis=0) * masses).sum() ** 0.5)
