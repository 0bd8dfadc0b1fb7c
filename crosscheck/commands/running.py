"""The one way to run a command that tries a solver, for the command line and for Python."""

import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from crosscheck.check.finding import Finding
from crosscheck.commands import outputs
from crosscheck.commands.catalogue import Context
from crosscheck.commands.publishing import Publisher
from crosscheck.errors import SuiteError
from crosscheck.execute.processes import PLATFORM_GAPS
from crosscheck.generate.saved import files_in
from crosscheck.report import summary
from crosscheck.report.escaping import printable
from crosscheck.report.provenance import Provenance
from crosscheck.report.replaying import command_of
from crosscheck.report.report import Report
from crosscheck.runner.journal import Journal
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import LocalPool, Pool
from crosscheck.runner.run import Listener, Run
from crosscheck.runner.verdict import advice
from crosscheck.runner.worker import Step
from dmwc_ref import INF

_UNANSWERED_TOLD = 3
#: ``--stream`` is suggested once starting a program has taken this long, and most of the time.
_STARTING_SECONDS = 3.0


def run_trial(context: Context, checks_out: bool = True) -> Report:
    """However the run ends, what it has seen by then is published."""
    choices = context.choices
    screen = context.screen
    paths = outputs.of(choices)
    if not checks_out:
        paths = {option: path for option, path in paths.items() if option.field != "out"}
    inputs = files_in(each for each in choices.arguments if isinstance(each, Path))
    with ExitStack() as stack:
        claim = stack.enter_context(outputs.Claim(paths, *inputs, choices.file))
        source = context.catalogue.trials[choices.command].source(context)
        plan = source.plan
        started = time.monotonic()
        stop = stack.enter_context(screen.stop_on_signals())
        screen.say(summary.header(plan, choices["verbose"]))
        if choices.file:
            screen.say(printable(f"options from {choices.file}"))
        for gap in PLATFORM_GAPS:
            screen.note(f"note: {gap}")
        publisher = Publisher(context)
        with ExitStack() as running:
            journal = None
            if choices["resume"]:
                journal = running.enter_context(closing(Journal(choices["resume"], plan)))
            done = journal.record.counts["tried"] if journal else 0
            if done:
                screen.say(f"going on after {done:,} instances")
            pool = _pool(context, plan, stop, journal.workers if journal else 0)
            run = Run(
                source=source,
                pool=running.enter_context(closing(pool)),
                stop=stop,
                journal=journal,
                fail_fast=choices["fail_fast"],
                saved_in=choices["out"] if choices["fresh"] is False else None,
            )
            advance = running.enter_context(screen.progress(plan.extent.due, done, plan.mode.unit))
            run.listener = _Commentary(run, context, publisher, advance, claim)
            claim.set_aside()
            run.run()
        report = Report(
            plan=plan,
            record=run.record,
            build=run.build,
            wall=time.monotonic() - started,
            out=choices["out"],
            provenance=Provenance.of(plan, run.record, command_of(choices)),
            complete=run.record.counts["tried"] == plan.extent.due or not run.stopped_early,
        )
        publisher.publish(report)
    return report


def _pool(context: Context, plan: Plan, stop: threading.Event, earlier_workers: int) -> Pool:
    for field, pool in context.catalogue.pools.items():
        if context.choices[field] is not None:
            return pool(plan, context.choices[field], stop, earlier_workers)
    return LocalPool(plan, context.choices["jobs"], stop, earlier_workers)


class _Commentary(Listener):
    """What is said on the way: the progress, each finding, the first time-outs, and advice."""

    def __init__(
        self,
        run: Run,
        context: Context,
        publisher: Publisher,
        advance: Callable[[int, str | None], None],
        claim: outputs.Claim,
    ) -> None:
        plan = run.plan
        self._run = run
        self._screen = context.screen
        self._publisher = publisher
        self._advance = advance
        self._claim = claim
        self._so_far = Report(
            plan=plan, record=run.record, build=None, wall=0, out=context.choices["out"]
        )
        self._told = 0
        #: For each program that could take a stream, its quickest answer: mostly its start.
        could_stream = not (plan.running.stream or plan.running.io.input or plan.mode.measures)
        self._starts = {each.name: INF for each in plan.solvers if each.is_command and could_stream}

    def started(self) -> None:
        self._claim.accept()

    def sighted(self, finding: Finding) -> None:
        where = finding.origin.replayed or f"instance {finding.origin.index}"
        self._screen.note(f"{where}, {finding.solver}: {finding.fault}")

    def settled(self, finding: Finding) -> None:
        with suppress(SuiteError):  # it is tried again at the end, and then enters the record
            self._publisher.save(self._so_far, finding)
        if not finding.is_known(self._run.plan.terms.known):
            self._publisher.show(self._so_far, finding)

    def stepped(self, step: Step[Any]) -> None:
        record = self._run.record
        seen = step.record
        self._advance(len(step.values), self._run.source.status(record))
        if seen.unanswered and self._told < _UNANSWERED_TOLD:
            first = seen.unanswered[0]
            way_out = "" if self._told else advice(self._run.plan, record)
            told = f"instance {first.index}, {first.solver}: {first.reason}"
            self._screen.note(f"{told}; {way_out}" if way_out else told)
            self._told += 1
        for name in self._starts.keys() & seen.answers.keys():
            self._starts[name] = min(self._starts[name], seen.seconds[name] / seen.answers[name])
            starting = self._starts[name] * record.answers[name]
            if starting > max(_STARTING_SECONDS, sum(record.seconds.values()) / 2):
                self._screen.note(
                    f"note: most of the time goes to starting {name}, {self._starts.pop(name):.3f} "
                    "s for each question; with --stream one process answers many"
                )
