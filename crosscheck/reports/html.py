"""One page with the summary and every finding drawn. It loads nothing and runs nothing."""

from typing import Any

from crosscheck.instances.question import Question
from crosscheck.judging.conjecture import spelled
from crosscheck.judging.finding import Finding
from crosscheck.judging.subject import Figure
from crosscheck.reports import plots, ranking, summary, text
from crosscheck.reports.drawing import draw
from crosscheck.reports.reach import reach_table
from crosscheck.reports.report import Report
from crosscheck.reports.saving import stubborn_misses
from crosscheck.reports.templating import render
from crosscheck.wording import short_name
from dmwc_ref.formats.source import Source


def html_page(report: Report, is_whole: bool = True) -> str:
    """Unless it ``is_whole``, it is a piece for another page, such as a notebook."""
    code, verdict = report.outcome(short_name)
    findings = [
        {
            "title": prefix + text.finding_title(finding),
            "rows": text.finding_rows(report, finding),
            "figures": _figures(report, finding),
            "suspects": finding.suspect_code,
        }
        for prefix, group in (("", report.findings), ("known: ", report.known))
        for finding in group
    ]
    if report.record.best:
        instance = Question.parse(Source("the best instance", report.record.best.instance)).instance
        title = f"The best instance, with a score of {spelled(report.record.best.number)}"
        rows = [("instance", report.record.best.instance)]
        findings.insert(
            0, {"title": title, "rows": rows, "figures": [("", draw(Figure("", instance)))]}
        )
    for solver, miss, file in stubborn_misses(report):
        instance = Question.parse(Source("a miss", miss.instance)).instance
        rows = [("instance", miss.instance), ("file", str(file))]
        title = f"The smallest stubborn miss of {solver}"
        findings.append(
            {"title": title, "rows": rows, "figures": [("", draw(Figure("", instance)))]}
        )
    totals = [(label, row.replace("\xa0", " ")) for label, row in summary.summary_rows(report)]
    return render(
        "report.html",
        verdict=verdict,
        outcome=code.name.lower(),
        header=summary.header(report.plan),
        is_whole=is_whole,
        summary=totals,
        gaps=summary.gaps_of(report).replace("\xa0", " "),
        findings=findings,
        reach=reach_table(report),
        ranking=ranking.cells(report) if report.record.measurements else [],
        caption=ranking.caption(report),
        plots=plots.of(report),
    )


def _figures(report: Report, finding: Finding) -> list[tuple[str, Any]]:
    question = finding.question
    figures = report.plan.subject.figures(question, *text.answers_of(report, finding))
    return [(f.caption, draw(f)) for f in figures or [Figure("The instance", question.instance)]]
