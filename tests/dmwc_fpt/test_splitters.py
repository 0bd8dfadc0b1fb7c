from itertools import combinations, islice
from math import prod
from random import Random

import pytest

from dmwc_fpt.splitters import splitter, splitter_size


@pytest.mark.parametrize(("n", "r"), [(5, 2), (200, 2), (10, 3), (45, 3), (24, 4)])
def test_every_set_is_split(n, r):
    tables = [[h(x) for x in range(n)] for h in splitter(n, r)]
    assert len(tables) == splitter_size(n, r)
    assert max(map(max, tables)) < r * r < n
    for chosen in combinations(range(n), r):
        assert any(len({table[x] for x in chosen}) == r for table in tables)


@pytest.mark.parametrize(("n", "r"), [(10**6, 3), (10**4, 6), (10**12, 4)])
def test_sets_in_a_large_universe_are_split(n, r):
    random = Random(0)
    for stride in [1, r * r, prod([2, 3, 5, 7]), *random.sample(range(1, n // r), 20)]:
        for chosen in (range(0, r * stride, stride), random.sample(range(n), r)):
            images = ({h(x) for x in chosen} for h in splitter(n, r))
            assert max(next(image for image in images if len(image) == r)) < r * r


def test_the_size_grows_like_the_logarithm():
    assert splitter_size(2**160, 6) <= 8 * splitter_size(2**40, 6)


def test_it_is_lazy():
    assert splitter_size(10**30, 30) > 10**6
    assert len(list(islice(splitter(10**30, 30), 3))) == 3
