"""Graphs that the usual data reduction leaves alone, so that a solver's search has to do the work.

A deletable vertex with one way in, or one way out, is dominated. So here each has two of both.
"""

from crosscheck.generate.builder import Builder
from crosscheck.generate.randomness import Randomness
from dmwc_ref import INF, Kind

#: The shares of a region's vertices that may be undeletable.
_UNDELETABLE_SHARES = (0, 0, 0.3, 1)


def hourglasses(random: Randomness) -> Builder:
    """One cut with a shadow on each side: for both phases of shadow removal, and their unions."""
    return _hourglass(random, waist=random.choice([2, 2, 3, 3, 4]), region=random.size(3, 4))


def large_kernels(random: Randomness) -> Builder:
    """The same with 50 to 100 vertices: for code that only a large kernel reaches."""
    return _hourglass(random, waist=random.randint(3, 6), region=random.randint(23, 36))


def _hourglass(random: Randomness, waist: int, region: int) -> Builder:
    """Terminals feed a region, which leads only to the waist. Behind that is its mirror image."""
    builder = Builder()
    terminals = builder.add_terminals(random.choice([2, 2, 3]))
    cut = builder.add(waist)
    for _ in range(2):
        size = max(region, waist + 1) + random.randint(0, 1)
        _add_shadow(random, builder, terminals, cut, size)
        builder.reverse()
    for _ in range(random.choice([0, 0, 1, 2])):
        builder.path(random.sample(cut, 2))
    _add_gap(random, builder, cut)
    return builder


def _add_shadow(
    random: Randomness, builder: Builder, terminals: list[int], cut: list[int], size: int
) -> None:
    """Vertices that several terminals reach, and that reach only the cut."""
    undeletable = random.choice(_UNDELETABLE_SHARES) if random.allows("undeletable") else 0
    region = [builder.add(1, INF if random.chance(undeletable) else 1)[0] for _ in range(size)]
    builder.join(terminals, random.some(region, 1, 2))
    for place, v in enumerate(region):
        builder.join([random.choice(terminals)], [v])
        builder.join(random.sample([u for u in region if u != v], 1 + (size > 8)), [v])
        builder.join([v], random.sample([*cut, *region[:place]], 2))
    for v in cut:
        builder.join(random.sample(region, 2), [v])
    builder.edges = list(dict.fromkeys(builder.edges))


def _add_gap(random: Randomness, builder: Builder, cut: list[int]) -> None:
    """Mostly a triangle of a vertex cover, which needs two vertices and packs only one path."""
    if len(cut) <= 4 and random.chance(0.85):
        corners = builder.add(3)
        homes = [*builder.terminals, *builder.add_terminals(3 - len(builder.terminals))]
        for home, corner in zip(homes, corners, strict=True):
            builder.path([home, corner, home])
        builder.path([*corners, corners[0], *corners[::-1]])
        builder.join([random.choice(corners)], [random.choice(cut)])


def detours(random: Randomness) -> Builder:
    """A short path that blocks longer ones: for flows that have to be undone through vertices."""
    builder = Builder()
    s, t = builder.add_terminals(2)
    length = random.randint(5, 6)
    spines = [builder.add(length) for _ in range(random.choice([1, 1, 2]))]
    for spine in spines:
        builder.path([s, *spine, t])
    if random.allows("undeletable") and random.chance(0.5):
        _share_a_stretch(random, builder, spines)
    for terminal, way in ((s, 1), (t, -1)):
        _add_detour(random, builder, terminal, [spine[::way] for spine in spines])
        builder.reverse()
    builder.drop(set(builder.vertices).difference(*(edge[:2] for edge in builder.edges)))
    builder.edges = list(dict.fromkeys(builder.edges))
    if random.chance(0.5):
        put_in_shadows(builder)
    return builder


def put_in_shadows(builder: Builder) -> None:
    """Two new terminals both feed the first one, and are both fed by the second.

    The cut from the first to the second is then no longer one flow, but an important separator.
    """
    source, sink = builder.terminals
    builder.terminals = []
    terminals = builder.add_terminals(2)
    builder.join([sink], terminals, [source], weight=INF)
    if builder.kind is Kind.VERTEX:
        builder.weigh_all({source: INF, sink: INF})


def _share_a_stretch(random: Randomness, builder: Builder, spines: list[list[int]]) -> None:
    """Undeletable vertices in the middle, which may carry several units."""
    first = random.randint(1, len(spines[0]) - 2)
    for place in range(first, random.randint(first, len(spines[0]) - 2) + 1):
        builder.weigh(spines[0][place], INF)
        for other in spines[1:]:
            builder.merge(other[place], into=spines[0][place])
            other[place] = spines[0][place]


def _add_detour(
    random: Randomness, builder: Builder, terminal: int, spines: list[list[int]]
) -> None:
    """Layers from a terminal that join the spines far along, and no sooner than the spines do."""
    layers = [[terminal], *(builder.add(random.choice([2, 2, 2, 3])) for _ in spines[0])]
    builder.join(*layers)
    for spine in spines:
        last = len(spine) - 1
        for place in {last, *random.some(range(2, last), 0, 2)}:
            builder.join(layers[place + 1], [spine[place]])
        for v in spine[1:]:  # arcs back help no flow, but they defeat the rules on degrees
            builder.join([v], layers[2][: 1 + (builder.weights.get(v) == INF)])


def bridges(random: Randomness) -> Builder:
    """Short paths share an arc that no maximum flow uses: for the capacity of a way back."""
    builder = Builder(Kind.EDGE)
    s, t = builder.add_terminals(2)
    u, v = builder.add(2)
    shares = [random.randint(1, 2) for _ in range(2)]
    total = sum(shares)

    def lay(path: list[int], capacity: int) -> None:
        copies = 1 if random.allows("weights") else capacity
        for _ in range(copies):
            builder.join(*([x] for x in path), weight=capacity // copies)

    lay([s, u], total)
    if random.allows("undeletable") and random.chance(0.3):
        builder.join([u], [v], weight=INF)
    else:
        lay([u, v], total + random.randint(0, 1))
    for share in shares:
        lay([v, *builder.add(random.randint(0, 1)), t], share)
    for start, end in ((s, v), (u, t)):
        lay([start, *builder.add(random.randint(2, 3)), end], total + random.randint(-1, 2))
    for _ in range(random.randint(0, 3)):
        lay(random.sample(builder.inner, 2), 1)
    if random.chance(0.5):
        builder.reverse()
    return builder


def crowds(random: Randomness) -> Builder:
    """The one cheapest cut is a class of twins, above greedy bounds: for rules that spare twins."""
    builder = Builder()
    # A greedy packing may pair off the first two terminals, and leave the third with no partner.
    narrow = random.randint(1, 2)
    widths = [narrow, narrow, 2]
    twins = builder.add(2 * narrow + 1)
    for width in widths:
        terminal = builder.add_terminals()
        builder.join(terminal, builder.add(width), twins, builder.add(width), terminal)
    return builder
