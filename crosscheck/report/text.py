"""A finding as a terminal shows it."""

import textwrap
from collections.abc import Iterator
from typing import Any

from crosscheck.check.finding import Finding, Suspect
from crosscheck.check.hints import worth_telling
from crosscheck.check.presenting import legend
from crosscheck.check.system import Rows
from crosscheck.generate.question import END
from crosscheck.report import saving
from crosscheck.report.escaping import printable
from crosscheck.report.replaying import replay_command
from crosscheck.report.report import Report
from crosscheck.report.section import Exhibit, Table
from crosscheck.wording import counted, sizes_in
from dmwc_ref.formats.source import Source

#: The column at which the text of a row starts.
MARGIN = 14
WIDTH = 100
#: A longer text loses its middle, and keeps this many lines of its end.
_MOST_LINES = 36
_LAST_LINES = 5
_LONGEST_LINE = 300
_SUSPECTS_SHOWN = 3
_LONGEST_SOURCE = 80


def finding_title(finding: Finding) -> str:
    cause = f" ({finding.crash_cause})" if finding.crash_cause else ""
    instances = counted(finding.count, "instance")
    return printable(f"{finding.fault}: {finding.solver}, on {instances}{cause}")


def finding_text(report: Report, finding: Finding) -> str:
    return "\n".join([finding_title(finding), *lines_of(finding_rows(report, finding))])


def blocks_of_sections(report: Report) -> Iterator[str]:
    for section in report.sections:
        for exhibit in section.exhibits:
            yield "\n".join([printable(exhibit.title), *lines_of(exhibit_rows(exhibit))])
        yield from section.listings.values()
        yield from map(_lined_up, section.tables)


def exhibit_rows(exhibit: Exhibit) -> Rows:
    return [("instance", _abridged(exhibit.instance)), ("file", str(exhibit.file))]


def lines_of(rows: Rows) -> Iterator[str]:
    for label, text in rows:
        bar = "| " if label == "printed" else ""
        for number, line in enumerate(text.split("\n")):
            yield f"  {'' if number else label:<{MARGIN - 2}}{bar}{printable(line)}"


def _lined_up(table: Table) -> str:
    rows = [list(map(printable, row)) for row in table.cells]
    first_width, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = []
    for name, *figures in rows:
        lines.append("   ".join([name.ljust(first_width), *map(str.rjust, figures, widths)]))
    caption = textwrap.wrap(printable(table.caption), WIDTH, break_on_hyphens=False)
    return "\n".join([*lines, *caption])


def answers_of(report: Report, finding: Finding) -> tuple[Any, Any]:
    """The solver's answer and the right one, where there is one."""
    system = report.plan.system
    answer = right = None
    if finding.evidence.answer is not None:
        answer = system.parse(Source("an answer", finding.evidence.answer), finding.question)
    if finding.evidence.cheapest is not None:
        right = system.parse_right(Source("an answer", finding.evidence.cheapest), finding.question)
    return answer, right


def finding_rows(report: Report, finding: Finding) -> Rows:
    """A text may have several lines, and is not escaped yet."""
    told = report.plan.system.rows(finding.question, *answers_of(report, finding))
    rows = [
        *_circumstances(report, finding),
        ("instance", _abridged(finding.evidence.instance)),
        ("given as", _abridged(legend(finding.question))),
    ]
    if programs_input := saving.programs_input(report, finding):
        rows.append(("its input", _abridged(programs_input)))
        rows.append(("input file", str(saving.input_file(report, finding))))
    rows += [(label, _abridged(text)) for label, text in told]
    rows.append(("why", _abridged(finding.evidence.reason)))
    has_answered = finding.evidence.answer is not None
    printed = finding.evidence.printed if has_answered else finding.evidence.output
    rows.append(
        ("printed", _abridged(printed or finding.evidence.output or finding.evidence.printed))
    )
    only_decides = finding.solver in report.record.only_decide
    if hints := " or ".join(worth_telling(finding, report.plan.instances, only_decides)):
        rows.append(("hint", f"if it is not meant for such questions, {hints} leaves them all out"))
    rows.append(("replay", replay_command(report, finding)))
    if finding.may_shrink_further:
        command = replay_command(report, finding, shrink=True)
        rows.append(("shrinking", f"is unfinished: {finding.unshrunk}. This goes on:\n{command}"))
    elif finding.unshrunk:
        rows.append(("shrinking", f"went no further: {finding.unshrunk}"))
    suspects = "\n".join(map(_in_a_line, finding.suspect_code[:_SUSPECTS_SHOWN]))
    rows += [("passes", finding.passes), ("suspects", suspects or finding.no_suspects)]
    return [(label, text) for label, text in rows if text]


def _in_a_line(suspect: Suspect) -> str:
    first = suspect.lines[0]
    source = dict(suspect.source).get(first, "").strip()[:_LONGEST_SOURCE]
    others = f" (also {', '.join(map(str, suspect.lines[1:]))})" if suspect.lines[1:] else ""
    return f"{suspect.file}:{first}{others} in {suspect.function}: {source}".removesuffix(": ")


def _circumstances(report: Report, finding: Finding) -> Rows:
    origin = saving.origin_of(report, finding)
    if finding.evidence.instance != finding.origin.original:
        origin += f", shrunk from {sizes_in(finding.origin.original)}"
    rows = [("first seen", origin), ("also in", _abridged("\n".join(finding.also_in)))]
    if finding.shown:
        shown, runs = finding.shown
        text = (
            f"it showed in {shown} of {runs} more runs; a replay asks up to {finding.repeats} times"
        )
        rows.append(("flaky", text))
    elif finding.flaky:
        rows.append(("flaky", "asked again, it did not always show this fault"))
    if finding.fresh:
        rows.append(("state", "it shows only on the first question of a fresh process"))
    if finding.earlier:
        earlier = counted(len(finding.earlier), "earlier question")
        rows.append(
            ("state", f"a fresh process answers rightly: this is state left from {earlier}")
        )
        rows.append(("asked first", _abridged(f"{END}\n".join(finding.earlier))))
    rows.append(("layout", "; ".join(finding.evidence.layout)))
    return rows


def _abridged(text: str) -> str:
    lines = [line[:_LONGEST_LINE] for line in text.rstrip().split("\n")]
    if len(lines) > _MOST_LINES:
        first = _MOST_LINES - _LAST_LINES - 1
        lines[first:-_LAST_LINES] = [f"... {len(lines) - _MOST_LINES + 1} more lines"]
    return "\n".join(lines)
