"""What the generators really produce."""

from collections import Counter
from pathlib import Path

import pytest

from crosscheck.generate.generator import candidates
from crosscheck.generate.settings import (
    BASIC_FEATURES,
    FEATURES,
    NEWEST_GENERATOR,
    GeneratorSettings,
    features_of,
)
from crosscheck.generate.versions import VERSIONS
from dmwc_fpt.graph import Graph
from dmwc_fpt.shadows import important_family
from dmwc_ref import read_instance, solve_approx, solve_sat
from tests.support import violation_of


def drawn(settings, indices):
    return [
        next(candidates(settings, index, violation=violation_of(settings))) for index in indices
    ]


@pytest.fixture(scope="module")
def cases():
    return drawn(GeneratorSettings(), range(1000))


def test_an_instance_depends_on_seed_and_index_alone(cases):
    assert drawn(GeneratorSettings(), [77, 3]) == [cases[77], cases[3]]
    assert drawn(GeneratorSettings(seed=1), [77]) != [cases[77]]


def test_every_family_and_feature_comes_early_and_small_instances_first(cases):
    families = {family.name for family in VERSIONS[NEWEST_GENERATOR].families}
    assert {case.family for case in cases[: 2 * len(families)]} == families
    assert set().union(*(features_of(case.instance) for case in cases[:60])) == set(FEATURES)
    early, late = (sorted(case.instance.n for case in part) for part in (cases[:20], cases[100:]))
    assert early[len(early) // 2] < late[len(late) // 2]
    assert 5 * early[-1] < late[-1]


def test_the_corners_are_reached(cases):
    instances = [case.instance for case in cases]
    terminals = {len(instance.terminals) for instance in instances}
    assert {0, 1, 2, 3} <= terminals
    for size in (8, 64):
        assert any(size < count <= 2 * size for count in terminals)
    for size in (32, 64, 128, 256):
        assert any(size < instance.n <= 1.5 * size for instance in instances)
    assert any(0 in instance.deletable().values() for instance in instances)


def test_optima_known_by_construction_are_right(cases):
    known = [case for case in cases if case.known_optimum in range(11)]
    assert len(known) > 30
    assert [solve_sat(c.instance).weight for c in known] == [c.known_optimum for c in known]


def test_integrality_gaps_of_one_two_and_more():
    instances = [
        c.instance for c in drawn(GeneratorSettings(families=("vertex-cover",)), range(100, 160))
    ]
    small = [(i, solve_sat(i.with_budget(10)).weight) for i in instances]
    assert {1, 2, 3} <= {w - solve_approx(i).lower_bound for i, w in small if w}


def test_many_important_separators():
    settings = GeneratorSettings(kind="vertex", features=(), families=("separator-trees",))
    instances = [case.instance for case in drawn(settings, range(100, 110))]
    graphs = [Graph.of(i.vertices, [e[:2] for e in i.edges], i.terminals) for i in instances]
    graphs += [graph.reversed() for graph in graphs]
    through = [Counter(v for z in important_family(g, 5).values() for v in z) for g in graphs]
    assert max(max(counts.values(), default=0) for counts in through) >= 14


@pytest.mark.parametrize(
    "settings",
    [
        GeneratorSettings(features=()),
        GeneratorSettings(features=BASIC_FEATURES, kind="edge"),
        GeneratorSettings(undirected=True),
        GeneratorSettings(max_vertices=2),
        GeneratorSettings(max_vertices=8, max_terminals=2),
    ],
)
def test_limits_are_kept(settings):
    for case in drawn(settings, range(0, 300, 3)):
        instance = case.instance
        assert features_of(instance) <= set(settings.features)
        assert instance.n <= (settings.max_vertices or instance.n)
        assert len(instance.terminals) <= (settings.max_terminals or instance.n)
        assert instance.kind == (settings.kind or instance.kind)
        assert all(edge.two_way for edge in instance.edges) or not settings.undirected


def test_pieces_are_joined_up_to_a_least_optimum_and_no_vertex_is_left_isolated(cli):
    limits = "--min-optimum", 12, "--assume", "no-isolated"
    rows = cli("generate", "--n", 6, *limits, "--json", "-").json["instances"]
    for row in rows:
        instance = read_instance(Path("instances", row["file"]))
        assert solve_sat(instance).weight >= 12
        assert {v for edge in instance.edges for v in edge[:2]} == set(instance.vertices)
    assert len(rows) == 6
