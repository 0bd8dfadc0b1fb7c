"""The edits that companions and the search are made by."""

from collections import Counter

import pytest

from crosscheck.generate import edits
from crosscheck.generate.companions import small_graph
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import GeneratorSettings, features_of
from dmwc_ref import Edge, Kind


def builders(settings, count=25):
    random = Randomness(0)
    random.settings = settings
    for _ in range(count):
        _, builder = small_graph(random)
        if builder.edges:
            yield random, builder


@pytest.mark.parametrize("edit", edits.EDITS, ids=lambda edit: edit.__name__)
def test_each_edit_changes_most_graphs_and_leaves_an_instance(edit):
    changed = Counter()
    for random, builder in builders(GeneratorSettings()):
        before = builder.instance()
        edit(random, builder)
        changed[builder.instance() != before] += 1
    assert changed[True] >= 0.4 * changed.total()


def test_edits_bring_no_feature_that_was_not_asked_for():
    for random, builder in builders(GeneratorSettings(features=()), 100):
        edits.edited(random, builder, 6)
        assert not features_of(builder.instance())


def test_a_thickened_vertex_has_two_ways_in_and_two_out():
    for random, builder in builders(GeneratorSettings(kind=Kind.VERTEX)):
        builder.edges = [Edge(*edge[:2]) for edge in builder.edges if edge.tail != edge.head]
        tied = {end for edge in builder.edges for end in edge[:2]}
        edits.thicken(random, builder)
        arcs = {edge[:2] for edge in builder.edges}
        assert {end for arc in arcs for end in arc} == tied
        for degrees in map(Counter, zip(*arcs, strict=True)):
            assert all(
                degrees[v] >= min(2, len(tied) - 1) for v in tied.intersection(builder.inner)
            )
