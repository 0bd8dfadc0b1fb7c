"""A benchmark's tables: the ranking, the counts by family, and every row as CSV."""

import csv
import io
import statistics
from collections import defaultdict
from collections.abc import Iterator

from crosscheck.execute.run_options import wall_limit
from crosscheck.features.bench.ranking import Ranking, Standing
from crosscheck.report.escaping import printable
from crosscheck.report.report import Report
from crosscheck.report.section import Table

_COLUMNS = (
    *("instance", "family", "solver", "outcome", "seconds", "peak_mb", "value", "optimum"),
    *("lp_bound", "kind", "vertices", "edges", "terminals", "repeat"),
)
_LAST_COLUMN = "wall_seconds"
#: A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@")
_NOTHING = "-"


def tables_of(ranking: Ranking) -> list[Table]:
    if not ranking.rows:
        return []
    families: dict[str, set[int]] = defaultdict(set)
    for row in ranking.rows:
        families[row.family].add(row.index)
    has_families = len(families) > 1 and ranking.standings
    return [_ranking(ranking), *([_by_family(ranking, families)] if has_families else [])]


def _ranking(ranking: Ranking) -> Table:
    counters = ranking.plan.running.counters
    head = ["solver", "solved", "PAR-2 (s)", "shifted mean (s)", "peak (MB)"]
    head += [f"median {name}" for name in counters]
    lacks_cuts = any(_without_cuts(standing) for standing in ranking.standings)
    cells = [[*head, "gave"] if lacks_cuts else head]
    for standing in ranking.standings:
        solved = standing.solved.values()
        mean = ranking.shifted_mean(standing)
        peak = max((each.peak_mb or 0 for each in solved), default=0)
        row = [
            standing.solver,
            f"{len(solved)} of {len(standing.tried)}",
            f"{standing.par2(standing.tried):.3f}",
            _NOTHING if mean is None else f"{mean:.3f}",
            f"{peak:,.{int(peak < 10)}f}" if peak else _NOTHING,
        ]
        for name in counters:
            counts = [each.counters[name] for each in solved if name in each.counters]
            row.append(f"{statistics.median(counts):,.0f}" if counts else _NOTHING)
        cells.append([*row, _without_cuts(standing) or "cuts"] if lacks_cuts else row)
    for solver in ranking.unranked:
        cells.append([solver, "wrong: not ranked", *[_NOTHING] * (len(cells[0]) - 2)])
    return Table(cells, " ".join(_caption(ranking)))


def _without_cuts(standing: Standing) -> str:
    count = sum(not each.has_cut for each in standing.solved.values())
    if count == len(standing.solved):
        return "values, no cuts" if count else ""
    return f"no cut on {count}" if count else ""


def _caption(ranking: Ranking) -> Iterator[str]:
    plan = ranking.plan
    rows = ranking.rows
    limit = plan.running.timeout
    yield "Solved means that the answer was optimal; it does not show that a solver is exact."
    memory = f"{plan.running.memory:,} MB for each instance"
    if any(row.by_the_clock for row in rows):
        yield f"Times are on the wall clock, with {limit:g} s and {memory}."
    elif all(row.wall_seconds is None for row in rows):
        yield f"Times are processor time, with {limit:g} s on the wall clock and {memory}."
    else:
        wall = f"{wall_limit(limit):g} s on the wall clock"
        yield f"Times are processor time, with {limit:g} s of it ({wall}) and {memory}."
    if plan.instances.question == "decide":
        yield "Each instance is decided at its optimum and one below, and the times add up."
    yield (
        f"The geometric mean is shifted by {ranking.shift:g} s, and is over the "
        f"{len(ranking.solved_by_all)} that all ranked solvers solved."
    )
    yield from _on_start_up(ranking)
    if plan.terms.repeat > 1:
        yield f"Each time is the median of {plan.terms.repeat} runs."
    if unproved := {row.index for row in rows if not row.is_proved}:
        best = "the best verified cut counts as a solution, but it is unproved"
        yield f"On {len(unproved)} the optimum is not known: {best}."
    yield from ranking.measured.remarks


def _on_start_up(ranking: Ranking) -> Iterator[str]:
    start_up = ranking.measured.start_up
    ranked = [standing.solver for standing in ranking.standings]
    if paying := [f"{name} ({start_up[name]:.3f} s)" for name in ranked if name in start_up]:
        others = ", and those of the others do not" if len(paying) < len(ranked) else ""
        yield f"The times of {' and '.join(paying)} include the start-up of a program{others}."


def _by_family(ranking: Ranking, families: dict[str, set[int]]) -> Table:
    standings = ranking.standings
    cells = [["family", "instances", *(standing.solver for standing in standings)]]
    for family, members in sorted(families.items()):
        figures = (f"{len(members & s.solved.keys())} ({s.par2(members):.3f})" for s in standings)
        cells.append([family, str(len(members)), *figures])
    return Table(cells, "By family: how many were solved, and PAR-2 in seconds.")


def as_csv(report: Report) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    counters = report.plan.running.counters
    taken = (*_COLUMNS, _LAST_COLUMN)
    named = (_as_text(f"counter {name}" if name in taken else name) for name in counters)
    writer.writerow([*_COLUMNS, *named, _LAST_COLUMN])
    order = [solver.name for solver in report.plan.solvers]
    rows = Ranking(report.plan, report.record).rows
    for row in sorted(rows, key=lambda row: (row.index, order.index(row.solver), row.repeat)):
        values = [getattr(row, column) for column in _COLUMNS]
        values = [_as_text(value) if isinstance(value, str) else value for value in values]
        counts = (row.counters.get(name) for name in counters)
        values += [int(count) if count and count.is_integer() else count for count in counts]
        writer.writerow([*values, row.wall_seconds])
    return text.getvalue()


def _as_text(name: str) -> str:
    return f"'{printable(name)}" if name.startswith(_FORMULA_SIGNS) else printable(name)
