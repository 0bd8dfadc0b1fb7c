"""MaxSAT as one method among others: it shows its bound as it goes, and stops when told."""

import threading
from collections.abc import Callable
from contextlib import suppress

from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.oracles.sat import build_formula, cut_in, max_sat

#: Glucose looks at its budget only when it restarts, which on a hard formula can take minutes.
_OPTIONS = {"solver": "minisat22", "minz": True}


class _Watch(Deadline):
    def __init__(self, is_over: Callable[[], bool]) -> None:
        super().__init__()
        self._is_over = is_over

    def is_over(self) -> bool:
        return self._is_over()


def tighten_by_cores(bounds: Bounds, is_over: Callable[[], bool]) -> None:
    """For an instance that has a cut: go on until the bounds meet, or ``is_over``."""
    with (
        suppress(OutOfTimeError),
        max_sat(build_formula(bounds.instance, _Watch(is_over)), **_OPTIONS) as search,
    ):

        def show_bound() -> bool:
            bounds.tighten(lower=search.cost)
            return bounds.settled or is_over()

        search.deadline = _Watch(show_bound)
        cut = cut_in(bounds.instance, search.compute())
        bounds.tighten(lower=search.cost, cut=cut)


class SecondCore(threading.Thread):
    """The same in a thread. MiniSat releases the interpreter while it searches."""

    def __init__(self, bounds: Bounds) -> None:
        super().__init__(daemon=True)
        self._bounds, self._over = bounds, threading.Event()

    def run(self) -> None:
        tighten_by_cores(self._bounds, self._over.is_set)

    def stop(self) -> None:
        self._over.set()
        if self.ident is not None:
            self.join()
