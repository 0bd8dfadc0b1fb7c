from hypothesis import given

from crosscheck.generate.packing import by_packing, pruned
from dmwc_ref import INF, Instance, solve_sat, verify
from tests.support import instances


@given(instances())
def test_the_bounds_hold_the_optimum_between_them(instance):
    optimum = solve_sat(instance).weight
    plain = by_packing(instance)
    for lower, upper, cut in (plain, pruned(instance, plain)):
        if optimum is None:
            assert lower == upper == INF
        else:
            assert lower <= optimum <= upper == verify(instance, cut).weight
            assert verify(instance, cut)


def test_pruning_drops_a_vertex_that_the_second_terminal_makes_needless():
    instance = Instance("vertex", 4, [(1, 3), (3, 4), (4, 2), (2, 4)], [1, 2])
    plain = by_packing(instance)
    assert (plain.cut, pruned(instance, plain).cut) == ({3, 4}, {4})
