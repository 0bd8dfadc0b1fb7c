"""Solvers, scores, families and tests, each with one oddity."""

import math
import time
from collections import Counter
from pathlib import Path

from dmwc_ref import Answer, Instance, Status, format_instance, solve_sat

NO = Answer(Status.NO)
asked = Counter()


def named(function):
    return f"{__name__}:{function}"


def wrong_at_first(instance):
    asked["calls"] += 1
    return NO if asked["calls"] == 1 else solve_sat(instance)


def slow(instance):
    time.sleep(0.1)
    return solve_sat(instance)


def wrong_and_then_stuck(instance):
    """It never gets past the shrinking of its finding."""
    if Path("wrong").exists():
        Path("stuck").touch()
        time.sleep(600)
    if instance.n > 6 and solve_sat(instance).cut:
        Path("wrong").touch()
        return NO
    return solve_sat(instance)


def always_no(instance):
    return NO


def up_to_three(instance):
    assert (solve_sat(instance.with_budget(None)).weight or 0) <= 3
    return solve_sat(instance)


def only_decides_and_wrongly(instance):
    if instance.budget is not None:
        return NO if instance.budget > 1 else solve_sat(instance)
    answer = solve_sat(instance)
    if (answer.weight or 0) > 1:
        time.sleep(600)
    return answer


def crashes_on_four(instance):
    assert instance.n != 4
    return solve_sat(instance)


def misses_a_name(instance):
    return {}[f"name{chr(97 + instance.m % 26)}"] if instance.n > 3 else solve_sat(instance)


def slow_then_invalid(instance):
    asked[format_instance(instance)] += 1
    if asked[format_instance(instance)] > 1 and instance.n == 5:
        return Answer(Status.CUT, frozenset())
    until = time.process_time() + 0.02
    while time.process_time() < until:
        pass
    return solve_sat(instance)


def unlucky_then_invalid(instance):
    if instance.n != 5 or instance.budget is not None:
        return solve_sat(instance)
    asked["ring"] += 1
    return Answer(Status.CUT, frozenset()) if asked["ring"] == 3 else Answer(Status.UNKNOWN)


def wants_whole_names(graph, source, sink):
    import networkx

    assert all(isinstance(node, int) for node in graph)
    return networkx.minimum_cut_value(graph, source, sink)


def smallness(instance):
    return 1 / (instance.n + instance.m) if instance.n else None


def just_above(instance):
    return 10**10 + 5 * (instance.n == 7)


def factorial(instance):
    return math.factorial(instance.n + instance.m + 200)


def endless_family(random):
    time.sleep(600)


def chatty_family(random):
    print("drawing")
    return Instance("vertex", 3, [(1, 3), (3, 2)], [1, 2])


def raises_in_the_end(instance):
    asked["tests"] += 1
    if asked["tests"] > 60:
        raise ValueError("enough")
    return True


def gives_an_array(instance):
    import numpy

    return numpy.array([True, True])
