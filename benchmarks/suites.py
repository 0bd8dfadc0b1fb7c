"""The measurements behind each speed target. A suite prints a table and yields its headlines."""

import importlib.util
import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

import networkx as nx

from benchmarks import instances, peers
from benchmarks.measure import Timing, measure
from dmwc_fpt import solve_fpt
from dmwc_ref import Answer, Instance, read_instance, solve

Headlines = Iterator[tuple[str, str]]
_SNAP = ("p2p-Gnutella08", "wiki-Vote")


def row(name: str, *cells: object) -> None:
    print(f"{name:<58}" + "".join(f"{cell!s:>13}" for cell in cells), flush=True)


def check(name: str, optimum: int | None, *timings: Timing) -> None:
    if wrong := {t.value for t in timings if t.finished} - {optimum}:
        raise SystemExit(f"{name}: the optimum is {optimum}, but an answer was {wrong}")


def outside(data: Path) -> Headlines:
    has_sage = importlib.util.find_spec("passagemath_graphs") is not None
    row("milliseconds", "solve", "plain RC2", "ILP", "Sage", "fpt", "solve's MB")
    gains, losses, fpt_losses = [], [], []
    for name, build, optimum in instances.outside_cases(data):
        snap = any(graph in name for graph in _SNAP)
        ours, rc2 = measure(solve, build), measure(peers.plain_rc2, build)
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


def heavy() -> Headlines:
    row("milliseconds", "solve", "plain RC2", "ILP", "optimum", "solve's MB")
    slowest = 0.0
    for build in (
        partial(instances.heavy_two_way, 160, 400, 10),
        partial(instances.heavy_two_way, 240, 800, 15),
        partial(instances.heavy_two_way, 320, 1200, 20),
        partial(instances.layered_flow, 64, 131),
    ):
        name, ours = f"{build.func.__name__}{build.args}", measure(solve, build, limit=120)
        rc2, ilp = (
            measure(peer, build, limit=15) for peer in (peers.plain_rc2, peers.textbook_ilp)
        )
        check(name, ours.value, rc2, ilp)
        row(name, ours, rc2, ilp, ours.value, round(ours.megabytes))
        slowest = max(slowest, ours.seconds)
    yield "large weights: slowest solve", f"{slowest:.1f} s"


def _read_and_solve(path: str) -> Answer:
    return solve(read_instance(path, terminals=[1, 2, 3, 4], kind="edge"))


def _read_with_networkx(path: str) -> None:
    nx.read_edgelist(path, create_using=nx.DiGraph, nodetype=int)


def large() -> Headlines:
    row("milliseconds", "read + solve", "nx reads", "optimum", "our MB", "nx's MB")
    timings = []
    with tempfile.TemporaryDirectory() as folder:
        for arcs in (100_000, 1_000_000):
            path, edges = Path(folder, "graph.edgelist"), instances.clusters(arcs).edges
            path.write_text("".join(f"{u} {v}\n" for u, v, _, _ in edges))
            build = partial(str, path)
            ours, theirs = (measure(m, build, 120) for m in (_read_and_solve, _read_with_networkx))
            check(f"{arcs} arcs", instances.BRIDGES, ours)
            row(
                f"{arcs:,} arcs",
                ours,
                theirs,
                ours.value,
                round(ours.megabytes),
                round(theirs.megabytes),
            )
            timings.append(ours)
    small, big = timings
    yield "a million arcs: read and solve / networkx reads", f"{big.seconds / theirs.seconds:.2f}"
    yield "a million arcs: peak memory", f"{big.megabytes:.0f} MB"
    growth = f"{big.seconds / small.seconds:.1f}, {big.megabytes / small.megabytes:.1f}"
    yield "a million arcs / a tenth: time, memory", growth


def _fpt_unnarrowed(instance: Instance) -> Answer:
    with patch("dmwc_fpt.narrowing._NARROW_ABOVE", instance.n):
        return solve_fpt(instance)


def scaling(plot: Path | None) -> Headlines:
    sizes, curves = (1000, 3000, 10_000), {}
    row("milliseconds, by n", *sizes)
    for label, method in (("fpt", solve_fpt), ("fpt without narrowing", _fpt_unnarrowed)):
        for p in (1, 2, 3, 4):
            timings = [measure(method, partial(instances.shadowed, n, p), 150) for n in sizes]
            check(f"shadowed, p = {p}", p, *timings)
            row(f"{label}, p = {p}", *timings)
            curves[label, p] = [timing.seconds for timing in timings]
        growth = max(times[-1] / times[0] for (name, _), times in curves.items() if name == label)
        yield f"{label}: 10,000 / 1,000 vertices, worst p", f"{growth:.1f}"
    if plot:
        from benchmarks.plots import plot_scaling

        plot_scaling(sizes, curves, plot)


def campaign() -> Headlines:
    row("seconds", "wall", "solvers", "all CPU")
    walls = []
    for jobs in (1, 2):
        command = [sys.executable, "-m", "crosscheck", "--jobs", str(jobs), "--json", "-"]
        before = _children_cpu()
        seconds = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)[
            "seconds"
        ]
        solvers = sum(seconds[name] for name in ("fpt", "ilp", "sat", "brute"))
        row(
            f"{jobs} jobs",
            *(f"{s:.1f}" for s in (seconds["wall"], solvers, _children_cpu() - before)),
        )
        walls.append(seconds["wall"])
        if jobs == 1:
            yield "campaign: the harness's share of one job's time", f"{1 - solvers / walls[0]:.0%}"
    yield "campaign: two jobs", f"{walls[1]:.1f} s"
    yield "campaign: one job / two jobs", f"{walls[0] / walls[1]:.2f}"


def _children_cpu() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
