"""What ``weight=`` means on a networkx graph: an attribute's name, or a function."""

import inspect
import warnings
from collections.abc import Callable, Hashable
from typing import Any, TypeAlias

Weigher: TypeAlias = str | Callable[..., Any] | None


def node_weights(graph: Any, weight: Weigher) -> dict[Hashable, Any]:
    """A function gets the node, and its attributes too if it takes two arguments."""
    nodes = dict(graph.nodes(data=True))
    if not callable(weight):
        return _by_name(nodes, weight, "node")
    for size in (2, 1):
        if _takes(weight, size):
            return {node: weight(*(node, data)[:size]) for node, data in nodes.items()}
    _warn("the weight function takes no node, but the kind is 'vertex'")
    return dict.fromkeys(nodes, 1)


def edge_weights(graph: Any, weight: Weigher) -> dict[tuple[Hashable, ...], Any]:
    """As in networkx, a function gets ``u, v, data``, and hides an edge by returning None."""
    rows = graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {}))
    edges = {row[:-1]: row[-1] for row in rows}
    if not callable(weight):
        return _by_name(edges, weight, "edge")
    weights = {
        (u, v, *key): weight(u, v, _OneOfParallel({key[0]: data}) if key else data)
        for (u, v, *key), data in edges.items()
    }
    return {edge: value for edge, value in weights.items() if value is not None}


class _OneOfParallel(dict[Any, Any]):
    """In a multigraph networkx passes attributes by edge key. Asking for one directly works too."""

    def __missing__(self, name: Any) -> Any:
        return next(iter(self.values()))[name]

    def get(self, name: Any, default: Any = None, /) -> Any:
        return self[name] if name in self else next(iter(self.values())).get(name, default)


def _by_name(owners: dict[Any, Any], name: str | None, what: str) -> dict[Any, Any]:
    if name is None:
        return dict.fromkeys(owners, 1)
    if owners and not any(name in data for data in owners.values()):
        _warn(f"no {what} has the attribute {name!r}")
    return {owner: data.get(name, 1) for owner, data in owners.items()}


def _takes(function: Callable[..., Any], size: int) -> bool:
    try:
        parameters = inspect.signature(function)
        parameters.bind(*[None] * size)
    except (TypeError, ValueError):
        return size == 1 and inspect.isbuiltin(function)
    return not inspect.isbuiltin(function) or size == 1  # dict.get would take the data as default


def _warn(cause: str) -> None:
    warnings.warn(f"{cause}, so every weight is 1", stacklevel=5)
