"""Edits that lead from one instance to a near one: local ones, and those of its structure.

Each takes a graph with at least one vertex, and mostly keeps to the settings' features.
"""

from collections.abc import Callable
from itertools import accumulate, pairwise

from crosscheck.generate import mutations, scales
from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Edge, Kind
from dmwc_ref.instance import Weight

Edit = Callable[[Randomness, Builder], None]

#: Weights whose sums leave a narrow type.
_HEAVY_WEIGHTS = (100, 2**15, 10**9, 2**30, 2**31 - 1, 2**32)
#: Where a set of bits ends.
_WORD_SIZES = (32, 64, 64, 128)


def edited(random: Randomness, builder: Builder, count: int) -> None:
    """Make some edits. A symmetric graph mostly stays symmetric."""
    builder.optimum = None
    keeps_symmetry = random.chance(0.6) and _is_symmetric(builder)
    every_edit, cumulative = _SINCE_4 if random.settings.generator >= 4 else _UP_TO_3
    for edit in random.choices(every_edit, cum_weights=cumulative, k=count):
        if builder.edges and builder.n > 1:
            edit(random, builder)
        else:
            add_path(random, builder)
    if keeps_symmetry:
        mirror_all(random, builder)
    tidy(random, builder)


def edited_name(family: str) -> str:
    """What reports call the family of an edited instance."""
    return family.removesuffix(", edited") + ", edited"


def tidy(random: Randomness, builder: Builder) -> None:
    """Drop the edges that the settings rule out, and most that leave no cut or change nothing."""
    edges = builder.edges
    if random.settings.undirected:
        edges = [edge if edge.two_way else Edge(*edge[:3], True) for edge in edges]
    is_rare = random.chance(0.03)
    if not (is_rare and random.allows("loops")):
        edges = [edge for edge in edges if edge.tail != edge.head]
    if builder.kind is Kind.VERTEX and not is_rare and not builder.marks:
        terminals = set(builder.terminals)
        edges = [
            e for e in dict.fromkeys(edges) if not (e.tail in terminals and e.head in terminals)
        ]
    if not random.allows("parallel"):
        edges = list({_ends(edge): edge for edge in edges}.values())
    builder.edges = edges


def _ends(edge: Edge) -> tuple[int, ...]:
    return tuple(sorted(edge[:2])) if edge.two_way else edge[:2]


def _is_symmetric(builder: Builder) -> bool:
    arcs = {edge[:2] for edge in builder.edges if not edge.two_way}
    return all((v, u) in arcs for u, v in arcs)


def _vertex(random: Randomness, builder: Builder) -> int:
    return 1 + int(random.random() * builder.n)


def _inner(random: Randomness, builder: Builder) -> int:
    return random.choice(builder.inner or builder.add())


def _terminal(random: Randomness, builder: Builder) -> int:
    return random.choice(builder.terminals) if builder.terminals else _vertex(random, builder)


def _place(random: Randomness, builder: Builder) -> int:
    return int(random.random() * len(builder.edges))


def _usual_weight(random: Randomness, builder: Builder) -> Weight:
    """The weight of some element, so that a new one is like the others."""
    if builder.kind is Kind.EDGE:
        return builder.edges[_place(random, builder)].weight if builder.edges else 1
    return builder.weights.get(_vertex(random, builder), 1)


def _join(random: Randomness, builder: Builder, *path: int) -> None:
    """A path, which is at times led back as well."""
    both_ways = random.chance(0.25)
    as_one = both_ways and random.allows("two-way") and random.chance(0.5)
    for u, v in pairwise(path):
        weight = _usual_weight(random, builder) if builder.kind is Kind.EDGE else 1
        builder.edges.append(Edge(u, v, weight, as_one))
        if both_ways and not as_one:
            builder.edges.append(Edge(v, u, weight))


# Local edits.


def add_edge(random: Randomness, builder: Builder) -> None:
    _join(random, builder, _vertex(random, builder), _vertex(random, builder))


def add_path(random: Randomness, builder: Builder) -> None:
    ends = _vertex(random, builder), _vertex(random, builder)
    middle = builder.add(random.choice([1, 1, 1, 2]), _usual_weight(random, builder))
    _join(random, builder, ends[0], *middle, ends[1])


def add_rival(random: Randomness, builder: Builder) -> None:
    """A vertex at a terminal, with a few other neighbours: one more choice for a cut to make."""
    neighbours = [_inner(random, builder) for _ in range(random.randint(1, 3))]
    terminal = _terminal(random, builder)
    (v,) = builder.add(1, _usual_weight(random, builder))
    builder.path(random.choice([[terminal, v, terminal]] * 3 + [[terminal, v], [v, terminal]]))
    for u in neighbours:
        _join(random, builder, *random.sample([u, v], 2))


def drop_edge(random: Randomness, builder: Builder) -> None:
    u, v, weight, _ = builder.edges.pop(_place(random, builder))
    if random.chance(0.5) and Edge(v, u, weight) in builder.edges:
        builder.edges.remove(Edge(v, u, weight))


def reverse_edge(random: Randomness, builder: Builder) -> None:
    place = _place(random, builder)
    u, v, weight, two_way = builder.edges[place]
    builder.edges[place] = Edge(v, u, weight, two_way)


def mirror_edge(random: Randomness, builder: Builder) -> None:
    place = _place(random, builder)
    u, v, weight, two_way = builder.edges[place]
    if random.allows("two-way") and (two_way or random.chance(0.5)):
        builder.edges[place] = Edge(u, v, weight, not two_way)
    else:
        builder.edges.append(Edge(v, u, weight))


def redirect(random: Randomness, builder: Builder) -> None:
    place = _place(random, builder)
    u, v, weight, two_way = builder.edges[place]
    ends = random.choice([(u, _vertex(random, builder)), (_vertex(random, builder), v)])
    builder.edges[place] = Edge(*ends, weight, two_way)


def change_home(random: Randomness, builder: Builder) -> None:
    """Move a vertex's edges at terminals to another terminal."""
    v = _inner(random, builder)
    new = dict.fromkeys(builder.terminals, _terminal(random, builder))
    for place, (tail, head, weight, two_way) in enumerate(builder.edges):
        if v in (tail, head):
            builder.edges[place] = Edge(new.get(tail, tail), new.get(head, head), weight, two_way)


def subdivide(random: Randomness, builder: Builder) -> None:
    builder.subdivide(_place(random, builder), _usual_weight(random, builder))


def twin(random: Randomness, builder: Builder) -> None:
    _copy(builder, [_inner(random, builder)])


def merge(random: Randomness, builder: Builder) -> None:
    gone = _inner(random, builder)
    builder.merge(gone, into=_vertex(random, builder))
    builder.drop([gone])


def drop_vertex(random: Randomness, builder: Builder) -> None:
    gone = _vertex(random, builder) if len(builder.terminals) > 2 else _inner(random, builder)
    if random.chance(0.3):
        builder.bypass(gone)
    builder.drop([gone])


def hang_terminal(random: Randomness, builder: Builder) -> None:
    v = _inner(random, builder)
    is_new = random.chance(0.3) and not builder.marks
    terminal = builder.add_terminals()[0] if is_new else _terminal(random, builder)
    builder.path(random.choice([[terminal, v], [v, terminal], [terminal, v, terminal]]))


def move_terminal(random: Randomness, builder: Builder) -> None:
    """The same graph, with another vertex in the place of a terminal, or in some other role."""
    roles = [builder.terminals, *builder.marks.values()]
    holders = [v for role in roles for v in role]
    if holders:
        old = random.choice(holders)
        new = _vertex(random, builder)
        for role in roles:
            role[:] = [{old: new, new: old}.get(v, v) for v in role]


def reweigh(random: Randomness, builder: Builder) -> None:
    if builder.kind is Kind.EDGE and not builder.edges:
        return
    element = random.choice(builder.elements or builder.add())
    weights: list[Weight] = [1, _usual_weight(random, builder)]
    if random.allows("undeletable"):
        weights += [INF, INF]
    if random.allows("weights"):
        weights += [random.randint(0, 5), 2, weights[1] + 1, max(1, weights[1] - 1)]
    builder.weigh(element, random.choice(weights))


def swap_weights(random: Randomness, builder: Builder) -> None:
    """Two elements, or more, take each other's weights."""
    weights = builder.instance().deletable()
    chosen = random.some(list(weights), 2, random.choice([2, 3, len(weights)]))
    for element, other in zip(chosen, chosen[1:] + chosen[:1], strict=True):
        builder.weigh(element, weights[other])


def make_heavy(random: Randomness, builder: Builder) -> None:
    if random.allows("weights"):
        weight = random.choice(_HEAVY_WEIGHTS)
        for element in random.some(builder.elements, 1, 4):
            builder.weigh(element, weight)


def renumber(random: Randomness, builder: Builder) -> None:
    builder.shuffle(random)


# Structural edits.


def _ball(random: Randomness, builder: Builder, size: int) -> list[int]:
    """Up to ``size`` connected vertices that are no terminals."""
    inner = set(builder.inner)
    ball = [_inner(random, builder)]
    for v in ball:
        for tail, head, _, _ in builder.edges:
            other = tail + head - v
            if v in (tail, head) and other in inner and other not in ball and len(ball) < size:
                ball.append(other)
    return ball


def _copy(builder: Builder, vertices: list[int], reverse: bool = False) -> dict[int, int]:
    """Copy some vertices, with their edges among themselves and to the rest."""
    new = {v: builder.add(1, builder.weights.get(v, 1))[0] for v in vertices}
    for u, v, weight, two_way in list(builder.edges):
        if u in new or v in new:
            ends = new.get(u, u), new.get(v, v)
            builder.edges.append(Edge(*(ends[::-1] if reverse else ends), weight, two_way))
    return new


def prune(random: Randomness, builder: Builder) -> None:
    """Drop many vertices or edges at once, which may leave just the pattern that matters."""
    if builder.inner and random.chance(0.5):
        gone = random.some(builder.inner, 1, max(1, len(builder.inner) // 2))
        builder.drop(gone)
    else:
        kept = int(len(builder.edges) * random.uniform(0.6, 0.95))
        builder.edges = random.sample(builder.edges, kept)


def copy_subgraph(random: Randomness, builder: Builder) -> None:
    """At times with its arcs reversed, and at times tied to the original."""
    new = _copy(builder, _ball(random, builder, random.randint(2, 6)), reverse=random.chance(0.3))
    if random.chance(0.5):
        _join(random, builder, random.choice(list(new)), random.choice(list(new.values())))


def repeat_with_a_change(random: Randomness, builder: Builder) -> None:
    """A second component on the same terminals, which one local edit tells from the first."""
    other = Builder(
        builder.kind, builder.n, [*builder.edges], [*builder.terminals], {**builder.weights}
    )
    other.keep([*other.terminals, *sorted(_ball(random, builder, builder.n))][: other.n])
    if other.edges and other.n > 1:
        changes = (
            change_home,
            change_home,
            reweigh,
            reverse_edge,
            redirect,
            drop_edge,
            mirror_edge,
        )
        random.choice(changes)(random, other)
    builder.absorb(other, shared=builder.terminals)
    if random.chance(0.5):  # which of the two comes first matters to a cache
        builder.keep(builder.vertices[::-1])
    builder.optimum = None


def repeat_with_swapped_weights(random: Randomness, builder: Builder) -> None:
    other = Builder.of(builder.question())
    swap_weights(random, other)
    builder.absorb(other, shared=builder.terminals)


def join(random: Randomness, builder: Builder, other: Builder) -> None:
    """Lay another instance of the same kind on the terminals, and tie the two together or not."""
    before = builder.inner
    size = builder.n
    builder.absorb(other, shared=random.sample(builder.terminals, len(builder.terminals)))
    after = [v for v in builder.inner if v > size]
    if not (before and after):
        return
    for _ in range(random.choice([0, 1, 1, 2, 3])):
        _join(random, builder, *random.sample([random.choice(before), random.choice(after)], 2))


def mirror_all(random: Randomness, builder: Builder) -> None:
    arcs = {edge[:2] for edge in builder.edges}
    builder.edges += [
        Edge(v, u, w) for u, v, w, both in builder.edges if not (both or (v, u) in arcs)
    ]


def symmetrize(random: Randomness, builder: Builder) -> None:
    """Add the image of each edge under a swap of some pairs of vertices, perhaps reversed."""
    image: dict[int, int] = {}
    groups = [builder.inner]
    if random.chance(0.7):
        groups.append(builder.terminals)
    for group in groups:
        order = random.sample(group, len(group))
        for u, v in zip(order[::2], order[1::2], strict=False):
            image |= {u: v, v: u}
    way = random.choice([1, -1])
    kept = (
        builder.edges if random.chance(0.5) else random.some(builder.edges, len(builder.edges) // 2)
    )
    images = []
    for edge in kept:
        tail, head = (image.get(end, end) for end in edge[:2][::way])
        images.append(edge._replace(tail=tail, head=head))
    builder.edges = list(dict.fromkeys([*kept, *images]))


def thicken(random: Randomness, builder: Builder) -> None:
    """Give each inner vertex two ways in and two out, so that the usual reductions leave it."""
    ways_in: dict[int, set[int]] = {v: set() for v in builder.vertices}
    ways_out: dict[int, set[int]] = {v: set() for v in builder.vertices}
    for u, v, _, two_way in builder.edges:
        arcs = [(u, v), (v, u)] if two_way else [(u, v)]
        for tail, head in arcs:
            ways_out[tail].add(head)
            ways_in[head].add(tail)
    tied = [v for v in builder.vertices if ways_in[v] or ways_out[v]]
    for v in sorted(set(tied) - set(builder.terminals)):
        for near, far, outwards in ((ways_out, ways_in, True), (ways_in, ways_out, False)):
            strangers = [u for u in tied if u != v and u not in near[v]]
            missing = max(0, 2 - len(near[v]))
            for u in random.sample(strangers, min(len(strangers), missing)):
                weight = _usual_weight(random, builder) if builder.kind is Kind.EDGE else 1
                tail, head = (v, u) if outwards else (u, v)
                builder.edges.append(Edge(tail, head, weight))
                far[u].add(v)


def reweigh_all(random: Randomness, builder: Builder) -> None:
    least = random.randint(1, 3)
    values = [least, least + random.randint(1, 2)] if random.allows("weights") else [1]
    values = values if random.chance(0.7) else [1]
    for element in builder.elements:
        builder.weigh(element, random.choice(values))


def pad(random: Randomness, builder: Builder) -> None:
    """Idle terminals, or vertices, that put two real ones a whole word of bits apart."""
    distance = random.choice(_WORD_SIZES)
    if random.chance(0.5) and builder.terminals and not builder.marks:
        real = random.sample(builder.terminals, len(builder.terminals))
        idle = builder.add_terminals(distance - 1)
        builder.terminals = [real[0], *idle, *real[1:]]
        builder.keep([*builder.terminals, *builder.inner])
    else:
        real = random.sample(builder.vertices, builder.n)
        half = len(real) // 2
        builder.keep([*real[:half], *builder.add(max(0, distance - half)), *real[half:]])


#: Each with how often it is chosen. That follows how often it led to new coverage or to a mistake.
EDITS: dict[Edit, float] = {
    add_edge: 10,
    add_path: 5,
    add_rival: 5,
    drop_edge: 7,
    reverse_edge: 3,
    mirror_edge: 4,
    redirect: 7,
    subdivide: 3,
    twin: 4,
    merge: 2,
    drop_vertex: 2,
    hang_terminal: 5,
    reweigh: 7,
    make_heavy: 0.7,
    renumber: 5,
    mutations.reverse: 1.5,
    prune: 4,
    copy_subgraph: 5,
    repeat_with_a_change: 6,
    symmetrize: 0.7,
    thicken: 1,
    reweigh_all: 1.5,
}
#: With those that generator version 4 added.
NEWER_EDITS = EDITS | {scales.rescale: 3, swap_weights: 2, repeat_with_swapped_weights: 3}
_UP_TO_3 = list(EDITS), list(accumulate(EDITS.values()))
_SINCE_4 = list(NEWER_EDITS), list(accumulate(NEWER_EDITS.values()))
