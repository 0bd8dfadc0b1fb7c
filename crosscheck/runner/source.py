"""What a command supplies: instances. All else is the same for every command."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import KW_ONLY, dataclass
from itertools import count, islice
from typing import Any

from crosscheck.generate.exhaustive import every_case
from crosscheck.generate.question import Case
from crosscheck.generate.user_code import is_users
from crosscheck.runner.examining import examine
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Preconditions
from crosscheck.runner.record import Record
from crosscheck.runner.worker import Task

_FIRST_BATCH = 4
_LARGEST_BATCH = 100_000


@dataclass
class Source:
    """The plan's own numbered instances. Each other source overrides what differs."""

    plan: Plan
    _: KW_ONLY
    #: What a worker does with each item.
    task: Task[Any] = examine
    #: The files that hold no instance, each with the reason.
    left_out: Sequence[str] = ()
    shrinks: bool = True

    @property
    def sample(self) -> int | Case | None:
        """What the probe asks first, if a trivial instance may lie outside the solver's class."""
        settings = self.plan.instances
        return 0 if settings.min_optimum or any(map(is_users, settings.families)) else None

    def items(self) -> Iterable[Any]:
        n = self.plan.extent.n
        return self._share(count() if n is None else range(n))

    def opened(self, record: Record) -> AbstractContextManager[None]:
        """Around the whole run, however that ends."""
        return nullcontext()

    def status(self, record: Record) -> str | None:
        """After each step has entered the record: a line in place of the bar of progress."""
        return None

    def further(self, record: Record) -> Iterator[tuple[Task[Any], list[Any]]]:
        """Batches for a claim that needs more evidence: the instances after the run's own."""
        indices = islice(self._share(count()), record.counts["tried"], None)
        for size in count(_FIRST_BATCH, _FIRST_BATCH):
            yield examine, list(islice(indices, size))

    def unasked(self, record: Record) -> int:
        """How many of the items that were due have not been tried."""
        extent = self.plan.extent
        due = 0 if extent.duration else extent.due or 0
        return max(0, due - record.counts["tried"])

    def _share(self, items: Iterable[Any]) -> Iterable[Any]:
        share = self.plan.extent.share
        return islice(items, share.start, None, share.step)


class Repeatable(Source):
    """Its items are all that there is to try, so further evidence is all of them again."""

    def further(self, record: Record) -> Iterator[tuple[Task[Any], list[Any]]]:
        while True:
            yield self.task, list(islice(self.items(), _LARGEST_BATCH))


class EveryGraph(Repeatable):
    def items(self) -> Iterable[Any]:
        violation = Preconditions.built_in(self.plan).violation
        return self._share(every_case(self.plan.instances, violation))


@dataclass
class Listed(Repeatable):
    listed: Sequence[Any]
    #: One of them that the probe may ask, if trivial instances may lie outside the solver's class.
    smallest: Case | None = None

    @property
    def sample(self) -> Case | None:
        return self.smallest

    def items(self) -> Iterable[Any]:
        return self._share(self.listed)
