"""How often the gates give each verdict, on a quiet machine and on a busy one."""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from benchmarks.suites import Headlines
from crosscheck.runner.pool import usable_cores

_RUNS = 40
_SLOWDOWN = 1.5
_RATE = 0.4
#: The example solver. It then burns processor time until it has taken so many times as long, and
#: keeps its answer with the second number's chance.
_PROGRAM = """
import random, sys, time
from examples import solver
def answer(lines, real=solver.answer):
    start = time.process_time()
    reply = real(lines)
    end = start + float(sys.argv[1]) * (time.process_time() - start + 0.001)
    while time.process_time() < end:
        pass
    return reply if random.random() < float(sys.argv[2]) else "s UNKNOWN"
solver.answer = answer
solver.main()
"""


def gate() -> Headlines:
    """On the busy machine there are two runs for each core, and they are each other's load."""
    timed = "--baseline", _program(1, 1), "--max-slowdown", str(_SLOWDOWN), "--command"
    lucky = "--expect", "one-sided", "--min-rate", str(_RATE), "--command"
    cases = {
        "two copies of a program": (*timed, _program(1, 1)),
        "twice the slowdown allowed": (*timed, _program(2 * _SLOWDOWN, 1)),
        "twice the rate required": (*lucky, _program(1, 2 * _RATE)),
        "half the rate required": (*lucky, _program(1, _RATE / 2)),
    }
    for machine, at_once in (("quiet", 1), ("busy", 2 * usable_cores())):
        for case, options in cases.items():
            with ThreadPoolExecutor(at_once) as pool:
                outcomes = pool.map(_outcome, [options] * _RUNS, range(_RUNS))
                counts = Counter(word for outcome in outcomes for word in outcome)
            yield f"{case}, {machine}", ", ".join(f"{n} {word}" for word, n in counts.most_common())


def _program(slowdown: float, rate: float) -> str:
    return shlex.join([sys.executable, "-S", "-c", _PROGRAM, str(slowdown), str(rate)])


def _outcome(options: tuple[str, ...], seed: int) -> list[str]:
    """The verdict, and whether the interval for a ratio of times holds 1."""
    small = "--stream", "--n", "12", "--max-optimum", "3", "--max-vertices", "12", "--jobs", "1"
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "crosscheck", *options, *small, "--seed", str(seed)]
        run = subprocess.run(
            [*command, "--out", folder, "--json", "-"], capture_output=True, text=True
        )
    words = [json.loads(run.stdout)["verdict"].partition(":")[0]]
    interval = re.search(r"long \(95% interval (\S+) to (\S+)\)", " ".join(run.stderr.split()))
    if interval and float(interval[1]) <= 1 <= float(interval[2]):
        words.append("intervals that hold 1")
    return words
