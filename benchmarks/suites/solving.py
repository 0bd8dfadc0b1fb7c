"""``solve`` beside its peers."""

import importlib.util
import tempfile
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benchmarks import instances, large_optima, peers
from benchmarks.measure import measure
from benchmarks.suites import Headlines, check, row
from crosscheck.testing import run
from dmwc_fpt import solve_fpt
from dmwc_ref import format_instance, solve

_SNAP = ("p2p-Gnutella08", "wiki-Vote")
_SECONDS = 10


def outside(data: Path) -> Headlines:
    has_sage = importlib.util.find_spec("passagemath_graphs") is not None
    row("milliseconds", "solve", "plain RC2", "ILP", "Sage", "fpt", "solve's MB")
    gains = []
    losses = []
    fpt_losses = []
    for name, build, optimum in instances.outside_cases(data):
        snap = any(graph in name for graph in _SNAP)
        ours = measure(solve, build)
        rc2 = measure(peers.plain_rc2, build)
        ilp = None if snap else measure(peers.textbook_ilp, build, limit=5)
        by_sage = has_sage and not snap and peers.sage_takes(build())
        sage = measure(peers.sage, build, limit=5) if by_sage else None
        fpt = measure(solve_fpt, build) if name.startswith("graphs/") and optimum <= 5 else None
        timings = [ours, rc2, ilp, sage, fpt]
        check(name, optimum, *filter(None, timings))
        row(name, *(timing or "-" for timing in timings), round(ours.megabytes))
        best = min(peer.seconds for peer in (rc2, ilp, sage) if peer)
        if snap:
            gains.append(rc2.seconds / ours.seconds)
        elif abs(ours.seconds - best) >= 0.02:
            losses.append((ours.seconds / best, name))
        if fpt:
            fpt_losses.append((fpt.seconds / rc2.seconds, name))
    yield "SNAP cases: plain RC2 / solve, geometric mean", f"{geometric_mean(gains):.1f}"
    yield "other cases: solve / best peer, worst", "{:.2f} ({})".format(*max(losses))
    yield "graphs, optimum <= 5: fpt / plain RC2, worst", "{:.1f} ({})".format(*max(fpt_losses))


def large() -> Headlines:
    """Heavy weights and large optima, through ``bench``."""
    builds = [
        partial(instances.heavy_two_way, 320, 1200, 20),
        partial(instances.layered_flow, 64, 131),
        *large_optima.CASES,
    ]
    solvers = ["auto", peers.plain_rc2, peers.textbook_ilp, peers.plain_labelling]
    with tempfile.TemporaryDirectory() as folder:
        for build in builds:
            Path(folder, f"{_name(build)}.dmwc").write_text(format_instance(build()))
        result = run("bench", folder, solver=solvers, timeout=_SECONDS, out=Path(folder, ".found"))
    if not result.passed:
        raise SystemExit(str(result))
    rows = result.to_dict()["measurements"]
    for solver in sorted({each["solver"] for each in rows}):
        solved = sum(each["outcome"] == "solved" for each in rows if each["solver"] == solver)
        yield f"large optima: solved in {_SECONDS} s by {solver}", f"{solved} of {len(builds)}"


def _name(build: partial) -> str:
    return "-".join(map(str, [build.func.__name__, *build.args, *build.keywords.values()]))
