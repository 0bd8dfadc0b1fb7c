"""Edits that lead from one instance to a near one: local ones, and those of its structure.

Each takes a sketch with at least one vertex, and mostly keeps to the recipe's features.
"""

from collections.abc import Callable
from itertools import accumulate, pairwise

from crosscheck.instances import mutations, scales
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch
from dmwc_ref import INF, Edge, Kind
from dmwc_ref.instance import Weight

Edit = Callable[[Randomness, Sketch], None]

#: Weights whose sums leave a narrow type.
_HEAVY_WEIGHTS = (100, 2**15, 10**9, 2**30, 2**31 - 1, 2**32)
#: Where a set of bits ends.
_WORD_SIZES = (32, 64, 64, 128)


def edited(random: Randomness, sketch: Sketch, count: int) -> None:
    """Make so many edits. A symmetric graph mostly stays symmetric."""
    sketch.optimum = None
    keeps_symmetry = random.chance(0.6) and _is_symmetric(sketch)
    every_edit, cumulative = _SINCE_4 if random.recipe.generator >= 4 else _UP_TO_3
    for edit in random.choices(every_edit, cum_weights=cumulative, k=count):
        if sketch.edges and sketch.n > 1:
            edit(random, sketch)
        else:
            add_path(random, sketch)
    if keeps_symmetry:
        mirror_all(random, sketch)
    tidy(random, sketch)


def edited_name(family: str) -> str:
    """What reports call the family of an edited instance."""
    return family.removesuffix(", edited") + ", edited"


def tidy(random: Randomness, sketch: Sketch) -> None:
    """Drop the edges that the recipe rules out, and most that leave no cut or change nothing."""
    edges = sketch.edges
    if random.recipe.undirected:
        edges = [edge if edge.two_way else Edge(*edge[:3], True) for edge in edges]
    is_rare = random.chance(0.03)
    if not (is_rare and random.allows("loops")):
        edges = [edge for edge in edges if edge.tail != edge.head]
    if sketch.kind is Kind.VERTEX and not is_rare and not sketch.marks:
        terminals = set(sketch.terminals)
        edges = [
            e for e in dict.fromkeys(edges) if not (e.tail in terminals and e.head in terminals)
        ]
    if not random.allows("parallel"):
        edges = list({_ends(edge): edge for edge in edges}.values())
    sketch.edges = edges


def _ends(edge: Edge) -> tuple[int, ...]:
    return tuple(sorted(edge[:2])) if edge.two_way else edge[:2]


def _is_symmetric(sketch: Sketch) -> bool:
    arcs = {edge[:2] for edge in sketch.edges if not edge.two_way}
    return all((v, u) in arcs for u, v in arcs)


def _vertex(random: Randomness, sketch: Sketch) -> int:
    return 1 + int(random.random() * sketch.n)


def _inner(random: Randomness, sketch: Sketch) -> int:
    return random.choice(sketch.inner or sketch.add())


def _terminal(random: Randomness, sketch: Sketch) -> int:
    return random.choice(sketch.terminals) if sketch.terminals else _vertex(random, sketch)


def _place(random: Randomness, sketch: Sketch) -> int:
    return int(random.random() * len(sketch.edges))


def _usual_weight(random: Randomness, sketch: Sketch) -> Weight:
    """The weight of some element, so that a new one is like the others."""
    if sketch.kind is Kind.EDGE:
        return sketch.edges[_place(random, sketch)].weight if sketch.edges else 1
    return sketch.weights.get(_vertex(random, sketch), 1)


def _join(random: Randomness, sketch: Sketch, *path: int) -> None:
    """A path, which is at times led back as well."""
    both_ways = random.chance(0.25)
    as_one = both_ways and random.allows("two-way") and random.chance(0.5)
    for u, v in pairwise(path):
        weight = _usual_weight(random, sketch) if sketch.kind is Kind.EDGE else 1
        sketch.edges.append(Edge(u, v, weight, as_one))
        if both_ways and not as_one:
            sketch.edges.append(Edge(v, u, weight))


# Local edits.


def add_edge(random: Randomness, sketch: Sketch) -> None:
    _join(random, sketch, _vertex(random, sketch), _vertex(random, sketch))


def add_path(random: Randomness, sketch: Sketch) -> None:
    ends = _vertex(random, sketch), _vertex(random, sketch)
    middle = sketch.add(random.choice([1, 1, 1, 2]), _usual_weight(random, sketch))
    _join(random, sketch, ends[0], *middle, ends[1])


def add_rival(random: Randomness, sketch: Sketch) -> None:
    """A vertex at a terminal, with a few other neighbours: one more choice for a cut to make."""
    neighbours = [_inner(random, sketch) for _ in range(random.randint(1, 3))]
    terminal = _terminal(random, sketch)
    (v,) = sketch.add(1, _usual_weight(random, sketch))
    sketch.path(random.choice([[terminal, v, terminal]] * 3 + [[terminal, v], [v, terminal]]))
    for u in neighbours:
        _join(random, sketch, *random.sample([u, v], 2))


def drop_edge(random: Randomness, sketch: Sketch) -> None:
    u, v, weight, _ = sketch.edges.pop(_place(random, sketch))
    if random.chance(0.5) and Edge(v, u, weight) in sketch.edges:
        sketch.edges.remove(Edge(v, u, weight))


def reverse_edge(random: Randomness, sketch: Sketch) -> None:
    place = _place(random, sketch)
    u, v, weight, two_way = sketch.edges[place]
    sketch.edges[place] = Edge(v, u, weight, two_way)


def mirror_edge(random: Randomness, sketch: Sketch) -> None:
    place = _place(random, sketch)
    u, v, weight, two_way = sketch.edges[place]
    if random.allows("two-way") and (two_way or random.chance(0.5)):
        sketch.edges[place] = Edge(u, v, weight, not two_way)
    else:
        sketch.edges.append(Edge(v, u, weight))


def redirect(random: Randomness, sketch: Sketch) -> None:
    place = _place(random, sketch)
    u, v, weight, two_way = sketch.edges[place]
    ends = random.choice([(u, _vertex(random, sketch)), (_vertex(random, sketch), v)])
    sketch.edges[place] = Edge(*ends, weight, two_way)


def change_home(random: Randomness, sketch: Sketch) -> None:
    """Move a vertex's edges at terminals to another terminal."""
    v = _inner(random, sketch)
    new = dict.fromkeys(sketch.terminals, _terminal(random, sketch))
    for place, (tail, head, weight, two_way) in enumerate(sketch.edges):
        if v in (tail, head):
            sketch.edges[place] = Edge(new.get(tail, tail), new.get(head, head), weight, two_way)


def subdivide(random: Randomness, sketch: Sketch) -> None:
    sketch.subdivide(_place(random, sketch), _usual_weight(random, sketch))


def twin(random: Randomness, sketch: Sketch) -> None:
    _copy(sketch, [_inner(random, sketch)])


def merge(random: Randomness, sketch: Sketch) -> None:
    gone = _inner(random, sketch)
    sketch.merge(gone, into=_vertex(random, sketch))
    sketch.keep([v for v in sketch.vertices if v != gone])


def drop_vertex(random: Randomness, sketch: Sketch) -> None:
    gone = _vertex(random, sketch) if len(sketch.terminals) > 2 else _inner(random, sketch)
    if random.chance(0.3):
        sketch.bypass(gone)
    sketch.keep([v for v in sketch.vertices if v != gone])


def hang_terminal(random: Randomness, sketch: Sketch) -> None:
    v = _inner(random, sketch)
    is_new = random.chance(0.3) and not sketch.marks
    terminal = sketch.add_terminals()[0] if is_new else _terminal(random, sketch)
    sketch.path(random.choice([[terminal, v], [v, terminal], [terminal, v, terminal]]))


def move_terminal(random: Randomness, sketch: Sketch) -> None:
    """The same graph, with another vertex in the place of a terminal, or in some other role."""
    roles = [sketch.terminals, *sketch.marks.values()]
    holders = [v for role in roles for v in role]
    if holders:
        old = random.choice(holders)
        new = _vertex(random, sketch)
        for role in roles:
            role[:] = [{old: new, new: old}.get(v, v) for v in role]


def reweigh(random: Randomness, sketch: Sketch) -> None:
    if sketch.kind is Kind.EDGE and not sketch.edges:
        return
    element = random.choice(sketch.elements or sketch.add())
    weights: list[Weight] = [1, _usual_weight(random, sketch)]
    if random.allows("undeletable"):
        weights += [INF, INF]
    if random.allows("weights"):
        weights += [random.randint(0, 5), 2, weights[1] + 1, max(1, weights[1] - 1)]
    sketch.weigh(element, random.choice(weights))


def swap_weights(random: Randomness, sketch: Sketch) -> None:
    """Two elements, or more, take each other's weights."""
    weights = sketch.instance().deletable()
    chosen = random.some(list(weights), 2, random.choice([2, 3, len(weights)]))
    for element, other in zip(chosen, chosen[1:] + chosen[:1], strict=True):
        sketch.weigh(element, weights[other])


def make_heavy(random: Randomness, sketch: Sketch) -> None:
    if random.allows("weights"):
        weight = random.choice(_HEAVY_WEIGHTS)
        for element in random.some(sketch.elements, 1, 4):
            sketch.weigh(element, weight)


def renumber(random: Randomness, sketch: Sketch) -> None:
    sketch.keep(random.sample(sketch.vertices, sketch.n))
    random.shuffle(sketch.edges)
    random.shuffle(sketch.terminals)


# Structural edits.


def _ball(random: Randomness, sketch: Sketch, size: int) -> list[int]:
    """Up to so many connected vertices that are no terminals."""
    inner = set(sketch.inner)
    ball = [_inner(random, sketch)]
    for v in ball:
        for tail, head, _, _ in sketch.edges:
            other = tail + head - v
            if v in (tail, head) and other in inner and other not in ball and len(ball) < size:
                ball.append(other)
    return ball


def _copy(sketch: Sketch, vertices: list[int], reverse: bool = False) -> dict[int, int]:
    """Copy some vertices, with their edges among themselves and to the rest."""
    new = {v: sketch.add(1, sketch.weights.get(v, 1))[0] for v in vertices}
    for u, v, weight, two_way in list(sketch.edges):
        if u in new or v in new:
            ends = new.get(u, u), new.get(v, v)
            sketch.edges.append(Edge(*(ends[::-1] if reverse else ends), weight, two_way))
    return new


def prune(random: Randomness, sketch: Sketch) -> None:
    """Drop many vertices or edges at once, which may leave just the pattern that matters."""
    if sketch.inner and random.chance(0.5):
        gone = random.some(sketch.inner, 1, max(1, len(sketch.inner) // 2))
        sketch.keep([v for v in sketch.vertices if v not in gone])
    else:
        kept = int(len(sketch.edges) * random.uniform(0.6, 0.95))
        sketch.edges = random.sample(sketch.edges, kept)


def copy_subgraph(random: Randomness, sketch: Sketch) -> None:
    """At times with its arcs reversed, and at times tied to the original."""
    new = _copy(sketch, _ball(random, sketch, random.randint(2, 6)), reverse=random.chance(0.3))
    if random.chance(0.5):
        _join(random, sketch, random.choice(list(new)), random.choice(list(new.values())))


def repeat_with_a_change(random: Randomness, sketch: Sketch) -> None:
    """A second component on the same terminals, which one local edit tells from the first."""
    other = Sketch(sketch.kind, sketch.n, [*sketch.edges], [*sketch.terminals], {**sketch.weights})
    other.keep([*other.terminals, *sorted(_ball(random, sketch, sketch.n))][: other.n])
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
    sketch.absorb(other, shared=sketch.terminals)
    if random.chance(0.5):  # which of the two comes first matters to a cache
        sketch.keep(sketch.vertices[::-1])
    sketch.optimum = None


def repeat_with_swapped_weights(random: Randomness, sketch: Sketch) -> None:
    other = Sketch.of(sketch.question())
    swap_weights(random, other)
    sketch.absorb(other, shared=sketch.terminals)


def join(random: Randomness, sketch: Sketch, other: Sketch) -> None:
    """Lay another instance of the same kind on the terminals, and tie the two together or not."""
    before = sketch.inner
    size = sketch.n
    sketch.absorb(other, shared=random.sample(sketch.terminals, len(sketch.terminals)))
    after = [v for v in sketch.inner if v > size]
    if not (before and after):
        return
    for _ in range(random.choice([0, 1, 1, 2, 3])):
        _join(random, sketch, *random.sample([random.choice(before), random.choice(after)], 2))


def mirror_all(random: Randomness, sketch: Sketch) -> None:
    arcs = {edge[:2] for edge in sketch.edges}
    sketch.edges += [
        Edge(v, u, w) for u, v, w, both in sketch.edges if not (both or (v, u) in arcs)
    ]


def symmetrize(random: Randomness, sketch: Sketch) -> None:
    """Add the image of each edge under a swap of some pairs of vertices, perhaps reversed."""
    image: dict[int, int] = {}
    groups = [sketch.inner]
    if random.chance(0.7):
        groups.append(sketch.terminals)
    for group in groups:
        order = random.sample(group, len(group))
        for u, v in zip(order[::2], order[1::2], strict=False):
            image |= {u: v, v: u}
    way = random.choice([1, -1])
    kept = sketch.edges if random.chance(0.5) else random.some(sketch.edges, len(sketch.edges) // 2)
    images = []
    for edge in kept:
        tail, head = (image.get(end, end) for end in edge[:2][::way])
        images.append(edge._replace(tail=tail, head=head))
    sketch.edges = list(dict.fromkeys([*kept, *images]))


def thicken(random: Randomness, sketch: Sketch) -> None:
    """Give each inner vertex two ways in and two out, so that the usual reductions leave it."""
    ways_in: dict[int, set[int]] = {v: set() for v in sketch.vertices}
    ways_out: dict[int, set[int]] = {v: set() for v in sketch.vertices}
    for u, v, _, two_way in sketch.edges:
        arcs = [(u, v), (v, u)] if two_way else [(u, v)]
        for tail, head in arcs:
            ways_out[tail].add(head)
            ways_in[head].add(tail)
    tied = [v for v in sketch.vertices if ways_in[v] or ways_out[v]]
    for v in sorted(set(tied) - set(sketch.terminals)):
        for near, far, outwards in ((ways_out, ways_in, True), (ways_in, ways_out, False)):
            strangers = [u for u in tied if u != v and u not in near[v]]
            missing = max(0, 2 - len(near[v]))
            for u in random.sample(strangers, min(len(strangers), missing)):
                weight = _usual_weight(random, sketch) if sketch.kind is Kind.EDGE else 1
                tail, head = (v, u) if outwards else (u, v)
                sketch.edges.append(Edge(tail, head, weight))
                far[u].add(v)


def reweigh_all(random: Randomness, sketch: Sketch) -> None:
    least = random.randint(1, 3)
    values = [least, least + random.randint(1, 2)] if random.allows("weights") else [1]
    values = values if random.chance(0.7) else [1]
    for element in sketch.elements:
        sketch.weigh(element, random.choice(values))


def pad(random: Randomness, sketch: Sketch) -> None:
    """Idle terminals, or vertices, that put two real ones a whole word of bits apart."""
    distance = random.choice(_WORD_SIZES)
    if random.chance(0.5) and sketch.terminals and not sketch.marks:
        real = random.sample(sketch.terminals, len(sketch.terminals))
        idle = sketch.add_terminals(distance - 1)
        sketch.terminals = [real[0], *idle, *real[1:]]
        sketch.keep([*sketch.terminals, *sketch.inner])
    else:
        real = random.sample(sketch.vertices, sketch.n)
        half = len(real) // 2
        sketch.keep([*real[:half], *sketch.add(max(0, distance - half)), *real[half:]])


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
