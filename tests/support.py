"""Instances and places that several test modules use."""

import csv
import os
import signal
import subprocess
import sys
import time
from itertools import combinations
from pathlib import Path
from random import Random
from textwrap import dedent

import pytest
from hypothesis import strategies as st

from crosscheck.generate.user_code import UserCode
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Preconditions
from dmwc_ref import INF, Edge, Instance

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals")
#: For processes that must find the examples and the rogues, whatever their folder.
ENV = {key: value for key, value in os.environ.items() if not key.startswith("GITHUB_")}
ENV["PYTHONPATH"] = str(ROOT)
BUGGY = "--solver", "examples.buggy:solve"
#: The cut is {5}. Without its reverse shadow {3, 4}, no undirected cut is as small.
SHADED = Instance("vertex", 5, [(1, 3), (2, 3), (1, 4), (2, 4), (3, 5), (4, 5), (5, 1)], [1, 2])


def outside_cases():
    """The rows of cases.tsv, as test parameters."""
    if not DATA.is_dir():
        return [pytest.param(None, marks=needs_data)]
    rows = csv.DictReader((DATA / "cases.tsv").read_text().splitlines(), delimiter="\t")
    return [pytest.param(row, id=f"{row['file']}-{row['kind']}-{row['terminals']}") for row in rows]


@st.composite
def instances(draw, kind=None, weights=(1, 1, 1, 1, 0, 2, 3, INF), two_way=True, most_vertices=7):
    """Small instances in which terminals are seldom adjacent, so that most have a cut."""
    random = draw(st.randoms(use_true_random=True))
    kind = kind or random.choice(["vertex", "edge"])
    n = random.randint(4, most_vertices)
    terminals = random.sample(range(1, n + 1), random.choice([0, 1, 2, 2, 2, 2, 2, 3, 3, 3]))
    edges = []
    for _ in range(random.randint(n, 11 if kind == "edge" else 3 * n)):
        u, v = random.randint(1, n), random.randint(1, n)
        if not {u, v} <= set(terminals) or random.random() < 0.05:
            weight = random.choice(weights) if kind == "edge" else 1
            edges.append(Edge(u, v, weight, two_way and random.random() < 0.2))
    by_vertex = {v: random.choice(weights) for v in range(1, n + 1) if kind == "vertex"}
    return Instance(kind, n, edges, terminals, vertex_weights=by_vertex)


def vertex_cover(n, pairs=None, weights=None):
    """A terminal hung on each vertex. For K_n, the default, the LP is n/2 and the optimum n - 1."""
    pairs = combinations(range(1, n + 1), 2) if pairs is None else pairs
    edges = [Edge(u, v, two_way=True) for u, v in [*pairs, *((v, n + v) for v in range(1, n + 1))]]
    return Instance("vertex", 2 * n, edges, range(n + 1, 2 * n + 1), vertex_weights=weights)


def hard_cover(n=150):
    """At the default size, far beyond every solver."""
    random = Random(0)
    return vertex_cover(n, [random.sample(range(1, n + 1), 2) for _ in range(10 * n)])


def without_times(report):
    """What a run found, without how it was started, and what earlier runs left it to retry."""
    left_out = "seconds", "times", "search", "provenance", "retried"
    kept = {key: value for key, value in report.items() if key not in left_out}
    return kept | {"counts": report["counts"] | {"retried": 0}}


def cheapest(weights, is_cut):
    """The optimum by the definition alone, or None."""
    sets = (c for size in range(len(weights) + 1) for c in combinations(weights, size))
    return min((sum(map(weights.get, c)) for c in sets if is_cut(set(c))), default=None)


def start(*arguments, **options):
    """The command line as a process of its own."""
    command = [sys.executable, "-m", "crosscheck", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "env": ENV}
    if os.name == "posix":
        pipes["preexec_fn"] = heed_ctrl_c
    return subprocess.Popen(command, **pipes | options)


def heed_ctrl_c():
    """A background job inherits SIGINT as ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def wait_until(condition):
    """Not a timing: the limit only turns a hang into a failure."""
    end = time.monotonic() + 40
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def script(path, body):
    """A program in Python, which has ``main`` and ``answer`` of the example solver."""
    head = f"#!{sys.executable} -S\nimport os, sys, time\nsys.path.append({str(ROOT)!r})\n"
    head += "from examples import solver\nfrom examples.solver import answer, main\n"
    Path(path).write_text(head + dedent(body))
    Path(path).chmod(0o755)
    return f"./{path}"


def violation_of(settings):
    """The preconditions' test of an instance, for a generator that is used on its own."""
    return Preconditions(Plan(instances=settings, solvers=()), UserCode()).violation


def module(body):
    """Writes ``mine.py`` in the current folder, with the usual imports."""
    head = "import random, subprocess, sys, time\nfrom dmwc_ref import *\n"
    Path("mine.py").write_text(head + dedent(body))
