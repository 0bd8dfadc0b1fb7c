"""The command line, from its start to its end."""

import json
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.suites import Headlines, row
from crosscheck.features.parts.feature import PARTS
from crosscheck.generate.settings import NEWEST_GENERATOR

_ROOT = Path(__file__).parents[2]
_EARLIER = "--jobs", "2", "--generator-version", str(NEWEST_GENERATOR - 1)
_SLOW_START = "import time; time.sleep(0.5); from examples import solver; solver.main()"


def _run(title: str, *arguments: str, checkout: Path = _ROOT) -> tuple[float, dict[str, float]]:
    """The wall time of a passing run, and the seconds in its report."""
    command = [sys.executable, "-m", "crosscheck", *arguments, "--n", "2000", "--json", "-"]
    started = time.perf_counter()
    run = subprocess.run(command, cwd=checkout, capture_output=True, check=True)
    wall = time.perf_counter() - started
    row(title, f"{wall:.1f} s")
    return wall, json.loads(run.stdout)["seconds"]


def campaign(baseline: Path | None) -> Headlines:
    one, seconds = _run("one job", "--jobs", "1")
    two, _ = _run("two jobs", "--jobs", "2")
    solvers = sum(seconds[name] for name in ("fpt", "ilp", "sat", "brute"))
    yield "campaign: two jobs", f"{two:.1f} s"
    earlier, _ = _run("the earlier generator", *_EARLIER)
    yield "campaign: the newest generator / the one before", f"{two / earlier:.2f}"
    yield "campaign: one job / two jobs", f"{one / two:.2f}"
    yield "campaign: the harness's share of one job's time", f"{1 - solvers / seconds['wall']:.0%}"
    slowest = max(_run(f"part {name}", "part", name, "--jobs", "2")[0] for name in PARTS)
    yield "the slowest part / the campaign", f"{slowest / two:.2f}"
    if baseline:
        ratios = [_against(baseline) for _ in range(5)]
        yield "campaign of the earlier generator / the baseline's", f"{median(ratios):.2f}"


def _against(baseline: Path) -> float:
    ours, _ = _run("this checkout", *_EARLIER)
    theirs, _ = _run("the baseline", *_EARLIER, checkout=baseline)
    return ours / theirs


def oracles() -> Headlines:
    weighted = "--kind", "edge", "--undirected", "--max-optimum", "1000", "--min-terminals", "4"
    _, seconds = _run("a weighted campaign", *weighted, "--solver", "auto")
    yield "a weighted campaign: the ILP's time / SAT's", f"{seconds['ilp'] / seconds['sat']:.1f}"


def fuzz() -> Headlines:
    """The example in C++ is a plain branching, and so is quick on small optima only."""
    crosscheck = [sys.executable, "-m", "crosscheck", "fuzz"]
    flags = shlex.split(subprocess.check_output([*crosscheck, "--cflags"], text=True))
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/solver"
        source = _ROOT / "examples/solver.cpp"
        subprocess.run(["g++", "-O2", *flags, "-o", program, source], check=True)
        options = "--stream", "--max-optimum", "5", "--jobs", "2", "--duration", "20", "--json", "-"
        run = subprocess.run(
            [*crosscheck, "--command", program, *options], capture_output=True, check=True
        )
    report = json.loads(run.stdout)
    rate = report["instances"] / report["seconds"]["wall"]
    yield "fuzz: instances a second, on two jobs", f"{rate:,.0f}"


def stream() -> Headlines:
    command = shlex.join([sys.executable, "-c", _SLOW_START])
    function, _ = _run("--solver", "--solver", "benchmarks.example:solve")
    program, _ = _run("--stream", "--command", command, "--stream")
    yield "a program with a slow start: --stream / --solver", f"{program / function:.2f}"
