"""A ladder's instances, at sizes where the SAT oracle can check the construction."""

from functools import cache
from random import Random

import pytest
from hypothesis import given

from crosscheck.features.ladder.assembly import Assembly, Core
from crosscheck.features.ladder.axes import SERIES, finished
from crosscheck.features.ladder.cores import Cores
from crosscheck.generate.settings import GeneratorSettings, features_of
from crosscheck.oracle import constructions
from dmwc_ref import Kind, solve_sat, verify
from tests.support import instances, violation_of

RECIPES = {
    "everything": GeneratorSettings(),
    "plain": GeneratorSettings(features=()),
    "undirected": GeneratorSettings(undirected=True),
    "acyclic": GeneratorSettings(assume=("acyclic", "connected")),
}


def solved(instance, most):
    answer = solve_sat(instance.with_budget(None if most > 100 else most))
    answer = answer if answer.cut is None else solve_sat(instance)
    return None if answer.cut is None else Core(instance, answer.cut, answer.weight, False)


@cache
def cores(settings, kind):
    return Cores(settings, kind, solved, violation_of(settings))


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("settings", RECIPES.values(), ids=RECIPES)
def test_the_built_cut_is_a_cheapest_one(settings, kind):
    for series in SERIES:
        if series.needs not in (None, *settings.features):
            continue
        lowest = series.values[: 3 if series.since < 3 else 1]  # the newer ones grow tenfold
        for value in lowest:
            assembly = Assembly(Random(value), settings, kind)
            question = series.build(assembly, cores(settings, kind), value)
            question = question or finished(assembly, "shuffled")
            instance = question.instance.with_budget(None)
            built = question.construction and verify(instance, question.construction.cut)
            assert solve_sat(instance).weight == (built.weight if built else None), series
            assert features_of(instance) <= set(settings.features), series


@given(instances())
def test_the_bound_on_a_large_piece_is_a_lower_bound(instance):
    optimum = solve_sat(instance.with_budget(None)).weight
    assert optimum is None or constructions._forced_weight(instance.with_budget(None)) <= optimum


@pytest.mark.parametrize("kind", Kind)
def test_a_long_comb_needs_no_oracle(kind):
    assembly = Assembly(Random(0), GeneratorSettings(), kind)
    assembly.add_comb(1500)
    assert constructions.by_construction(finished(assembly, "shuffled"), None).optimum == 1500
