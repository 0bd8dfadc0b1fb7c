"""Findings as files, and the command that replays one."""

import hashlib
import shlex
import shutil
import sys
from pathlib import Path

from crosscheck.campaign.plan import Plan
from crosscheck.instances.saved import file_text
from crosscheck.judging.finding import Finding
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report


def file_of(report: Report, finding: Finding) -> Path:
    """Named by its content, so that a corpus of findings is never overwritten."""
    if finding.replayed and finding.instance == finding.original and not finding.earlier:
        return Path(finding.replayed)
    return report.out / _name(finding.fault, "".join([*finding.earlier, finding.instance]))


def original_of(report: Report, finding: Finding) -> Path:
    return Path(
        finding.replayed or report.out / "originals" / _name(finding.fault, finding.original)
    )


def origin_of(report: Report, finding: Finding) -> str:
    seed = f" of seed {report.plan.seed}" * (report.plan.mode == "campaign")
    return finding.replayed or f"instance {finding.index}{seed} ({finding.family})"


def replay_of(report: Report, finding: Finding) -> str:
    plan = report.plan
    words = [*_program(), "replay", str(file_of(report, finding))]
    for solver in (solver for solver in plan.solvers if solver.name == finding.solver):
        words += [solver.option, solver.name] + ["--stream"] * (plan.stream and solver.is_command)
        words += ["--expect", solver.expect] * (solver.expect != "exact")
    for name in ("question", "timeout", "memory", "repeat"):
        if getattr(plan, name) != getattr(Plan, name):
            words += [f"--{name}", str(getattr(plan, name))]
    return shlex.join(words + ["--certify"] * (plan.certify and finding.against_oracles))


def save_findings(report: Report) -> None:
    for finding in report.tally.findings:
        comment = printable(f"{finding.fault} of {finding.solver}, on {origin_of(report, finding)}")
        for path, texts in (
            (file_of(report, finding), [*finding.earlier, finding.instance]),
            (original_of(report, finding), [finding.original]),
        ):
            if path != Path(finding.replayed or ""):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(file_text(texts, comment, finding.repeats).encode())


def _name(fault: str, text: str) -> str:
    return f"{fault}-{hashlib.sha256(text.encode()).hexdigest()[:8]}.dmwc"


def _program() -> list[str]:
    """How the user can start this same installation."""
    script, python = shutil.which("crosscheck"), Path(sys.executable)
    if script and Path(script).parent == python.parent:
        return ["crosscheck"]
    return [str(python), "-m", "crosscheck"]
