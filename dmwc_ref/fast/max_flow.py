"""Maximum flows on arrays, within a time limit.

SciPy's method is Dinic's. It cannot be interrupted, and on some graphs takes quadratic time. So on
a large graph it runs in a process of its own, and if it is slow there, push-relabel races it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from dmwc_ref import apart
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.arrays import Array, matrix_of, reached_in
from dmwc_ref.fast.push_relabel import Preflow

#: SciPy keeps capacities in 32 bits, and a residual arc can hold two of them.
MOST_CAPACITY = 2**30 - 1
#: On this many arcs, even quadratic time is at most ``_SECONDS_FOR_FEW``. A solver may be that
#: late.
_FEW_ARCS = 8000
_SECONDS_FOR_FEW = 0.5
#: For each arc, Dinic's method gets a head start of this many seconds.
_HEAD_START_PER_ARC = 2e-6
_MOST_SECONDS = 600

_DEADLINE: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def limited_by(deadline: Deadline) -> Iterator[None]:
    """Within this block, a flow raises ``OutOfTimeError`` at the deadline."""
    token = _DEADLINE.set(deadline)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def source_side(
    tails: Array,
    heads: Array,
    capacities: Array,
    source: int,
    sink: int,
    size: int,
    alone: bool = False,
) -> Array:
    """For each node, whether every minimum cut leaves it with the source.

    Capacities are whole or infinite, and some cut has to be under ``MOST_CAPACITY``. A flow that is
    ``alone``, and not one of very many, is worth a process even with no time limit.
    """
    real = (tails != heads) & (capacities > 0)
    matrix = matrix_of(capacities[real], tails[real], heads[real], (size, size))
    matrix.data = np.minimum(matrix.data, MOST_CAPACITY).astype(np.int32)

    def by_dinic() -> Array:
        return reached_in(matrix - maximum_flow(matrix, source, sink).flow > 0, source)

    def by_push_relabel(pause: Callable[[], None]) -> Array:
        arcs = matrix.tocoo()
        backwards = Preflow(arcs.col, arcs.row, arcs.data.astype(np.int64), size)
        return backwards.sink_side(sink, source, pause)

    deadline = _DEADLINE.get() or Deadline()
    is_watched = _may_overrun(matrix.nnz) or (alone and matrix.nnz > _FEW_ARCS)
    if not (is_watched and apart.CAN_FORK):
        return by_dinic()
    with suppress(OSError, EOFError):
        return _race(by_dinic, _HEAD_START_PER_ARC * matrix.nnz, by_push_relabel, deadline)
    return by_push_relabel(deadline.check)


def exact_source_side(
    tails: Array, heads: Array, capacities: Array, source: int, sink: int, size: int
) -> Array:
    """The same for whole capacities of any size, in an array that can hold twice their sum."""
    deadline = _DEADLINE.get() or Deadline()
    real = tails != heads
    backwards = Preflow(heads[real], tails[real], capacities[real], size)
    return backwards.sink_side(sink, source, deadline.check)


def _may_overrun(arcs: int) -> bool:
    """Whether a flow could miss the deadline. A process costs more than most flows do."""
    remaining = (_DEADLINE.get() or Deadline()).remaining()
    at_worst = _SECONDS_FOR_FEW * (arcs / _FEW_ARCS) ** 2
    return remaining is not None and at_worst > remaining + _SECONDS_FOR_FEW


class _OvertakenError(Exception):
    """The other method has finished."""


def _race(
    by_dinic: Callable[[], Array],
    head_start: float,
    by_push_relabel: Callable[[Callable[[], None]], Array],
    deadline: Deadline,
) -> Array:
    with apart.Apart(by_dinic, deadline.at_most(_MOST_SECONDS).remaining()) as dinic:

        def pause() -> None:
            deadline.check()
            if dinic.is_ready():
                raise _OvertakenError

        if not dinic.is_ready(deadline.at_most(head_start).remaining() or 0):
            with suppress(_OvertakenError):
                return by_push_relabel(pause)
        return dinic.result()


class FlowNetwork:
    """Many maximum flows through the same links, from the last node but one to the last.

    SciPy takes one capacity for each ordered pair of nodes, so parallel links are summed first.
    """

    def __init__(self, tails: Array, heads: Array, size: int) -> None:
        # Each link is two arcs, one along it and one against it. They are sorted by their ends.
        keys = np.r_[tails, heads].astype(np.int64) * size + np.r_[heads, tails]
        self._order = np.argsort(keys, kind="stable")
        pairs, self._first_of_pair, self._pair = np.unique(
            keys[self._order], return_index=True, return_inverse=True
        )
        self._ends = tuple(end.astype(np.int32) for end in divmod(pairs, size))
        self._matrix = csr_array((np.ones(len(pairs), np.int32), self._ends), (size, size))

    def flow(self, forward: Array, backward: Array) -> Array:
        """Each link's flow, given its capacities along it and against it."""
        capacities = np.minimum(np.r_[forward, backward][self._order], MOST_CAPACITY)
        summed = np.add.reduceat(capacities, self._first_of_pair)
        self._matrix.data[:] = np.minimum(summed, MOST_CAPACITY)
        deadline = _DEADLINE.get()
        if deadline and _may_overrun(len(summed) // 2):
            of_pairs = apart.within(deadline, self._flow_of_pairs)
        else:
            of_pairs = self._flow_of_pairs()

        # Parallel arcs fill up one after another.
        ahead = np.cumsum(capacities) - capacities
        left = (of_pairs + ahead[self._first_of_pair])[self._pair] - ahead
        flows = np.empty_like(left)
        flows[self._order] = np.clip(left, 0, capacities)
        along: Array = flows[: len(forward)] - flows[len(forward) :]
        return along

    def _flow_of_pairs(self) -> Array:
        source = self._matrix.shape[0] - 2
        return np.ravel(maximum_flow(self._matrix, source, source + 1).flow[self._ends])
