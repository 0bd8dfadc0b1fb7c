"""Rank a solver's code by how well it sets the failing runs apart from the passing ones.

This is spectrum-based fault localization (Jones and Harrold, ASE 2005). A *condition* says that a
step ran, or ran at least a given number of times. The cause of a fault has to run whenever the
fault shows, so a condition's score is r^6 (1 - q), where it holds in a share r of the failing runs
and a share q of the passing ones. A step scores as its best condition, and a function mainly as its
best step. For a Python solver, a function also scores by the best mutant of it that repairs the
finding; see ``repairs.py``.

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
from crosscheck.features.fuzz.suspects.repairs import Repair

_EXPONENT = 6
#: The counts that a condition can ask for. There are many, and one may fit by chance, so they
#: score only this share.
_LEAST_COUNTS = (2, 3, 4, 6, 8, 12, 16, 32)
_SHARE_FOR_COUNTS = 0.3
#: How many more of a function's steps count beside its best one.
_OTHER_STEPS = 8
#: The share of their mean score that they add.
_SHARE_FOR_OTHERS = 0.3
#: With fewer passing runs, coverage tells nothing.
_FEWEST_RUNS = 3
#: If no function has this merit, there is no suspect.
_STANDING_OUT = 0.2
#: A step with a lower score is not looked up in the source.
_LEAST_SCORE = 0.05
#: A line is shown if it has this share of the score of its function's best.
_SHARE_OF_THE_BEST_LINE = 0.9
#: A perfect repair counts this many times as much as a perfect step.
_FOR_REPAIRS = 3
_MOST_SHOWN = 5
#: The source shows this many lines on each side of a suspect one.
_CONTEXT = 2
_LONGEST_LINE = 200


class Trace(NamedTuple):
    """One run."""

    #: How often each step ran.
    counts: dict[int, int]
    fails: bool
    #: For how many runs a passing one counts. One that is no near neighbour counts for more.
    weight: float = 1


#: The places of each step that stands out, with its score.
Scores = list[tuple[float, list[Place]]]


def scored_places(traces: Sequence[Trace], code: Code) -> Scores:
    """The best come first."""
    scores = _scores(traces)
    rows = [(scores[step], places) for step, places in code.places(scores).items()]
    return sorted(rows, key=lambda row: (-row[0], _leads_back(row[1]), row[1]))


def suspects(scores: Scores, repairs: Sequence[Repair]) -> tuple[Suspect, ...]:
    by_coverage: dict[tuple[str, str], Scores] = defaultdict(list)
    for score, places in scores:
        by_coverage[places[0][:2]].append((score, places))
    by_repair: dict[tuple[str, str], Scores] = defaultdict(list)
    for repair in sorted(repairs, key=_merit_of_repair, reverse=True):
        by_repair[repair.place[:2]].append((_merit_of_repair(repair), [repair.place]))

    def merit(function: tuple[str, str]) -> float:
        best, *others = [score for score, _ in by_coverage[function][: 1 + _OTHER_STEPS]] or [0]
        of_repairs = max((score for score, _ in by_repair[function]), default=0)
        return best + _SHARE_FOR_OTHERS * sum(others) / _OTHER_STEPS + _FOR_REPAIRS * of_repairs

    ranked = sorted(dict.fromkeys([*by_coverage, *by_repair]), key=merit, reverse=True)
    if not ranked or merit(ranked[0]) < _STANDING_OUT:
        return ()
    return tuple(
        _suspect(_best_places(by_repair[function]) + _best_places(by_coverage[function]))
        for function in ranked[:_MOST_SHOWN]
    )


def _merit_of_repair(repair: Repair) -> float:
    """Many mutants avoid a mistake by turning much else off. One that undoes it changes little."""
    return repair.fixed**2 * (1 - repair.broken) ** 4 * (1 - repair.disturbance) ** 8


def _best_places(own: Scores) -> list[Place]:
    least = _SHARE_OF_THE_BEST_LINE * own[0][0] if own else 0
    return [place for score, places in own if score >= least for place in places]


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
    linecache.checkcache(file)
    braces_last = sorted(own, key=lambda line: not linecache.getline(file, line).strip(" \t\n{};"))
    lines = tuple(dict.fromkeys(braces_last))[:_MOST_SHOWN]
    around = sorted({line + step for line in lines for step in range(-_CONTEXT, _CONTEXT + 1)})
    texts = ((number, linecache.getline(file, number)) for number in around)
    source = tuple((n, text.rstrip().expandtabs(4)[:_LONGEST_LINE]) for n, text in texts if text)
    path = Path(file)
    name = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
    return Suspect(name.as_posix(), function, lines, source)
