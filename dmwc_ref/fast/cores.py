"""MaxSAT as one method among others: it shows its bound as it goes, and stops when told."""

import threading
from collections.abc import Callable
from contextlib import suppress

from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.oracles.sat import build_formula, cut_in, max_sat

#: With more different weights than this, MaxSAT's cores split too often.
FEW_WEIGHTS = 3
#: MaxSAT is the quickest on a cut of up to this many elements. Its first turn lasts this long.
SMALL_CUT = 30
_FIRST_TURN = 1.0
_FIRST_TURN_WEIGHTED = 0.02


def try_cores(bounds: Bounds, deadline: Deadline) -> None:
    weights = set(bounds.instance.deletable().values())
    turn = deadline.at_most(_FIRST_TURN if len(weights) <= FEW_WEIGHTS else _FIRST_TURN_WEIGHTED)
    most = SMALL_CUT * max(weights, default=0)
    tighten_by_cores(bounds, lambda: bounds.lower > most or turn.is_over(), brief=True)


#: Glucose heeds its budget only when it restarts, which deep in a search can take minutes.
_FOR_LONG = {"solver": "minisat22", "minz": True}


class _Watch(Deadline):
    def __init__(self, is_over: Callable[[], bool]) -> None:
        super().__init__()
        self._is_over = is_over

    def is_over(self) -> bool:
        return self._is_over()


def tighten_by_cores(bounds: Bounds, is_over: Callable[[], bool], brief: bool = False) -> None:
    """Go on until the bounds meet, or ``is_over``, or it turns out that there is no cut."""
    options = {} if brief else _FOR_LONG
    with (
        suppress(OutOfTimeError),
        max_sat(build_formula(bounds.instance, _Watch(is_over)), **options) as search,
    ):

        def show_bound() -> bool:
            if search.cost > bounds.lower:
                bounds.tighten(lower=search.cost)
            return bounds.settled or is_over()

        search.deadline = _Watch(show_bound)
        if (model := search.compute()) is not None:
            bounds.tighten(lower=search.cost, cut=cut_in(bounds.instance, model))


class SecondCore(threading.Thread):
    """The same in a thread. MiniSat releases the interpreter while it searches."""

    def __init__(self, bounds: Bounds) -> None:
        super().__init__(daemon=True)
        self._bounds = bounds
        self._over = threading.Event()

    def run(self) -> None:
        tighten_by_cores(self._bounds, self._over.is_set)

    def stop(self) -> None:
        self._over.set()
        if self.ident is not None:
            self.join()
