"""What a search keeps in the record, and its section of a report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby

from crosscheck.check.system import Rows
from crosscheck.features.fuzz.coverage.code import Reach
from crosscheck.report.section import Axis, Curve, Plot, Section
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record, State
from crosscheck.wording import counted, sizes_in, unbroken
from dmwc_ref import INF

_SLOWEST_KEPT = 5
_SLOWEST_LISTED = 3
#: Without ``--verbose``: how many files are listed with lines that never ran, and how long the
#: slowest questions must have taken to be listed.
_MOST_FILES = 10
_SLOW_SECONDS = 0.1
_LONGEST_INSTANCE_PRINTED = 300


@dataclass(frozen=True, order=True)
class Progress:
    """Where a search stood at some moment."""

    seconds: float
    instances: int
    #: How many branches of the solver had run, and how many instances were kept.
    branches: int
    corpus: int


@dataclass(frozen=True, order=True)
class Slow:
    seconds: float
    solver: str
    instance: str


@dataclass
class Searched:
    #: A curve for each shard.
    curves: list[list[Progress]] = field(default_factory=list)
    #: The solvers that gave some coverage, and those that gave none.
    covered: list[str] = field(default_factory=list)
    blind: list[str] = field(default_factory=list)
    #: For each file of a solver, the lines that never ran; and why they are not known of others.
    never_ran: dict[str, list[int]] = field(default_factory=dict)
    untraced: list[str] = field(default_factory=list)
    #: By solver: the branches that were taken and all that it has; and the steps that were left out
    #: since they differed when a question was repeated. Of several jobs, the highest stands.
    branches: dict[str, tuple[int, int]] = field(default_factory=dict)
    unsteady: dict[str, int] = field(default_factory=dict)
    slowest: list[Slow] = field(default_factory=list)

    def add(self, other: "Searched") -> None:
        self.curves = sorted(self.curves + other.curves)
        self.covered = sorted({*self.covered, *other.covered})
        self.blind = sorted({*self.blind, *other.blind})
        self._add_never_ran(other.never_ran)
        self.untraced = sorted({*self.untraced, *other.untraced})
        for solver, branches in other.branches.items():
            self.branches[solver] = max(branches, self.branches.get(solver, branches))
        for solver, steps in other.unsteady.items():
            self.unsteady[solver] = max(steps, self.unsteady.get(solver, 0))
        self.slowest = sorted(self.slowest + other.slowest, reverse=True)[:_SLOWEST_KEPT]

    def add_reach(self, solver: str, reach: Reach) -> None:
        self._add_never_ran(reach.never_ran)
        self.untraced += [f"{solver}: {gap}" for gap in reach.gaps]
        if reach.branches_in_all:
            self.branches[solver] = reach.branches_taken, reach.branches_in_all

    def _add_never_ran(self, never_ran: Mapping[str, list[int]]) -> None:
        for file, lines in never_ran.items():
            self.never_ran[file] = sorted(set(lines).intersection(self.never_ran.get(file, lines)))


@dataclass
class SearchState(State):
    search: Searched = field(default_factory=Searched)

    def add(self, other: "SearchState") -> None:
        self.search.add(other.search)

    @classmethod
    def nested(cls, stored: dict[str, object]) -> dict[str, object]:
        return {"search": stored["search"] or {}}


def searched_in(record: Record) -> Searched:
    return record.state(SearchState).search


def section(plan: Plan, record: Record) -> Section:
    search = searched_in(record)
    rows = [("search", _in_short(plan, record, search)), *_coverage(search)]
    missed = [(file, lines) for file, lines in sorted(search.never_ran.items()) if lines]
    never_ran = [("never ran", f"{file}: {_ranges(lines)}") for file, lines in missed]
    rows += never_ran[:_MOST_FILES]
    details = never_ran[_MOST_FILES:]
    if details:
        rows.append(("never ran", f"lines of {len(details)} more files, which --verbose lists"))
    for slow in search.slowest[:_SLOWEST_LISTED]:
        is_news = plan.terms.timeout_is_fault or slow.seconds >= _SLOW_SECONDS
        (rows if is_news else details).append(("slowest", _in_words(slow)))
    return Section(rows=rows, details=details, plots=[_plot(search)])


def _in_short(plan: Plan, record: Record, search: Searched) -> str:
    ends = [curve[-1] for curve in search.curves if curve]
    rate = sum(end.instances for end in ends) / (sum(end.seconds for end in ends) or INF)
    facts = [f"{rate:,.0f} instances a second"]
    if not search.branches and (branches := max((end.branches for end in ends), default=0)):
        facts.append(f"{branches:,} branches of the solver")
    facts.append(f"a corpus of {max((end.corpus for end in ends), default=0):,}")
    if plan.system.uses_oracles:
        facts.append(f"{counted(record.counts['confirmed'], 'instance')} checked by both oracles")
    return ", ".join(facts)


def _coverage(search: Searched) -> Rows:
    rows = []
    for name, (taken, in_all) in search.branches.items():
        share = f"{taken:,} of the {in_all:,} branches of {name} ({taken / in_all:.0%})"
        rows.append(("reached", share))
    for name, steps in search.unsteady.items():
        cause = f"{counted(steps, 'step')} of {name} differed when a question was repeated"
        rows.append(("unsteady", f"{cause}, so the search left that part of the coverage out"))
    rows += [("not traced", f"{gap}, so no line is listed as never run") for gap in search.untraced]
    for name in search.blind:
        advice = "for C and C++, add $(crosscheck fuzz --cflags) to the compiler's command"
        rows.append(
            ("no coverage", f"{name} gave none, so traits alone guided the search; {advice}")
        )
    return rows


def _in_words(slow: Slow) -> str:
    line = unbroken(" / ".join(slow.instance.strip().splitlines()))
    shown = line if len(line) <= _LONGEST_INSTANCE_PRINTED else "--json has the instance"
    return f"{slow.solver} took {slow.seconds:.3g} s on {sizes_in(slow.instance)}: {shown}"


def _ranges(lines: list[int]) -> str:
    """Runs of numbers.

    >>> _ranges([3, 4, 5, 9])
    '3-5, 9'
    """
    texts = []
    for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
        first, *others = (line for _, line in run)
        texts.append(f"{first}-{others[-1]}" if others else str(first))
    return ", ".join(texts)


def _plot(search: Searched) -> Plot:
    has_branches = any(point.branches for curve in search.curves for point in curve)
    curves = []
    for number, curve in enumerate(search.curves, 1):
        points = [(at.seconds, at.branches if has_branches else at.corpus) for at in curve]
        curves.append(Curve(f"shard {number}" if len(search.curves) > 1 else "", points))
    up = Axis("branches of the solver" if has_branches else "instances in the corpus")
    return Plot("coverage", "What the search had reached, over time.", Axis("seconds"), up, curves)
