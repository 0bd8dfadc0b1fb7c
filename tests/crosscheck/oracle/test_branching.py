from hypothesis import given

from crosscheck.oracle.branching import solve_by_branching
from dmwc_ref import INF, solve_sat, verify
from tests.support import instances


@given(instances(weights=(0, 1, 2**54, 2**54 + 1, 2**54 + 3, 2**55, INF)))
def test_it_agrees_with_sat(instance):
    answer = solve_by_branching(instance)
    assert answer.weight == solve_sat(instance).weight
    assert answer.cut is None or verify(instance, answer)
