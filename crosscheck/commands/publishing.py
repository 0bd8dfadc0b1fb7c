"""A report, to the screen and the disk."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

from crosscheck.commands import outputs
from crosscheck.commands.planning import Settings
from crosscheck.commands.screen import Screen
from crosscheck.errors import Exit, SuiteError
from crosscheck.reports import ranking, summary, text
from crosscheck.reports.escaping import printable
from crosscheck.reports.reach import reach_table
from crosscheck.reports.report import Report
from crosscheck.reports.saving import files_to_save, save
from crosscheck.reports.schema import report_to_json

_COLOURS = {Exit.AGREED: "green", Exit.WRONG: "red", Exit.SUITE_FAILED: "red"}


def publish(report: Report, settings: Settings, screen: Screen) -> None:
    """A file that cannot be written enters the record, so every other one tells of it too."""
    blocks = [text.finding_text(report, finding) for finding in report.findings]
    blocks += [*text.exhibit_texts(report), reach_table(report), ranking.table(report)]
    for block in filter(None, blocks):
        screen.say(f"\n{block}")
    screen.say(f"\n{summary.summary(report, settings.verbose)}\n")

    def succeeds(write: Callable[[], None]) -> bool:
        try:
            write()
        except (SuiteError, OSError) as error:
            screen.note(str(error))
            report.record.failures.append(str(error))
            return False
        return True

    for path, content in files_to_save(report):
        succeeds(partial(save, path, content))
    verdict_before = report.outcome()
    pages = [
        (settings.csv, ranking.as_csv),
        (settings.tex, _tex),
        (settings.junit, _junit),
        (settings.html, _html),
        (settings.json_file, _json),
    ]
    written = {
        path: write
        for path, page in pages
        if path
        and path != outputs.STDOUT
        and succeeds(write := partial(_write, path, page, report))
    }
    succeeds(partial(screen.tell_ci, report))
    code, verdict = report.outcome()
    if (code, verdict) != verdict_before:
        for path in filter(Path.is_file, written):
            succeeds(written[path])
    screen.say(printable(verdict), _COLOURS.get(code, "yellow"))
    if settings.json_file == outputs.STDOUT:
        screen.show_json(report_to_json(report))


def _write(path: Path, page: Callable[[Report], str], report: Report) -> None:
    outputs.write(path, page(report))


def _json(report: Report) -> str:
    return json.dumps(report_to_json(report), indent=2) + "\n"


def _junit(report: Report) -> str:
    from crosscheck.reports.junit import junit_xml

    return junit_xml(report)


def _html(report: Report) -> str:
    from crosscheck.reports.html import html_page

    return html_page(report)


def _tex(report: Report) -> str:
    from crosscheck.reports.latex import benchmark_page

    return benchmark_page(report)
