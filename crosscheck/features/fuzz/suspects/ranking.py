"""Rank a solver's code by how well it sets the failing runs apart from the passing ones.

This is spectrum-based fault localization (Jones and Harrold, ASE 2005). A *condition* says that a
step ran, or ran at least so often. The cause of a fault has to run whenever the fault shows, so a
condition's score is r^6 (1 - q), where it holds in a share r of the failing runs and a share q of
the passing ones. A step scores as its best condition, and a function mainly as its best step.
The constants were chosen on the mistakes of ``benchmarks/suites/mistakes.py``.
"""

import linecache
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crosscheck.check.finding import Suspect
from crosscheck.features.fuzz.coverage.code import Code, Place

_EXPONENT = 6
#: The counts that a condition can ask for. There are many, and one may fit by chance, so they
#: score only this share.
_LEAST_COUNTS = (2, 3, 4, 6, 8, 12, 16, 32)
_SHARE_FOR_COUNTS = 0.3
#: So many more of a function's steps add this share of their mean score to that of its best.
_OTHER_STEPS = 8
_SHARE_FOR_OTHERS = 0.3
#: Nothing stands out with fewer passing runs, or under this score. A step under the third number
#: is not even looked up.
_FEWEST_RUNS = 3
_STANDING_OUT = 0.2
_LEAST_SCORE = 0.05
#: A line is shown if it has this share of the score of its function's best.
_SHARE_OF_THE_BEST_LINE = 0.9
_MOST_SHOWN = 5
#: The source shows so many lines on each side of a suspect one.
_CONTEXT = 2
_LONGEST_LINE = 200


class Trace(NamedTuple):
    """One run."""

    #: How often each step ran.
    counts: dict[int, int]
    fails: bool
    #: For how many runs a passing one counts. One that is no near neighbour counts for more.
    weight: float = 1


def suspects(traces: Sequence[Trace], code: Code) -> tuple[Suspect, ...]:
    scores = _scores(traces)
    places = code.places(scores)
    by_function: dict[tuple[str, str], list[int]] = defaultdict(list)
    for step in sorted(
        places, key=lambda step: (-scores[step], _leads_back(places[step]), places[step])
    ):
        by_function[places[step][0][:2]].append(step)

    def merit(own: list[int]) -> float:
        best, *others = (scores[step] for step in own[: 1 + _OTHER_STEPS])
        return best + _SHARE_FOR_OTHERS * sum(others) / _OTHER_STEPS

    def suspect(own: list[int]) -> Suspect:
        least = _SHARE_OF_THE_BEST_LINE * scores[own[0]]
        return _suspect([place for step in own if scores[step] >= least for place in places[step]])

    ranked = sorted(by_function.values(), key=merit, reverse=True)
    if not ranked or scores[ranked[0][0]] < _STANDING_OUT:
        return ()
    return tuple(map(suspect, ranked[:_MOST_SHOWN]))


def _leads_back(places: list[Place]) -> bool:
    """The head of a loop says less than the line that a step forwards reaches."""
    return places[0].line <= places[-1].line


def _scores(traces: Sequence[Trace]) -> dict[int, float]:
    fails = np.array([trace.fails for trace in traces])
    if not fails.any() or (~fails).sum() < _FEWEST_RUNS:
        return {}
    steps = sorted({step for trace in traces if trace.fails for step in trace.counts})
    counts = np.array([[trace.counts.get(step, 0) for step in steps] for trace in traces], np.uint8)
    weights = np.array([trace.weight for trace in traces])[~fails]
    is_near = weights == 1

    def score(least_count: int) -> np.ndarray:
        holds = counts >= least_count
        in_failing = holds[fails].mean(axis=0)
        in_passing = np.average(holds[~fails], axis=0, weights=weights)
        # What all near neighbours share tells only what sort of instance this is.
        sets_apart = ~holds[~fails][is_near].all(axis=0)
        scores: np.ndarray = in_failing**_EXPONENT * (1 - in_passing) * sets_apart
        return scores

    best = np.max([score(1), *(_SHARE_FOR_COUNTS * score(each) for each in _LEAST_COUNTS)], axis=0)
    return {step: float(s) for step, s in zip(steps, best, strict=True) if s >= _LEAST_SCORE}


def _suspect(places: list[Place]) -> Suspect:
    file, function, _ = places[0]
    own = (place.line for place in places if place[:2] == (file, function))
    lines = tuple(dict.fromkeys(own))[:_MOST_SHOWN]
    linecache.checkcache(file)
    around = sorted({line + step for line in lines for step in range(-_CONTEXT, _CONTEXT + 1)})
    texts = ((number, linecache.getline(file, number)) for number in around)
    source = tuple((n, text.rstrip().expandtabs(4)[:_LONGEST_LINE]) for n, text in texts if text)
    path = Path(file)
    name = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
    return Suspect(name.as_posix(), function, lines, source)
