"""The entry point for networkx users."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import networkx as nx

from dmwc_ref.answer import Status
from dmwc_ref.errors import InputError
from dmwc_ref.fast.entry import solve
from dmwc_ref.instance import INF, Instance, Kind
from dmwc_ref.scaling import Amount, common_scale, scaled
from dmwc_ref.weighing import Weigher, edge_weights, node_weights


def minimum_multiway_cut(
    graph: Any,
    terminals: Iterable[Hashable],
    kind: Kind | str = "vertex",
    *,
    weight: Weigher = None,
    time_limit: float | None = None,
) -> tuple[int | float, set[Any]]:
    """The weight of a cheapest multiway cut, and its nodes or edges.

    Edges are ``(u, v)``, or ``(u, v, key)`` in a multigraph. ``weight`` is as in
    ``Instance.from_networkx``, and a float counts as the decimal that it prints as. Raises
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
    by_edge = kind == Kind.EDGE
    given: dict[Any, Any] = (edge_weights if by_edge else node_weights)(graph, weight)
    amounts = {owner: _amount(value, owner) for owner, value in given.items()}
    scale = common_scale(amounts.values())
    plain = Instance.from_networkx(graph, chosen, kind)
    owners = (plain.edge_labels if by_edge else plain.vertex_labels) or ()
    # A hidden edge costs nothing, and is not told as part of the cut.
    weights = {x: scaled(amounts.get(owner, 0), scale) for x, owner in enumerate(owners, 1)}
    instance = plain.reweighed(weights)
    answer = solve(instance, time_limit=time_limit)
    if answer.status is Status.NO:
        raise nx.NetworkXUnfeasible("a path between two terminals has nothing deletable on it")
    if answer.cut is None or answer.weight is None:
        raise TimeoutError(answer.reason)
    cut = plain.labelled(answer.cut) & amounts.keys()
    return (answer.weight if scale == 1 else answer.weight / scale), cut


def _amount(value: Any, owner: Hashable) -> Amount:
    if not isinstance(value, Real | Decimal) or value != value or value < 0:
        raise InputError(f"{owner!r} has weight {value!r}: a weight is a number from 0 up")
    return INF if value == INF else Fraction(str(value if isinstance(value, Decimal) else +value))
