"""What a run did not try, and so says nothing about."""

from collections.abc import Iterator
from typing import NamedTuple

from crosscheck.instances.recipe import FEATURES, LAYOUTS
from crosscheck.reports.report import Report
from dmwc_ref import Kind

#: These commands do not draw their instances, so the features that they had are counted.
_AS_THEY_COME = ("replay", "bench", "exhaustive")


class _Gap(NamedTuple):
    #: As the options name them; none for a size.
    names: tuple[str, ...]
    text: str
    #: How to try it.
    way: str


def not_tried(report: Report) -> list[str]:
    return [name for gap in _gaps(report) for name in gap.names]


def in_a_sentence(report: Report) -> str:
    if report.plan.is_a_benchmark:
        return ""
    gaps = ", ".join(f"{gap.text} ({gap.way})" for gap in _gaps(report))
    return gaps and f"Not tried: {gaps}"


def _gaps(report: Report) -> Iterator[_Gap]:
    plan = report.plan
    record = report.record
    yield from _features(report)
    has_one_kind = not getattr(plan.subject, "both_kinds", True)
    if not has_one_kind:
        for kind in Kind:
            if not record.kinds[kind]:
                yield _Gap((kind.value,), f"{kind} cuts", f"--kind {kind}")
    if plan.question:
        other = "decide" if plan.question == "minimize" else "minimize"
        way = f"--question {other}"
        if plan.dialect.input:
            way = "a command with {budget}" if other == "decide" else "a command without {budget}"
        yield _Gap((other,), f"the question {other}", way)
    if plan.undirected and not plan.dialect.format.undirected:
        yield _Gap((), "arcs", "--no-undirected")
    if plan.mode in ("campaign", "fuzz") and not plan.part and "vertices" in record.largest:
        sizes = f"optima above {record.largest['optimum']:,}"
        if plan.max_cut is not None and "cut" in record.largest:
            sizes = f"cuts of over {record.largest['cut']:,} elements"
        sizes += f" and graphs of over {record.largest['vertices']:,} vertices"
        yield _Gap((), sizes, "crosscheck ladder")


def _features(report: Report) -> Iterator[_Gap]:
    plan = report.plan
    subject = plan.subject
    has_programs = any(solver.is_command for solver in plan.on_trial)
    offered = [*subject.features, *subject.extra_features]
    if has_programs:
        offered = [feature for feature in offered if feature in FEATURES]
    if has_programs and not plan.dialect.is_foreign:
        offered.append(LAYOUTS)
    is_counted = plan.mode in _AS_THEY_COME
    tried = report.record.features if is_counted else plan.features
    ways: dict[str, list[str]] = {}
    for feature in offered:
        if feature in tried:
            continue
        if feature in plan.dialect.format.lacks:
            way = "--input dmwc"
        elif feature in plan.without:
            way = "drop --without"
        else:
            way = "crosscheck --with {}" if is_counted else "--with {}"
        ways.setdefault(way, []).append(feature)
    for way, features in ways.items():
        yield _Gap(tuple(features), ", ".join(features), way.format(",".join(features)))
