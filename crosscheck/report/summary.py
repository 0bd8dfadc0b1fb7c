"""The first and the last lines of a report: what was asked, and what the run saw in all."""

import re
import textwrap
from collections.abc import Iterable

from crosscheck.check.system import Rows
from crosscheck.errors import Exit
from crosscheck.execute.solver import BUILT_IN
from crosscheck.generate.settings import FEATURES, NO_LIMIT
from crosscheck.oracle.large import GROUNDS
from crosscheck.oracle.traits import TRAITS
from crosscheck.report import saving
from crosscheck.report.escaping import printable
from crosscheck.report.gaps import in_a_sentence
from crosscheck.report.report import Report
from crosscheck.report.text import MARGIN, WIDTH, finding_title
from crosscheck.runner.census import KERNEL_TRAITS
from crosscheck.runner.plan import Plan
from crosscheck.runner.retrying import FIXED
from crosscheck.runner.verdict import MOST_STALLS, advice
from crosscheck.wording import NO_BREAK, counted, unbroken
from dmwc_ref.oracles.backends import DEFAULT_BACKEND

#: How many unanswered questions, or files, are listed.
_MOST_LISTED = 3
#: A default limit above this only keeps sums within a machine word, and tells a reader nothing.
_LARGEST_LIMIT_TOLD = 10**6


def header(plan: Plan, verbose: bool = True) -> str:
    """The seed comes first: it is all that one needs to run the campaign again."""
    extent = plan.extent
    solvers = ", ".join(f"{s.name} ({plan.part or s.expect})" for s in plan.under_test)
    baselines = "".join(f"; baseline: {s.as_typed}" for s in plan.solvers if s.is_baseline)
    under_test = f"under test: {solvers}{baselines}{_not_asked(plan)}"
    if not plan.mode.draws:
        return printable(f"{' on '.join(filter(None, [plan.mode.name, extent.set]))}; {under_test}")
    ends = []
    if extent.n is not None:
        ends.append(f"{extent.n:,} instances")
    if extent.duration:
        ends.append(f"{extent.duration:,g} s")
    shard = ", shard {}/{}".format(*extent.shard) if extent.shard else ""
    first = f"seed {plan.instances.seed}, {' or '.join(ends)}{shard}; {under_test}"
    features = ", ".join(plan.instances.features) or "none"
    second = f"features: {features}; {', '.join(_limits(plan, verbose))}"
    return f"{printable(first)}\n{printable(second.removesuffix('; '))}"


def _not_asked(plan: Plan) -> str:
    io = plan.running.io
    if io.input is None and io.output == "dmwc":
        return ""
    lacking = [f for f in FEATURES if f in io.format.lacks and f not in plan.instances.features]
    if io.format.undirected:
        lacking.append("arcs")
    reasons = {
        "positive": "weight 0",
        "no-isolated": "isolated vertices",
        "solvable": "instances with no cut",
    }
    lacking += [text for name, text in reasons.items() if name in plan.instances.assume]
    if plan.instances.question:
        lacking.append(
            "the question " + ("decide" if plan.instances.question == "minimize" else "minimize")
        )
    formats = f"input {io.input or 'dmwc'}, output {io.output}"
    return f"; {formats}, so not asked: {', '.join(lacking)}" if lacking else f"; {formats}"


def _limits(plan: Plan, verbose: bool) -> list[str]:
    limits = []
    if plan.instances.kind and (plan.part or plan.running.io.input):
        limits.append(f"kind {plan.instances.kind}")
    for name in ("optimum", "vertices", "terminals", "weight"):
        most = getattr(plan.instances, f"max_{name}")
        is_default = name == "optimum" and "max_optimum" not in plan.given
        if most is not None and most < (
            _LARGEST_LIMIT_TOLD if is_default and not verbose else NO_LIMIT
        ):
            limits.append(f"{name} at most {most:,}")
    if plan.instances.max_cut is not None:
        limits.append(f"cuts of at most {plan.instances.max_cut:,} elements")
    if plan.instances.min_optimum:
        limits.append(f"optimum at least {plan.instances.min_optimum:,}")
    if plan.instances.min_terminals:
        limits.append(f"terminals at least {plan.instances.min_terminals}")
    return [
        *limits,
        *plan.instances.assume,
        *(f"family {name}" for name in plan.instances.families),
    ]


def summary(report: Report, verbose: bool = True) -> str:
    rows = summary_rows(report, verbose)
    if verbose or report.plan.extent.checksum:
        rows += [(label, printable(text)) for label, text in report.provenance.rows()]
    lines = [
        textwrap.fill(
            text,
            WIDTH,
            initial_indent=label.ljust(MARGIN),
            subsequent_indent=" " * MARGIN,
            break_on_hyphens=False,
            break_long_words=False,
        )
        for label, text in rows
    ]
    gaps = textwrap.wrap(gaps_of(report), WIDTH, break_on_hyphens=False)
    return "\n".join([*lines, *gaps]).replace(NO_BREAK, " ")


def gaps_of(report: Report) -> str:
    """Only a pass needs to name them. The way to try one is not wrapped."""
    code, _ = report.outcome()
    sentence = in_a_sentence(report) if code is Exit.AGREED else ""
    return re.sub(r"\(.*?\)", lambda way: unbroken(way[0]), sentence)


def summary_rows(report: Report, verbose: bool = True) -> Rows:
    """Without ``verbose``, only what a reader may have to act on."""
    rows = _checked(report, verbose)
    if verbose:
        rows += _details(report)
    rows += _scores(report)
    for section in report.sections:
        rows += section.rows + (section.details if verbose else [])
    rows += _retried(report)
    rows += _loose_ends(report)
    return [(label, printable(text).replace("\\xa0", NO_BREAK)) for label, text in rows if text]


def _checked(report: Report, verbose: bool) -> Rows:
    record = report.record
    counts = record.counts
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in sorted(record.census.kinds.items()))
    checked = [
        f"{counted(counts['instances'], 'instance')} ({kinds or 'none'})",
        counted(record.answers.total(), "answer"),
        f"{counts['inconclusive']:,} inconclusive, in {report.wall:.1f} s",
    ]
    rows = [("checked", ", ".join(checked))]
    if counts["companions"] and verbose:
        rows.append(("companions", f"{counts['companions']:,} more small instances"))
    if counts["regression"] and verbose:
        rows.append(("regression", f"{counts['regression']:,} instances of the regression suite"))
    if needed := record.census.coverage["needed_shadow_removal"]:
        both = record.census.coverage["needed_both_phases"]
        text = f"{needed:,} needed shadow removal after data reduction, {both:,} in both phases"
        rows.append(("hard ones", text))
    if counts["further"]:
        rows.append(("for a gate", counted(counts["further"], "more instance")))
    if verbose or report.plan.terms.oracles:
        rows.append(("outside MIP", _outside_mip(report)))
    if report.plan.terms.certify:
        rows.append(("proved", f"{counts['certified']:,} optima"))
    grounds = (f"{counts[key]:,} {text}" for key, text in GROUNDS.items() if counts[key])
    rows.append(("large optima", "; ".join(grounds)))
    return rows


def _outside_mip(report: Report) -> str:
    counts = report.record.counts
    if not any(counts[key] for key in ("pulp", "pulp_too_heavy", "pulp_gave_up")):
        return ""
    backends = " and ".join(report.plan.terms.oracles) or DEFAULT_BACKEND
    agreed = counted(counts["pulp"], "instance")
    text = f"{backends}, through PuLP, agreed with our oracles on {agreed}"
    if counts["pulp_too_heavy"]:
        text += f"; {counts['pulp_too_heavy']:,} had weights too large for floating point"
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
        label = "fixed" if label == FIXED else label
        rows.append((label, ": ".join(filter(None, [_listed(files[outcome]), reason]))))
    return rows


def _details(report: Report) -> Rows:
    record = report.record
    families = (f"{name} {count:,}" for name, count in sorted(record.census.families.items()))
    rows = [("families", _listed(families))]
    if not report.plan.part:
        optima = sorted(
            record.census.optima, key=lambda name: (not name.isdigit(), len(name), name)
        )
        rows.append(
            ("optima", _listed(f"{name}: {record.census.optima[name]:,}" for name in optima))
        )
    if record.counts["traits"] or any(record.census.coverage[key] for key in TRAITS):
        named = TRAITS | KERNEL_TRAITS if report.plan.counts_kernels else TRAITS
        coverage = record.census.coverage
        traits = ", ".join(f"{coverage[key]:,} {text}" for key, text in named.items())
        among = (
            f"of {record.counts['traits']:,} that were looked at, "
            if record.counts["traits"]
            else ""
        )
        rows.append(("coverage", among + traits))
    rows.append(("oracles", counted(record.counts["metamorphic"], "metamorphic check")))
    for name in sorted(record.answers.keys() & BUILT_IN.keys()):
        told = []
        for note, value in BUILT_IN[name].counted:
            count = record.census.coverage[f"{name}_{note}_{value}"]
            told.append(f"{count:,} times {note.replace('_', ' ')} {value}")
        rows.append((name, ", ".join(told)))
    seconds = (f"{name} {value:.1f}" for name, value in sorted(record.seconds.items()))
    return [*rows, ("seconds", _listed(seconds))]


def _scores(report: Report) -> Rows:
    plan = report.plan
    record = report.record
    rows = []
    for name in (solver.name for solver in plan.solvers if record.answers[solver.name]):
        rows += [("score", f"{name} {text}") for text in plan.system.scores(record.scorecard(name))]
    return rows


def _loose_ends(report: Report) -> Rows:
    rows = []
    for finding in report.known:
        rows.append(("known", f"{finding_title(finding)}; {saving.file_of(report, finding)}"))
    for text in report.known_not_seen:
        rows.append(("not seen", f"no finding holds {text!r}: if it is fixed, drop that --known"))
    for each in saving.saved_unanswered(report)[:_MOST_LISTED]:
        about = f", on {each.about}" if each.about else ""
        saved = f"; saved as {each.file}" if each.file else ""
        rows.append(
            ("no verdict", f"instance {each.index}, {each.solver}: {each.reason}{about}{saved}")
        )
    if (stalls := report.record.counts["stalled"]) >= MOST_STALLS and not report.complete:
        cause = f"no pass was possible, and {stalls:,} questions ran out of time or memory"
        rows.append(
            ("stopped", "; ".join(filter(None, [cause, advice(report.plan, report.record)])))
        )
    return rows + _left_out(report.record.left_out)


def _left_out(reasons: list[str]) -> Rows:
    if len(reasons) <= _MOST_LISTED:
        return [("left out", reason) for reason in reasons]
    names: dict[str, list[str]] = {}
    for name, _, reason in (each.rpartition(": ") for each in reasons):
        names.setdefault(reason, []).append(name)
    rows = []
    for reason, (first, *others) in list(names.items())[: 2 * _MOST_LISTED]:
        more = f" and {len(others):,} more" if others else ""
        rows.append(("left out", f"{first}{more}: {reason}"))
    if rest := sum(map(len, list(names.values())[2 * _MOST_LISTED :])):
        rows.append(("left out", f"{rest:,} more, which --json names"))
    return rows


def _listed(items: Iterable[str]) -> str:
    return ", ".join(map(unbroken, items))
