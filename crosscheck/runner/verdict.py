"""The one way out. The verdict of every command and every report is a function of the record."""

from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.check.finding import Finding
from crosscheck.errors import ORACLES, Exit
from crosscheck.execute.solver import Solver
from crosscheck.generate.settings import SMALL_OPTIMUM
from crosscheck.runner.extension import Assessment
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from crosscheck.wording import counted

#: A run that cannot pass stops once its solvers have run out of time or memory this often.
MOST_STALLS = 8


@dataclass(frozen=True)
class Verdict:
    code: Exit
    text: str
    #: Whether a pass is out of the question, whatever is still to come.
    is_final: bool


def rejections(plan: Plan, record: Record) -> list[Finding]:
    """The findings that only all the evidence together shows."""
    return _rejections(record, _assessments(plan, record))


def verdict_of(plan: Plan, record: Record, naming: Callable[[str], str] = str) -> Verdict:
    """``naming`` gives the name under which a solver is shown."""
    terms = plan.terms
    assessments = _assessments(plan, record)
    every_finding = record.findings + _rejections(record, assessments)
    findings = [finding for finding in every_finding if not finding.is_known(terms.known)]
    known = [finding for finding in every_finding if finding.is_known(terms.known)]
    if record.interrupted:
        text = f"INTERRUPTED after {record.counts['tried']:,} {plan.mode.unit}"
        return Verdict(Exit.INTERRUPTED, text, is_final=True)
    if failure := _wrong_oracles(findings) or next(iter(record.failures), None):
        return Verdict(Exit.SUITE_FAILED, f"SUITE FAILED: {failure}", is_final=True)
    if findings:
        solvers = ", ".join(map(naming, dict.fromkeys(finding.solver for finding in findings)))
        text = f"WRONG: {counted(len(findings), 'finding')} against {solvers}"
        return Verdict(Exit.WRONG, text, is_final=True)
    if (unanswered := record.counts["inconclusive"]) > terms.allow_inconclusive:
        way_out = advice(plan, record) or f"--allow-inconclusive is {terms.allow_inconclusive}"
        text = f"INCONCLUSIVE: {counted(unanswered, 'question')} got no verdict; {way_out}"
        return Verdict(Exit.INCONCLUSIVE, text, is_final=True)
    if gap := _gap(plan, record, assessments, known, naming):
        return Verdict(Exit.INCONCLUSIVE, f"INCONCLUSIVE: {gap}", is_final=False)
    return Verdict(Exit.AGREED, _pass(plan, record, assessments, known), is_final=False)


def advice(plan: Plan, record: Record) -> str:
    """The options that help a solver which leaves questions unanswered."""
    own = [each for each in record.unanswered if each.solver != ORACLES]
    is_default_limit = plan.mode.draws and "max_optimum" not in plan.given
    may_be_heavy = is_default_limit and plan.instances.max_optimum > SMALL_OPTIMUM
    if may_be_heavy and "weights" in plan.instances.features and any(u.is_heavy for u in own):
        return f"a solver whose time grows with the weights needs --max-optimum {SMALL_OPTIMUM}"
    if own and record.counts["stalled"]:
        return (
            "a slow solver needs a longer --timeout or a lower --max-optimum or --max-vertices, "
            "and --timeout-is-fault shrinks a hang"
        )
    return ""


def _assessments(plan: Plan, record: Record) -> list[Assessment]:
    return [extension.assess(plan, record) for extension in plan.extensions]


def _rejections(record: Record, assessments: list[Assessment]) -> list[Finding]:
    rejected = (finding for assessment in assessments for finding in assessment.findings)
    return [finding for finding in rejected if not record.alike(finding)]


def _wrong_oracles(findings: list[Finding]) -> str:
    culprits = sorted({finding.solver for finding in findings if finding.against_oracles})
    if ORACLES in culprits:
        return "the oracles cannot be trusted; please report it"
    return f"{' and '.join(culprits)} gave a wrong answer" if culprits else ""


def _gap(
    plan: Plan,
    record: Record,
    assessments: list[Assessment],
    known: list[Finding],
    naming: Callable[[str], str],
) -> str:
    """Why a run with no finding is no pass, if it is none."""
    if unasked := record.counts["unasked"]:
        way_out = "; give a longer --duration" if plan.extent.duration else ""
        return f"the run ended before it had asked {counted(unasked, 'instance')}{way_out}"
    if not record.counts["instances"]:
        return "nothing was checked"
    if not any(assessment.needs_no_answers for assessment in assessments):
        if any(finding.ended_questions for finding in known):
            return (
                "a known finding was not yet known when it was found, so the questions after it "
                "were never asked; run again from the start, with --known"
            )
        for solver in plan.under_test:
            if lack := _lack_of_evidence(plan, record, solver):
                return f"{naming(solver.name)} {lack}"
    return next((gap for assessment in assessments for gap in assessment.gaps), "")


def _lack_of_evidence(plan: Plan, record: Record, solver: Solver) -> str | None:
    name = solver.name
    right = record.answers[name] - record.wrong[name]
    if not record.answers[name]:
        return "gave no answer that could be checked"
    if not right:
        return "gave no right answer"
    if record.misses[name] and not record.hits[name] and plan.system.idle_text:
        return plan.system.idle_text
    failed_at_times = record.wrong[name] or record.counts["inconclusive"] or plan.mode.measures
    has_missed = solver.promise.one_sided and record.misses[name]
    if right == record.nos[name] and (failed_at_times or has_missed):
        return "never gave a cut that weighs anything, and saying NO takes no solving"
    return None


def _pass(plan: Plan, record: Record, assessments: list[Assessment], known: list[Finding]) -> str:
    usual = f"PASS: no discrepancy in {counted(record.counts['instances'], 'instance')}"
    text = next((each.headline for each in assessments if each.headline), usual)
    text += "".join(each.remark for each in assessments)
    if unanswered := record.counts["inconclusive"]:
        text += f", but {counted(unanswered, 'question')} got no verdict"
    if known:
        text += f", apart from {counted(len(known), 'known finding')}"
    if record.left_out:
        noun = "instance" if plan.extent.set else "file"
        text += f"; {counted(len(record.left_out), noun)} left out"
    return text
