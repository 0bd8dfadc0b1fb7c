"""Solvers for the time gate's tests. They stand apart so that their processes import no pytest."""

import time

from dmwc_ref import Answer, Status, solve_sat


def counting(instance, nodes):
    answer = solve_sat(instance)
    print(f"c nodes {nodes(solve_sat(instance.with_budget(None)).weight or 0)}")
    return answer


def linear(instance):
    return counting(instance, lambda optimum: 100 + optimum)


def doubled(instance):
    return counting(instance, lambda optimum: 200 + 2 * optimum)


def exponential_later(instance):
    return counting(instance, lambda optimum: 100 + 2**optimum // 50)


def linear_but_wrong(instance):
    answer = linear(instance)
    return Answer(Status.NO) if instance.n % 2 else answer


def gives_up_early(instance):
    answer = solve_sat(instance)
    return Answer(Status.UNKNOWN) if (answer.weight or 0) > 2 else answer


def hangs_later(instance):
    if (solve_sat(instance.with_budget(None)).weight or 0) > 10:
        time.sleep(600)
    return linear(instance)
