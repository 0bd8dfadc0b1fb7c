"""The one way out. The verdict of every command and every report is a function of the record."""

from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.errors import ORACLES, Exit
from crosscheck.gates import GATES
from crosscheck.gates.gate import Shortfall
from crosscheck.judging.conjecture import spelled
from crosscheck.judging.finding import Finding
from crosscheck.solvers.solver import Solver
from crosscheck.trial.measurement import Outcome
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import MISSED, RIGHT, TOO_HEAVY, Record
from crosscheck.wording import counted


@dataclass(frozen=True)
class Verdict:
    code: Exit
    text: str
    #: Whether a pass is out of the question, whatever is still to come.
    is_final: bool


def convictions(plan: Plan, record: Record) -> list[Finding]:
    """What the gates make of all the evidence, unless a finding says the same already."""
    convicted = (finding for gate in GATES for finding in gate.convictions(plan, record))
    return [finding for finding in convicted if not record.alike(finding)]


def shortfalls(plan: Plan, record: Record) -> list[Shortfall]:
    """Of the gates that are neither met nor broken."""
    every_finding = record.findings + convictions(plan, record)
    unbroken = (gate for gate in GATES if not any(gate.owns(plan, f) for f in every_finding))
    return [shortfall for gate in unbroken for shortfall in gate.shortfalls(plan, record)]


def verdict_of(plan: Plan, record: Record, naming: Callable[[str], str] = str) -> Verdict:
    """``naming`` gives the name under which a solver is shown."""
    every_finding = record.findings + convictions(plan, record)
    findings = [finding for finding in every_finding if not finding.is_known(plan.known)]
    known = [finding for finding in every_finding if finding.is_known(plan.known)]
    if record.interrupted:
        unit = "series" if plan.axes else "instances"
        text = f"INTERRUPTED after {record.counts['tried']:,} {unit}"
        return Verdict(Exit.INTERRUPTED, text, is_final=True)
    if failure := next(iter(record.failures), None) or _wrong_truth(findings):
        return Verdict(Exit.SUITE_FAILED, f"SUITE FAILED: {failure}", is_final=True)
    if findings:
        solvers = ", ".join(map(naming, dict.fromkeys(finding.solver for finding in findings)))
        text = f"WRONG: {counted(len(findings), 'finding')} against {solvers}"
        return Verdict(Exit.WRONG, text, is_final=True)
    doubts = record.counts["inconclusive"] - record.counts[TOO_HEAVY]
    if doubts > plan.allow_inconclusive:
        allowed = f"--allow-inconclusive is {plan.allow_inconclusive}"
        text = f"INCONCLUSIVE: {counted(doubts, 'question')} got no verdict, and {allowed}"
        return Verdict(Exit.INCONCLUSIVE, text, is_final=True)
    if gap := _gap(plan, record, known, naming):
        return Verdict(Exit.INCONCLUSIVE, f"INCONCLUSIVE: {gap}", is_final=False)
    return Verdict(Exit.AGREED, _pass(plan, record, known), is_final=False)


def _wrong_truth(findings: list[Finding]) -> str:
    culprits = sorted({finding.solver for finding in findings if finding.against_oracles})
    if ORACLES in culprits:
        return "the oracles cannot be trusted; please report it"
    return f"{' and '.join(culprits)} gave a wrong answer" if culprits else ""


def _gap(plan: Plan, record: Record, known: list[Finding], naming: Callable[[str], str]) -> str:
    """Why a run with no finding is no pass, if it is none."""
    if unasked := record.counts["unasked"]:
        advice = "; give a longer --duration" if plan.duration else ""
        return f"the run ended before it had asked {counted(unasked, 'instance')}{advice}"
    if not record.counts["instances"]:
        return "nothing was checked"
    if record.measurements:  # a time-out is a result
        has_results = any(row.outcome is not Outcome.UNKNOWN for row in record.measurements)
        return "" if has_results else "no solver gave an answer that could be checked"
    if any(finding.ended_questions for finding in known):
        return (
            "a known finding was not yet known when it was found, so the questions after it "
            "were never asked; run again from the start, with --known"
        )
    for solver in plan.on_trial:
        if lack := _lack_of_evidence(plan, record, solver):
            return f"{naming(solver.name)} {lack}"
    return next(map(str, shortfalls(plan, record)), "")


def _lack_of_evidence(plan: Plan, record: Record, solver: Solver) -> str | None:
    name = solver.name
    right = record.answers[name] - record.wrong[name]
    if not record.answers[name]:
        return "gave no answer that could be checked"
    if not right:
        return "gave no right answer"
    if record.misses[name] and not record.hits[name] and plan.subject.idle_text:
        return plan.subject.idle_text
    failed_at_times = record.wrong[name] or record.counts["inconclusive"] or plan.axes
    has_missed = solver.promise.one_sided and record.misses[name]
    if right == record.nos[name] and (failed_at_times or has_missed):
        return "never gave a cut that weighs anything, and saying NO takes no solving"
    main_rungs = [rung for rung in record.rungs if rung.solver == name and not rung.series]
    if plan.axes and not any(rung.outcome in (RIGHT, MISSED) for rung in main_rungs):
        return "has a reach of 0 on every axis"
    return None


def _pass(plan: Plan, record: Record, known: list[Finding]) -> str:
    instances = counted(record.counts["instances"], "instance")
    text = f"PASS: no discrepancy in {instances}"
    if record.best and plan.at_most is not None:
        text = f"PASS: no score above {plan.at_most} in {instances}"
    elif record.best:
        text = f"BEST: a score of {spelled(record.best.number)} in {instances}"
    solved = [row for row in record.measurements if row.outcome is Outcome.SOLVED]
    if record.measurements and not solved:
        text = f"MEASURED: no solver solved any of {instances}"
    if unproved := {row.index for row in record.measurements if not row.is_proved}:
        text += f", but the best cut is unproved on {len(unproved):,}"
    if doubts := record.counts["inconclusive"]:
        text += f", but {counted(doubts, 'question')} got no verdict"
    if heavy := record.counts[TOO_HEAVY]:
        text += f" ({heavy:,} only for large weights, which --max-optimum would insist on)"
    if known:
        text += f", apart from {counted(len(known), 'known finding')}"
    if record.left_out:
        text += f"; {counted(len(record.left_out), 'file')} left out"
    return text
