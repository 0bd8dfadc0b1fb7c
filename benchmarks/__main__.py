"""Measure every speed target in one run."""

import argparse
from functools import partial
from pathlib import Path

from benchmarks import suites

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("--data", type=Path, help="a folder with cases.tsv and its graphs")
parser.add_argument("--plot", type=Path, help="where to draw fpt's time against n and p")
parser.add_argument("--only", help="some of: outside,heavy,large,scaling,campaign")
options = parser.parse_args()

every = {
    "outside": partial(suites.outside, options.data),
    "heavy": suites.heavy,
    "large": suites.large,
    "scaling": partial(suites.scaling, options.plot),
    "campaign": suites.campaign,
}
chosen = options.only.split(",") if options.only else list(every)
if unknown := set(chosen) - set(every):
    parser.error(f"--only: there is no suite {unknown.pop()!r}")
headlines = []
for name in chosen:
    print(f"\n== {name}")
    if name == "outside" and options.data is None:
        print("skipped: it needs --data")
    else:
        headlines += every[name]()
print("\n== headlines")
for title, figure in headlines:
    print(f"{title:<58}{figure}")
