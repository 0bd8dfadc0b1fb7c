from itertools import islice

import pytest
from hypothesis import given

from dmwc_fpt import passes
from dmwc_ref import InputError, read_instance, solve_sat, verify
from tests.support import ROOT, instances

HOURGLASS = read_instance(ROOT / "examples/shadows.dmwc")


@given(instances())
def test_some_pass_finds_a_cut_just_if_there_is_one(instance):
    question = instance.with_budget(2)
    cuts = [each.cut for each in islice(passes(instance, 2), 5000) if each.cut is not None]
    assert bool(cuts) == (solve_sat(question).cut is not None)
    assert all(verify(question, cut) for cut in cuts)


@pytest.mark.parametrize("sampler", ["small", "coins", "sparse", "splitter"])
def test_only_both_shadows_lead_to_the_cut(sampler):
    every = [each for seed in range(8) for each in passes(HOURGLASS, 1, sampler, seed)]
    assert any(each.cut for each in every)
    for each in every:
        assert set(each.torso) == set(HOURGLASS.vertices) - each.z1 - each.z2
        assert (each.cut == {5}) == ((each.z1, each.z2) == ({3, 4}, {6, 7}))


def test_bad_arguments_are_named_at_once():
    with pytest.raises(InputError, match="no sampler 'dice'"):
        passes(HOURGLASS, 1, "dice")
