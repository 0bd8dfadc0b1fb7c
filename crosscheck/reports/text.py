"""The report as a terminal shows it."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

from crosscheck.coverage import TRAITS
from crosscheck.findings import Finding
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report
from crosscheck.reports.wording import counted
from dmwc_ref import Answer, format_answer, format_instance

_WIDTH, _MARGIN = 100, 14
_MOST_LINES, _MOST_DOUBTS = 30, 3


def header(options: Mapping[str, Any]) -> str:
    """The seed comes first: it is all that one needs to run the campaign again."""
    solvers = ", ".join(f"{s['name']} ({s['expect']})" for s in options["solvers"])
    if options["mode"] != "campaign":
        return printable(f"{options['mode']}; on trial: {solvers}")
    shard = ", shard {}/{}".format(*options["shard"]) if options["shard"] else ""
    limits = [
        f"{name} at most {options[f'max_{name}']:,}"
        for name in ("optimum", "vertices", "terminals")
        if options[f"max_{name}"] is not None
    ]
    features = ", ".join(options["features"]) or "none"
    first = f"seed {options['seed']}, {options['n']:,} instances{shard}; on trial: {solvers}"
    return f"{printable(first)}\nfeatures: {features}; {', '.join(limits)}"


def summary_rows(report: Report) -> list[tuple[str, str]]:
    tally, counts = report.tally, report.tally.counts
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in sorted(tally.kinds.items()))
    checked = f"{counted(counts['instances'], 'instance')} ({kinds or 'none'}), "
    checked += (
        f"{counted(tally.answers.total(), 'answer')}, {counts['inconclusive']:,} inconclusive"
    )
    guards = counted(counts["metamorphic"], "metamorphic check")
    guards += f", {counts['certified']:,} optima proved" * report.options["certify"]
    by_size = sorted(tally.optima.items(), key=lambda row: (not row[0].isdigit(), len(row[0]), row))
    rows = [
        ("checked", checked),
        (
            "families",
            _listed(f"{name} {count:,}" for name, count in sorted(tally.families.items())),
        ),
        ("optima", _listed(f"{optimum}: {count:,}" for optimum, count in by_size)),
        ("coverage", ", ".join(f"{tally.coverage[key]:,} {text}" for key, text in TRAITS.items())),
        ("oracles", guards),
    ]
    if tally.answers["fpt"]:
        bound, search = tally.coverage["fpt_no_by_bound"], tally.coverage["fpt_no_by_search"]
        rows.append(
            ("fpt said NO", f"{bound:,} times by a bound, {search:,} by exhausting the family")
        )
    for name, misses in tally.misses.items():
        rows.append(("misses", f"{name} missed {misses:,} of {misses + tally.hits[name]:,} cuts"))
    for doubt in tally.doubts[:_MOST_DOUBTS]:
        rows.append(("no verdict", f"instance {doubt.number}, {doubt.solver}: {doubt.reason}"))
    seconds = [*sorted(tally.seconds.items()), ("wall", report.wall)]
    rows.append(("seconds", _listed(f"{name} {value:.1f}" for name, value in seconds)))
    return [(label, printable(text).replace("\\xa0", "\xa0")) for label, text in rows if text]


def summary(report: Report) -> str:
    lines = [
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=label.ljust(_MARGIN),
            subsequent_indent=" " * _MARGIN,
            break_on_hyphens=False,
        )
        for label, text in summary_rows(report)
    ]
    return "\n".join(lines).replace("\xa0", " ")


def finding_title(finding: Finding) -> str:
    return printable(f"{finding.fault}: {finding.solver}, on {counted(finding.count, 'instance')}")


def finding_rows(report: Report, finding: Finding) -> list[tuple[str, str]]:
    """Labels and texts. A text may have several lines, and is not escaped yet."""
    instance, original, right = finding.instance, finding.original, finding.right_answer
    origin = report.origin_of(finding)
    if instance != original:
        origin += f", shrunk from {original.n} vertices and {original.m} edges"
    budget = instance.budget
    rows = [
        ("first seen", origin),
        ("flaky", "asked again, it did not always show this fault" * finding.flaky),
        ("instance", _abridged(format_instance(instance))),
        ("question", "minimize" if budget is None else f"decide, with a budget of {budget}"),
        ("answered", _one_line(finding.answer)),
        ("right", _one_line(right) + (f"  (weight {right.weight})" if right and right.cut else "")),
        ("why", _abridged(finding.reason)),
        ("printed", _abridged(finding.output)),
        ("replay", report.replay_of(finding)),
    ]
    return [(label, text) for label, text in rows if text]


def finding_text(report: Report, finding: Finding) -> str:
    lines = [finding_title(finding)]
    for label, text in finding_rows(report, finding):
        # With a bar in front, a CI runner cannot take a solver's line for a command of its own.
        bar = "| " * (label == "printed")
        for number, line in enumerate(text.split("\n")):
            lines.append(f"  {'' if number else label:<{_MARGIN - 2}}{bar}{printable(line)}")
    return "\n".join(lines)


def _listed(items: Iterable[str]) -> str:
    return ", ".join(item.replace(" ", "\xa0") for item in items)  # an item is not wrapped


def _one_line(answer: Answer | None) -> str:
    if answer is None:
        return ""
    line = textwrap.shorten(" / ".join(format_answer(answer).splitlines()), 200)
    return line + "  (the empty cut)" * (answer.cut == frozenset())


def _abridged(text: str) -> str:
    lines = [line[:300] for line in text.strip().split("\n")]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 6 : -5] = [f"... {len(lines) - _MOST_LINES + 1} more lines"]
    return "\n".join(lines)
