"""What ``bench`` adds to the program."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from crosscheck.commands.catalogue import Context, Feature, NamedReports, NamedSet, Trial
from crosscheck.commands.collecting import part_of_a_set
from crosscheck.commands.trials import as_questions, collected, plan_for
from crosscheck.features.bench import joining
from crosscheck.features.bench.charts import plots_of
from crosscheck.features.bench.latex import as_latex
from crosscheck.features.bench.measurement import Measured, Outcome
from crosscheck.features.bench.measuring import measure
from crosscheck.features.bench.ranking import Ranking
from crosscheck.features.bench.sets import SETS, cases_of, checksum
from crosscheck.features.bench.tables import as_csv, tables_of
from crosscheck.generate.question import Case
from crosscheck.generate.settings import NO_LIMIT
from crosscheck.options import of_trials, table
from crosscheck.options.choices import Choices
from crosscheck.options.table import Option
from crosscheck.options.values import choice, path, text
from crosscheck.report.report import Report
from crosscheck.report.section import Section
from crosscheck.runner.extension import Assessment, Extension
from crosscheck.runner.journal import recorded_options
from crosscheck.runner.plan import Mode, Plan
from crosscheck.runner.record import Record
from crosscheck.runner.source import Listed, Source
from crosscheck.wording import counted
from dmwc_ref import InputError

_BENCH = Mode("bench", draws=False, reads_files=True, measures=True)
#: A benchmark can do without an optimum, and so does not wait long for the oracles.
_ORACLE_SECONDS = 5

_SET = Option(
    "set",
    choice(SETS),
    "A named set of instances.",
    heading=table.EXTENT,
    joins=("bench", "generate"),
)
_RENAME = Option(
    "rename",
    text("OLD=NEW"),
    "Show a solver under another name; may repeat.",
    heading=table.REPORTS,
    repeats=True,
    joins=("bench", "merge"),
)
_CSV = Option(
    "csv",
    path(),
    "Write a row for each measurement.",
    heading=table.REPORTS,
    joins=("bench", "merge"),
    writes=True,
    is_a_report=True,
)
_TEX = replace(_CSV, name="tex", help="Write the tables and the cactus plot as LaTeX.")
_OWN_OPTIONS = (
    replace(of_trials.TIMEOUT, help="The processor time for each instance."),
    replace(
        of_trials.COUNTER,
        help="The number in a solver's line 'c NAME NUMBER' is a column too; may repeat.",
    ),
)


@dataclass(frozen=True)
class Benchmark(Extension):
    joins = (_BENCH.name,)
    state = Measured

    def fit(self, plan: Plan) -> Plan:
        return plan.changed(is_timed=True, is_measured=True, oracle_seconds=_ORACLE_SECONDS)

    def assess(self, plan: Plan, record: Record) -> Assessment:
        rows = record.state(Measured).measurements
        blamed = {finding.solver for finding in record.findings}
        gaps = [
            f"another report has a cheaper cut for {row.instance} than {row.solver} gave; "
            "run the two together to get the finding"
            for row in rows
            if row.outcome is Outcome.WRONG and row.solver not in blamed
        ]
        if all(row.outcome is Outcome.UNKNOWN for row in rows):
            gaps.append("no solver gave an answer that could be checked")
        headline = ""
        if not any(row.outcome is Outcome.SOLVED for row in rows):
            instances = counted(record.counts["instances"], "instance")
            headline = f"MEASURED: no solver solved any of {instances}"
        unproved = {row.index for row in rows if not row.is_proved}
        remark = f", but the best cut is unproved on {len(unproved):,}" if unproved else ""
        return Assessment(gaps=gaps, needs_no_answers=True, headline=headline, remark=remark)

    def section(self, report: Report) -> Section:
        ranking = Ranking(report.plan, report.record)
        return Section(tables=tables_of(ranking), plots=list(plots_of(ranking)))


def _source(context: Context) -> Source:
    choices = context.choices
    if bool(choices["set"]) == bool(choices.arguments):
        raise InputError(f"bench takes files and folders, or else --set {' or '.join(SETS)}")
    found = collected(context)
    cases = cases_of(choices["set"]) if choices["set"] else list(map(_in_its_family, found.cases))
    max_optimum = choices.given.get("max_optimum", NO_LIMIT)
    plan = plan_for(cases, context, _BENCH, checksum=checksum(cases), max_optimum=max_optimum)
    cases = as_questions(cases, plan, context)
    left_out = found.left_out
    if name := choices["set"]:
        cases, left_out = part_of_a_set(cases, plan)
        plan = plan.changed(n=len(cases))
        recorded = recorded_options(choices["resume"]) if choices["resume"] else None
        if left_out and not (recorded and recorded.set == name):  # a journal keeps its own name
            plan = plan.changed(set=_part_of(name), checksum=checksum(cases))
    plan = joining.with_names(plan, joining.new_names(choices, [plan]))
    return Listed(plan, cases, task=measure, left_out=left_out)


def _in_its_family(case: Case) -> Case:
    """A user's own folder is a family."""
    return replace(case, family=Path(case.file or "").absolute().parent.name)


def _part_of(name: str) -> str:
    return f"a part of {name}"


def _join(named: NamedReports, choices: Choices) -> Report:
    """An earlier release stored a part of a set under the name of the whole."""
    report = joining.join(named, choices)
    name = report.plan.extent.set
    if name not in SETS or report.plan.extent.n == len(SETS[name].shapes) * len(SETS[name].optima):
        return report
    provenance = replace(report.provenance, set=_part_of(name), checksum=None)
    return replace(report, plan=report.plan.changed(set=_part_of(name)), provenance=provenance)


FEATURE = Feature(
    trials=[
        Trial(
            name=_BENCH.name,
            help="Measure solvers on a named set or on your own files, with every answer checked.",
            examples={
                "bench --set small-1 --command ./solver --solver fpt --timeout 2": "Compare them.",
                "bench graphs --command ./solver --csv rows.csv --plots plots": "For a paper.",
            },
            options=(*of_trials.TRIAL, *of_trials.ON_FILES, *of_trials.LONG_RUNS, *_OWN_OPTIONS),
            source=_source,
            mode=_BENCH,
            join=_join,
        )
    ],
    options=[_SET, _CSV, _TEX, _RENAME],
    extensions=[Benchmark],
    sets={name: NamedSet(partial(cases_of, name), each.checksum) for name, each in SETS.items()},
    pages={_CSV.field: as_csv, _TEX.field: as_latex},
)
