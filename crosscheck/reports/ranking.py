"""A benchmark's table, from its rows alone.

Of several repeats the median stands, in which a run that did not solve counts as endless. PAR-2 is
the mean time, with twice the limit for what was not solved. The shifted geometric mean is that of
the times plus a second, less that second, on the instances that every ranked solver solved
(Achterberg, "Constraint integer programming", 2007).
"""

import csv
import io
import statistics
import textwrap
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from crosscheck.judging.ruling import Fault
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report
from crosscheck.trial.measurement import Measurement, Outcome
from dmwc_ref import INF

_SHIFT_SECONDS = 1
_PENALTY = 2
_WIDTH = 100
_COLUMNS = (
    *("instance", "family", "solver", "outcome", "seconds", "peak_mb", "value", "optimum"),
    *("lp_bound", "kind", "vertices", "edges", "terminals", "repeat"),
)
#: A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@")


class Solved(NamedTuple):
    """The medians of one solver on one instance."""

    seconds: float
    peak_mb: float
    optimum: int | None
    counters: dict[str, float]


class Standing(NamedTuple):
    solver: str
    #: By the instance's number.
    solved: dict[int, Solved]
    instances: int
    par2: float
    shifted_mean: float | None


def standings(report: Report) -> list[Standing]:
    """The best first. A solver that has given a wrong answer is not among them."""
    rows: dict[str, dict[int, list[Measurement]]] = defaultdict(lambda: defaultdict(list))
    wrong = unranked(report)
    for row in report.record.measurements:
        if row.solver not in wrong:
            rows[row.solver][row.index].append(row)
    solved = {
        solver: {i: median for i, repeats in own.items() if (median := _median(repeats))}
        for solver, own in rows.items()
    }
    by_all = set.intersection(*map(set, solved.values())) if solved else set()

    def standing(solver: str) -> Standing:
        own = solved[solver]
        count = len(rows[solver])
        unsolved = (count - len(own)) * _PENALTY * report.plan.timeout
        par2 = (sum(each.seconds for each in own.values()) + unsolved) / count
        shifted = [own[index].seconds + _SHIFT_SECONDS for index in sorted(by_all)]
        mean = statistics.geometric_mean(shifted) - _SHIFT_SECONDS if shifted else None
        return Standing(solver, own, count, par2, mean)

    return sorted(map(standing, rows), key=lambda s: (-len(s.solved), s.par2, s.solver))


def unranked(report: Report) -> list[str]:
    wrong = {finding.solver for finding in report.record.findings if finding.fault != Fault.TIMEOUT}
    return [solver.name for solver in report.plan.solvers if solver.name in wrong]


def _median(repeats: Sequence[Measurement]) -> Solved | None:
    seconds = statistics.median(r.seconds if r.outcome is Outcome.SOLVED else INF for r in repeats)
    if seconds == INF:
        return None
    good = [row for row in repeats if row.outcome is Outcome.SOLVED]
    names = set.intersection(*(set(row.counters) for row in good))
    counters = {name: statistics.median(row.counters[name] for row in good) for name in names}
    return Solved(seconds, statistics.median(r.peak_mb for r in good), good[0].optimum, counters)


def cells(report: Report) -> list[list[str]]:
    """The table, with its head. The names in it are not escaped yet."""
    counters = report.plan.counters
    head = ["solver", "solved", "PAR-2 (s)", "shifted mean (s)", "peak (MB)"]
    table = [[*head, *(f"median {name}" for name in counters)]]
    for each in standings(report):
        solved = each.solved.values()
        counts = ([s.counters[name] for s in solved if name in s.counters] for name in counters)
        table.append(
            [
                each.solver,
                f"{len(solved)} of {each.instances}",
                f"{each.par2:.3f}",
                "-" if each.shifted_mean is None else f"{each.shifted_mean:.3f}",
                _of(max, [s.peak_mb for s in solved]),
                *(_of(statistics.median, values) for values in counts),
            ]
        )
    for solver in unranked(report):
        table.append([solver, "wrong: not ranked", *["-"] * (len(table[0]) - 2)])
    return table


def _of(summary: Callable[[list[float]], float], values: list[float]) -> str:
    return f"{summary(values):,.0f}" if values else "-"


def caption(report: Report) -> str:
    plan = report.plan
    rows = report.record.measurements
    ranked = standings(report)
    by_all = set.intersection(*(set(each.solved) for each in ranked)) if ranked else set()
    clock = "on the wall clock" if any(row.by_the_clock for row in rows) else "processor time"
    sentences = [
        f"Times are {clock}, with {plan.timeout:g} s and {plan.memory:,} MB for each instance.",
        f"The shifted geometric mean is over the {len(by_all)} that all ranked solvers solved.",
    ]
    if plan.repeat > 1:
        sentences.append(f"Each time is the median of {plan.repeat} runs.")
    if unproved := {row.index for row in rows if not row.is_proved}:
        best = "the best verified cut counts as a solution, but it is unproved"
        sentences.append(f"On {len(unproved)} the optimum is not known: {best}.")
    return " ".join(sentences)


def table(report: Report) -> str:
    """For a terminal. It is empty for any other run than a benchmark."""
    if not report.record.measurements:
        return ""
    rows = [list(map(printable, row)) for row in cells(report)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for name, *figures in rows:
        right = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        lines.append("   ".join([name.ljust(widths[0]), *right]))
    return "\n".join([*lines, *textwrap.wrap(caption(report), _WIDTH)])


def as_csv(report: Report) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    counters = report.plan.counters
    writer.writerow(
        [*_COLUMNS, *(_as_text(f"counter {c}" if c in _COLUMNS else c) for c in counters)]
    )
    order = [solver.name for solver in report.plan.solvers]
    for row in sorted(
        report.record.measurements, key=lambda r: (r.index, order.index(r.solver), r.repeat)
    ):
        values = (getattr(row, column) for column in _COLUMNS)
        counts = (row.counters.get(name) for name in counters)
        writer.writerow(
            [
                *(_as_text(value) if isinstance(value, str) else value for value in values),
                *(
                    int(count) if count is not None and count.is_integer() else count
                    for count in counts
                ),
            ]
        )
    return text.getvalue()


def _as_text(name: str) -> str:
    return f"'{printable(name)}" if name.startswith(_FORMULA_SIGNS) else printable(name)
