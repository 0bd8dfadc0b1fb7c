"""What ``crosscheck.testing.run`` returns."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from crosscheck.check import finding as checked
from crosscheck.errors import Exit
from crosscheck.report import summary, text
from crosscheck.report.as_json import report_to_json
from crosscheck.report.escaping import inert
from crosscheck.report.report import Report
from dmwc_ref import Instance


class Suspect(dict[str, Any]):
    """As the JSON report has it. Its keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]


@dataclass(frozen=True)
class Finding:
    fault: str
    solver: str
    reason: str
    suspect_code: list[Suspect]
    #: The shrunk instance, with the budget that it was asked under.
    instance: Instance


class Result:
    """The outcome of a run. Printing it gives the report as the terminal shows it."""

    def __init__(self, report: Report) -> None:
        self._report = report
        code, self.verdict = report.outcome()
        self.exit_code = int(code)
        self.passed = code is Exit.AGREED
        #: Those that fail the run, and so none that ``known`` excuses.
        self.findings = list(map(_for_users, report.findings))

    def to_dict(self) -> dict[str, Any]:
        """The JSON report."""
        return report_to_json(self._report)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Result {self.verdict}>"

    def __str__(self) -> str:
        report = self._report
        shown = [text.finding_text(report, finding) for finding in report.findings]
        return inert("\n\n".join([self.verdict, *(shown or [summary.summary(report)])]))

    def _repr_html_(self) -> str:
        from crosscheck.report.html import html_page

        return str(html_page(self._report, is_whole=False))


def _for_users(finding: checked.Finding) -> Finding:
    suspects = [
        Suspect(json.loads(json.dumps(asdict(suspect)))) for suspect in finding.suspect_code
    ]
    return Finding(
        finding.fault, finding.solver, finding.evidence.reason, suspects, finding.question.instance
    )
