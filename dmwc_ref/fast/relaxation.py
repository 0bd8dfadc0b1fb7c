"""The distance LP: lengths for the elements that keep all terminals at least 1 apart.

It has a row for each path, and rows are added as they turn out to be violated. Its dual is a
fractional packing of those paths.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.network import Array, Network
from dmwc_ref.instance import Instance

_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Relaxation:
    value: float
    #: By element number. What cannot be deleted has length 0.
    lengths: Array
    #: Paths as the network's arcs, and how much of each the dual packs.
    paths: list[list[int]]
    packing: list[float]


def relax(instance: Instance, network: Network, deadline: Deadline) -> Relaxation:
    """Solve the LP of an instance that has a cut."""
    weights = instance.deletable()
    size = len(instance.elements) + 1
    column: dict[int, int] = {}
    lp = highspy.Highs()
    lp.silent()
    result = Relaxation(0.0, np.zeros(size), [], [])
    while short := network.short_paths(result.lengths, 1 - _TOLERANCE):
        deadline.check()
        for path in short:
            elements = sorted(weights.keys() & set(network.elements[path].tolist()))
            for x in elements:
                if x not in column:
                    column[x] = len(column)
                    lp.addCol(weights[x], 0, highspy.kHighsInf, 0, [], [])
            columns = [column[x] for x in elements]
            lp.addRow(1, highspy.kHighsInf, len(columns), columns, [1.0] * len(columns))
        lp.run()
        if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise OutOfTimeError  # numerical trouble: give up, as on a time-out
        solution, lengths = lp.getSolution(), np.zeros(size)
        lengths[list(column)] = np.maximum(solution.col_value, 0)
        result = Relaxation(
            lp.getObjectiveValue(), lengths, result.paths + short, solution.row_dual
        )
    return result
