"""Run a campaign, with its progress on the screen."""

import threading
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from itertools import count, islice

from crosscheck.campaign.journal import Journal
from crosscheck.campaign.plan import Plan
from crosscheck.campaign.pool import LocalPool, Pool
from crosscheck.campaign.run import Campaign
from crosscheck.campaign.tally import Tally
from crosscheck.campaign.trial import examine
from crosscheck.campaign.worker import Task
from crosscheck.cli.common import console
from crosscheck.cli.common.planning import Settings
from crosscheck.cli.common.publishing import publish
from crosscheck.errors import StoppedError, SuiteError
from crosscheck.instances.question import Case
from crosscheck.reports import text
from crosscheck.reports.report import Report
from crosscheck.solvers.processes import PLATFORM_GAPS
from dmwc_ref import INF, InputError

_DOUBTS_TOLD = 3
#: ``--stream`` is suggested once starting a program has taken so long, and most of the time.
_STARTING_SECONDS = 3.0


def run_trials(
    plan: Plan,
    settings: Settings,
    cases: Iterable[int | Case] | None = None,
    task: Task[Tally] = examine,
) -> int:
    """Try the given cases; or without any, the plan's own instances."""
    every = cases if cases is not None else count() if plan.n is None else range(plan.n)
    items: Iterable[int | Case] = islice(every, plan.share.start, None, plan.share.step)
    total = None if plan.n is None else len(range(plan.n)[plan.share])
    settings.say(text.header(plan))
    for gap in PLATFORM_GAPS:
        console.complain(f"note: {gap}")

    started, error, interrupted = time.monotonic(), None, False
    with console.stop_on_signals() as stop:
        campaign = Campaign(
            plan=plan,
            stop=stop,
            task=task,
            fail_fast=settings.fail_fast,
            allow_inconclusive=settings.allow_inconclusive,
            shrink=settings.shrink,
            on_finding=lambda f: console.complain(f"instance {f.index}, {f.solver}: {f.fault}"),
        )
        tally = campaign.tally
        try:
            _run(campaign, items, total, settings)
        except StoppedError:
            interrupted = True
        except (SuiteError, InputError, OSError) as failure:
            if not tally.counts["tried"] or (
                isinstance(failure, InputError) and not tally.findings
            ):
                raise
            error = str(failure)
        stopped_early = bool(interrupted or error or campaign.failed_fast)
        report = Report(
            plan=plan,
            tally=tally,
            build=campaign.build,
            wall=time.monotonic() - started,
            out=settings.out,
            allow_inconclusive=settings.allow_inconclusive,
            complete=tally.counts["tried"] == total or not stopped_early,
            interrupted=interrupted,
            error=error,
        )
        return publish(report, settings)


def pool_for(plan: Plan, settings: Settings, stop: threading.Event) -> Pool:
    if settings.scheduler is None:
        return LocalPool(plan, settings.jobs, stop)
    from crosscheck.campaign.cluster import ClusterPool

    return ClusterPool(plan, settings.scheduler, stop)


def _run(
    campaign: Campaign, items: Iterable[int | Case], total: int | None, settings: Settings
) -> None:
    with ExitStack() as stack:
        done, unit = 0, "series" if campaign.plan.axes else "instances"
        if settings.resume:
            campaign.journal = stack.enter_context(closing(Journal(settings.resume, campaign.plan)))
            if done := campaign.journal.tally.counts["tried"]:
                settings.say(f"going on after {done:,} instances")
        pool = stack.enter_context(closing(pool_for(campaign.plan, settings, campaign.stop)))
        campaign.on_step = _commentary(
            campaign, stack.enter_context(console.progress(total, done, unit))
        )
        campaign.run(pool, items)


def _commentary(campaign: Campaign, advance: Callable[[], None]) -> Callable[[Tally], None]:
    plan, tally = campaign.plan, campaign.tally
    # A program's quickest answers take little but its start.
    starts = {
        solver.name: INF
        for solver in plan.solvers
        if solver.is_command and not (plan.stream or plan.axes)
    }

    def on_step(step: Tally) -> None:
        advance()
        for doubt in step.doubts[:1] if tally.counts["inconclusive"] <= _DOUBTS_TOLD else ():
            console.complain(f"instance {doubt.index}, {doubt.solver}: {doubt.reason}")
        for name in starts.keys() & step.answers.keys():
            starts[name] = min(starts[name], step.seconds[name] / step.answers[name])
            starting = starts[name] * tally.answers[name]
            if starting > max(_STARTING_SECONDS, sum(tally.seconds.values()) / 2):
                console.complain(
                    f"note: most of the time goes to starting {name}, {starts.pop(name):.3f} s for "
                    "each question; with --stream one process answers many"
                )

    return on_step
