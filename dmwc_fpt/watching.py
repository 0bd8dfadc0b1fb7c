"""Algorithm 1 for one value of p, pass by pass, for a reader who is learning it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from dmwc_fpt import sampling, solver
from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.normal_form import NormalForm, TooHeavyError, in_units, normal_form
from dmwc_ref.deadline import Deadline
from dmwc_ref.errors import InputError
from dmwc_ref.instance import Instance

#: How often a random sampler runs, as in ``solve_fpt_random``.
_REPEATS = 32
SAMPLERS: Mapping[str, Callable[[Random], sampling.Sampler]] = {
    "small": lambda random: sampling.small_family,
    "coins": lambda random: sampling.CoinFlips(random, _REPEATS),
    "sparse": lambda random: sampling.SparseFlips(random, _REPEATS),
    "splitter": lambda random: sampling.splitter_family,
}


@dataclass(frozen=True)
class WatchedPass:
    """The sets and the torso are of the normal form: vertex v is v, edge e is n + e, and the twins
    that stand for a weight have higher numbers. ``cut`` is of the instance itself.
    """

    z1: Vertices
    z2: Vertices
    torso: Any
    cut: frozenset[int] | None


def passes(
    instance: Instance, p: int, sampler: str = "small", seed: int = 0
) -> Iterator[WatchedPass]:
    """Each pass of Algorithm 1 for cuts of weight at most p, with no speed-up before it.

    A pass that repeats a set Z is left out. The samplers are ``small``, ``coins`` (Algorithm 2),
    ``sparse`` and ``splitter`` (Theorem 4.11). ``cut`` is None where Step 7 finds none.

    >>> arcs = [(1, 3), (2, 3), (1, 4), (2, 4), (3, 5), (4, 5), (5, 1)]
    >>> first = next(passes(Instance("vertex", 5, arcs, [1, 2]), 1))
    >>> sorted(first.z1), sorted(first.torso), first.cut
    ([3, 4], [1, 2, 5], frozenset({5}))
    """
    form, units = in_normal_form(instance, p)
    own = solver.algorithm_1(form.graph, units, sampler_named(sampler, seed), Deadline())
    return (_watched(each, form) for each in own)


def in_normal_form(instance: Instance, p: int) -> tuple[NormalForm, int]:
    """With p in units of the weights' greatest common divisor."""
    if p < 0:
        raise InputError(f"p must be 0 or more, not {p}")
    weights, unit = in_units(instance.deletable())
    try:
        return normal_form(instance, weights, max(1, p // unit)), p // unit
    except TooHeavyError as error:
        raise InputError(str(error)) from None


def sampler_named(name: str, seed: int) -> sampling.Sampler:
    if name not in SAMPLERS:
        raise InputError(f"there is no sampler {name!r}; there are {', '.join(SAMPLERS)}")
    return SAMPLERS[name](Random(seed))


def _watched(own: solver.Pass, form: NormalForm) -> WatchedPass:
    cut = None if own.cut is None else form.lift(own.cut)
    return WatchedPass(own.z1, own.z2, _as_networkx(own.torso), cut)


def _as_networkx(graph: Graph) -> Any:
    import networkx as nx

    drawn = nx.DiGraph()
    drawn.add_nodes_from(sorted(graph.vertices))
    drawn.add_edges_from(graph.arcs())
    return drawn
