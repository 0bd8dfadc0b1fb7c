"""``merge`` for benchmarks: the reports of solvers that were run apart, as one report."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from crosscheck.commands.catalogue import NamedReports
from crosscheck.execute.builds import Build
from crosscheck.features.bench.measurement import Measured, Measurement, Outcome
from crosscheck.features.bench.ranking import Ranking
from crosscheck.options.choices import Choices
from crosscheck.report import merging
from crosscheck.report.report import Report
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

T = TypeVar("T")


def new_names(choices: Choices, plans: list[Plan]) -> dict[str, str]:
    """What ``--rename`` says. A command may hold a '=' itself, and so may the new name."""
    solvers = [solver.name for plan in plans for solver in plan.solvers]
    names = {}
    for text in choices["rename"]:
        old = max((name for name in solvers if text.startswith(f"{name}=")), key=len, default="")
        names[old] = text.removeprefix(f"{old}=").strip()
        if not (old and names[old]):
            listed = ", ".join(quoted(name, 200) for name in dict.fromkeys(solvers))
            raise InputError(f"--rename {quoted(text)}: expected OLD=NEW, with OLD one of {listed}")
    shown = Counter(names.get(name, name) for name in set(solvers))
    for name in (name for name in shown if shown[name] > 1):
        raise InputError(f"--rename: two solvers would be called {quoted(name)}")
    return names


def with_names(plan: Plan, names: Mapping[str, str]) -> Plan:
    return plan.only(*(each.renamed(names.get(each.name, each.name)) for each in plan.solvers))


def join(named: NamedReports, choices: Choices) -> Report:
    runs = list(_whole_runs(named))
    first_name, first = runs[0]
    for name, report in runs[1:]:
        if difference := _difference(report, first):
            raise InputError(f"{name} cannot be joined with {first_name}: {difference}")
    runs = _with_distinct_names(runs)
    names = new_names(choices, [report.plan for _, report in runs])
    reports = [_renamed(report, names) for _, report in runs]
    return reports[0] if len(reports) == 1 else _joined(reports)


def _whole_runs(named: NamedReports) -> Iterator[tuple[str, Report]]:
    shards: dict[tuple[str, ...], list[tuple[str, Report]]] = {}
    for name, report in named:
        if report.plan.mode != named[0][1].plan.mode:
            raise InputError(f"{name}: not a report of 'bench', as {named[0][0]} is")
        if report.plan.extent.shard:
            solvers = tuple(solver.name for solver in report.plan.solvers)
            shards.setdefault(solvers, []).append((name, report))
        elif report.complete:
            yield name, report
        else:
            raise InputError(f"{name}: this run stopped early; run it to its end")
    yield from ((group[0][0], merging.merge(group)) for group in shards.values())


def _difference(one: Report, other: Report) -> str:
    def terms(plan: Plan) -> dict[str, str]:
        return {
            "time limits": f"{plan.running.timeout:g} s",
            "limits on memory": f"{plan.running.memory:,} MB",
            "questions": plan.instances.question or "minimize",
            "numbers of repeats": str(plan.terms.repeat),
        }

    def instances(report: Report) -> tuple[object, ...]:
        return report.plan.extent.checksum, {row.index for row in _rows(report)}

    def described(report: Report) -> str:
        extent = report.plan.extent
        count = report.record.counts["instances"]
        return f"{count:,} of {extent.set or 'the files'} with checksum {str(extent.checksum)[:12]}"

    if instances(one) != instances(other):
        return f"their instances differ: {described(one)}, and {described(other)}"
    for what, value in terms(one.plan).items():
        if value != terms(other.plan)[what]:
            return f"their {what} differ: {value}, and {terms(other.plan)[what]}"
    return ""


def _with_distinct_names(runs: list[tuple[str, Report]]) -> list[tuple[str, Report]]:
    """A solver that is in several reports is named after each file."""
    count = Counter(solver.name for _, report in runs for solver in report.plan.solvers)
    stems = [Path(file).stem for file, _ in runs]
    distinct: list[tuple[str, Report]] = []
    for (file, report), stem in zip(runs, stems, strict=True):
        if file in dict(distinct):
            raise InputError(f"{file} is named twice")
        label = stem if stems.count(stem) == 1 else file
        names = {name: f"{name} ({label})" for name in count if count[name] > 1}
        distinct.append((file, _renamed(report, names)))
    return distinct


def _renamed(report: Report, names: Mapping[str, str]) -> Report:
    def new(name: str) -> str:
        return names.get(name, name)

    def by_new_name(values: Mapping[str, T]) -> dict[str, T]:
        return {new(name): value for name, value in values.items()}

    old = report.record
    measured = old.state(Measured)
    rows = [replace(row, solver=new(row.solver)) for row in measured.measurements]
    counts: dict[str, Any] = {
        name: Counter(by_new_name(getattr(old, name))) for name in Record.BY_SOLVER
    }
    record = replace(
        old,
        **counts,
        extremes=by_new_name(old.extremes),
        seconds=by_new_name(old.seconds),
        findings=[replace(finding, solver=new(finding.solver)) for finding in old.findings],
        states={Measured: Measured(rows, by_new_name(measured.start_up), measured.remarks)},
    )
    return replace(report, plan=with_names(report.plan, names), record=record)


def _joined(reports: list[Report]) -> Report:
    # A finding's replay command needs the options of its own run.
    base = next((report for report in reports if report.findings), reports[0])
    record = Record()
    for report in reports:
        record.add(report.record)
    record.census = base.record.census
    record.counts = Counter({**base.record.counts, "inconclusive": record.counts["inconclusive"]})
    plans = [report.plan for report in reports]
    plan = base.plan.only(*(solver for each in plans for solver in each.solvers)).changed(
        counters=tuple(dict.fromkeys(name for each in plans for name in each.running.counters)),
        known=tuple(dict.fromkeys(text for each in plans for text in each.terms.known)),
    )
    measured = record.state(Measured)
    measured.measurements = _against_the_best_cuts(plan, record)
    measured.remarks += _remarks(reports)
    provenances = [report.provenance for report in reports]
    joined: dict[str, Any] = {
        name: "; ".join(dict.fromkeys(getattr(each, name) for each in provenances))
        for name in ("command", "processor", "system", "dmwc", "python")
    }
    libraries = {name: v for each in provenances for name, v in each.libraries.items()}
    builds = [report.build or Build() for report in reports]
    files = {name: digest for build in builds for name, digest in build.files.items()}
    changed = tuple(sorted({name for build in builds for name in build.changed}))
    return replace(
        base,
        plan=plan,
        record=record,
        build=replace(builds[0], files=files, changed=changed),
        wall=sum(report.wall for report in reports),
        provenance=replace(base.provenance, libraries=libraries, **joined),
    )


def _against_the_best_cuts(plan: Plan, record: Record) -> list[Measurement]:
    """Where no optimum was proved, another day's solver may have had a cheaper cut."""
    rows = Ranking(plan, record).rows
    best: dict[int, int] = {}
    for row in rows:
        for known in (row.optimum, row.value if row.has_cut else None):
            if known is not None:
                best[row.index] = min(known, best.get(row.index, known))

    def checked(row: Measurement) -> Measurement:
        is_beaten = row.value is not None and row.value > best.get(row.index, row.value)
        if (
            row.outcome is not Outcome.SOLVED
            or plan.instances.question == "decide"
            or not is_beaten
        ):
            return row
        is_exact = plan.solver(row.solver).expect == "exact"
        return replace(row, outcome=Outcome.WRONG if is_exact else Outcome.UNKNOWN)

    return list(map(checked, rows))


def _remarks(reports: list[Report]) -> Iterator[str]:
    def solvers(report: Report) -> str:
        return ", ".join(solver.name for solver in report.plan.solvers)

    machines = [f"{report.provenance.processor}, {report.provenance.system}" for report in reports]
    if len(set(machines)) > 1:
        where = (f"{solvers(r)} on {machine}" for r, machine in zip(reports, machines, strict=True))
        yield f"The machines differ, so the times cannot be compared: {'; '.join(where)}."
    old = [r for r in reports if all(row.wall_seconds is None for row in _rows(r))]
    if 0 < len(old) < len(reports):
        yield f"The limits differ: that of {', '.join(map(solvers, old))} was on the wall clock."


def _rows(report: Report) -> list[Measurement]:
    return report.record.state(Measured).measurements
