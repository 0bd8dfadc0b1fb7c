"""Choose among the exact methods for a graph that is to be solved whole."""

from collections.abc import Iterator
from itertools import count

from dmwc_ref.answer import Answer, Solver, Status
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.highs import MAX_TOTAL_WEIGHT
from dmwc_ref.instance import INF, Instance
from dmwc_ref.oracles.sat import solve_sat

#: With more different weights than this, MaxSAT's cores split too often.
_FEW_WEIGHTS = 3


def solve_whole(instance: Instance, deadline: Deadline, bounds: Bounds) -> Answer:
    for method, turn in _turns(instance):
        left = deadline.remaining()
        limit = min(turn, INF if left is None else left)
        answer = method(instance, time_limit=None if limit == INF else limit)
        if answer.status is not Status.UNKNOWN:
            return answer
        bounds.tighten(answer.lower_bound, answer.best_cut)
        if bounds.answer().status is not Status.UNKNOWN or deadline.remaining() == 0:
            break
    return bounds.answer()


def solve_by_ilp(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """The better of the two formulations."""
    from dmwc_ref.fast.labelling import build_labelling, can_label
    from dmwc_ref.oracles.ilp import build_program, solve_program

    build = build_labelling if can_label(instance) else build_program
    return solve_program(instance, build, time_limit)


def _turns(instance: Instance) -> Iterator[tuple[Solver, float]]:
    """Methods with their seconds. Each is far faster than the other on some graphs."""
    weights = instance.deletable().values()
    if sum(weights) > MAX_TOTAL_WEIGHT:
        yield solve_sat, INF
    sat, ilp = (3.0, 1.0) if len(set(weights)) <= _FEW_WEIGHTS else (0.05, 60.0)
    for round_number in count():
        yield solve_sat, sat * 4**round_number
        yield solve_by_ilp, ilp * 4**round_number
