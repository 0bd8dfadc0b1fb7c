"""The first and the last lines of a report: what was asked, and what the run saw in all."""

import re
import textwrap
from collections.abc import Iterable
from itertools import groupby

from crosscheck.errors import Exit
from crosscheck.gates import GATES
from crosscheck.instances.recipe import FEATURES, NO_LIMIT
from crosscheck.judging.subject import Rows
from crosscheck.reports import saving
from crosscheck.reports.escaping import printable
from crosscheck.reports.gaps import in_a_sentence
from crosscheck.reports.report import Report
from crosscheck.reports.text import MARGIN, finding_title
from crosscheck.solvers.solver import BUILT_IN
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Searched
from crosscheck.truth.large import GROUNDS
from crosscheck.truth.traits import TRAITS
from crosscheck.wording import counted, sizes_in
from dmwc_ref import INF
from dmwc_ref.oracles.backends import DEFAULT_BACKEND

_WIDTH = 100
#: Of doubts, files and the like, so many are listed.
_MOST_LISTED = 3
#: Without ``--verbose``, so many files are listed with their lines that never ran.
_MOST_FILES = 10
#: A search lists its slowest questions if they took at least so long.
_SLOW_SECONDS = 0.1
#: One of those is printed if it has up to so many characters.
_LONGEST_INSTANCE = 300
_NO_BREAK = "\xa0"


def header(plan: Plan) -> str:
    """The seed comes first: it is all that one needs to run the campaign again."""
    solvers = ", ".join(f"{s.name} ({plan.part or s.expect})" for s in plan.on_trial)
    baselines = "".join(f"; baseline: {s.as_typed}" for s in plan.solvers if s.is_baseline)
    on_trial = f"on trial: {solvers}{baselines}{_not_asked(plan)}"
    if plan.mode not in ("campaign", "fuzz"):
        return printable(f"{' '.join(filter(None, [plan.mode, plan.set]))}; {on_trial}")
    extent = []
    if plan.n is not None:
        extent.append(f"{plan.n:,} instances")
    if plan.duration:
        extent.append(f"{plan.duration:,g} s")
    shard = ", shard {}/{}".format(*plan.shard) if plan.shard else ""
    first = f"seed {plan.seed}, {' or '.join(extent)}{shard}; {on_trial}"
    second = f"features: {', '.join(plan.features) or 'none'}; {', '.join(_limits(plan))}"
    return f"{printable(first)}\n{printable(second.removesuffix('; '))}"


def _not_asked(plan: Plan) -> str:
    dialect = plan.dialect
    if dialect.input is None and dialect.output == "dmwc":
        return ""
    lacking = [f for f in FEATURES if f in dialect.format.lacks and f not in plan.features]
    if dialect.format.undirected:
        lacking.append("arcs")
    reasons = {
        "positive": "weight 0",
        "no-isolated": "isolated vertices",
        "solvable": "instances with no cut",
    }
    lacking += [text for name, text in reasons.items() if name in plan.assume]
    if plan.question:
        lacking.append("the question " + ("decide" if plan.question == "minimize" else "minimize"))
    formats = f"input {dialect.input or 'dmwc'}, output {dialect.output}"
    return f"; {formats}, so not asked: {', '.join(lacking)}" if lacking else f"; {formats}"


def _limits(plan: Plan) -> list[str]:
    limits = []
    if plan.kind and (plan.part or plan.dialect.input):
        limits.append(f"kind {plan.kind}")
    for name in ("optimum", "vertices", "terminals", "weight"):
        most = getattr(plan, f"max_{name}")
        if most is not None and most < NO_LIMIT:
            limits.append(f"{name} at most {most:,}")
    if plan.max_cut is not None:
        limits.append(f"cuts of at most {plan.max_cut:,} elements")
    if plan.min_optimum:
        limits.append(f"optimum at least {plan.min_optimum:,}")
    if plan.min_terminals:
        limits.append(f"terminals at least {plan.min_terminals}")
    return [*limits, *plan.assume, *(f"family {name}" for name in plan.families)]


def summary(report: Report, verbose: bool = True) -> str:
    lines = [
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=label.ljust(MARGIN),
            subsequent_indent=" " * MARGIN,
            break_on_hyphens=False,
            break_long_words=False,
        )
        for label, text in summary_rows(report, verbose)
    ]
    gaps = textwrap.wrap(gaps_of(report), _WIDTH, break_on_hyphens=False)
    return "\n".join([*lines, *gaps]).replace(_NO_BREAK, " ")


def gaps_of(report: Report) -> str:
    """Only a pass needs to name them. The way to try one is not wrapped."""
    code, _ = report.outcome()
    sentence = in_a_sentence(report) if code is Exit.AGREED else ""
    return re.sub(r"\(.*?\)", lambda way: way[0].replace(" ", _NO_BREAK), sentence)


def summary_rows(report: Report, verbose: bool = True) -> Rows:
    """Without ``verbose``, only what a reader may have to act on."""
    rows = _checked(report)
    if report.record.search:
        rows += _search(report, report.record.search, verbose)
    if verbose:
        rows += _details(report)
    if verbose or report.plan.is_a_benchmark:
        rows += report.provenance.rows()
    rows += _scores(report)
    rows += _retried(report)
    rows += _loose_ends(report)
    return [(label, printable(text).replace("\\xa0", _NO_BREAK)) for label, text in rows if text]


def _checked(report: Report) -> Rows:
    record = report.record
    counts = record.counts
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in sorted(record.kinds.items()))
    checked = [
        f"{counted(counts['instances'], 'instance')} ({kinds or 'none'})",
        counted(record.answers.total(), "answer"),
        f"{counts['inconclusive']:,} inconclusive, in {report.wall:.1f} s",
    ]
    rows = [("checked", ", ".join(checked))]
    if counts["companions"]:
        rows.append(
            ("companions", f"{counts['companions']:,} more small instances, screened by SAT")
        )
    if counts["further"]:
        rows.append(("for a gate", counted(counts["further"], "more instance")))
    if counts["mutants"]:  # in a report that an earlier release wrote
        rows.append(("mutated", f"{counts['mutants']:,} more instances, near the rare hits"))
    rows.append(("outside MIP", _outside_mip(report)))
    if report.plan.certify:
        rows.append(("proved", f"{counts['certified']:,} optima"))
    grounds = (f"{counts[key]:,} {text}" for key, text in GROUNDS.items() if counts[key])
    rows.append(("large optima", "; ".join(grounds)))
    return rows


def _outside_mip(report: Report) -> str:
    counts = report.record.counts
    if not any(counts[key] for key in ("pulp", "pulp_too_heavy", "pulp_gave_up")):
        return ""
    backends = " and ".join(report.plan.oracles) or DEFAULT_BACKEND
    agreed = counted(counts["pulp"], "instance")
    text = f"{backends}, through PuLP, agreed with our oracles on {agreed}"
    if counts["pulp_too_heavy"]:
        text += f"; {counts['pulp_too_heavy']:,} had weights too heavy for its word to count"
    if counts["pulp_gave_up"]:
        text += f"; it gave up on {counts['pulp_gave_up']:,}"
    return text


def _retried(report: Report) -> Rows:
    files: dict[str, list[str]] = {}
    for file, outcome in sorted(report.record.retried.items()):
        files.setdefault(outcome, []).append(file)
    rows = []
    for outcome in sorted(files):
        label, _, reason = outcome.partition(": ")
        rows.append((label, ": ".join(filter(None, [_listed(files[outcome]), reason]))))
    return rows


def _search(report: Report, search: Searched, verbose: bool) -> Rows:
    counts = report.record.counts
    ends = [curve[-1] for curve in search.curves if curve]
    rate = sum(end.instances for end in ends) / (sum(end.seconds for end in ends) or INF)
    facts = [f"{rate:,.0f} instances a second"]
    if not search.branches and (branches := max((end.branches for end in ends), default=0)):
        facts.append(f"{branches:,} branches of the solver")
    facts.append(f"a corpus of {max((end.corpus for end in ends), default=0):,}")
    if report.plan.subject.uses_oracles:
        facts.append(f"{counted(counts['confirmed'], 'instance')} checked by both oracles")
    rows = [("search", ", ".join(facts))]
    for name, (taken, in_all) in search.branches.items():
        rows.append(
            ("reached", f"{taken:,} of the {in_all:,} branches of {name} ({taken / in_all:.0%})")
        )
    for name, steps in search.unsteady.items():
        cause = f"{counted(steps, 'step')} of {name} differed when a question was repeated"
        rows.append(("unsteady", f"{cause}, so the search left that part of the coverage out"))
    rows += [("not traced", f"{gap}, so no line is listed as never run") for gap in search.untraced]
    for name in search.blind:
        advice = "for C and C++, add $(crosscheck fuzz --cflags) to the compiler's command"
        rows.append(
            ("no coverage", f"{name} gave none, so traits alone guided the search; {advice}")
        )
    missed = [(file, lines) for file, lines in sorted(search.never_ran.items()) if lines]
    for file, lines in missed if verbose else missed[:_MOST_FILES]:
        rows.append(("never ran", f"{file}: {_ranges(lines)}"))
    if not verbose and len(missed) > _MOST_FILES:
        rows.append(
            ("never ran", f"lines of {len(missed) - _MOST_FILES} more files: see --verbose")
        )
    for slow in search.slowest[:_MOST_LISTED]:
        if verbose or report.plan.timeout_is_fault or slow.seconds >= _SLOW_SECONDS:
            text = f"{slow.solver} took {slow.seconds:.3g} s on {sizes_in(slow.instance)}"
            line = _NO_BREAK.join(slow.instance.strip().replace("\n", " / ").split())
            shown = line if len(line) <= _LONGEST_INSTANCE else "--json has the instance"
            rows.append(("slowest", f"{text}: {shown}"))
    return rows


def _ranges(lines: list[int]) -> str:
    """Runs of numbers.

    >>> _ranges([3, 4, 5, 9])
    '3-5, 9'
    """
    runs = [
        [line for _, line in run] for _, run in groupby(enumerate(lines), lambda x: x[1] - x[0])
    ]
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def _details(report: Report) -> Rows:
    record = report.record
    families = (f"{name} {count:,}" for name, count in sorted(record.families.items()))
    rows = [("families", _listed(families))]
    if not report.plan.part:
        optima = sorted(record.optima, key=lambda name: (not name.isdigit(), len(name), name))
        rows.append(("optima", _listed(f"{name}: {record.optima[name]:,}" for name in optima)))
    if record.counts["traits"] or any(record.coverage[key] for key in TRAITS):
        traits = ", ".join(f"{record.coverage[key]:,} {text}" for key, text in TRAITS.items())
        among = (
            f"of {record.counts['traits']:,} that were looked at, "
            if record.counts["traits"]
            else ""
        )
        rows.append(("coverage", among + traits))
    rows.append(("oracles", counted(record.counts["metamorphic"], "metamorphic check")))
    for name in sorted(record.answers.keys() & BUILT_IN.keys()):
        told = (
            f"{record.coverage[f'{name}_{note}_{value}']:,} times {note.replace('_', ' ')} {value}"
            for note, value in BUILT_IN[name].counted
        )
        rows.append((name, ", ".join(told)))
    seconds = (f"{name} {value:.1f}" for name, value in sorted(record.seconds.items()))
    return [*rows, ("seconds", _listed(seconds))]


def _scores(report: Report) -> Rows:
    plan = report.plan
    record = report.record
    rows = []
    for name in (solver.name for solver in plan.solvers if record.answers[solver.name]):
        rows += [
            ("score", f"{name} {text}") for text in plan.subject.scores(record.scorecard(name))
        ]
    for gate in GATES:
        rows += gate.rows(plan, record)
    return rows


def _loose_ends(report: Report) -> Rows:
    rows = []
    for finding in report.known:
        rows.append(("known", f"{finding_title(finding)}; {saving.file_of(report, finding)}"))
    for text in report.known_not_seen:
        rows.append(("not seen", f"no finding holds {text!r}: if it is fixed, drop that --known"))
    for doubt in saving.saved_doubts(report)[:_MOST_LISTED]:
        about = f", on {doubt.about}" if doubt.about else ""
        saved = f"; saved as {doubt.file}" if doubt.file else ""
        rows.append(
            ("no verdict", f"instance {doubt.index}, {doubt.solver}: {doubt.reason}{about}{saved}")
        )
    rows += [("left out", reason) for reason in report.record.left_out[:_MOST_LISTED]]
    if len(report.record.left_out) > _MOST_LISTED:
        rows.append(("left out", f"{len(report.record.left_out) - _MOST_LISTED} more files"))
    return rows


def _listed(items: Iterable[str]) -> str:
    return ", ".join(item.replace(" ", _NO_BREAK) for item in items)  # an item is not wrapped
