"""What a benchmark plots."""

from collections.abc import Iterator
from itertools import combinations

from crosscheck.features.bench.ranking import Ranking, Standing
from crosscheck.report.section import Axis, Curve, Plot
from crosscheck.wording import short_name

#: A shorter time is drawn as this.
_QUICKEST = 1e-4
_SECONDS = Axis("seconds", is_log=True)


def plots_of(ranking: Ranking) -> Iterator[Plot]:
    ranked = [standing for standing in ranking.standings if standing.solved]
    names = _names(ranked)
    yield cactus(ranking)
    if len(ranked) > 1:
        yield _scatter(ranked[0], ranked[1], names)
    for counter in (None, *ranking.plan.running.counters):
        yield _against_the_optimum(ranked, names, counter)


def cactus(ranking: Ranking) -> Plot:
    ranked = [standing for standing in ranking.standings if standing.solved]
    names = _names(ranked)
    curves = []
    for standing in ranked:
        times = sorted(max(each.seconds, _QUICKEST) for each in standing.solved.values())
        curves.append(Curve(names[standing.solver], list(enumerate(times, 1))))
    caption = "Cactus plot: how many instances each solver solves within a time for each."
    return Plot("cactus", caption, Axis("instances solved"), _SECONDS, curves)


def _names(standings: list[Standing]) -> dict[str, str]:
    """Short ones, where those tell the solvers apart."""
    names = [standing.solver for standing in standings]
    clash = any(short_name(one) == short_name(other) for one, other in combinations(names, 2))
    return {name: name if clash else short_name(name) for name in names}


def _scatter(first: Standing, second: Standing, names: dict[str, str]) -> Plot:
    def point(index: int) -> tuple[float, float]:
        x, y = (s.solved[index].seconds if index in s.solved else s.limit for s in (first, second))
        return max(x, _QUICKEST), max(y, _QUICKEST)

    by_both = sorted(first.solved.keys() & second.solved.keys())
    by_one = sorted(first.solved.keys() ^ second.solved.keys())
    curves = [
        Curve("solved by both", list(map(point, by_both)), is_joined=False),
        Curve("solved by one; the other is drawn at the limit", list(map(point, by_one)), False),
    ]
    across, up = (Axis(f"seconds of {names[s.solver]}", is_log=True) for s in (first, second))
    caption = "Scatter plot of the two best solvers. Each point is an instance."
    return Plot("scatter", caption, across, up, curves, has_diagonal=True)


def _against_the_optimum(
    ranked: list[Standing], names: dict[str, str], counter: str | None
) -> Plot:
    curves = []
    for standing in ranked:
        points = []
        for solved in standing.solved.values():
            cost = solved.counters.get(counter) if counter else solved.seconds
            if solved.optimum is not None and cost is not None:
                points.append((solved.optimum, max(cost, 1 if counter else _QUICKEST)))
        curves.append(Curve(names[standing.solver], points, is_joined=False))
    up = Axis(counter, is_log=True) if counter else _SECONDS
    caption = f"{f'The count of {counter}' if counter else 'The time'} against the optimum."
    return Plot(
        f"optimum-{counter}" if counter else "optimum", caption, Axis("optimum"), up, curves
    )
