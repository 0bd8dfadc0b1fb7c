"""Every small digraph with every choice of terminals, once up to isomorphism."""

from collections.abc import Iterator
from itertools import combinations, count, permutations, product

from crosscheck.generate.generator import Violation
from crosscheck.generate.question import Case, Question
from crosscheck.generate.settings import GeneratorSettings
from dmwc_ref import Edge, Instance, Kind

MOST_VERTICES = 8
_BLOCK = 1 << 16


def every_case(settings: GeneratorSettings, violation: Violation) -> Iterator[Case]:
    """Unit weights, no loops and no parallel edges, on 1 to ``settings.max_vertices`` vertices."""
    index = count()
    kinds = [Kind(settings.kind)] if settings.kind else list(Kind)
    for n in range(1, (settings.max_vertices or 0) + 1):
        for k in range(settings.min_terminals, min(n, settings.max_terminals or n) + 1):
            for edges in _graphs(n, k, settings.undirected):
                for kind in kinds:
                    question = Question(Instance(kind, n, edges, range(1, k + 1)))
                    if not violation(question):
                        yield Case(next(index), f"n={n}", question)


def _graphs(n: int, k: int, undirected: bool) -> Iterator[list[Edge]]:
    """A graph is a bit for each pair. It is kept if no renumbering that keeps the terminals
    1..k among themselves gives a smaller number."""
    import numpy as np

    pairs = list((combinations if undirected else permutations)(range(n), 2))
    bit = {pair: i for i, pair in enumerate(pairs)}
    if undirected:
        bit |= {(v, u): i for (u, v), i in bit.items()}
    renumberings = [a + b for a, b in product(permutations(range(k)), permutations(range(k, n)))]
    for start in range(0, 1 << len(pairs), _BLOCK):
        masks = np.arange(start, min(start + _BLOCK, 1 << len(pairs)))
        for new in renumberings[1:]:
            image = sum((masks >> i & 1) << bit[new[u], new[v]] for i, (u, v) in enumerate(pairs))
            masks = masks[masks <= image]
        for mask in masks.tolist():
            yield [
                Edge(u + 1, v + 1, 1, undirected) for i, (u, v) in enumerate(pairs) if mask >> i & 1
            ]
