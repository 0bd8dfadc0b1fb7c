"""What Dask adds to the program."""

from threading import Event

from crosscheck.commands.catalogue import Feature
from crosscheck.options.table import LONG_RUNS, Option
from crosscheck.options.values import text
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import Pool

_SCHEDULER = Option(
    "scheduler",
    text("ADDRESS"),
    "Run on this Dask scheduler's workers.",
    heading=LONG_RUNS,
    joins=("--resume",),
)


def _pool(plan: Plan, address: str, stop: Event, earlier_workers: int) -> Pool:
    from crosscheck.features.dask.pool import ClusterPool

    return ClusterPool(plan, address, stop, earlier_workers)


FEATURE = Feature(options=[_SCHEDULER], pools={_SCHEDULER.field: _pool})
