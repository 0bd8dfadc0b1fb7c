"""The bound that a branching proof shows, in whole numbers.

``docs/oracles.md`` states the argument with formulas, under the names that are used here.

A *part* has some edges, its *links*, and k terminals. Any cut gives each kept vertex of a part a
label, by who then reaches it within the part: i for only the i-th terminal, from 0; k for none; and
k + 1 for several. Where all links are two-way, the labels under k will do. In kind vertex no link
can be deleted, a link is two-way if the graph has a way back, and a deleted vertex has one more
label.

A leaf gives each link a *potential* for each label. If they pass ``_check_potentials``, the link
costs at least the potential of its tail's label less that of its head's. Summed up, each vertex has
a *price* for each label. Every labelling belongs to some leaf, and pays at least its least prices.
"""

import math
from collections.abc import Iterator, Sequence, Set

from dmwc_ref.instance import INF, Edge, Instance, Kind
from dmwc_ref.proofs.certificate import NotProvedError, Part, Split

#: The prices of one part are checked only up to this number, which is twice what the prover makes.
_MOST_PRICES = 24_000_000

#: For each vertex and each label, its price; or None if the vertex cannot have that label.
_Prices = dict[int, list[int | None]]
#: A row of potentials for each link that has no terminal as an end.
_Leaf = list[list[int]]


def bound_of(instance: Instance, parts: Sequence[Part]) -> int:
    """The parts share no deletable element, so their bounds add up."""
    if instance.kind is Kind.VERTEX and any(e > instance.m for part in parts for e in part.links):
        instance = _split(instance)
    steps = {(u, v) for u, v, _ in instance.arcs()}
    terminals = set(instance.terminals)
    counted: set[int] = set()
    total = 0
    for part in parts:
        if not all(1 <= number <= instance.m for number in part.links):
            raise NotProvedError("a link is no edge of the graph")
        links = [instance.edges[number - 1] for number in part.links]
        elements = part.links
        if instance.kind is Kind.VERTEX:
            links = [Edge(u, v, INF, two_way=(v, u) in steps) for u, v, _, _ in links]
            elements = [v for v in _ends(links) if instance.weight(v) != INF]
        if len(set(elements) - counted) < len(elements):
            raise NotProvedError("an element is counted twice")
        counted.update(elements)

        # Any cut of the part weighs a multiple of the unit, so the bound is rounded up to one.
        unit = math.gcd(*(int(w) for w in map(instance.weight, elements) if w != INF)) or 1
        in_parts = _bound_of_part(instance, terminals, part, links)
        total += -(-in_parts // (part.denominator * unit)) * unit
    return total


def _split(instance: Instance) -> Instance:
    """The same problem in kind edge, which a proof with links beyond m is about.

    Edge m + e is the way back along e, or e again. Edge 2m + v leads from v to n + v, where the
    edges of v leave if it is deletable.
    """
    n = instance.n
    weights = instance.deletable()
    steps = [(u, v) for u, v, _, _ in instance.edges]
    steps += [(v, u) if two_way else (u, v) for u, v, _, two_way in instance.edges]
    edges = [Edge(n + u if u in weights else u, v, INF) for u, v in steps]
    edges += [Edge(v, n + v, instance.weight(v)) for v in instance.vertices]
    return Instance(Kind.EDGE, 2 * n, edges, instance.terminals)


def _ends(links: list[Edge]) -> set[int]:
    return {end for link in links for end in link[:2]}


def _bound_of_part(instance: Instance, terminals: Set[int], part: Part, links: list[Edge]) -> int:
    """In ``denominator``-ths of a weight."""
    own_label = {t: i for i, t in enumerate(sorted(_ends(links) & terminals))}
    if not own_label or part.denominator < 1:
        raise NotProvedError("a part needs a terminal, and a denominator from 1 up")
    k = len(own_label)
    labels = k if all(link.two_way for link in links) else k + 2
    inner = [link for link in links if link.tail not in own_label and link.head not in own_label]
    _check_shape(part.tree)
    for item in part.tree:
        if not isinstance(item, Split):
            _check_potentials(inner, item, labels, part.denominator)

    costs, fixed = _costs(instance, links, own_label, labels, part.denominator)
    return fixed + min(_least_prices(prices, inner, leaf) for prices, leaf in _leaves(part, costs))


def _check_shape(tree: list[Split | _Leaf]) -> None:
    """In preorder, a split takes the place of one subtree and asks for two."""
    subtrees_due = 1
    for item in tree:
        if not subtrees_due:
            raise NotProvedError("a tree goes on after its last leaf")
        subtrees_due += 1 if isinstance(item, Split) else -1
    if subtrees_due:
        raise NotProvedError("a branch has no leaf")


def _check_potentials(links: list[Edge], leaf: _Leaf, labels: int, denominator: int) -> None:
    """They differ by at most the weight. On an arc they are least at k, and greatest at k + 1."""
    if len(leaf) != len(links) or any(len(row) != labels for row in leaf):
        raise NotProvedError("a leaf must give each inner link a potential for each label")
    for link, row in zip(links, leaf, strict=True):
        least = min(row)
        greatest = max(row)
        if link.weight != INF and greatest - least > link.weight * denominator:
            raise NotProvedError(f"the potentials overload the link from node {link.tail}")
        if not link.two_way and row[-2:] != [least, greatest]:
            raise NotProvedError(f"the potentials charge the arc from node {link.tail} for rising")


def _costs(
    instance: Instance, links: list[Edge], own_label: dict[int, int], labels: int, denominator: int
) -> tuple[_Prices, int]:
    """The prices of the inner vertices before any potentials; and what lies between terminals.

    A vertex pays for the links at terminals that its label breaks, or for being deleted.
    """
    k = len(own_label)
    vertices = _ends(links) - own_label.keys()
    if len(vertices) * labels > _MOST_PRICES:
        raise NotProvedError(f"a part has over {_MOST_PRICES:,} prices, too many to check")
    costs: _Prices = {v: [0] * labels for v in vertices}
    fixed = 0
    for link in links:
        tail = own_label.get(link.tail)
        head = own_label.get(link.head)
        weight = None if link.weight == INF else int(link.weight) * denominator
        if tail is not None and head is not None and tail != head:
            if weight is None:
                raise NotProvedError("a branch leaves a node with no label")
            fixed += weight
        elif (tail is None) != (head is None):
            row = costs[link.tail if tail is None else link.head]
            for label, cost in enumerate(row):
                before = label if tail is None else tail
                after = label if head is None else head
                if cost is not None and _breaks(link, before, after, k):
                    row[label] = None if weight is None else cost + weight
    if instance.kind is Kind.VERTEX:
        for v in vertices:
            if instance.weight(v) != INF:
                costs[v].append(int(instance.weight(v)) * denominator)
    return costs, fixed


def _breaks(link: Edge, before: int, after: int, k: int) -> bool:
    """A kept link leads to the same label; or if it is an arc, from k or to k + 1."""
    rises = not link.two_way and (before == k or after == k + 1)
    return before != after and not rises


def _leaves(part: Part, costs: _Prices) -> Iterator[tuple[_Prices, _Leaf]]:
    """Each leaf, with the costs of the labels that the splits above it allow."""
    # For each split above: its vertex, that vertex's row there, and its row in the second subtree
    # if that is still to come.
    above: list[tuple[int, list[int | None], list[int | None] | None]] = []
    for item in part.tree:
        if isinstance(item, Split):
            if item.node not in costs:
                raise NotProvedError(
                    f"a split is on {item.node}, which is no inner node of its part"
                )
            row = costs[item.node]
            among = set(item.labels)
            others = [None if label in among else cost for label, cost in enumerate(row)]
            costs[item.node] = [cost if label in among else None for label, cost in enumerate(row)]
            above.append((item.node, row, others))
            continue
        yield costs, item
        while above:
            vertex, row, second = above.pop()
            costs[vertex] = second or row
            if second:
                above.append((vertex, row, None))
                break


def _least_prices(costs: _Prices, links: list[Edge], leaf: _Leaf) -> int:
    """A deleted vertex takes the least potential as a tail and the greatest as a head."""
    prices = {v: list(row) for v, row in costs.items()}
    for link, potentials in zip(links, leaf, strict=True):
        _add(prices[link.tail], [*potentials, min(potentials)])
        _add(prices[link.head], [-potential for potential in (*potentials, max(potentials))])
    total = 0
    for row in prices.values():
        possible = [price for price in row if price is not None]
        if not possible:
            raise NotProvedError("a branch leaves a node with no label")
        total += min(possible)
    return total


def _add(prices: list[int | None], amounts: list[int]) -> None:
    for label, price in enumerate(prices):
        if price is not None:
            prices[label] = price + amounts[label]
