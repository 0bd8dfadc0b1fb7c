"""The last failure first: the findings in ``--out`` are asked again before anything new."""

from dataclasses import replace
from pathlib import Path

from crosscheck.campaign.examining import question_all, questions_about
from crosscheck.gates import GATES
from crosscheck.instances import saved
from crosscheck.instances.question import Case
from crosscheck.instances.recipe import LAYOUTS
from crosscheck.judging.finding import DISAGREEMENT
from crosscheck.judging.ruling import Fault
from crosscheck.trial.admission import Admitted, Rejected
from crosscheck.trial.record import MENDED, SKIPPED, STILL_FAILS, UNSETTLED, Purpose, Record
from crosscheck.trial.worker import Worker
from dmwc_ref import InputError
from dmwc_ref.formats.source import Source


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
    """Its faults and doubts count. It is not among the instances, and no evidence for a gate."""
    record = worker.record
    try:
        outcome = _outcome(worker, case)
    finally:
        seen = record.emptied()
        record.add(seen.uncounted())
        for doubt in seen.doubts:
            record.add_doubt(replace(doubt, file=case.file))
    record.retried[case.file or ""] = outcome
    if not outcome.startswith(SKIPPED):
        record.counts["retried"] += 1


def _outcome(worker: Worker, case: Case) -> str:
    record = worker.record
    admitted = _admitted(worker, case)
    if isinstance(admitted, Rejected):
        return f"{SKIPPED}: {admitted.reason}" if admitted.reason else UNSETTLED
    questions = questions_about(worker, admitted, worker.plan.solvers)
    purpose = Purpose.REACH if case.question.construction else Purpose.CHECK
    hearings = question_all(worker, admitted, questions, purpose)
    if record.findings:
        return STILL_FAILS
    rulings = [each.ruling for solver in worker.plan.on_trial for each in hearings[solver]]
    return MENDED if rulings and not any(each.inconclusive for each in rulings) else UNSETTLED


def _admitted(worker: Worker, case: Case) -> Admitted | Rejected:
    """It may be another solver's, so the limits that are only defaults hold for it too."""
    plan = worker.plan
    fault = _fault_of(Path(case.file or ""))
    for gate in GATES:
        if option := gate.lacking_for(plan, fault):
            return Rejected(f"only {option} would show it")
    if case.question.verbatim is not None and LAYOUTS not in plan.features:
        return Rejected(f"only --with {LAYOUTS} would show it")
    checks = replace(plan.terms.guards, any_size=True)
    return worker.admit(case, checks, Purpose.CHECK, plan)


def _fault_of(file: Path) -> str:
    """A finding's file is named after its fault."""
    return next((str(f) for f in (*Fault, DISAGREEMENT) if file.name.startswith(f"{f}-")), "")
