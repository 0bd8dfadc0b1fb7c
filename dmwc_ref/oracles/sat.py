"""The SAT oracle: reachability as Horn clauses, optimised by PySAT's RC2 over Glucose.

``r[t, v]`` says that terminal t reaches v. It spreads along every arc whose element is not
deleted, and may never arrive at another terminal. Keeping an element is a soft clause.
All arithmetic is in Python's integers, so weights of any size are exact.
"""

import collections
from contextlib import suppress
from functools import cache
from itertools import count
from types import SimpleNamespace
from typing import Any

from pysat.examples import rc2
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from dmwc_ref import apart
from dmwc_ref.answer import Answer, Status, from_optimum
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.instance import INF, Instance, Kind

#: Python gets control back, for the clock and for Ctrl-C, after this many conflicts.
_CONFLICTS_PER_SLICE = 500
#: But Glucose stops only when it restarts, which deep in a search can take minutes. So under a time
#: limit, a large formula or a long search goes to a process that is ended after a short grace.
_FEW_CLAUSES = 50_000
_MOST_SLICES = 16
_GRACE_SECONDS = 0.3

# RC2 defines the same class of named tuples anew for each formula. On a small one, that is a fifth
# of its time.
_tuple_class = cache(collections.namedtuple)
rc2.collections = SimpleNamespace(**vars(collections))
rc2.collections.namedtuple = lambda name, fields: _tuple_class(name, tuple(fields))


def solve_sat(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question with a SAT solver.

    >>> triangle = Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])
    >>> solve_sat(triangle).weight, solve_sat(triangle.with_budget(1)).status
    (2, <Status.NO: 'NO'>)
    """
    deadline = Deadline(time_limit)
    try:
        formula = build_formula(instance, deadline)
    except OutOfTimeError:
        return out_of_time()
    if [] in formula.hard:
        return Answer(Status.NO)

    if time_limit is None:
        return _search(instance, formula, deadline)
    if len(formula.hard) + len(formula.soft) <= _FEW_CLAUSES:
        with suppress(_LongSearchError):
            return _search(instance, formula, deadline, _MOST_SLICES)
    try:
        late = Deadline((deadline.remaining() or 0) + _GRACE_SECONDS)
        return apart.within(late, lambda: _search(instance, formula, deadline))
    except OutOfTimeError:
        return out_of_time()


def _search(instance: Instance, formula: Any, deadline: Deadline, slices: float = INF) -> Answer:
    with max_sat(formula) as search:
        search.deadline = deadline
        search.budget = instance.budget
        search.slices_left = slices
        try:
            model = search.compute()
        except OutOfTimeError:
            return out_of_time(search.cost)
        except _OverBudgetError:
            return Answer(Status.NO)
    return Answer(Status.NO) if model is None else from_optimum(instance, cut_in(instance, model))


def max_sat(formula: Any, **options: Any) -> "MaxSat":
    mixed = len(set(formula.wght)) > 1  # only then does the work on each core pay for itself
    options = {"solver": "g4", "exhaust": mixed, "minz": mixed} | options
    return (_Stratified if mixed else MaxSat)(formula, **options)


def cut_in(instance: Instance, model: list[int]) -> frozenset[int]:
    """A model stops at the highest variable seen, so look for true literals and not by position."""
    elements = instance.elements
    return frozenset(x for x in model if x in elements and instance.weight(x) != INF)


def build_formula(instance: Instance, deadline: Deadline) -> Any:
    """The weighted formula of *minimize*. Variable e is true if element e is deleted."""
    weights = instance.deletable()
    terminals = set(instance.terminals)
    blockers: dict[int, list[tuple[int, list[int]]]] = {}
    for u, v, edge in instance.arcs():
        element = edge if instance.kind is Kind.EDGE else v
        blockers.setdefault(u, []).append((v, [element] if element in weights else []))

    formula = WCNF()
    fresh = count(len(instance.elements) + 1)
    for source in instance.terminals:
        deadline.check()
        reaches: dict[int, int] = {}
        pending = [source]
        while pending:
            u = pending.pop()
            unless_unreached = [] if u == source else [-reaches[u]]
            for v, or_deleted in blockers.get(u, ()):
                if v in (source, u):
                    continue
                if v in terminals:
                    formula.hard.append(unless_unreached + or_deleted)
                    continue
                if v not in reaches:
                    reaches[v] = next(fresh)
                    pending.append(v)
                formula.hard.append([*unless_unreached, *or_deleted, reaches[v]])
    formula.nv = next(fresh) - 1
    for element, weight in weights.items():
        if weight > 0:  # RC2 would read weight 0 as hard; with no clause, deleting it is free
            formula.soft.append([-element])
            formula.wght.append(weight)
    formula.topw += sum(formula.wght)
    return formula


class _OverBudgetError(Exception):
    """The cores found so far already cost more than the budget."""


class _LongSearchError(Exception):
    """The search has used up its slices."""


class MaxSat(RC2):  # type: ignore[misc]
    """RC2, stopped by exceptions. Its own interrupt ends in the same None as "unsatisfiable"."""

    deadline = Deadline()
    budget: int | None = None
    slices_left: float = INF
    _minimizing = False

    def init(self, formula: Any, incr: bool = False) -> None:
        super().init(formula, incr=incr)
        # On a small formula, the clock costs as much as a call.
        self.oracle.solver.use_timer = False

    def _call_oracle(self, assumptions: Any = (), expect_interrupt: bool = False) -> bool | None:
        while True:
            if self.budget is not None and self.cost > self.budget:
                raise _OverBudgetError
            self.deadline.check()
            self.oracle.conf_budget(_CONFLICTS_PER_SLICE)
            outcome: bool | None = self.oracle.solve_limited(assumptions, expect_interrupt=True)
            if outcome is None:
                self.slices_left -= 1
            if self.slices_left < 0:
                raise _LongSearchError
            if outcome is not None or self._minimizing:
                return outcome

    def minimize_core(self) -> None:
        # Shrinking a core is optional, and RC2 rightly gives it up when one slice is not enough.
        self._minimizing = True
        super().minimize_core()
        self._minimizing = False


class _Stratified(MaxSat, RC2Stratified):  # type: ignore[misc]
    """Heavy elements first: with mixed weights, plain RC2 splits its cores without end."""
