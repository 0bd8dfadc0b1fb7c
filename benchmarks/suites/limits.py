"""Time against size on easy shapes, and how soon after its limit each solver is back."""

from functools import partial

from benchmarks import large_optima
from benchmarks.measure import measure
from benchmarks.shapes import SHAPES
from benchmarks.suites import Headlines, row
from dmwc_fpt import solve_fpt, solve_fpt_lp
from dmwc_ref import Instance, solve, solve_approx, solve_brute, solve_ilp, solve_sat
from dmwc_ref.answer import Solver

_SIZES = 6000, 60_000
_LIMIT = 1
_SOLVERS = solve, solve_sat, solve_ilp, solve_brute, solve_approx, solve_fpt, solve_fpt_lp


def shapes() -> Headlines:
    row("ms, by the number of edges", *_SIZES)
    for shape in SHAPES:
        small, large = (measure(solve, partial(shape, size)) for size in _SIZES)
        row(shape.__name__, small, large)
        yield f"{shape.__name__}: ten times the size", f"{large.seconds / small.seconds:.1f}"


def limits() -> Headlines:
    builds = {shape.__name__: partial(shape, _SIZES[-1]) for shape in SHAPES}
    builds["streets"] = partial(large_optima.streets, 170, 8)
    row(f"ms, with a limit of {_LIMIT} s", *builds)
    latest = 0.0
    for solver in _SOLVERS:
        limited = partial(_with_limit, solver)
        timings = [measure(limited, build, repeats=0) for build in builds.values()]
        row(solver.__name__, *timings)
        latest = max(latest, *(timing.seconds for timing in timings))
    yield "the latest return / the limit", f"{latest / _LIMIT:.2f}"


def _with_limit(solver: Solver, instance: Instance) -> None:
    solver(instance, time_limit=_LIMIT)
