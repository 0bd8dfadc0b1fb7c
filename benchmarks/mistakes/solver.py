"""An exact solver in the style of a research prototype, with the usual mix of techniques.

It reduces, splits into components, and branches with a memo. Its bounds come from packed paths,
isolating cuts and a rounded fractional cover, and it pushes to important separators.
"""

import math
from collections import deque
from functools import reduce

from dmwc_ref import Answer, Status

INF = math.inf


class Graph:
    """Vertices have weights, and a terminal's is infinite."""

    def __init__(self, weight, arcs, terminals):
        self.weight = dict(weight)
        self.terminals = set(terminals)
        self.heads = {v: set() for v in weight}
        self.tails = {v: set() for v in weight}
        for u, v in arcs:
            self.link(u, v)

    def link(self, u, v):
        if u != v:
            self.heads[u].add(v)
            self.tails[v].add(u)

    def remove(self, v):
        for u in self.heads.pop(v):
            self.tails[u].discard(v)
        for u in self.tails.pop(v):
            self.heads[u].discard(v)
        del self.weight[v]
        self.terminals.discard(v)

    def inner(self):
        return [v for v in self.weight if v not in self.terminals]

    def arcs(self):
        return [(u, v) for u in self.heads for v in self.heads[u]]

    def induced(self, vertices):
        arcs = [(u, v) for u in vertices for v in self.heads[u] if v in vertices]
        return Graph({v: self.weight[v] for v in sorted(vertices)}, arcs, self.terminals & vertices)

    def copy(self):
        return self.induced(set(self.weight))

    def cost(self, vertices):
        return sum(self.weight[v] for v in vertices)


def from_vertices(instance):
    weight = {v: INF if v in instance.terminals else instance.weight(v) for v in instance.vertices}
    arcs = []
    for edge in instance.edges:
        arcs.append((edge.tail, edge.head))
        if edge.two_way:
            arcs.append((edge.head, edge.tail))
    return Graph(weight, arcs, instance.terminals), {v: [v] for v in weight}


def bundles_of(instance):
    """Parallel edges fall together."""
    bundles = {}
    for number, edge in enumerate(instance.edges, 1):
        ends = (edge.tail, edge.head)
        if edge.two_way:
            ends = tuple(sorted(ends))
        bundles.setdefault((*ends, edge.two_way), []).append(number)
    return bundles


def from_edges(instance):
    weight = dict.fromkeys(instance.vertices, INF)
    arcs = []
    members = {}
    for (u, v, two_way), numbers in bundles_of(instance).items():
        middle = len(weight) + 1
        weight[middle] = sum(instance.weight(number) for number in numbers)
        members[middle] = numbers
        arcs += [(u, middle), (middle, v)]
        if two_way:
            arcs += [(v, middle), (middle, u)]
    return Graph(weight, arcs, instance.terminals), members


def labels(graph, onward, without=()):
    """For each vertex, the terminals that reach it."""
    found = {v: set() for v in graph.weight}
    for terminal in graph.terminals:
        stack = [terminal]
        while stack:
            for v in onward[stack.pop()]:
                if v not in without and terminal not in found[v]:
                    found[v].add(terminal)
                    if v not in graph.terminals:
                        stack.append(v)
    return found


def is_cut(graph, vertices):
    sources = labels(graph, graph.heads, vertices)
    return all(sources[t] <= {t} for t in graph.terminals)


def trim(graph):
    sources = labels(graph, graph.heads)
    sinks = labels(graph, graph.tails)
    changed = False
    for v in graph.inner():
        if not sources[v] or not sinks[v] or len(sources[v] | sinks[v]) == 1:
            graph.remove(v)
            changed = True
    return changed


def bypass(graph, v):
    for u in graph.tails[v]:
        for w in graph.heads[v]:
            graph.link(u, w)
    graph.remove(v)


def take_forced(graph, taken):
    changed = False
    for v in graph.inner():
        before = graph.tails[v] & graph.terminals
        after = graph.heads[v] & graph.terminals
        is_forced = before and after and len(before | after) > 1
        if graph.weight[v] == INF:
            bypass(graph, v)
            changed = True
        elif is_forced or graph.weight[v] == 0:
            taken.append(v)
            graph.remove(v)
            changed = True
    return changed


def spare_dominated(graph):
    """A vertex that weighs as much as all its neighbours on one side is never needed."""
    for v in graph.inner():
        for side in (graph.tails[v], graph.heads[v]):
            if graph.cost(side) <= graph.weight[v]:
                bypass(graph, v)
                return True
    return False


def merge_twins(graph, merged):
    seen = {}
    changed = False
    for v in graph.inner():
        key = (frozenset(graph.tails[v]), frozenset(graph.heads[v]))
        if key in seen:
            graph.weight[seen[key]] += graph.weight[v]
            merged.append((seen[key], v))
            graph.remove(v)
            changed = True
        else:
            seen[key] = v
    return changed


def drop_shortcut_arcs(graph):
    """If the only terminal that reaches u has an arc to v, the arc from u to v adds nothing."""
    sources = labels(graph, graph.heads)
    changed = False
    for u in graph.inner():
        if len(sources[u]) == 1:
            (terminal,) = sources[u]
            for v in graph.heads[u] & graph.heads[terminal]:
                graph.heads[u].discard(v)
                graph.tails[v].discard(u)
                changed = True
    return changed


def kernel(graph):
    taken = []
    merged = []
    while (
        take_forced(graph, taken)
        or trim(graph)
        or merge_twins(graph, merged)
        or spare_dominated(graph)
        or drop_shortcut_arcs(graph)
    ):
        pass
    return taken, merged


def lift(cut, merged):
    cut = set(cut)
    for kept, gone in reversed(merged):
        if kept in cut:
            cut.add(gone)
    return cut


def farthest_cut(graph, terminal):
    """The cheapest separator from a terminal to the others that lies farthest from it."""
    room = {(v, side): {} for v in graph.weight for side in (0, 1)}
    links = [((v, 0), (v, 1), graph.weight[v]) for v in graph.inner()]
    links += [((u, 1), (v, 0), INF) for u, v in graph.arcs()]
    for a, b, capacity in links:
        room[a][b] = capacity
        room[b][a] = 0
    sinks = {(t, 0) for t in graph.terminals if t != terminal}
    while augment(room, (terminal, 1), sinks):
        pass
    near = set(sinks)
    stack = list(sinks)
    while stack:
        b = stack.pop()
        for a in room[b]:
            if a not in near and room[a][b] > 0:
                near.add(a)
                stack.append(a)
    return {v for v in graph.inner() if (v, 1) in near and (v, 0) not in near}


def augment(room, source, sinks):
    parent = {source: None}
    queue = deque([source])
    while queue:
        a = queue.popleft()
        if a in sinks:
            steps = []
            while parent[a]:
                steps.append((parent[a], a))
                a = parent[a]
            amount = min(room[x][y] for x, y in steps)
            for x, y in steps:
                room[x][y] -= amount
                room[y][x] += amount
            return True
        for b in room[a]:
            if b not in parent and room[a][b] > 0:
                parent[b] = a
                queue.append(b)
    return False


def one_flow_suffices(graph):
    """The source, if only one terminal has arcs out."""
    sources = [t for t in sorted(graph.terminals) if graph.heads[t]]
    if len(sources) == 1:
        return sources[0]
    if len(sources) == 2 == len(graph.terminals) and graph.heads == graph.tails:
        return sources[0]
    return None


def push(graph):
    """Nothing behind the farthest cheapest separator of a pure source is needed."""
    for terminal in sorted(graph.terminals):
        if graph.heads[terminal] and not graph.tails[terminal]:
            separator = farthest_cut(graph, terminal)
            sources = labels(graph, graph.heads, separator)
            region = [v for v in graph.inner() if terminal in sources[v]]
            others = labels(graph, graph.heads)
            if region and all(others[v] == {terminal} for v in region):
                for v in region:
                    bypass(graph, v)
                return True
    return False


def shortest_path(graph, without=()):
    """The inner vertices of a path between two terminals, or None."""
    best = None
    for terminal in sorted(graph.terminals):
        parent = {terminal: None}
        queue = deque([terminal])
        while queue:
            u = queue.popleft()
            if graph.heads[u] & graph.terminals - {terminal}:
                path = []
                while u != terminal:
                    path.append(u)
                    u = parent[u]
                if best is None or len(path) < len(best):
                    best = path
                break
            for v in sorted(graph.heads[u]):
                if v not in parent and v not in without:
                    parent[v] = u
                    queue.append(v)
    return best


def pack_paths(graph):
    """A solution of the dual LP: its value, and what it leaves of each weight."""
    left = {v: graph.weight[v] for v in graph.inner()}
    full = set()
    total = 0
    while path := shortest_path(graph, full):
        amount = min(left[v] for v in path)
        total += amount
        for v in path:
            left[v] -= amount
            if left[v] == 0:
                full.add(v)
    return total, left


def round_packing(graph, left):
    """The tight vertices are a cut. Those that it can do without are put back."""
    cut = {v for v in left if left[v] == 0}
    for v in sorted(cut, key=graph.weight.get, reverse=True):
        if is_cut(graph, cut - {v}):
            cut.discard(v)
    return cut


def isolating_bound(graph):
    """A cut holds a separator for each terminal."""
    costs = [graph.cost(farthest_cut(graph, t)) for t in graph.terminals]
    return max(costs, default=0)


def rounded_up(graph, bound):
    step = reduce(math.gcd, (graph.weight[v] for v in graph.inner()))
    if step > 1:
        return -(-bound // step) * step
    return bound


def fix_by_reduced_cost(graph, packed, left, limit):
    """A vertex whose slack would take the bound over the limit is in no cut that fits."""
    dear = [v for v in left if packed + left[v] > limit]
    for v in dear:
        bypass(graph, v)
    return bool(dear)


def components(graph):
    unseen = set(graph.inner())
    while unseen:
        stack = [min(unseen)]
        members = set(stack)
        while stack:
            u = stack.pop()
            for v in graph.heads[u] | graph.tails[u]:
                if v not in members:
                    members.add(v)
                    if v not in graph.terminals:
                        stack.append(v)
        unseen -= members
        yield graph.induced(members)


def fingerprint(graph):
    """The same for components that differ only by an order-keeping renumbering."""
    order = sorted(graph.terminals) + sorted(graph.inner())
    rank = {v: place for place, v in enumerate(order)}
    arcs = frozenset((rank[u], rank[v]) for u, v in graph.arcs())
    return order, (arcs, tuple(graph.weight[v] for v in order))


class Search:
    def __init__(self):
        self.solved = {}
        self.failed = {}

    def cheapest(self, graph, limit):
        """A cheapest cut, if it weighs at most the limit. The graph is used up."""
        original = graph.copy()
        taken, merged = kernel(graph)
        if shortest_path(graph) == []:
            return None
        cut = lift(taken, merged)
        for part in components(graph):
            found = self.remembered(part, limit - original.cost(cut))
            if found is None:
                return None
            cut |= lift(found, merged)
        return cut if original.cost(cut) <= limit else None

    def remembered(self, graph, limit):
        order, key = fingerprint(graph)
        if key in self.solved:
            cut = {order[place] for place in self.solved[key]}
            return cut if graph.cost(cut) <= limit else None
        if limit <= self.failed.get(key, -1):
            return None
        cut = self.bounded(graph.copy(), limit)
        if cut is None:
            self.failed[key] = limit
        else:
            self.solved[key] = [order.index(v) for v in cut]
        return cut

    def bounded(self, graph, limit):
        source = one_flow_suffices(graph)
        if source is not None:
            cut = farthest_cut(graph, source)
            return cut if graph.cost(cut) <= limit else None
        if push(graph):
            return self.cheapest(graph, limit)
        packed, left = pack_paths(graph)
        bound = rounded_up(graph, max(packed, isolating_bound(graph)))
        if bound > limit:
            return None
        best = round_packing(graph, left)
        if graph.cost(best) <= bound:
            return best
        if graph.cost(best) <= limit:
            limit = graph.cost(best) - 1
        else:
            best = None
        if fix_by_reduced_cost(graph, packed, left, limit):
            return self.cheapest(graph, limit) or best
        return self.branch(graph, limit) or best

    def branch(self, graph, limit):
        best = None
        for v in shortest_path(graph):
            rest = graph.copy()
            rest.remove(v)
            found = self.cheapest(rest, limit - graph.weight[v])
            if found is not None:
                best = found | {v}
                limit = graph.cost(best) - 1
            bypass(graph, v)
        return best


def solve(instance):
    graph, members = from_edges(instance) if instance.kind == "edge" else from_vertices(instance)
    limit = instance.budget
    if limit is None:
        limit = sum(weight for weight in graph.weight.values() if weight < INF)
    cut = Search().cheapest(graph, limit)
    if cut is None:
        return Answer(Status.NO)
    return Answer(Status.CUT, frozenset(x for v in cut for x in members[v]))
