"""Families on which bounds are not tight and heuristics go astray."""

from itertools import combinations, pairwise
from typing import Any

from crosscheck.generate.builder import Builder
from crosscheck.generate.families.structure import multicut
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Edge, Kind


def _odd_graph(random: Randomness) -> Any:
    """A graph with odd cycles, which lift its vertex cover above the LP."""
    import networkx as nx

    n = random.size(3, 8)
    match random.randrange(7):
        case 0:
            return nx.complete_graph(max(n, random.size(3, 9)))
        case 1:
            return nx.cycle_graph(n | 1)
        case 2:
            return nx.wheel_graph(n + 1)
        case 3:
            return nx.complement(nx.cycle_graph(n + 2))
        case 4:
            return nx.disjoint_union_all([nx.complete_graph(3)] * (n // 2))
    return nx.Graph([pair for pair in combinations(range(n + 3), 2) if random.chance(0.45)])


def _colouring(graph: Any) -> Any:
    import networkx as nx

    return nx.greedy_color(graph)


def _cover(random: Randomness, graph: Any, colour: dict[Any, int], oriented: bool) -> Builder:
    """Hang a terminal on each class of a proper colouring: the cuts are the vertex covers."""
    import networkx as nx

    independent = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
    builder = Builder(optimum=len(graph) - independent)
    terminals = builder.add_terminals(max(colour.values(), default=0) + 1)
    number = dict(zip(graph, builder.add(len(graph)), strict=True))
    for v in graph:
        builder.join([terminals[colour[v]]], [number[v]], two_way=True)
    for edge in graph.edges:
        u, v = random.sample(edge, 2)
        builder.join([number[u]], [number[v]], two_way=not oriented)
    return builder


def vertex_cover(random: Randomness) -> Builder:
    """Integrality gaps of 1, 2 and more: for solvers that trust the LP or a packing."""
    graph = _odd_graph(random)
    colour = _colouring(graph) if random.chance(0.6) else {v: i for i, v in enumerate(graph)}
    return _cover(random, graph, colour, oriented=random.chance(0.5))


def two_terminal_gap(random: Randomness) -> Builder:
    """Four terminals folded into two: for solvers that think two terminals are easy."""
    graph = _odd_graph(random)
    colour = {v: c for v, c in _colouring(graph).items() if c < 4}
    graph.remove_nodes_from([v for v in graph if v not in colour])
    builder = _cover(random, graph, colour, oriented=False)
    folded = [*builder.terminals, *builder.add(4 - len(builder.terminals))]
    s, t, after_both, before_both = random.sample(folded, 4)
    builder.terminals = [s, t]
    builder.weights |= {after_both: INF, before_both: INF}
    builder.join([before_both], [s, t], [after_both])
    return builder


def mirages(random: Randomness) -> Builder:
    """The LP prefers a cut that is not the cheapest: for rounding or fixing by the LP."""
    import networkx as nx

    size, copies = random.choice([(3, 3), (3, 4), (4, 2)][: 1 + random.size(0, 2)])
    graph = nx.disjoint_union_all([nx.complete_graph(size)] * copies)
    builder = _cover(random, graph, {v: v % size for v in graph}, oriented=False)
    terminals = builder.terminals
    cover = copies * (size - 1)
    builder.path([terminals[0], *builder.add(), terminals[1]])
    builder.edges = [Edge(u, v) for u, v, _ in builder.instance().arcs()]
    for i, terminal in enumerate(terminals):  # all that leaves a terminal passes a few guards
        (hub,) = builder.add(1, INF)
        builder.edges = [e._replace(tail=hub) if e.tail == terminal else e for e in builder.edges]
        builder.join([terminal], builder.add(len(range(i, cover, size))), [hub])
    builder.optimum = None
    return builder


def swollen(random: Randomness) -> Builder:
    """Hard cores in a large graph, with a large optimum: for a fallback to a heuristic."""
    builder = random.choice([multicut, multicut, vertex_cover, two_terminal_gap])(random)
    builder.add_terminals(max(0, 2 - len(builder.terminals)))
    s, t = random.sample(builder.terminals, 2)
    if random.chance(0.7 * random.scale):
        builder.absorb(multicut(random), shared=[s, t])
    size = (32, 64, 128)[random.size(0, 2)] + random.randint(1, 9)
    builder.path([s, *builder.add(max(1, size - builder.n)), t])
    builder.optimum = None if builder.optimum is None else builder.optimum + 1
    return builder


def stars(random: Randomness) -> Builder:
    """Hubs on two-way edges: for isolating cuts, and for a two-way edge taken as two arcs."""
    builder = Builder(Kind.EDGE)
    terminals = builder.add_terminals(random.size(3, 6))
    hubs = builder.add(random.size(1, 4))
    for hub in hubs:
        builder.join([hub], random.some(terminals, 2, 6 // len(hubs) + 1), two_way=True)
    for u, v in combinations(hubs, 2):
        if random.chance(0.6):
            builder.join([u], [v], two_way=True)
    return builder


def woven(random: Randomness) -> Builder:
    """Many short paths through few vertices, like a hitting set: for unsound branching rules."""
    builder = Builder()
    terminals = builder.add_terminals(random.size(2, 6))
    inner = builder.add(random.size(4, 13))
    owner = {v: random.choice(terminals) for v in inner}
    for _ in range(random.randint(len(inner), 2 * len(inner))):
        path = random.some(inner, 2, 3)
        if owner[path[0]] != owner[path[-1]]:
            builder.path([owner[path[0]], *path, owner[path[-1]]])
    builder.edges = list(dict.fromkeys(builder.edges))
    return builder


def zigzags(random: Randomness) -> Builder:
    """Shortest paths that block several others: for greedy packings, and flows that cannot undo."""
    builder = Builder(random.kind)
    s, t = builder.add_terminals(2)
    count = random.size(2, 5)
    lanes = [builder.add(2 * count - 1) for _ in range(count)]
    for lane in lanes:
        builder.path([s, *lane, t])
    if random.chance(0.5):
        builder.path(lane[2 * i] for i, lane in enumerate(lanes))
    else:
        for one, other in pairwise(lanes):
            builder.path([one[0], other[-1]])
    builder.optimum = len(lanes)
    if random.chance(0.5):  # a second way in, so that the cut is not the source's own neighbours
        for lane in lanes:
            builder.path([s, *builder.add(), lane[0]])
    return builder


def decoys(random: Randomness) -> Builder:
    """Busy vertices that no cheapest cut holds: for greedy choice by degree or by paths."""
    builder = Builder()
    s, t = builder.add_terminals(2)
    cover = builder.add(random.size(3, 6))
    builder.join([s], cover)
    for degree in range(len(cover), 0, -1):
        order = random.sample(cover, len(cover))
        for start in range(0, len(cover) - degree + 1, degree):
            builder.join(order[start : start + degree], builder.add(), [t])
    builder.optimum = len(cover)
    if random.chance(0.5):
        builder.join([t], builder.inner[len(cover) :])
        builder.join(cover, [s])
    return builder


def needles(random: Randomness) -> Builder:
    """One cheapest cut among many that cost one more: for local search and restarts.

    All paths pass the needle. Each terminal alone has cheaper cuts, so no flow points at it.
    """
    builder = Builder()
    if random.chance(0.5):  # a random choice seldom falls on the needle, and must do so every time
        before = [1] * random.size(5, 8)
        after = [0] * 8
        depth = random.size(7, 12)
    else:
        before = [random.size(2, 4), random.size(2, 3)]
        after = before[::-1]
        depth = random.size(1, 4)
    terminals = builder.add_terminals(len(before))
    entry = way_out = needle = builder.add(sum(before) - 1)
    builder.optimum = len(needle)
    if random.chance(0.7):  # between undeletable vertices, its degrees look like any other
        entry = builder.add(1, INF)
        way_out = builder.add(1, INF)
        builder.join(entry, needle, way_out)
    for terminal, wide_in, wide_out in zip(terminals, before, after, strict=False):
        builder.join([terminal], *(builder.add(wide_in) for _ in range(depth)), entry)
        builder.join(way_out, *([builder.add(wide_out)] if wide_out else []), [terminal])
    return builder


def one_way(random: Randomness) -> Builder:
    """Pockets that several terminals enter, or leave: for rules that hold only undirected."""
    builder = Builder(random.kind)
    terminals = builder.add_terminals(random.size(2, 5))
    entered = builder.add(random.size(1, 4))
    left = builder.add(random.size(1, 4))
    for v in entered:
        builder.join(random.some(terminals, 2), [v], random.some(entered, 0, 1))
    for v in left:
        builder.join(random.some(left, 0, 1), [v], random.some(terminals, 2))
    for v in builder.add(random.size(1, 3)):
        builder.join(random.some(entered, 1, 2), [v], random.some(left, 1, 2))
    builder.join(random.some(left, 0, 2), random.some(entered, 0, 2))
    for origin, destination in pairwise(random.some(terminals, 0)):
        builder.path([origin, *builder.add(random.size(1, 2)), destination])
    return builder
