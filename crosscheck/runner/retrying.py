"""The last failure first: the findings in ``--out`` are asked again before anything new."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from crosscheck.check.check_result import Fault
from crosscheck.check.finding import DISAGREEMENT
from crosscheck.generate import saved
from crosscheck.generate.question import Case
from crosscheck.generate.settings import LAYOUTS
from crosscheck.runner.examining import question_all, questions_about
from crosscheck.runner.preconditions import Accepted, Excluded
from crosscheck.runner.record import Purpose, Record
from crosscheck.runner.worker import Worker
from dmwc_ref import InputError
from dmwc_ref.formats.source import Source

#: What came of a saved finding, as reports store it. The last is followed by its reason.
STILL_FAILS = "still fails"
FIXED = "mended"
UNSETTLED = "unsettled"
SKIPPED = "skipped"


def saved_findings(out: Path, record: Record) -> list[Case]:
    """The latest first. A file that cannot be read is entered as skipped."""
    files = [file for file in out.glob("*.dmwc") if _fault_of(file) and file.is_file()]
    cases: list[Case] = []
    for file in sorted(files, key=lambda file: (-file.stat().st_mtime, file)):
        try:
            cases.append(saved.read_case(len(cases), file, Source.read(file)))
        except InputError as error:
            record.retried[str(file)] = f"{SKIPPED}: {error}"
    return cases


def retry(worker: Worker, case: Case) -> None:
    """What goes wrong counts. It is not among the instances, and no evidence for a gate."""
    record = worker.record
    try:
        outcome = _outcome(worker, case)
    finally:
        seen = record.emptied()
        record.add(seen.uncounted())
        record.counts += Counter(stalled=seen.counts["stalled"])
    record.retried[case.file or ""] = outcome
    if not outcome.startswith(SKIPPED):
        record.counts["retried"] += 1


def _outcome(worker: Worker, case: Case) -> str:
    accepted = _accepted(worker, case)
    if isinstance(accepted, Excluded):
        return f"{SKIPPED}: {accepted.reason}" if accepted.reason else UNSETTLED
    questions = questions_about(worker, accepted, worker.plan.solvers)
    executions = question_all(worker, accepted, questions)
    if worker.record.findings:
        return STILL_FAILS
    checks = [each.check for solver in worker.plan.under_test for each in executions[solver]]
    return FIXED if checks and not any(each.inconclusive for each in checks) else UNSETTLED


def _accepted(worker: Worker, case: Case) -> Accepted | Excluded:
    """It may be another solver's, so the limits that are only defaults hold for it too."""
    plan = worker.plan
    fault = _fault_of(Path(case.file or ""))
    for extension in plan.extensions:
        for option, value in extension.needs(plan, fault, plan.under_test[0].name).items():
            if value is None:
                return Excluded(f"only {option.flag} would show it")
    if case.question.verbatim is not None and LAYOUTS not in plan.instances.features:
        return Excluded(f"only --with {LAYOUTS} would show it")
    checks = replace(plan.terms.cross_checks, any_size=True)
    return worker.accept(case, checks, Purpose.CHECK, plan.instances)


def _fault_of(file: Path) -> str:
    """A finding's file is named after its fault."""
    return next((str(f) for f in (*Fault, DISAGREEMENT) if file.name.startswith(f"{f}-")), "")
