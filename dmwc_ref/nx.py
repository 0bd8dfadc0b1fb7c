"""The entry point for networkx users."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import networkx as nx

from dmwc_ref.answer import Status
from dmwc_ref.errors import InputError
from dmwc_ref.fast import solve
from dmwc_ref.instance import INF, Instance, Kind
from dmwc_ref.scaling import Amount, common_scale, scaled


def minimum_multiway_cut(
    graph: Any,
    terminals: Iterable[Hashable],
    kind: Kind | str = "vertex",
    *,
    weight: str | None = None,
    time_limit: float | None = None,
) -> tuple[int | float, set[Any]]:
    """The weight of a cheapest multiway cut, and its nodes or edges.

    Edges are ``(u, v)``, or ``(u, v, key)`` in a multigraph. ``weight`` names an attribute; where
    it is missing the weight is 1, and a float counts as the decimal that it prints as. Raises
    ``NetworkXUnfeasible`` if there is no cut, ``NodeNotFound`` for an unknown terminal, and
    ``TimeoutError`` when the time limit runs out.

    >>> minimum_multiway_cut(nx.petersen_graph(), [0, 7, 9], kind="edge")[0]
    5
    >>> minimum_multiway_cut(nx.DiGraph(["sa", "at"]), "st")
    (1, {'a'})
    """
    chosen = list(terminals)
    for terminal in chosen:
        if terminal not in graph:
            raise nx.NodeNotFound(f"terminal {terminal!r} is not a node of the graph")
    scale = 1
    if weight is not None:
        graph = graph.copy()
        rows = list(graph.edges(data=True) if kind == Kind.EDGE else graph.nodes(data=True))
        amounts = [_amount(row[-1].get(weight, 1), row[:-1]) for row in rows]
        scale = common_scale(amounts)
        for row, amount in zip(rows, amounts, strict=True):
            row[-1][weight] = scaled(amount, scale)

    instance = Instance.from_networkx(graph, chosen, kind, weight=weight)
    answer = solve(instance, time_limit=time_limit)
    if answer.status is Status.NO:
        raise nx.NetworkXUnfeasible("a path between two terminals has nothing deletable on it")
    if answer.cut is None or answer.weight is None:
        raise TimeoutError(answer.reason)
    return (answer.weight if scale == 1 else answer.weight / scale), instance.labelled(answer.cut)


def _amount(value: Any, owner: tuple[Hashable, ...]) -> Amount:
    if not isinstance(value, Real | Decimal) or value != value or value < 0:
        name = owner[0] if len(owner) == 1 else owner
        raise InputError(f"{name!r} has weight {value!r}: a weight is a number from 0 up")
    return INF if value == INF else Fraction(str(+value))
