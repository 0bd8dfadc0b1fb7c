"""Find instances on which a mutant is wrong, and shrink them.

The search follows a mutant's *impact*: in how many functions its number of calls differs from the
right solver's (Schuler and Zeller, ICST 2010; Fraser and Zeller, ISSTA 2010).
"""

import cProfile
import signal
import time
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from benchmarks.mutation.mutants import Solve
from crosscheck.check.cut_answers import check_answer
from crosscheck.execute.solver import Promise
from crosscheck.generate import edits
from crosscheck.generate.builder import Builder, changed
from crosscheck.generate.companions import companions, small_graph_of
from crosscheck.generate.families.irreducible import put_in_shadows
from crosscheck.generate.generator import candidates
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.regression import from_the_suite, regression_cases, suite_size
from crosscheck.generate.settings import GeneratorSettings, features_of
from crosscheck.generate.versions import FAMILIES
from dmwc_ref import INF, Instance, solve_sat

_SECONDS_FOR_AN_ANSWER = 1.0
_SECONDS_TO_SHRINK = 3.0
#: In how many other orders a witness is tried while it shrinks.
_ORDERS = 4
_SOURCES = ("hourglasses", "detours", "detours", "conflicts", "woven", "sparse", "lattices")
_OF_THE_SUITE = 0.15
_FRESH = 0.15
_TWINNED = 0.1
_POPULATION = 60
_MOST_VERTICES = 70


class Known(NamedTuple):
    instance: Instance
    optimum: int | None


class _OutOfTime(BaseException):
    """Not an ``Exception``, so that no solver catches it."""


def _ring(*_: object) -> None:
    raise _OutOfTime


def is_wrong(solve: Solve, known: Known) -> bool:
    """A crash counts. A time-out does not, and is raised."""
    signal.signal(signal.SIGVTALRM, _ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS_FOR_AN_ANSWER)
    try:
        answer = solve(known.instance)
        return check_answer(known.instance, known.optimum, answer, Promise()).fault is not None
    except Exception:
        return True
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def is_quick(solve: Solve, known: Known) -> bool:
    started = time.process_time()
    outcome = first_kill(solve, [known])
    if outcome and outcome[1]:
        raise SystemExit(f"the solver itself is wrong on\n{Question(known.instance).text}")
    return time.process_time() - started < _SECONDS_FOR_AN_ANSWER / 5


def solved(instance: Instance, settings: GeneratorSettings) -> Known | None:
    """None if it is outside what the solver takes."""
    if not features_of(instance) <= set(settings.features):
        return None
    optimum = solve_sat(instance).weight
    return Known(instance, optimum) if (optimum or 0) <= settings.max_optimum else None


def posed(instance: Instance, in_shadows: bool) -> Instance:
    if in_shadows and len(instance.terminals) == 2:
        return changed(Question(instance), put_in_shadows).instance
    return instance


@cache
def campaign(settings: GeneratorSettings, n: int) -> list[Known]:
    """The instances of a campaign, in their order. Each is only asked to minimize."""

    def too_large(question: Question) -> str | None:
        return "size" if question.instance.n > (settings.max_vertices or INF) else None

    every = []
    for index in range(n):
        case, known = next(
            (case, known)
            for case in candidates(settings, index, violation=too_large)
            if (known := solved(case.instance, settings))
        )
        beside = [*companions(settings, case, None), *regression_cases(settings, index, None)]
        every += [known, *filter(None, (solved(each.instance, settings) for each in beside))]
    return every


def first_kill(solve: Solve, instances: Iterable[Known]) -> tuple[int, Known | None] | None:
    """Its place, and the instance; None for that if the mutant ran out of time."""
    for place, known in enumerate(instances):
        try:
            if is_wrong(solve, known):
                return place, known
        except _OutOfTime:
            return place, None
    return None


def killers(
    right: Solve, mutant: Solve, random: Randomness, seconds: float, in_shadows: bool
) -> Iterator[Instance]:
    """A search by edits, which keeps the instances of the highest impact for their size."""
    population: list[tuple[float, Instance]] = []
    end = time.process_time() + seconds
    while time.process_time() < end:
        if (size := suite_size(random.settings)) and random.chance(_OF_THE_SUITE):
            builder = from_the_suite(random, random.randrange(size), is_disguised=True)
        elif not population or random.chance(_FRESH):
            builder = small_graph_of(random, FAMILIES[random.choice(_SOURCES)])
        else:
            builder = Builder.of(Question(random.choice(population)[1]))
            edits.edited(random, builder, random.choice([1, 1, 2, 3]))
        if random.chance(_TWINNED):
            edits.twin(random, builder)
        instance = builder.instance()
        known = builder.n <= _MOST_VERTICES and solved(posed(instance, in_shadows), random.settings)
        if not known:
            continue
        try:
            kills, calls = _profiled(mutant, known)
            impact = len(calls ^ _profiled(right, known)[1])
        except _OutOfTime:
            continue
        if kills:
            yield instance
            population.clear()  # so that the next one is of another sort
        elif impact:
            population.append((impact / (1 + builder.n / _MOST_VERTICES), instance))
            if len(population) > _POPULATION:  # the worse of two, which keeps it varied
                population.remove(min(random.sample(population, 2), key=lambda each: each[0]))


def _profiled(solve: Solve, known: Known) -> tuple[bool, set[tuple[str, int]]]:
    with cProfile.Profile() as profile:
        kills = is_wrong(solve, known)
    calls = ((getattr(each.code, "co_name", each.code), each) for each in profile.getstats())
    return kills, {(name, each.callcount) for name, each in calls}


def shrunk(mutant: Solve, instance: Instance, random: Randomness, in_shadows: bool) -> Instance:
    """As small as single deletions make it, while it kills in as many orders as it did."""

    def kills(question: Question) -> bool:
        other = solved(posed(question.instance, in_shadows), random.settings)
        return bool(other and (first_kill(mutant, [other]) or (0, None))[1])

    def orders(question: Question) -> int:
        return sum(kills(changed(question, _shuffle, random)) for _ in range(_ORDERS))

    question = Question(instance)
    least_orders = (orders(question) + 1) // 2
    end = time.process_time() + _SECONDS_TO_SHRINK
    for drop, count in ((Builder.drop, "n"), (Builder.drop_edges, "m"), (Builder.drop, "n")):
        for number in range(getattr(question.instance, count), -1, -1):
            smaller = changed(question, drop, [number])
            if time.process_time() < end and kills(smaller) and orders(smaller) >= least_orders:
                question = smaller
    return posed(question.instance, in_shadows)


def _shuffle(builder: Builder, random: Randomness) -> None:
    """The terminals keep their order, since the first may be the source."""
    builder.keep(random.sample(builder.vertices, builder.n))
    random.shuffle(builder.edges)
