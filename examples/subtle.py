"""A solver with an unsound rule that seldom fires. The search of fuzz finds its way into it.

crosscheck fuzz --solver examples.subtle:solve --kind vertex --fail-fast  # exits 1
"""

from collections import defaultdict

from dmwc_ref import Answer, solve_sat


def solve(instance):
    """A vertex between a cycle of two and one of three is wrongly taken to be in every cut."""
    before = defaultdict(set)
    after = defaultdict(set)
    for u, v, _ in instance.arcs():
        after[u].add(v)
        before[v].add(u)
    for v in instance.deletable():
        if len(before[v]) != 2 or len(after[v]) != 3:
            continue
        if not before[v].isdisjoint([*after[v], *instance.terminals]):
            continue
        a, b = before[v]
        if a not in after[b] or b not in after[a]:
            continue
        if is_a_cycle(after[v], after):
            rest = solve_sat(instance.reweighed({v: 0}))
            return rest if rest.cut is None else Answer.from_cut(instance, {v, *rest.cut})
    return solve_sat(instance)


def is_a_cycle(vertices, after):
    """Whether the arcs among them are just one cycle."""
    heads = set()
    for v in vertices:
        ahead = after[v] & vertices - {v}
        if len(ahead) != 1:
            return False
        heads |= ahead
    return heads == vertices
