"""Multiway cut as a labelling problem.

A node is *unreached*, or belongs to one terminal, or is *stranded*: it may be reached, but reaches
no terminal. In that order the labels form a diamond, and a set is a cut exactly if some labelling
lets no kept link go down or sideways. Where all links are two-way, the terminals' labels suffice.

In kind vertex no link can be deleted, and a node has one more label, *deleted*, which suits any
neighbour. Opposite arcs become one two-way link there. That is what makes the LP strong: apart,
they would let a node be half unreached and half stranded, at half the price of either.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from dmwc_ref.fast.arrays import Array, columns, on_terminal_paths, spans
from dmwc_ref.fast.heavy import heaviest_needed
from dmwc_ref.floating_point import MAX_TOTAL_WEIGHT
from dmwc_ref.instance import INF, Instance, Kind


@dataclass(frozen=True)
class LabelGraph:
    """Nodes 0..k-1 are the terminals, each with its own number as its label."""

    k: int
    #: Whether nodes are deleted, or links.
    of_vertices: bool
    #: The vertex that each node is in the instance.
    nodes: Array
    #: One entry for each link, arcs first: its ends, and the edge that it is in the instance.
    tails: Array
    heads: Array
    two_way: Array
    numbers: Array
    #: One entry for each node, or for each link.
    weights: Array
    #: The weights count in this unit. Unless ``exact``, they were rounded down to it.
    unit: int = 1
    exact: bool = True

    @staticmethod
    def of(instance: Instance) -> "LabelGraph":
        """All the links of an instance, which has to have a cut."""
        tails, heads, two_way = columns(instance)
        of_vertices = instance.kind is Kind.VERTEX
        links = np.arange(instance.m)
        if of_vertices:
            links, two_way = _joined(tails.astype(np.int64), heads.astype(np.int64), two_way)
        terminals = np.array(sorted(instance.terminals), np.int64)
        others = np.setdiff1d(np.arange(instance.n + 1), terminals, assume_unique=True)
        vertices = np.r_[terminals, others]
        node_of = np.argsort(vertices)
        graph = LabelGraph(
            k=len(terminals),
            of_vertices=of_vertices,
            nodes=vertices,
            tails=node_of[tails[links]],
            heads=node_of[heads[links]],
            two_way=two_way,
            numbers=links + 1,
            weights=np.zeros(0),
        )
        return graph._weighed(instance.deletable(), heaviest_needed(instance))

    def _weighed(self, weights: dict[int, int], heaviest: int) -> Self:
        """Doubles hold the weights, so they are capped above the heaviest that a cut needs."""
        unit = math.gcd(*weights.values()) or 1
        cap = heaviest + unit
        coarsening = 1 + heaviest // unit // (MAX_TOTAL_WEIGHT + 1)
        unit *= coarsening
        values = np.full(len(self._elements) + 1, INF)
        values[list(weights)] = [min(weight, cap) // unit for weight in weights.values()]
        return replace(self, weights=values[self._elements], unit=unit, exact=coarsening == 1)

    def on_paths(self) -> Array:
        return on_terminal_paths(self.tails, self.heads, self.two_way, np.arange(self.k), self.size)

    def only(self, links: Array) -> Self:
        """Some of the links, with their ends. A terminal that they miss takes its label with it."""
        links = links[np.argsort(self.two_way[links], kind="stable")]
        kept, ends = np.unique(np.r_[self.tails[links], self.heads[links]], return_inverse=True)
        return replace(
            self,
            k=int((kept < self.k).sum()),
            nodes=self.nodes[kept],
            tails=ends[: len(links)],
            heads=ends[len(links) :],
            two_way=self.two_way[links],
            numbers=self.numbers[links],
            weights=self.weights[kept if self.of_vertices else links],
        )

    def merged(self, into: Array) -> Self:
        """Each node hands its links to the given one."""
        tails = into[self.tails]
        heads = into[self.heads]
        return replace(self, tails=tails, heads=heads).only(np.flatnonzero(tails != heads))

    @cached_property
    def diamond(self) -> bool:
        """Whether there are also the labels k, unreached, and k + 1, stranded."""
        return not self.two_way.all()

    @property
    def size(self) -> int:
        return len(self.nodes)

    @property
    def labels(self) -> int:
        """How many labels a kept node can have. A deleted one has the next."""
        return self.k + 2 if self.diamond else self.k

    @property
    def all_labels(self) -> int:
        return self.labels + 1 if self.of_vertices else self.labels

    @property
    def unreached(self) -> int:
        return self.k

    @property
    def stranded(self) -> int:
        return self.k + 1

    @property
    def deleted(self) -> int:
        return self.labels

    @property
    def steps(self) -> tuple[Array, Array]:
        """The tails and heads of the links, and then of the two-way ones backwards."""
        back = self.two_way
        return np.r_[self.tails, self.heads[back]], np.r_[self.heads, self.tails[back]]

    @property
    def link_weights(self) -> Array:
        return np.full(len(self.tails), INF) if self.of_vertices else self.weights

    @property
    def _elements(self) -> Array:
        return self.nodes if self.of_vertices else self.numbers

    def breaks(self, before: Array | int, after: Array | int, links: Array | slice) -> Array:
        """Whether links have to be deleted, given the labels of their tails and heads."""
        rises = ((before == self.unreached) | (after == self.stranded)) & ~self.two_way[links]
        both_kept = np.maximum(before, after) < self.deleted
        broken: Array = (before != after) & ~rises & both_kept
        return broken

    def broken(self, labelling: Array) -> Array:
        return self.breaks(labelling[self.tails], labelling[self.heads], slice(None))

    def cost(self, labelling: Array) -> int:
        return sum(map(int, self.weights[self._deleted(labelling)].tolist()))

    def cut(self, labelling: Array) -> frozenset[int]:
        return frozenset(self._elements[self._deleted(labelling)].tolist())

    def _deleted(self, labelling: Array) -> Array:
        broken = self.broken(labelling)
        assert not (self.of_vertices and broken.any())
        return labelling == self.deleted if self.of_vertices else broken

    def labelling(self, wanted: Array) -> Array:
        """A labelling of finite cost, near to one that gives the inner nodes these labels.

        Unreached and stranded may always be asked for. Here a label is the *span* of the terminals
        that reach a node, from the first to the last. A label is above another if its span holds
        the other's.
        """
        k = self.k
        # A node with an undeletable path to one terminal can only have that label, or be unreached.
        # With such paths to two, it has to be unreached.
        least, most = self._leads_to
        is_tied = least <= most
        wanted = np.r_[np.arange(k), wanted]
        wanted = np.where(is_tied & (wanted == self.stranded), least, wanted)
        wanted[is_tied & ((wanted != least) | (wanted != most))] = self.unreached

        first, last = spans(*self._undeletable, wanted, k)
        labels: Array = first % k
        if self.diamond:
            labels[first > last] = self.unreached
            labels[first < last] = self.stranded
        if self.of_vertices:  # an end whose span does not hold the other's is deletable
            broken = self.broken(labels)
            u = self.tails[broken]
            v = self.heads[broken]
            head_falls_short = (first[u] < first[v]) | (last[u] > last[v])
            labels[np.where(head_falls_short, v, u)] = self.deleted
        return labels

    @cached_property
    def _undeletable(self) -> tuple[Array, Array]:
        """The steps that nothing can stop."""
        tails, heads = self.steps
        if self.of_vertices:
            is_undeletable = self.weights[heads] == INF
        else:
            is_undeletable = np.r_[self.weights, self.weights[self.two_way]] == INF
        return tails[is_undeletable], heads[is_undeletable]

    @cached_property
    def _leads_to(self) -> tuple[Array, Array]:
        """For each node, the span of the terminals from which it cannot be kept."""
        tails, heads = self._undeletable
        return spans(heads, tails, np.minimum(np.arange(self.size), self.k), self.k)


def _joined(tails: Array, heads: Array, two_way: Array) -> tuple[Array, Array]:
    """One edge for each pair of neighbours, and whether there is a way back."""
    pairs = np.minimum(tails, heads) << 32 | np.maximum(tails, heads)
    _, first, pair = np.unique(pairs, return_index=True, return_inverse=True)
    leads_back = two_way | (tails != tails[first][pair])
    return first, np.bincount(pair, leads_back, len(first)) > 0
