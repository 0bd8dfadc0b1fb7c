"""Choose among the exact methods for a graph that is to be solved whole."""

from contextlib import suppress
from operator import itemgetter

from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.cores import FEW_WEIGHTS, SMALL_CUT, SecondCore, tighten_by_cores
from dmwc_ref.fast.flow import minimum_cut
from dmwc_ref.fast.labelling import tightening
from dmwc_ref.instance import INF, Instance, Kind

#: The labelling LP may run alone for this long, if it shows no gap and the cut is large.
_HEAD_START = 5.0
#: Terminals times edges, beyond which a formula is not built on the off chance.
_MOST_CLAUSES = 1_000_000


def has_few_weights(instance: Instance) -> bool:
    if instance.kind is Kind.EDGE:  # quicker than listing the deletable edges
        return len(set(map(itemgetter(2), instance.edges)) - {INF}) <= FEW_WEIGHTS
    return len(set(instance.deletable().values())) <= FEW_WEIGHTS


def solve_whole(bounds: Bounds, deadline: Deadline) -> None:
    """For an instance that has a cut: the labelling search, and if it is slow, MaxSAT beside it."""
    instance = bounds.instance
    helper = SecondCore(bounds)
    alone = Deadline(_HEAD_START)
    helps = len(instance.terminals) * instance.m <= _MOST_CLAUSES
    # With many weights on a large graph, it would only hold the interpreter.
    helps &= instance.m <= 2000 or has_few_weights(instance)
    try:
        with suppress(OutOfTimeError):
            for has_gap in tightening(bounds, deadline):
                if bounds.settled:
                    return
                small = bounds.best is not None and len(bounds.best) <= SMALL_CUT
                if helps and helper.ident is None and (has_gap or small or alone.is_over()):
                    helper.start()
    finally:
        helper.stop()
    if not deadline.is_over():
        terminals = instance.terminals
        halved = minimum_cut(instance, terminals[::2], terminals[1::2]) or ()
        bounds.tighten(lower=int(sum(map(instance.weight, halved))))
        tighten_by_cores(bounds, deadline.is_over)
