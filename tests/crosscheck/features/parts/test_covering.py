"""The sampling step, and the rates of random solvers."""

from itertools import repeat
from pathlib import Path
from random import Random

import pytest

import dmwc_fpt
from crosscheck.features.parts.own_parts import important_sets
from dmwc_ref import Answer, Status, format_instance, solve_sat

ONE_SIDED = "--expect", "one-sided"


def flips(shadow, graph, terminals, limit):
    random = Random(0)
    inner = sorted(graph.nodes - terminals)
    members = {frozenset(s) for v in inner for s in important_sets(graph, {v}, terminals, limit)}
    shadows = sorted({tuple(sorted(shadow(graph, terminals, s))) for s in members})
    while True:
        yield {v for each in shadows if random.random() < 0.5 for v in each}


def exact_flips(*arguments):
    return flips(dmwc_fpt.exact_reverse_shadow, *arguments)


def plain_flips(*arguments):
    return flips(dmwc_fpt.reverse_shadow, *arguments)


def endless(graph, terminals, limit):
    return repeat(set())


@pytest.mark.slow
def test_only_exact_shadows_keep_the_rate_of_the_proof(cli):
    options = (
        "part",
        "covering",
        "--n",
        12,
        "--family",
        "remark-4-8",
        "--min-rate",
        "proof",
        *ONE_SIDED,
    )
    assert cli(*options, "--solver", f"{__name__}:exact_flips").code == 0
    result = cli(*options, "--solver", f"{__name__}:plain_flips", "--fail-fast")
    assert (result.code, "unlucky" in result.out) == (1, True)


def test_a_family_without_end_is_a_finding(cli):
    Path("q.dmwc").write_text("p dmwc vertex 2 1\nq covering\nt 1\nb 0\na 2 1\n")
    result = cli("replay", "q.dmwc", "--solver", f"{__name__}:endless")
    assert (result.code, "yields without end" in result.out) == (1, True)


def lucky_at(rate, instance):
    """Its luck is the same for all questions about one graph."""
    answer = solve_sat(instance)
    is_lucky = Random(format_instance(instance.with_budget(None))).random() < rate
    return answer if is_lucky or not answer.weight else Answer(Status.NO)


def mostly_lucky(instance):
    return lucky_at(0.9, instance)


def seldom_lucky(instance):
    return lucky_at(0.1, instance)


@pytest.mark.slow
def test_a_rate_is_held_to_its_promise(cli):
    options = "--n", 40, "--max-vertices", 12, "--min-rate", 0.8, *ONE_SIDED
    honest = cli(*options, "--solver", f"{__name__}:mostly_lucky")
    assert (honest.code, "95% interval" in honest.out) == (0, True)
    report = cli(*options, "--solver", f"{__name__}:seldom_lucky", "--json", "-").json
    assert {finding["fault"] for finding in report["discrepancies"]} == {"unlucky"}
