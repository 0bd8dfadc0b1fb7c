"""One page with the summary and every finding drawn. It loads nothing and runs nothing."""

from typing import Any

from crosscheck.judging.finding import Finding
from crosscheck.judging.subject import Figure
from crosscheck.reports import text
from crosscheck.reports.drawing import draw
from crosscheck.reports.reach import plots, reach_table
from crosscheck.reports.report import Report
from crosscheck.reports.templating import render
from crosscheck.reports.wording import short_name


def html_page(report: Report) -> str:
    code, verdict = report.outcome(short_name)
    findings = [
        {
            "title": prefix + text.finding_title(finding),
            "rows": text.finding_rows(report, finding),
            "figures": _figures(report, finding),
        }
        for prefix, group in (("", report.findings), ("known: ", report.known))
        for finding in group
    ]
    summary = [(label, row.replace("\xa0", " ")) for label, row in text.summary_rows(report)]
    return render(
        "report.html",
        verdict=verdict,
        outcome=code.name.lower(),
        header=text.header(report.plan),
        summary=summary,
        findings=findings,
        reach=reach_table(report),
        plots=plots(report),
    )


def _figures(report: Report, finding: Finding) -> list[tuple[str, Any]]:
    question = finding.question
    figures = report.plan.subject.figures(question, *text.answers_of(report, finding, question))
    return [
        (
            f.caption,
            draw(
                f.instance, f.marked, f.style, path_edges=f.path_edges, shades=f.shades, noun=f.noun
            ),
        )
        for f in figures or [Figure("The instance", question.instance)]
    ]
