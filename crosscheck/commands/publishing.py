"""A report, to the disk and then to the screen. Nothing is lost if the screen has gone."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from crosscheck.check.finding import Finding, Identity
from crosscheck.commands import outputs
from crosscheck.commands.catalogue import Context
from crosscheck.errors import Exit, SuiteError
from crosscheck.report import saving, summary, text
from crosscheck.report.as_json import report_to_json
from crosscheck.report.escaping import printable
from crosscheck.report.report import Report

_COLOURS = {Exit.AGREED: "green", Exit.WRONG: "red", Exit.SUITE_FAILED: "red"}


class Publisher:
    def __init__(self, context: Context) -> None:
        self._choices = context.choices
        self._screen = context.screen
        own_pages = {"junit": _junit, "html": _html, "json_file": _json}
        self._pages = context.catalogue.pages | own_pages
        #: For each finding that has been shown, its title and its rows.
        self._shown: dict[Identity, set[str | tuple[str, str]]] = {}
        self._last_shown: Identity | None = None

    def save(self, report: Report, finding: Finding) -> None:
        for path, content in saving.files_of(report, finding):
            saving.save(path, content)

    def show(self, report: Report, finding: Finding) -> None:
        """What has not been shown of it yet."""
        shown = self._shown.setdefault(finding.identity, set())
        title = text.finding_title(finding)
        rows = [row for row in text.finding_rows(report, finding) if row not in shown]
        goes_on = title in shown and self._last_shown == finding.identity
        if rows or title not in shown:
            heading = [] if goes_on else ["", title]
            self._screen.say("\n".join([*heading, *text.lines_of(rows)]))
            self._last_shown = finding.identity
        shown.update([title, *rows])

    def publish(self, report: Report) -> None:
        """A file that cannot be written enters the record, so every other one tells of it too."""
        screen = self._screen

        def succeeds(write: Callable[[], None]) -> bool:
            try:
                write()
            except (SuiteError, OSError) as error:
                screen.note(str(error))
                report.record.failures.append(str(error))
                return False
            return True

        for path, content in saving.files_to_save(report):
            succeeds(partial(saving.save, path, content))
        verdict_before = report.outcome()
        written = {path: write for path, write in self._writers(report) if succeeds(write)}
        succeeds(partial(screen.tell_ci, report))
        code, verdict = report.outcome()
        if (code, verdict) != verdict_before:
            for path in filter(Path.is_file, written):
                succeeds(written[path])

        self._last_shown = None
        for finding in report.findings:
            self.show(report, finding)
        for block in text.blocks_of_sections(report):
            screen.say(f"\n{block}")
        screen.say(f"\n{summary.summary(report, self._choices['verbose'])}\n")
        screen.say(printable(verdict), _COLOURS.get(code, "yellow"))
        if self._choices["json_file"] == outputs.STDOUT:
            screen.show_json(report_to_json(report))

    def _writers(self, report: Report) -> Iterator[tuple[Path, Callable[[], None]]]:
        for field, page in self._pages.items():
            if (path := self._choices[field]) and path != outputs.STDOUT:
                yield path, partial(_write, path, page, report)
        if folder := self._choices["plots"]:
            from crosscheck.report.plots import as_pdf

            for plot in report.plots:
                yield folder, partial(saving.save, folder / plot.file_name, as_pdf(plot))
            if not report.plots:
                self._screen.note("--plots: this report has no plot")


def _write(path: Path, page: Callable[[Report], str], report: Report) -> None:
    outputs.write(path, page(report))


def _json(report: Report) -> str:
    return json.dumps(report_to_json(report), indent=2) + "\n"


def _junit(report: Report) -> str:
    from crosscheck.report.junit import junit_xml

    return junit_xml(report)


def _html(report: Report) -> str:
    from crosscheck.report.html import html_page

    return html_page(report)
