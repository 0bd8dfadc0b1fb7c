"""The truth about an instance on which the plain oracles run out of time."""

import pytest

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.oracle import large
from crosscheck.oracle.expected import CrossChecks
from dmwc_ref import Answer, Instance, Status
from tests.support import vertex_cover

K5 = vertex_cover(5)


def out_of_time(*arguments):
    raise NoVerdictError("out of time")


@pytest.fixture
def expected_if(monkeypatch):
    def expected(solve_says=None, provable=True):
        monkeypatch.setattr(large, "establish", out_of_time)
        if solve_says:
            monkeypatch.setattr("dmwc_ref.solve", lambda instance, time_limit: solve_says)
        if not provable:
            monkeypatch.setattr(large, "certify", out_of_time)
        return large.establish_at_any_size(K5, CrossChecks())

    return expected


@pytest.mark.parametrize(
    ("provable", "ground"), [(True, "by_certificate"), (False, "by_two_methods")]
)
def test_it_says_what_it_rests_on(expected_if, provable, ground):
    expected = expected_if(provable=provable)
    assert (expected.optimum, expected.cross_checks[0], expected.proved) == (4, ground, True)


@pytest.mark.parametrize("provable", [True, False])
@pytest.mark.parametrize("cut", [range(1, 6), range(1, 4), None])
def test_solve_alone_is_not_believed(expected_if, cut, provable):
    with pytest.raises(DisagreementError):
        expected_if(Answer.from_cut(K5, cut) if cut else Answer(Status.NO), provable)


def test_an_unproved_cut_is_only_one_to_beat(expected_if):
    expected = expected_if(Answer(Status.UNKNOWN, best_cut=frozenset(range(1, 6))))
    assert (expected.optimum, expected.proved) == (5, False)


def test_a_model_that_would_not_fit_in_memory_is_never_built(expected_if, monkeypatch):
    monkeypatch.setattr(large, "_MOST_ROWS", 50)
    assert expected_if(provable=False).cross_checks == ("by_a_cut",)


def test_many_terminals_that_reach_little_make_a_small_model():
    pairs = [(v, v + 1) for v in range(1, 4000, 2)]
    assert large._models_fit(Instance("edge", 4000, pairs, range(1, 4001)))
