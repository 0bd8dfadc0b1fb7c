"""Solvers whose time, or whose answers, depend on the weights."""

import time
from pathlib import Path

from dmwc_ref import Answer, Status, solve_sat


def optimum_of(instance):
    return solve_sat(instance.with_budget(None)).weight or 0


def wrong_when_heavy(instance):
    return Answer(Status.NO) if optimum_of(instance) >= 2**24 else solve_sat(instance)


def pauses_and_is_wrong_when_heavy(instance):
    if sum(instance.deletable().values()) > 2**20 and not Path("paused").exists():
        Path("paused").touch()
        time.sleep(1.5)
    return wrong_when_heavy(instance)


def gives_up_when_heavy(instance):
    return Answer(Status.UNKNOWN) if optimum_of(instance) > 10 else solve_sat(instance)


def counts_units(instance):
    time.sleep(600 if optimum_of(instance) > 1000 else 0)
    return solve_sat(instance)
