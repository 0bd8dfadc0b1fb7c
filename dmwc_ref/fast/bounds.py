"""How far a search has got."""

from dataclasses import dataclass

from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import out_of_time
from dmwc_ref.instance import INF, Instance, Weight


@dataclass
class Bounds:
    """No cut is cheaper than ``lower``, and ``best`` is a cut of weight ``upper``."""

    instance: Instance
    lower: int = 0
    upper: Weight = INF
    best: frozenset[int] | None = None

    def tighten(self, lower: int | None = None, cut: frozenset[int] | None = None) -> None:
        self.lower = max(self.lower, lower or 0)
        if cut is not None and (weight := sum(map(self.instance.weight, cut))) < self.upper:
            self.best, self.upper = cut, weight

    def answer(self) -> Answer:
        """What the bounds prove, which may be nothing."""
        budget = self.instance.budget
        if self.best is not None and self.upper <= (self.lower if budget is None else budget):
            return Answer.from_cut(self.instance, self.best)
        if budget is not None and self.lower > budget:
            return Answer(Status.NO)
        return out_of_time(self.lower, self.best)
