"""Multiway cut as a labelling problem.

A node is *unreached*, or belongs to one terminal, or is *stranded*: it may be reached, but reaches
no terminal. In that order the labels form a diamond, and a set is a cut exactly if some labelling
lets no kept link go down or sideways. Where all links are two-way, the terminals' labels suffice.

In kind vertex, a deletable vertex v is a link from node v to node n + v, and edges are links that
cannot be deleted. Links have the numbers that ``proofs/labellings.py`` gives them.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from dmwc_ref.fast.arrays import Array, columns, on_terminal_paths, reached
from dmwc_ref.fast.heavy import heaviest_needed
from dmwc_ref.highs import MAX_TOTAL_WEIGHT
from dmwc_ref.instance import INF, Edge, Instance, Kind

_COLUMNS = ("tails", "heads", "weights", "two_way", "elements", "numbers")


@dataclass(frozen=True)
class LabelGraph:
    """Nodes 0..k-1 are the terminals, each with its own number as its label."""

    k: int
    #: Whether the deletable links stand for vertices.
    split: bool
    #: What each node is in the instance.
    nodes: Array
    #: One entry for each link, arcs first.
    tails: Array
    heads: Array
    weights: Array
    two_way: Array
    elements: Array
    numbers: Array
    #: The weights count in this unit. Unless ``exact``, they were rounded down to it.
    unit: int = 1
    exact: bool = True

    @staticmethod
    def of(instance: Instance) -> "LabelGraph":
        """All the links of an instance, which has to have a cut."""
        n, m, weights = instance.n, instance.m, instance.deletable()
        tails, heads, two_way = columns(instance)
        elements = numbers = np.arange(1, m + 1)
        if split := instance.kind is Kind.VERTEX:
            inner, exits = np.array(list(weights), int), np.arange(n + 1)
            exits[inner] += n
            numbers = np.r_[numbers, m + numbers[two_way], 2 * m + inner]
            elements = np.r_[np.zeros(m + two_way.sum(), int), inner]
            tails, heads = (
                np.r_[exits[tails], exits[heads[two_way]], inner],
                np.r_[heads, tails[two_way], n + inner],
            )
            two_way = np.zeros(len(tails), bool)
        terminals = np.array(sorted(instance.terminals), int)
        nodes = np.r_[terminals, np.setdiff1d(np.arange(2 * n + 1), terminals, assume_unique=True)]
        place, firm = np.argsort(nodes), np.full(len(tails), INF)
        links = place[tails], place[heads], firm, two_way, elements, numbers
        graph = LabelGraph(len(terminals), split, nodes, *links)
        return graph._weighed(weights, heaviest_needed(instance))

    def _weighed(self, weights: dict[int, int], heaviest: int) -> Self:
        """Doubles hold the weights, so they are capped above the heaviest that a cut needs."""
        unit = math.gcd(*weights.values()) or 1
        cap, coarser = heaviest + unit, 1 + heaviest // unit // (MAX_TOTAL_WEIGHT + 1)
        unit *= coarser
        values = np.full(max([self.elements.max(initial=0), *weights]) + 1, INF)
        values[list(weights)] = [min(weight, cap) // unit for weight in weights.values()]
        return replace(self, weights=values[self.elements], unit=unit, exact=coarser == 1)

    def on_paths(self) -> Array:
        return on_terminal_paths(self.tails, self.heads, self.two_way, np.arange(self.k), self.size)

    def only(self, links: Array) -> Self:
        """Some of the links, with their ends. A terminal that they miss takes its label with it."""
        links = links[np.argsort(self.two_way[links], kind="stable")]
        chosen = {name: getattr(self, name)[links] for name in _COLUMNS}
        kept, ends = np.unique(np.r_[chosen["tails"], chosen["heads"]], return_inverse=True)
        chosen["tails"], chosen["heads"] = ends.reshape(2, -1)
        return replace(self, k=int((kept < self.k).sum()), nodes=self.nodes[kept], **chosen)

    def as_instance(self) -> Instance:
        """Of kind edge, and with the same optimum if the weights are exact."""
        weights = [w if w == INF else int(w) * self.unit for w in self.weights.tolist()]
        ends = (self.tails + 1).tolist(), (self.heads + 1).tolist()
        edges = map(Edge, *ends, weights, self.two_way.tolist())
        return Instance(Kind.EDGE, self.size, edges, range(1, self.k + 1))

    @cached_property
    def diamond(self) -> bool:
        """Whether there are also the labels k, unreached, and k + 1, stranded."""
        return not self.two_way.all()

    @property
    def size(self) -> int:
        return len(self.nodes)

    @property
    def labels(self) -> int:
        return self.k + 2 * self.diamond

    def breaks(self, before: Array | int, after: Array | int, links: Array | slice) -> Array:
        """Whether links have to be deleted, given the labels of their tails and heads."""
        rises = ((before == self.k) | (after == self.k + 1)) & ~self.two_way[links]
        broken: Array = (before != after) & ~rises
        return broken

    def broken(self, labelling: Array) -> Array:
        return self.breaks(labelling[self.tails], labelling[self.heads], slice(None))

    def cost(self, labelling: Array) -> int:
        return sum(map(int, self.weights[self.broken(labelling)].tolist()))

    def cut(self, labelling: Array) -> frozenset[int]:
        return frozenset(self.elements[self.broken(labelling)].tolist())

    def labelling(self, claimed: Array) -> Array:
        """A labelling of finite cost, near to one in which terminal i reaches ``claimed[i]``."""
        claimed = claimed & ~self._barred
        claimed[range(self.k), range(self.k)] = True
        tails, heads = self._firm
        for row in claimed if len(tails) else ():
            if (row[tails] & ~row[heads]).any():
                row[:] = reached(tails, heads, np.flatnonzero(row), self.size)
        count = claimed.sum(axis=0)
        labels: Array = claimed.argmax(axis=0)
        if self.diamond:
            labels[count == 0], labels[count > 1] = self.k, self.k + 1
        return labels

    @cached_property
    def _firm(self) -> tuple[Array, Array]:
        """The steps that nothing can stop."""
        firm = self.weights == INF
        back = firm & self.two_way
        return np.r_[self.tails[firm], self.heads[back]], np.r_[self.heads[firm], self.tails[back]]

    @cached_property
    def _barred(self) -> Array:
        """For each terminal, the nodes from which it could not be kept from another."""
        tails, heads = self._firm
        leads = np.eye(self.k, self.size, dtype=bool)
        for terminal in np.unique(heads[heads < self.k]):
            leads[terminal] = reached(heads, tails, [terminal], self.size)
        barred: Array = leads.sum(axis=0) > leads
        return barred
