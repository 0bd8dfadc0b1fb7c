"""A report on a pull request: the summary of a job of GitHub Actions, and its annotations."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from crosscheck.check.finding import Finding
from crosscheck.errors import Exit
from crosscheck.report import summary, text
from crosscheck.report.escaping import inert, printable, printable_lines
from crosscheck.report.report import Report

#: GitHub shows no summary of over 1 MiB, and ten annotations for each step.
_MOST_FINDINGS = 10


def job_summary(report: Report) -> str:
    """Markdown, in which all that a solver can influence stands in a block of code."""
    _, verdict = report.outcome()
    lines = [printable(verdict), "", summary.header(report.plan), summary.summary(report, False)]
    blocks = [f"## crosscheck: {re.split('[: ]', verdict)[0]}", _as_code("\n".join(lines))]
    for finding in report.findings[:_MOST_FINDINGS]:
        blocks += [f"### {finding.fault}", _as_code(text.finding_text(report, finding))]
    if len(report.findings) > _MOST_FINDINGS:
        blocks.append(f"The log has {len(report.findings) - _MOST_FINDINGS} more findings.")
    return "\n\n".join(blocks) + "\n\n"


def annotations(report: Report) -> Iterator[str]:
    """One command for each finding, or for a verdict that is neither a pass nor a finding."""
    for finding in report.findings[:_MOST_FINDINGS]:
        yield _error(finding.fault, text.finding_text(report, finding), _place(finding))
    code, verdict = report.outcome()
    if code is not Exit.AGREED and not report.findings:
        yield _error("no verdict", verdict)


def _as_code(content: str) -> str:
    longest_run = max(map(len, re.findall("`+", content)), default=0)
    fence = "`" * max(3, longest_run + 1)
    return f"{fence}text\n{content}\n{fence}"


def _place(finding: Finding) -> str:
    """The properties that put an annotation on the first suspect, by its path in the checkout."""
    if not finding.suspect_code:
        return ""
    suspect = finding.suspect_code[0]
    file = Path(suspect.file).absolute()
    root = os.environ.get("GITHUB_WORKSPACE") or Path.cwd()
    name = file.relative_to(root).as_posix() if file.is_relative_to(root) else suspect.file
    escaped = re.sub("[%:,]", lambda sign: f"%{ord(sign[0]):02X}", inert(printable(name)))
    return f"file={escaped},line={suspect.lines[0]},"


def _error(title: str, message: str, place: str = "") -> str:
    """With no line end in it, a message cannot start a command of its own."""
    escaped = printable_lines(message).replace("%", "%25").replace("\n", "%0A")
    return f"::error {place}title=crosscheck {title}::{escaped.replace('##[', '## [')}"
