from itertools import permutations, product

from crosscheck.generate.exhaustive import every_case
from crosscheck.generate.settings import GeneratorSettings
from tests.support import violation_of


def canonical(n, arcs, terminals):
    return min(
        (
            tuple(sorted(new[t - 1] for t in terminals)),
            tuple(sorted((new[u - 1], new[v - 1]) for u, v in arcs)),
        )
        for new in permutations(range(n))
    )


def test_exhaustive_has_each_graph_once_up_to_isomorphism():
    settings = GeneratorSettings(kind="edge", max_vertices=4)
    instances = [case.instance for case in every_case(settings, violation_of(settings))]
    found = [canonical(3, [e[:2] for e in i.edges], i.terminals) for i in instances if i.n == 3]
    pairs = list(permutations([1, 2, 3], 2))
    every = {
        canonical(3, [pair for pair, bit in zip(pairs, bits, strict=True) if bit], range(1, k + 1))
        for bits, k in product(product([0, 1], repeat=6), range(4))
    }
    assert sorted(found) == sorted(every)
    assert sum(i.n == 4 and not i.terminals for i in instances) == 218  # the digraphs on 4 nodes
