"""From a campaign's options to its run, and from its report to the screen and the disk."""

import secrets
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from crosscheck import corpus
from crosscheck.campaign import Campaign
from crosscheck.cli import console
from crosscheck.crew import Crew, LocalCrew, usable_cores
from crosscheck.errors import SuiteError
from crosscheck.exits import Exit
from crosscheck.findings import Finding
from crosscheck.generators import Case
from crosscheck.generators.recipe import Recipe
from crosscheck.isolation.processes import PLATFORM_GAPS, Limits, StoppedError
from crosscheck.journal import Journal, recorded_seed
from crosscheck.plan import Plan, fitted
from crosscheck.reports import text
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report
from crosscheck.solvers import Contestant, Promise
from crosscheck.tally import Tally
from dmwc_ref import InputError

_COLOURS = {Exit.AGREED: "green", Exit.WRONG: "red", Exit.SUITE_FAILED: "red"}
_DOUBTS_TOLD = 3


@dataclass(frozen=True)
class Settings:
    """How a campaign is run and reported. Apart from the shard, none of it changes a finding."""

    out: Path
    json_file: Path | None = None
    junit: Path | None = None
    html: Path | None = None
    jobs: int | None = None
    allow_inconclusive: int = 0
    fail_fast: bool = False
    shrink: bool = True
    shard: list[int] | None = None
    resume: Path | None = None
    scheduler: str | None = None

    @staticmethod
    def of(given: Mapping[str, Any], *inputs: Path) -> "Settings":
        settings = Settings(**{f.name: given[f.name] for f in fields(Settings) if f.name in given})
        names = ("out", "json_file", "junit", "html", "resume")
        outputs = {f"--{name.removesuffix('_file')}": getattr(settings, name) for name in names}
        console.check_outputs(outputs, *inputs)
        return settings

    @property
    def part(self) -> slice:
        number, shards = self.shard or (1, 1)
        return slice(number - 1, None, shards)

    def say(self, line: str = "", colour: str | None = None) -> None:
        console.say(line, aside=self.json_file == console.STDOUT, colour=colour)


def plan_of(given: Mapping[str, Any]) -> Plan:
    expect = given["expect"]
    try:
        Promise(expect or "exact")
    except InputError as error:
        raise InputError(f"--expect: {error}") from None
    contestants = [Contestant.named(name, expect) for name in given["solvers"]]
    contestants += [Contestant.command(line, expect) for line in given["commands"]]
    unique = tuple({c.name: c for c in contestants or [Contestant.named("fpt", expect)]}.values())
    limits = Limits(given["timeout"], given["memory"])
    return Plan(recipe_of(given, unique), unique, given["question"], limits, given["certify"])


def recipe_of(given: Mapping[str, Any], contestants: tuple[Contestant, ...]) -> Recipe:
    values = {field.name: given[field.name] for field in fields(Recipe) if field.name in given}
    if values.get("seed", 0) is None:
        recorded = recorded_seed(given["resume"]) if given.get("resume") else None
        values["seed"] = secrets.randbelow(10**9) if recorded is None else recorded
    added, removed = given.get("with_features", ()), given.get("without_features", ())
    return fitted(Recipe(**values), contestants, added, removed)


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
        crew = stack.enter_context(closing(_crew(plan, settings, stop)))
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


def _crew(plan: Plan, settings: Settings, stop: threading.Event) -> Crew:
    if settings.scheduler is None:
        return LocalCrew(plan, settings.jobs or usable_cores(), stop)
    from crosscheck.cluster import ClusterCrew

    return ClusterCrew(plan, settings.scheduler, stop)


def publish(report: Report, settings: Settings) -> int:
    """The screen first, and then each file, whatever became of the others."""
    for finding in report.tally.ordered_findings():
        settings.say(f"\n{text.finding_text(report, finding)}")
    code, verdict = report.outcome()
    settings.say(f"\n{text.summary(report)}\n")
    settings.say(printable(verdict), _COLOURS.get(code, "yellow"))

    steps: list[Callable[[], None]] = [report.save_findings]
    steps.append(lambda: console.write_json(settings.json_file, report.to_json()))
    if junit := settings.junit:
        from crosscheck.reports.junit import junit_xml

        steps.append(lambda: console.write(junit, junit_xml(report)))
    if html := settings.html:
        from crosscheck.reports.html import html_page

        steps.append(lambda: console.write(html, html_page(report)))
    for step in steps:
        try:
            step()
        except (SuiteError, OSError) as error:
            console.complain(str(error))
            code = Exit.SUITE_FAILED
    return code


def write_instances(given: Mapping[str, Any]) -> int:
    settings, n = Settings.of(given), given["n"]
    plan = Plan(recipe_of(given, (Contestant("an outside runner"),)), ())
    settings.say(f"seed {plan.recipe.seed}, features: {', '.join(plan.recipe.features) or 'none'}")
    settings.out.mkdir(parents=True, exist_ok=True)
    rows = []
    with console.stop_on_signals() as stop, closing(_crew(plan, settings, stop)) as crew:
        try:
            with console.progress(n) as advance:
                for row, content in crew.map(corpus.solved, range(n)):
                    corpus.write_new(settings.out / row["file"], content)
                    rows.append(row)
                    advance()
        except StoppedError:
            pass
    corpus.write_index(settings.out, rows)
    console.write_json(
        settings.json_file, {"schema": 1, "seed": plan.recipe.seed, "instances": rows}
    )
    settings.say(f"{len(rows):,} instances and optima.tsv are in {settings.out}")
    return Exit.INTERRUPTED if len(rows) < n else Exit.AGREED if rows else Exit.INCONCLUSIVE
