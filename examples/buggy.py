"""A solver with a realistic bug: a reduction rule that holds only in undirected graphs.

crosscheck --solver examples.buggy:solve --html report.html  # exits 1
"""

from dmwc_ref import Answer, Instance, Kind, Status, solve_sat


def solve(instance: Instance, *, time_limit: float | None = None) -> Answer:
    if instance.kind is Kind.EDGE:
        return solve_sat(instance, time_limit=time_limit)
    forced = forced_vertices(instance)
    rest = [edge for edge in instance.edges if not forced & {edge.tail, edge.head}]
    answer = solve_sat(instance.changed(edges=rest, budget=None), time_limit=time_limit)
    if answer.cut is None:
        return answer
    answer = Answer.from_cut(instance, answer.cut | forced)
    too_costly = instance.budget is not None and answer.weight > instance.budget
    return Answer(Status.NO) if too_costly else answer


def forced_vertices(instance: Instance) -> set[int]:
    """A vertex next to two terminals is taken to be in every cut. Not if both arcs point at it."""
    near = {v: set() for v in instance.vertices}
    for u, v, _ in instance.arcs():
        near[u].add(v)
        near[v].add(u)
    forced = set()
    for v in instance.deletable():
        if len(near[v] & set(instance.terminals)) > 1:
            forced.add(v)
    return forced
