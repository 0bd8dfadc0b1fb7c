"""What a command supplies: instances. All else is the same for every command."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count, islice
from threading import Event
from typing import Any

from crosscheck.campaign.examining import examine
from crosscheck.instances.exhaustive import every_case
from crosscheck.instances.question import Case
from crosscheck.instances.user_code import is_users
from crosscheck.trial.admission import Options
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.worker import Step, Task

_FIRST_BATCH = 4
_LARGEST_BATCH = 100_000


@dataclass
class Source:
    """The plan's own numbered instances. Each other source overrides what differs."""

    plan: Plan
    #: The files that hold no instance, each with the reason.
    left_out: Sequence[str] = field(default=(), kw_only=True)
    shrinks: bool = field(default=True, kw_only=True)
    #: What the record counts as ``tried``.
    unit = "instances"

    @property
    def task(self) -> Task[Any]:
        return examine

    @property
    def sample(self) -> int | Case | None:
        """What the probe asks first, if a trivial instance may lie outside the solver's class."""
        return 0 if self.plan.min_optimum or any(map(is_users, self.plan.families)) else None

    def items(self) -> Iterable[Any]:
        return self._share(count() if self.plan.n is None else range(self.plan.n))

    @contextmanager
    def opened(self, record: Record, stop: Event) -> Iterator[None]:
        """Around the whole run, however that ends."""
        yield

    def take(self, step: Step[Any], record: Record) -> str | None:
        """After each step has entered the record. It may return a line of status."""
        return None

    def more(self, record: Record) -> Iterator[tuple[Task[Any], list[Any]]]:
        """Batches for a gate that is not yet shown: the instances after the run's own."""
        indices = islice(self._share(count()), record.counts["tried"], None)
        for size in count(_FIRST_BATCH, _FIRST_BATCH):
            yield examine, list(islice(indices, size))

    def last_tasks(self, record: Record) -> Iterable[tuple[Task[Any], Any]]:
        """What is left to do after all the items."""
        return ()

    def unasked(self, record: Record) -> int:
        """How many of the items that were due have not been tried."""
        due = 0 if self.plan.duration else self.plan.due or 0
        return max(0, due - record.counts["tried"])

    def _share(self, items: Iterable[Any]) -> Iterable[Any]:
        return islice(items, self.plan.share.start, None, self.plan.share.step)


class Repeatable(Source):
    """Its items are all that there is to try, so a gate gets all of them again."""

    def more(self, record: Record) -> Iterator[tuple[Task[Any], list[Any]]]:
        while True:
            yield self.task, list(islice(self.items(), _LARGEST_BATCH))


class EveryGraph(Repeatable):
    def items(self) -> Iterable[Any]:
        return self._share(every_case(self.plan, Options.built_in(self.plan).objection))


@dataclass
class Files(Repeatable):
    cases: Sequence[Case]

    @property
    def sample(self) -> Case | None:
        return min(self.cases, key=lambda case: case.instance.n + case.instance.m, default=None)

    def items(self) -> Iterable[Any]:
        return self._share(self.cases)
