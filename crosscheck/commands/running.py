"""The one way to run a command that tries a solver, for the command line and for Python."""

import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import Any

from crosscheck.campaign.calibration import calibrated, can_follow_the_solver
from crosscheck.campaign.journal import Journal, recorded_plan
from crosscheck.campaign.pool import LocalPool, Pool
from crosscheck.campaign.run import Run
from crosscheck.campaign.source import Source
from crosscheck.commands.planning import Settings
from crosscheck.commands.publishing import publish
from crosscheck.commands.screen import Screen
from crosscheck.commands.sources import SOURCES
from crosscheck.judging.finding import Finding
from crosscheck.options.choices import Choices
from crosscheck.reports import summary
from crosscheck.reports.escaping import printable
from crosscheck.reports.provenance import Provenance
from crosscheck.reports.replaying import command_of
from crosscheck.reports.report import Report
from crosscheck.solvers.processes import PLATFORM_GAPS
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.worker import Step
from dmwc_ref import INF, InputError

_DOUBTS_TOLD = 3
#: ``--stream`` is suggested once starting a program has taken so long, and most of the time.
_STARTING_SECONDS = 3.0


def run_trial(choices: Choices, screen: Screen) -> Report:
    """However the run ends, what it has seen by then is published."""
    settings = Settings.of(choices)
    source = SOURCES[choices.command](choices, screen)
    started = time.monotonic()
    with screen.stop_on_signals() as stop:
        earlier_steps = _calibrate(source, settings, stop)
        plan = source.plan
        screen.say(summary.header(plan))
        if choices.file:
            screen.say(printable(f"options from {choices.file}"))
        for gap in PLATFORM_GAPS:
            screen.note(f"note: {gap}")
        with ExitStack() as stack:
            journal = None
            if settings.resume:
                journal = stack.enter_context(closing(Journal(settings.resume, plan)))
            done = journal.record.counts["tried"] if journal else 0
            if done:
                screen.say(f"going on after {done:,} instances")
            run = Run(
                source=source,
                pool=stack.enter_context(closing(_pool(plan, settings, stop))),
                stop=stop,
                journal=journal,
                fail_fast=settings.fail_fast,
                earlier_steps=earlier_steps,
                saved_in=settings.out if choices["fresh"] is False else None,
                on_finding=lambda finding: screen.note(_sighting(finding)),
            )
            advance = stack.enter_context(screen.progress(plan.due, done, source.unit))
            run.on_step = _Commentary(plan, run.record, screen, advance).on_step
            run.run()
        report = Report(
            plan=plan,
            record=run.record,
            build=run.build,
            wall=time.monotonic() - started,
            out=settings.out,
            provenance=Provenance.of(plan, run.record, command_of(choices)),
            complete=run.record.counts["tried"] == plan.due or not run.stopped_early,
        )
        publish(report, settings, screen)
    return report


def _calibrate(source: Source, settings: Settings, stop: threading.Event) -> list[Step[Any]]:
    """Settle the limit on the optimum, unless a journal has. It returns what was asked for that."""
    is_resumed = settings.resume and recorded_plan(settings.resume)
    if is_resumed or not can_follow_the_solver(source.plan):
        return []
    with closing(_pool(source.plan, settings, _Following(stop))) as pool:
        probe = pool.probe(source.sample)
        if isinstance(probe.error, InputError):
            raise probe.error
        if probe.error:
            return [probe]
        step = pool.call(calibrated, None)
    if step.value:
        max_optimum, max_cut = step.value
        source.plan = replace(source.plan, max_optimum=max_optimum, max_cut=max_cut)
    return [probe, step]


class _Following(threading.Event):
    """It is set when the run's own is. A pool that closes sets it, and the run goes on."""

    def __init__(self, leader: threading.Event) -> None:
        super().__init__()
        self._leader = leader

    def is_set(self) -> bool:
        return super().is_set() or self._leader.is_set()


def _sighting(finding: Finding) -> str:
    where = finding.replayed or f"instance {finding.index}"
    return f"{where}, {finding.solver}: {finding.fault}"


def _pool(plan: Plan, settings: Settings, stop: threading.Event) -> Pool:
    if settings.scheduler is None:
        return LocalPool(plan, settings.jobs, stop)
    from crosscheck.campaign.cluster import ClusterPool

    return ClusterPool(plan, settings.scheduler, stop)


class _Commentary:
    """What is said after each step: the progress, the first doubts, and advice."""

    def __init__(
        self, plan: Plan, record: Record, screen: Screen, advance: Callable[[str | None], None]
    ) -> None:
        self._record = record
        self._screen = screen
        self._advance = advance
        #: For each program that could take a stream, its quickest answer: mostly its start.
        self._starts = {
            solver.name: INF
            for solver in plan.solvers
            if solver.is_command and not (plan.stream or plan.axes or plan.dialect.input)
        }

    def on_step(self, step: Step[Any], status: str | None) -> None:
        self._advance(status)
        seen = step.record
        if seen.doubts and self._record.counts["inconclusive"] <= _DOUBTS_TOLD:
            doubt = seen.doubts[0]
            self._screen.note(f"instance {doubt.index}, {doubt.solver}: {doubt.reason}")
        for name in self._starts.keys() & seen.answers.keys():
            self._starts[name] = min(self._starts[name], seen.seconds[name] / seen.answers[name])
            starting = self._starts[name] * self._record.answers[name]
            if starting > max(_STARTING_SECONDS, sum(self._record.seconds.values()) / 2):
                self._screen.note(
                    f"note: most of the time goes to starting {name}, {self._starts.pop(name):.3f} "
                    "s for each question; with --stream one process answers many"
                )
