"""One page with the summary and every finding drawn. It loads nothing and runs nothing."""

from typing import Any

from crosscheck.findings import Finding
from crosscheck.reports import text
from crosscheck.reports.drawing import draw
from crosscheck.reports.report import Report
from crosscheck.reports.templating import render
from dmwc_ref import verify


def html_page(report: Report) -> str:
    code, verdict = report.outcome()
    findings = [
        {
            "title": text.finding_title(finding),
            "rows": text.finding_rows(report, finding),
            "figures": _figures(finding),
        }
        for finding in report.tally.ordered_findings()
    ]
    summary = [(label, row.replace("\xa0", " ")) for label, row in text.summary_rows(report)]
    return render(
        "report.html",
        verdict=verdict,
        outcome=code.name.lower(),
        header=text.header(report.options),
        summary=summary,
        findings=findings,
    )


def _figures(finding: Finding) -> list[tuple[str, Any]]:
    instance, answer, cheapest = finding.instance, finding.answer, finding.cheapest
    figures = []
    if answer and answer.cut is not None:
        verdict = verify(instance, answer)
        picture = draw(instance, answer.cut, "wrong", path_edges=verdict.path_edges)
        figures.append((f"The solver's cut: {finding.reason[:200]}", picture))
    if cheapest and cheapest.cut is not None:
        figures.append(
            (f"A cheapest cut, of weight {cheapest.weight}", draw(instance, cheapest.cut))
        )
    elif cheapest:
        path = verify(instance.with_budget(None), instance.deletable()).path_edges
        figures.append(
            (
                "There is no cut: nothing on this path can be deleted",
                draw(instance, path_edges=path),
            )
        )
    return figures or [("The instance", draw(instance))]
