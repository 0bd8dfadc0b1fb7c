"""What a run did not try, and so says nothing about."""

from collections.abc import Iterator
from typing import NamedTuple

from crosscheck.generate.settings import FEATURES, LAYOUTS
from crosscheck.report.report import Report
from dmwc_ref import Kind


class _Gap(NamedTuple):
    #: As the options name them; none for a size.
    names: tuple[str, ...]
    text: str
    #: How to try it.
    way: str


def not_tried(report: Report) -> list[str]:
    return [name for gap in _gaps(report) for name in gap.names]


def in_a_sentence(report: Report) -> str:
    if report.plan.extent.checksum:
        return ""
    gaps = ", ".join(f"{gap.text} ({gap.way})" for gap in _gaps(report))
    return gaps and f"Not tried: {gaps}"


def _gaps(report: Report) -> Iterator[_Gap]:
    plan = report.plan
    record = report.record
    yield from _features(report)
    if plan.system.both_kinds:
        for kind in Kind:
            if not record.census.kinds[kind]:
                yield _Gap((kind.value,), f"{kind} cuts", f"--kind {kind}")
    if plan.instances.question:
        other = "decide" if plan.instances.question == "minimize" else "minimize"
        way = f"--question {other}"
        if plan.running.io.input:
            way = "a command with {budget}" if other == "decide" else "a command without {budget}"
        yield _Gap((other,), f"the question {other}", way)
    if plan.instances.undirected and not plan.running.io.format.undirected:
        yield _Gap((), "arcs", "--no-undirected")
    if plan.mode.draws and not plan.part and "vertices" in record.census.largest:
        sizes = f"optima above {record.census.largest['optimum']:,}"
        if plan.instances.max_cut is not None and "cut" in record.census.largest:
            sizes = f"cuts of over {record.census.largest['cut']:,} elements"
        sizes += f" and graphs of over {record.census.largest['vertices']:,} vertices"
        yield _Gap((), sizes, "crosscheck ladder")


def _features(report: Report) -> Iterator[_Gap]:
    plan = report.plan
    system = plan.system
    has_programs = any(solver.is_command for solver in plan.under_test)
    offered = [*system.features, *system.extra_features]
    if has_programs:
        offered = [feature for feature in offered if feature in FEATURES]
    if has_programs and not plan.running.io.is_foreign:
        offered.append(LAYOUTS)
    # Where the instances are fixed beforehand, they may lack what the options allow.
    is_counted = plan.mode.is_independent and not plan.mode.draws
    tried = report.record.census.features if is_counted else plan.instances.features
    ways: dict[str, list[str]] = {}
    for feature in offered:
        if feature in tried:
            continue
        if feature in plan.running.io.format.lacks:
            way = "--input dmwc"
        elif feature in plan.without:
            way = "drop --without"
        else:
            way = "crosscheck --with {}" if is_counted else "--with {}"
        ways.setdefault(way, []).append(feature)
    for way, features in ways.items():
        yield _Gap(tuple(features), ", ".join(features), way.format(",".join(features)))
