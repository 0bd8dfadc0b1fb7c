"""The bound that a branching proof shows, in whole numbers.

A part has some edges, its *links*. Take any cut, and label each kept vertex of a part by who then
reaches it within the part: i for only its i-th terminal, from 0; k for none; k + 1 for several. A
kept link leads to the same label, or if it is an arc, from k or to k + 1. Where all links are
two-way, labels under k will do. So a link costs at least its potential at its tail's label less
that at its head's, if its potentials differ by no more than its weight, and on an arc are least at
k and greatest at k + 1. Summed up, that is a price for each vertex's label. Each labelling belongs
to some leaf, and pays at least its least prices.

In kind vertex no link can be deleted, and one is two-way if the graph has a way back. A deleted
vertex has the next label, and pays its weight. As a tail it takes a link's least potential, and as
a head its greatest, so that the link is charged nothing.
"""

import math
from collections.abc import Sequence

from dmwc_ref.instance import INF, Edge, Instance, Kind
from dmwc_ref.proofs.certificate import NotProvedError, Part, Split

#: For each vertex, the labels that it may have and their prices.
_Prices = dict[int, dict[int, int]]


def bound_of(instance: Instance, parts: Sequence[Part]) -> int:
    if instance.kind is Kind.VERTEX and any(e > instance.m for part in parts for e in part.links):
        instance = _split(instance)
    steps, paid, total = {(u, v) for u, v, _ in instance.arcs()}, set[int](), 0
    for part in parts:
        if not all(1 <= number <= instance.m for number in part.links):
            raise NotProvedError("a link is no edge of the graph")
        links, elements = [instance.edges[number - 1] for number in part.links], part.links
        if instance.kind is Kind.VERTEX:
            links = [Edge(u, v, INF, (v, u) in steps) for u, v, _, _ in links]
            elements = [v for v in _ends(links) if instance.weight(v) != INF]
        if len(set(elements) - paid) < len(elements):
            raise NotProvedError("an element is counted twice")
        paid.update(elements)
        # Any cut weighs a multiple of the unit.
        unit = math.gcd(*(int(w) for w in map(instance.weight, elements) if w != INF)) or 1
        total += -(-_bound_of_part(instance, part, links) // (part.denominator * unit)) * unit
    return total


def _split(instance: Instance) -> Instance:
    """The same problem in kind edge, which a proof with links beyond m is about.

    Edge m + e is the way back along e, or e again. Edge 2m + v leads from v to n + v, where the
    edges of v leave if it is deletable.
    """
    n, weights = instance.n, instance.deletable()
    steps = [(u, v) for u, v, _, _ in instance.edges]
    steps += [(v, u) if two_way else (u, v) for u, v, _, two_way in instance.edges]
    edges = [Edge(n + u if u in weights else u, v, INF) for u, v in steps]
    edges += [Edge(v, n + v, instance.weight(v)) for v in instance.vertices]
    return Instance(Kind.EDGE, 2 * n, edges, instance.terminals)


def _ends(links: list[Edge]) -> set[int]:
    return {end for link in links for end in link[:2]}


def _bound_of_part(instance: Instance, part: Part, links: list[Edge]) -> int:
    """In ``denominator``-ths of a weight."""
    nodes = _ends(links)
    own = {t: i for i, t in enumerate(sorted(nodes.intersection(instance.terminals)))}
    if not own or part.denominator < 1:
        raise NotProvedError("a part needs a terminal, and a denominator from 1 up")
    k = len(own)
    labels = range(k if all(link.two_way for link in links) else k + 2)
    prices = {v: dict.fromkeys([own[v]] if v in own else labels, 0) for v in nodes}
    inner = [link for link in links if link.tail not in own and link.head not in own]

    for u, v, weight, two_way in links:  # a link at a terminal is a price for its other end
        payer = v if u in own else u
        for label in list(prices[payer]) if u in own or v in own else ():
            before, after = own.get(u, label), own.get(v, label)
            if before != after and (two_way or (before != k and after != k + 1)):
                if weight == INF:
                    del prices[payer][label]
                else:
                    prices[payer][label] += int(weight) * part.denominator
    for v in nodes if instance.kind is Kind.VERTEX else ():
        if instance.weight(v) != INF:
            prices[v][len(labels)] = int(instance.weight(v)) * part.denominator

    waiting: list[list[tuple[Split, bool]]] = [[]]
    values = []
    for item in part.tree:
        if not waiting:
            raise NotProvedError("a tree goes on after its last leaf")
        choices = waiting.pop()
        if isinstance(item, Split):
            waiting += [[*choices, (item, False)], [*choices, (item, True)]]
        else:
            _check_potentials(inner, item, len(labels), part.denominator)
            values.append(_least_price(prices, choices, inner, item))
    if waiting:
        raise NotProvedError("a branch has no leaf")
    return min(values)


def _check_potentials(links: list[Edge], leaf: list[list[int]], labels: int, scale: int) -> None:
    if len(leaf) != len(links) or any(len(row) != labels for row in leaf):
        raise NotProvedError("a leaf must give each inner link a potential for each label")
    for link, row in zip(links, leaf, strict=True):
        least, greatest = min(row), max(row)
        if link.weight != INF and greatest - least > link.weight * scale:
            raise NotProvedError(f"the potentials overload the link from node {link.tail}")
        if not link.two_way and row[-2:] != [least, greatest]:
            raise NotProvedError(f"the potentials charge the arc from node {link.tail} for rising")


def _least_price(
    start: _Prices, choices: list[tuple[Split, bool]], links: list[Edge], leaf: list[list[int]]
) -> int:
    prices = {node: dict(row) for node, row in start.items()}
    for split, among in choices:
        row = prices.get(split.node, {})
        for label in [label for label in row if (label in split.labels) != among]:
            del row[label]
    for link, potentials in zip(links, leaf, strict=True):
        at_tail, at_head = [*potentials, min(potentials)], [*potentials, max(potentials)]
        for label in prices[link.tail]:
            prices[link.tail][label] += at_tail[label]
        for label in prices[link.head]:
            prices[link.head][label] -= at_head[label]
    if not all(prices.values()):
        raise NotProvedError("a branch leaves a node with no label")
    return sum(min(row.values()) for row in prices.values())
