"""The named sets of ``bench``: what simple heuristics make of them."""

from benchmarks import heuristics
from benchmarks.local_search import local_search
from benchmarks.suites import Headlines
from crosscheck.features.bench.sets import SETS
from crosscheck.testing import run

_HEURISTICS = (
    heuristics.isolating_cuts,
    heuristics.isolating_cuts_made_minimal,
    heuristics.packing_made_minimal,
    local_search,
)


def simple() -> Headlines:
    """One that runs out of time may have been optimal, and is counted as if it were."""
    for name in SETS:
        result = run("bench", set=name, solver=_HEURISTICS, expect="approx:100", timeout=10)
        rows = result.to_dict()["measurements"]
        for solver in dict.fromkeys(each["solver"] for each in rows):
            own = [each for each in rows if each["solver"] == solver]
            optimal = sum(each["outcome"] in ("solved", "timeout") for each in own)
            failed = {each["family"] for each in own if each["outcome"] != "solved"}
            settled = ", ".join(sorted({each["family"] for each in own} - failed)) or "no family"
            figure = f"at most {optimal} of {len(own)}; all of {settled}"
            yield f"{name}: {solver.partition(':')[2]} is optimal", figure
