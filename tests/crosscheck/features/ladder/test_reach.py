import pytest

from crosscheck.features.ladder.climbing import RIGHT, Rung
from crosscheck.features.ladder.reach import growth


@pytest.mark.parametrize(
    ("cost", "told"),
    [
        (lambda p: p**3, "optimum^3."),
        (lambda p: p**6, "optimum^6."),
        (lambda p: 2**p, "2.00^optimum"),
    ],
)
def test_growth_tells_a_polynomial_from_an_exponential(cost, told):
    rungs = [Rung("s", "optimum", "", p, 0, RIGHT, 1 + cost(p)) for p in (0, *range(10, 30, 2))]
    assert f"grows like {told}" in growth(rungs, "nodes")
