"""Measure speed and memory in one run."""

import argparse
from functools import partial
from pathlib import Path

from benchmarks.suites import campaigns, gate, limits, mistakes, paper, reading, sets, solving

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("--data", type=Path, help="a folder with cases.tsv and its graphs")
parser.add_argument("--baseline", type=Path, help="another checkout, to time its campaign too")
parser.add_argument("--program", type=Path, help="the source of a solver in C++ with mistakes")
parser.add_argument("--paper", type=Path, help="the folder of a solver of the paper with mistakes")
parser.add_argument("--plot", type=Path, help="where to draw fpt's time against n and p")
parser.add_argument("--only", metavar="SUITE,...", help="the default is all")
options = parser.parse_args()

every = {
    "outside": partial(solving.outside, options.data),
    "optima": solving.large,
    "heuristics": sets.simple,
    "large": reading.large,
    "dot": reading.dot,
    "scaling": partial(paper.scaling, options.plot),
    "speedups": paper.speedups,
    "step-7": partial(paper.step_7, options.data),
    "campaign": partial(campaigns.campaign, options.baseline),
    "oracles": campaigns.oracles,
    "stream": campaigns.stream,
    "fuzz": campaigns.fuzz,
    "shapes": limits.shapes,
    "limits": limits.limits,
    "gate": gate.gate,
    "caught": partial(mistakes.campaigns, options.program, options.paper),
    "fuzzed": partial(mistakes.searches, options.program, options.paper),
    "families": partial(mistakes.families, options.program),
}
chosen = options.only.split(",") if options.only else list(every)
if unknown := set(chosen) - set(every):
    parser.error(f"--only: {unknown.pop()!r} is none of {', '.join(every)}")
headlines = []
for name in chosen:
    print(f"\n== {name}")
    if name in ("outside", "step-7") and options.data is None:
        print("skipped: it needs --data")
    else:
        headlines += every[name]()
print("\n== headlines")
for title, figure in headlines:
    print(f"{title:<63} {figure}")
