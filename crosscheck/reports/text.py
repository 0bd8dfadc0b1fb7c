"""A finding as a terminal shows it."""

from typing import Any

from crosscheck.instances.question import END
from crosscheck.judging.conjecture import spelled
from crosscheck.judging.finding import Finding, Suspect
from crosscheck.judging.hints import worth_telling
from crosscheck.judging.parts.presenting import legend
from crosscheck.judging.subject import Rows
from crosscheck.reports import saving
from crosscheck.reports.escaping import printable
from crosscheck.reports.replaying import replay_command
from crosscheck.reports.report import Report
from crosscheck.wording import counted, sizes_in
from dmwc_ref.formats.source import Source

#: The column at which the text of a row starts.
MARGIN = 14
#: A longer text loses its middle, and keeps so many lines of its end.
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
    return _as_block(finding_title(finding), finding_rows(report, finding))


def exhibits(report: Report) -> list[tuple[str, Rows]]:
    """Instances that are shown though they are no findings, each with its title."""
    shown = []
    if best := report.record.best:
        rows = [("instance", _abridged(best.instance)), ("file", str(saving.best_file(report)))]
        shown.append((f"best: a score of {spelled(best.number)}", rows))
    for solver, miss, file in saving.stubborn_misses(report):
        rows = [("instance", _abridged(miss.instance)), ("file", str(file))]
        shown.append((printable(f"smallest stubborn miss: {solver} {miss.text}"), rows))
    return shown


def exhibit_texts(report: Report) -> list[str]:
    return [_as_block(title, rows) for title, rows in exhibits(report)]


def _as_block(title: str, rows: Rows) -> str:
    lines = [title]
    for label, text in rows:
        bar = "| " if label == "printed" else ""
        for number, line in enumerate(text.split("\n")):
            lines.append(f"  {'' if number else label:<{MARGIN - 2}}{bar}{printable(line)}")
    return "\n".join(lines)


def answers_of(report: Report, finding: Finding) -> tuple[Any, Any]:
    """The solver's answer and the right one, where there is one."""
    subject = report.plan.subject
    answer = right = None
    if finding.answer is not None:
        answer = subject.parse(Source("an answer", finding.answer), finding.question)
    if finding.cheapest is not None:
        right = subject.parse_right(Source("an answer", finding.cheapest), finding.question)
    return answer, right


def finding_rows(report: Report, finding: Finding) -> Rows:
    """A text may have several lines, and is not escaped yet."""
    told = report.plan.subject.rows(finding.question, *answers_of(report, finding))
    rows = [
        *_circumstances(report, finding),
        ("instance", _abridged(finding.instance)),
        ("given as", _abridged(legend(finding.question))),
    ]
    if programs_input := saving.programs_input(report, finding):
        rows.append(("its input", _abridged(programs_input)))
        rows.append(("input file", str(saving.input_file(report, finding))))
    rows += [(label, _abridged(text)) for label, text in told]
    rows.append(("why", _abridged(finding.reason)))
    has_answered = finding.answer is not None
    printed = finding.printed if has_answered else finding.output
    rows.append(("printed", _abridged(printed or finding.output or finding.printed)))
    rows.append(("passes", finding.passes))
    rows.append(("suspects", "\n".join(map(_in_a_line, finding.suspect_code[:_SUSPECTS_SHOWN]))))
    only_decides = finding.solver in report.record.only_decide
    if hints := " or ".join(worth_telling(finding, report.plan, only_decides)):
        rows.append(("hint", f"if it is not meant for such questions, {hints} leaves them all out"))
    rows.append(("replay", replay_command(report, finding)))
    if finding.may_shrink_further:
        command = replay_command(report, finding, shrink=True)
        rows.append(("shrinking", f"is unfinished: {finding.unshrunk}. This goes on:\n{command}"))
    elif finding.unshrunk:
        rows.append(("shrinking", f"went no further: {finding.unshrunk}"))
    return [(label, text) for label, text in rows if text]


def _in_a_line(suspect: Suspect) -> str:
    first = suspect.lines[0]
    source = dict(suspect.source).get(first, "").strip()[:_LONGEST_SOURCE]
    others = f" (also {', '.join(map(str, suspect.lines[1:]))})" if suspect.lines[1:] else ""
    return f"{suspect.file}:{first}{others} in {suspect.function}: {source}".removesuffix(": ")


def _circumstances(report: Report, finding: Finding) -> Rows:
    origin = saving.origin_of(report, finding)
    if finding.instance != finding.original:
        origin += f", shrunk from {sizes_in(finding.original)}"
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
    rows.append(("layout", "; ".join(finding.layout)))
    return rows


def _abridged(text: str) -> str:
    lines = [line[:_LONGEST_LINE] for line in text.rstrip().split("\n")]
    if len(lines) > _MOST_LINES:
        first = _MOST_LINES - _LAST_LINES - 1
        lines[first:-_LAST_LINES] = [f"... {len(lines) - _MOST_LINES + 1} more lines"]
    return "\n".join(lines)
