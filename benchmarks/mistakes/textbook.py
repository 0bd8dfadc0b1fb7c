"""The paper's algorithm as a student would write it, for kind ``vertex`` and unit weights.

It has the textbook's flow on split vertices, and no special case for one flow. So a mistake in the
flow shows only where it loses an important separator. It gives up on an optimum above five.
"""

from itertools import product

from dmwc_ref import INF, Answer, Instance, Status

ENTRY, EXIT = 0, 1
LARGEST_P = 5
#: The furthest separator is the closest one of a flow from Y; or else it is found as in Lemma A.4.
FLOWS_BACKWARDS = True


def reach(heads, sources, avoided=()):
    seen = set(sources)
    stack = list(seen)
    while stack:
        for v in heads[stack.pop()]:
            if v not in seen and v not in avoided:
                seen.add(v)
                stack.append(v)
    return seen


def reverse(heads):
    tails = {v: set() for v in heads}
    for u in heads:
        for v in heads[u]:
            tails[v].add(u)
    return tails


def torso(heads, z):
    kept = heads.keys() - z
    ends = {a: set().union(*(heads[v] for v in reach(heads, [a], kept))) for a in kept}
    return {a: ends[a] - z - {a} for a in sorted(kept)}


def maximum_flow(heads, fixed, sources, sinks, limit, gone):
    """The residual graph's steps, and what the sources reach in it. None above ``limit``."""
    load = dict.fromkeys(heads, 0)
    carried = {v: {} for v in heads}

    def steps_from(v, side):
        if side == ENTRY:
            steps = [(u, EXIT) for u, units in carried[v].items() if units > 0]
            return steps + [(v, EXIT)] * (v in fixed or load[v] == 0)
        steps = [(w, ENTRY) for w in sorted(heads[v] - gone)]
        return steps + [(v, ENTRY)] * (load[v] > 0)

    for _ in range(limit + 1):
        parent = {(v, side): None for v in sources for side in (ENTRY, EXIT)}
        queue = [(v, EXIT) for v in sorted(sources)]
        for node in queue:
            if node[0] in sinks:
                break
            for step in steps_from(*node):
                if step not in parent:
                    parent[step] = node
                    queue.append(step)
        else:
            return steps_from, parent
        while before := parent[node]:
            (u, side), (v, _) = before, node
            if u == v:
                load[v] += 1 if side == ENTRY else -1
            elif side == EXIT:
                carried[v][u] = carried[v].get(u, 0) + 1
            else:
                carried[u][v] -= 1
            node = before
    return None


def furthest_separator(heads, tails, fixed, x, y, limit, gone):
    """None if it has over ``limit`` vertices."""
    if FLOWS_BACKWARDS:
        flow = maximum_flow(tails, fixed, y, x, limit, gone)
        return flow and {v for v, _ in flow[1] if (v, EXIT) not in flow[1]}
    if not (flow := maximum_flow(heads, fixed, x, y, limit, gone)):
        return None
    residual = {(v, side): flow[0](v, side) for v in heads.keys() - gone for side in (ENTRY, EXIT)}
    for node in product(gone, (ENTRY, EXIT)):
        residual[node] = []
    ahead = reach(reverse(residual), [(v, ENTRY) for v in y])
    return {v for v, _ in ahead if (v, ENTRY) not in ahead} - x


def candidates(heads, tails, fixed, x, y, limit, gone=frozenset()):
    """Algorithm 3. Each candidate comes together with what was gone before."""
    separator = furthest_separator(heads, tails, fixed, x, y, limit, gone)
    if separator is None or len(separator) > limit:
        return
    if not separator:
        yield gone
        return
    x = reach(heads, x, separator | gone)
    v = min(separator)
    yield from candidates(heads, tails, fixed, x, y, limit - 1, gone | {v})
    if len(separator) < limit:
        yield from candidates(heads, tails, fixed, x | {v}, y, limit, gone)


def exact_shadows(heads, fixed, terminals, p):
    tails = reverse(heads)
    shadows = {}
    for v in sorted(heads.keys() - terminals):
        sides = {
            s: reach(heads, [v], s) for s in candidates(heads, tails, fixed, {v}, terminals, p)
        }
        for s in sides:
            if not any(len(t) <= len(s) and (sides[t] > sides[s] or t < s) for t in sides):
                shadows.setdefault(s, set()).add(v)
    return shadows


def sets_z(heads, fixed, terminals, p):
    shadows = exact_shadows(heads, fixed, terminals, p)
    unions = {frozenset()}
    for s in shadows:
        unions |= {w | s for w in unions if len(w | s) <= p}
    every = {frozenset().union(*(shadows[s] for s in shadows if s <= w)) for w in unions}
    return sorted(every, key=len, reverse=True)


def undirected_cut(near, fixed, terminals, p, gone=frozenset()):
    for t in sorted(terminals):
        others = terminals - {t}
        if reach(near, [t], gone) & others:
            more = candidates(near, near, fixed, {t}, others, p - len(gone), gone)
            cuts = (undirected_cut(near, fixed, terminals, p, each) for each in more)
            return next((cut for cut in cuts if cut is not None), None)
    return gone


def algorithm_1(heads, fixed, terminals, p):
    tried = set()
    for z1 in sets_z(heads, fixed, terminals, p):
        for z2 in sets_z(reverse(heads), fixed | z1, terminals, p):
            if (z := z1 | z2) not in tried:
                tried.add(z)
                ahead = torso(heads, z)
                behind = reverse(ahead)
                near = {v: ahead[v] | behind[v] for v in ahead}
                if (cut := undirected_cut(near, fixed, terminals, p)) is not None:
                    return cut
    return None


def reduced(heads, fixed, terminals):
    """Less what lies on no path, what is dominated, and small undeletable vertices."""
    while True:
        tails = reverse(heads)
        useful = reach(heads, terminals) & reach(tails, terminals)
        for v in sorted(heads.keys() - terminals):
            is_dominated = any(len(near) == 1 and not near & fixed for near in (heads[v], tails[v]))
            is_small = v in fixed and min(len(heads[v]), len(tails[v])) == 1
            if v not in useful or is_dominated or is_small:
                heads = torso(heads, {v})
                break
        else:
            return heads


def solve(instance: Instance) -> Answer:
    heads = {v: set() for v in instance.vertices}
    for u, v, _ in instance.arcs():
        heads[u] |= {v} - {u}
    fixed = {v for v in heads if instance.weight(v) == INF}
    terminals = set(instance.terminals)
    heads = reduced(heads, fixed, terminals)
    tails = reverse(heads)
    for p in range(LARGEST_P + 1):
        bounds = (
            furthest_separator(heads, tails, fixed, {t}, terminals - {t}, p, set())
            for t in terminals
        )
        if None not in bounds and (cut := algorithm_1(heads, fixed, terminals, p)) is not None:
            return Answer.from_cut(instance, cut)
    return Answer(Status.UNKNOWN)
