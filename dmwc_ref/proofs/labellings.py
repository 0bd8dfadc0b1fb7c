"""The bound that a branching proof shows, in whole numbers.

Edge e is link e. In kind vertex no edge can be deleted: link m + e is the way back along a two-way
edge, and a deletable vertex v is link 2m + v, from node v to node n + v, where its edges leave.

Take any cut, and label each node of a part by who then reaches it within the part: i for only its
i-th terminal, from 0; k for none; k + 1 for several. A kept link leads to the same label, or if it
is an arc, from k or to k + 1. Where all links are two-way, labels under k will do. So a link costs
at least its potential at its tail's label less that at its head's, if its potentials differ by no
more than its weight, and on an arc are least at k and greatest at k + 1. Summed up, that is a price
for each node's label. Each labelling belongs to some leaf, and pays at least its least prices.
"""

import math
from collections.abc import Sequence

from dmwc_ref.instance import INF, Edge, Instance, Kind
from dmwc_ref.proofs.certificate import NotProvedError, Part, Split

#: For each node, the labels that it may have and their prices.
_Prices = dict[int, dict[int, int]]


def bound_of(instance: Instance, parts: Sequence[Part]) -> int:
    numbers = [number for part in parts for number in part.links]
    if len(set(numbers)) < len(numbers):
        raise NotProvedError("a link is counted twice")
    return sum(_bound_of_part(instance, part) for part in parts)


def _link(instance: Instance, number: int) -> Edge:
    n, m = instance.n, instance.m
    if instance.kind is Kind.EDGE and 1 <= number <= m:
        return instance.edges[number - 1]
    if instance.kind is Kind.VERTEX and 1 <= number <= 2 * m:
        u, v, _, two_way = instance.edges[(number - 1) % m]
        if number <= m or two_way:
            u, v = (u, v) if number <= m else (v, u)
            return Edge(u if instance.weight(u) == INF else n + u, v, INF)
    v = number - 2 * m
    if instance.kind is Kind.VERTEX and 1 <= v <= n and instance.weight(v) != INF:
        return Edge(v, n + v, instance.weight(v))
    raise NotProvedError(f"the graph has no link {number}")


def _bound_of_part(instance: Instance, part: Part) -> int:
    links = [_link(instance, number) for number in part.links]
    nodes = {node for link in links for node in link[:2]}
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
    unit = math.gcd(*(int(link.weight) for link in links if link.weight != INF)) or 1
    return -(-min(values) // (part.denominator * unit)) * unit  # any cut weighs a multiple of it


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
        for row, sign in ((prices[link.tail], 1), (prices[link.head], -1)):
            for label in row:
                row[label] += sign * potentials[label]
    if not all(prices.values()):
        raise NotProvedError("a branch leaves a node with no label")
    return sum(min(row.values()) for row in prices.values())
