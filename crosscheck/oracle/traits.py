"""What made an instance hard, if anything did."""

from crosscheck.generate.paths import Paths
from dmwc_ref import INF, Answer, Edge, Instance, Kind, Status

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
    deleted_vertices = cut if instance.kind is Kind.VERTEX else frozenset()
    traits = []
    for trait, backwards in (("forward_shadow", False), ("reverse_shadow", True)):
        paths = Paths(instance, backwards)
        after = paths.reach(instance.terminals, cut) | deleted_vertices
        if len(after) < instance.n and paths.reach(instance.terminals) - after:
            traits.append(trait)
    if _directions_matter(instance, cheapest, time_limit):
        traits.append("directions_matter")
    return traits


def _directions_matter(instance: Instance, cheapest: Answer, time_limit: float) -> bool:
    """Whether the optimum rises if all edges are two-way. Disjoint paths mostly show it."""
    from dmwc_ref.oracles.sat import solve_sat

    paths = Paths(instance, two_way=True)
    if not paths.between(instance.terminals, cheapest.cut or frozenset()):
        return False
    used: set[int] = set()
    packed = 0.0
    while steps := paths.between(instance.terminals, used):
        weights = {x: instance.weight(x) for _, x in steps}
        packed += min(weights.values())
        if packed > (cheapest.weight or 0):
            return True
        used.update(x for x in weights if weights[x] != INF)
    two_way = [Edge(u, v, weight, True) for u, v, weight, _ in instance.edges]
    undirected = instance.changed(edges=two_way, budget=cheapest.weight)
    return solve_sat(undirected, time_limit=time_limit).status is Status.NO
