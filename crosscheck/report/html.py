"""One page with the summary and every finding drawn. It loads nothing and runs nothing."""

from typing import Any

from crosscheck.check.finding import Finding
from crosscheck.check.system import Figure, Rows
from crosscheck.generate.question import Question
from crosscheck.report import summary, text
from crosscheck.report.drawing import draw
from crosscheck.report.escaping import render
from crosscheck.report.report import Report
from crosscheck.report.section import Exhibit
from crosscheck.wording import NO_BREAK, short_name
from dmwc_ref.formats.source import Source


def html_page(report: Report, is_whole: bool = True) -> str:
    """Unless it ``is_whole``, it is a piece for another page, such as a notebook."""
    code, verdict = report.outcome(short_name)
    sections = report.sections
    shown = [_finding(report, finding) for finding in report.findings]
    shown += [_finding(report, finding, "known: ") for finding in report.known]
    shown += [_exhibit(exhibit) for section in sections for exhibit in section.exhibits]
    return render(
        "report.html",
        verdict=verdict,
        outcome=code.name.lower(),
        is_whole=is_whole,
        tables=[table for section in sections for table in section.tables],
        listings=[listing for section in sections for listing in section.listings.items()],
        plots=_plots(report),
        findings=shown,
        header=summary.header(report.plan),
        summary=_breakable(summary.summary_rows(report)),
        gaps=summary.gaps_of(report).replace(NO_BREAK, " "),
        provenance=report.provenance.rows(),
    )


def _breakable(rows: Rows) -> Rows:
    return [(label, row.replace(NO_BREAK, " ")) for label, row in rows]


def _plots(report: Report) -> list[tuple[str, Any]]:
    if not report.plots:
        return []
    from crosscheck.report.plots import as_svg

    return [(plot.caption, as_svg(plot)) for plot in report.plots]


def _finding(report: Report, finding: Finding, prefix: str = "") -> dict[str, Any]:
    question = finding.question
    figures = report.plan.system.figures(question, *text.answers_of(report, finding))
    figures = figures or [Figure("The instance", question.instance)]
    return {
        "title": prefix + text.finding_title(finding),
        "rows": text.finding_rows(report, finding),
        "figures": [(figure.caption, draw(figure)) for figure in figures],
        "suspects": finding.suspect_code,
    }


def _exhibit(exhibit: Exhibit) -> dict[str, Any]:
    instance = Question.parse(Source(exhibit.title, exhibit.instance)).instance
    figures = [("", draw(Figure("", instance)))]
    return {"title": exhibit.title, "rows": text.exhibit_rows(exhibit), "figures": figures}
