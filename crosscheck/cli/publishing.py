"""A campaign's report, to the screen and the disk."""

from collections.abc import Callable

from crosscheck.cli import console
from crosscheck.cli.settings import Settings
from crosscheck.errors import SuiteError
from crosscheck.exits import Exit
from crosscheck.reports import text
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report

_COLOURS = {Exit.AGREED: "green", Exit.WRONG: "red", Exit.SUITE_FAILED: "red"}


def publish(report: Report, settings: Settings) -> int:
    """The screen first, and then each file, whatever became of the others."""
    for finding in report.tally.ordered_findings():
        settings.say(f"\n{text.finding_text(report, finding)}")
    code, verdict = report.outcome()
    settings.say(f"\n{text.summary(report)}\n")
    settings.say(printable(verdict), _COLOURS.get(code, "yellow"))

    steps: list[Callable[[], None]] = [report.save_findings]
    steps.append(lambda: console.write_json(settings.json_file, report.to_json()))
    if junit := settings.junit:
        from crosscheck.reports.junit import junit_xml

        steps.append(lambda: console.write(junit, junit_xml(report)))
    if html := settings.html:
        from crosscheck.reports.html import html_page

        steps.append(lambda: console.write(html, html_page(report)))
    for step in steps:
        try:
            step()
        except (SuiteError, OSError) as error:
            console.complain(str(error))
            code = Exit.SUITE_FAILED
    return code
