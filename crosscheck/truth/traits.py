"""What made an instance hard, if anything did."""

from dmwc_ref import INF, Answer, Instance, Kind, Status, verify

#: The keys of a report's ``coverage``, with their wording.
TRAITS = {
    "forward_shadow": "had a forward shadow",
    "reverse_shadow": "had a reverse shadow",
    "directions_matter": "could not be solved by ignoring directions",
    "lp_gap": "had an optimum above the LP bound, rounded up",
}


def directed_traits(instance: Instance, cheapest: Answer, time_limit: float) -> list[str]:
    """The traits that a cheapest cut shows. A vertex that was cut off before is no shadow."""
    cut = cheapest.cut or frozenset()
    steps = [(u, v, edge) for u, v, edge in instance.arcs()]
    traits = [
        trait
        for trait, arcs in (
            ("forward_shadow", steps),
            ("reverse_shadow", [(v, u, edge) for u, v, edge in steps]),
        )
        if _reached(instance, arcs, frozenset()) - _reached(instance, arcs, cut)
    ]
    two_way = [edge._replace(two_way=True) for edge in instance.edges]
    undirected = instance.changed(edges=two_way, budget=cheapest.weight)
    if not verify(undirected, cut) and _has_no_cut(undirected, time_limit):
        traits.append("directions_matter")
    return traits


def _has_no_cut(instance: Instance, time_limit: float) -> bool:
    """Whether the budget is too small. Disjoint paths mostly show it, and spare the SAT call."""
    from dmwc_ref.oracles.sat import solve_sat

    weights, used, packed = instance.deletable(), set[int](), 0.0
    while (verdict := verify(instance, used)).path:
        path = weights.keys() & (
            verdict.path if instance.kind is Kind.VERTEX else verdict.path_edges
        )
        packed += min((weights[x] for x in path), default=INF)
        if packed > (instance.budget or 0):
            return True
        used |= path
    return solve_sat(instance, time_limit=time_limit).status is Status.NO


def _reached(instance: Instance, arcs: list[tuple[int, int, int]], cut: frozenset[int]) -> set[int]:
    """The vertices that the terminals reach, and those of the cut itself."""
    by_vertex = instance.kind is Kind.VERTEX
    heads: dict[int, list[int]] = {}
    for u, v, edge in arcs:
        if (u if by_vertex else edge) not in cut:
            heads.setdefault(u, []).append(v)
    reached, queue = set(instance.terminals), list(instance.terminals)
    for u in queue:
        for v in heads.get(u, ()):
            if v not in reached:
                reached.add(v)
                queue.append(v)
    return reached | cut if by_vertex else reached
