"""The truth about the parts, against trying every set."""

from hypothesis import given
from hypothesis import strategies as st

from crosscheck.features.table import CATALOGUE
from crosscheck.generate.question import Question
from crosscheck.oracle import definitions
from crosscheck.selfcheck.lemmas.definitions import Setting
from dmwc_ref import Kind, solve_sat
from tests.support import cheapest, instances

randoms = st.randoms(use_true_random=True)


@given(instances("vertex", weights=[1]), randoms)
def test_separators_shadows_and_torsos(instance, random):
    s, t, *rest = random.sample(instance.vertices, instance.n)
    instance, some = instance.changed(terminals=[s, t]), frozenset(rest[: random.randint(0, 3)])
    setting = Setting.of(instance)
    assert set(definitions.important_separators(instance, {s}, {t}, 9)) == {
        *setting.important({s}, {t})
    }
    assert definitions.shadow(instance, some, reverse=True) == setting.r(some)
    assert definitions.shadow(instance, some, reverse=False) == setting.f(some)
    assert definitions.torso(instance, some | {s}) == setting.torso(some | {s}).arcs


@given(instances(most_vertices=6), randoms, st.sampled_from(["st-cut", "two-pair-multicut"]))
def test_a_cut_part_is_solved_as_a_multiway_cut_with_the_same_optimum(instance, random, part):
    system = CATALOGUE.systems[part]
    ends = [v for _ in system.roles[::2] for v in random.sample(instance.vertices, 2)]
    instance = instance.changed(terminals=ends if part == "st-cut" else [])
    question = Question(instance, part, tuple(zip(system.roles, zip(ends), strict=True)))
    paths = definitions.Paths(instance)

    def is_cut(cut):
        gone = cut if instance.kind is Kind.VERTEX else ()
        return all(s in gone or t not in paths.reach([s], cut) for s, t in system.pairs(question))

    expected = cheapest(instance.deletable(), is_cut)
    assert solve_sat(system.as_multiway_cut(question)).weight == expected
