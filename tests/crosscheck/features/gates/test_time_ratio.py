"""The decision rules for times, on simulated measurements."""

from random import Random

import pytest

from crosscheck.features.gates.slowdown import FALSE_ALARM, FALSE_PASS
from crosscheck.features.gates.time_ratio import TimeRatio

GATE = 1.5
RUNS = 100


def looks(seed, slowdown, sessions=24):
    """Each process has a speed of its own, and the sizes have a heavy tail."""
    random = Random(seed)
    total = TimeRatio()
    for session in range(sessions):
        old, new = (random.lognormvariate(0, 0.1) for _ in range(2))
        for _ in range(4):
            size = random.paretovariate(1.2)
            a, b = (size * random.lognormvariate(0, 0.2) for _ in range(2))
            total += TimeRatio.of(a * old, b * new * slowdown, session)
        yield total


def verdict(seed, slowdown):
    """At the first look that settles it."""
    for total in looks(seed, slowdown):
        if total.is_significantly_over(GATE, FALSE_ALARM):
            return "broken"
        if total.is_significantly_under(GATE, FALSE_PASS):
            return "met"
    return "not yet shown"


@pytest.mark.parametrize(
    ("slowdown", "never", "mostly"),
    [(0.1, "broken", "met"), (2 * GATE, "met", "broken"), (1000, "met", "broken")],
)
def test_the_verdict(slowdown, never, mostly):
    verdicts = [verdict(seed, slowdown) for seed in range(RUNS)]
    assert never not in verdicts
    assert verdicts.count(mostly) >= 0.8 * RUNS


def test_a_solver_at_the_gate_is_neither_blamed_nor_passed():
    assert {verdict(seed, GATE) for seed in range(RUNS)} == {"not yet shown"}


def test_the_interval_holds_the_truth_at_every_look():
    def holds(total):
        low, high = total.interval(0.05)
        return low <= 1 <= high

    assert sum(all(map(holds, looks(seed, 1))) for seed in range(RUNS)) >= 0.95 * RUNS


def test_one_pair_of_processes_shows_nothing_however_long_it_runs():
    total = sum((TimeRatio.of(1, 100, session=7) for _ in range(1000)), TimeRatio())
    assert not total.is_significantly_over(GATE, FALSE_ALARM)


def test_the_sessions_do_not_grow_with_the_run():
    total = sum((TimeRatio.of(1, 1, session) for session in range(1000)), TimeRatio())
    assert len(total.sessions) <= 128
    assert sum(a for a, _ in total.sessions.values()) == 1000


@pytest.mark.parametrize("spread", [0.5, 1, 2])
def test_skewed_times_pass_no_more_often_than_is_stated(spread):
    """The expected total is right at the gate, but most samples miss its rare slow sessions."""
    random = Random(1)

    def passes():
        total = TimeRatio()
        for session in range(12):
            total += TimeRatio.of(
                1, GATE * random.lognormvariate(-(spread**2) / 2, spread), session
            )
            if total.is_significantly_under(GATE, FALSE_PASS):
                return True
        return False

    assert sum(passes() for _ in range(1000)) <= 1000 * FALSE_PASS


def test_the_interval_beside_a_pass_lies_under_the_gate():
    passes = [
        t
        for seed in range(20)
        for t in looks(seed, 1)
        if t.is_significantly_under(GATE, FALSE_PASS)
    ]
    assert max(total.interval(0.05)[1] for total in passes) < GATE


def test_a_gate_near_the_estimate_takes_more_evidence_than_a_far_one():
    paired = sum((TimeRatio.of(1, 1 + i % 3 / 10, i) for i in range(8)), TimeRatio())
    assert paired.growth_to_settle(1.12, 0.01) > 1 > paired.growth_to_settle(3, 0.01)
