"""Run a campaign, with its progress on the screen."""

import threading
import time
from collections.abc import Iterable
from contextlib import ExitStack, closing
from typing import Any

from crosscheck.campaign import Campaign
from crosscheck.cli import console
from crosscheck.cli.publishing import publish
from crosscheck.cli.settings import Settings
from crosscheck.crew import Crew, LocalCrew, usable_cores
from crosscheck.errors import SuiteError
from crosscheck.findings import Finding
from crosscheck.generators import Case
from crosscheck.isolation.processes import PLATFORM_GAPS, StoppedError
from crosscheck.journal import Journal
from crosscheck.plan import Plan
from crosscheck.reports import text
from crosscheck.reports.report import Report
from crosscheck.tally import Tally
from dmwc_ref import InputError

_DOUBTS_TOLD = 3


def run_trials(
    plan: Plan,
    mode: str,
    n: int | None,
    items: Iterable[int | Case],
    total: int | None,
    settings: Settings,
) -> int:
    options = plan.describe() | {"mode": mode, "n": n, "shard": settings.shard}
    settings.say(text.header(options))
    for gap in PLATFORM_GAPS:
        console.complain(f"note: {gap}")
    started, tally, error, interrupted = time.monotonic(), Tally(), None, False
    with console.stop_on_signals() as stop:
        try:
            _run(plan, options, items, total, settings, stop, tally)
        except StoppedError:
            interrupted = True
        except (SuiteError, InputError, OSError) as failure:
            if not tally.counts["tried"] or (
                isinstance(failure, InputError) and not tally.findings
            ):
                raise
            error = str(failure)
        cut_short = settings.fail_fast and tally.fails(settings.allow_inconclusive)
        complete = tally.counts["tried"] == total or not (interrupted or error or cut_short)
        wall, allowed = time.monotonic() - started, settings.allow_inconclusive
        report = Report(options, tally, wall, settings.out, allowed, complete, interrupted, error)
        return publish(report, settings)


def _run(
    plan: Plan,
    options: dict[str, Any],
    items: Iterable[int | Case],
    total: int | None,
    settings: Settings,
    stop: threading.Event,
    tally: Tally,
) -> None:
    with ExitStack() as stack:
        journal, done = None, 0
        if settings.resume:
            journal = stack.enter_context(closing(Journal(settings.resume, options)))
            if done := journal.tally.counts["tried"]:
                settings.say(f"going on after {done:,} instances")
        crew = stack.enter_context(closing(crew_for(plan, settings, stop)))
        advance = stack.enter_context(console.progress(total, done))

        def on_step(step: Tally) -> None:
            advance()
            for doubt in step.doubts[:1] if tally.counts["inconclusive"] <= _DOUBTS_TOLD else ():
                console.complain(f"instance {doubt.number}, {doubt.solver}: {doubt.reason}")

        def on_finding(finding: Finding) -> None:
            console.complain(f"instance {finding.index}, {finding.solver}: {finding.fault}")

        Campaign(
            crew,
            journal,
            settings.fail_fast,
            settings.allow_inconclusive,
            settings.shrink,
            on_step,
            on_finding,
            tally,
        ).run(items)


def crew_for(plan: Plan, settings: Settings, stop: threading.Event) -> Crew:
    if settings.scheduler is None:
        return LocalCrew(plan, settings.jobs or usable_cores(), stop)
    from crosscheck.cluster import ClusterCrew

    return ClusterCrew(plan, settings.scheduler, stop)
