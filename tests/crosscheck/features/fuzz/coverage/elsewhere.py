"""Right solvers whose work is done where a tracer might not see it."""

import multiprocessing
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from dmwc_ref import solve_sat


def at_import():
    return ThreadPoolExecutor(1)


THREADS = at_import()
THREADS.submit(int).result()


def work(instance):
    return solve_sat(instance)


def in_a_thread(instance):
    return THREADS.submit(work, instance).result()


def in_a_fork(instance, method="fork"):
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        return pool.submit(work, instance).result()


def in_a_new_interpreter(instance):
    return in_a_fork(instance, "spawn")


def after_a_recursion_error(instance):
    def descend():
        descend()

    try:
        descend()
    except RecursionError:
        return work(instance)


def by_chance(instance):
    for _ in range(random.choice([0, 1, 5, 50])):
        instance.with_budget(None)
    return work(instance)
