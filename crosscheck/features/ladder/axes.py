"""The axes of a ladder: the sizes on each, and how an instance of a size is built.

An axis has a main series of hard instances. Some have an easier one too, which a solver can climb
after the hard one has become too slow for it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isqrt

from crosscheck.features.ladder.assembly import Assembly
from crosscheck.features.ladder.cores import Cores
from crosscheck.generate import assumptions
from crosscheck.generate.families.magnitudes import BREAKING_POINTS
from crosscheck.generate.question import Question
from dmwc_ref import INF, Edge, Kind

#: Fills an assembly for a value. It returns the question only if that is not the assembly's own.
Build = Callable[[Assembly, Cores, int], Question | None]
#: Brute force is the second oracle for weights beyond the ILP's.
_FEW_ELEMENTS = 14


@dataclass(frozen=True)
class Series:
    axis: str
    name: str
    values: Sequence[int]
    build: Build
    #: The feature that it needs.
    needs: str | None = None
    #: Whether the instance grows with the value. Then the highest rungs have fewer instances.
    grows: bool = True
    #: The first version of the generator that has it.
    since: int = 1

    def instances_at(self, value: int) -> int:
        if not self.grows or value < 5000:
            return 4
        return 2 if value < 200_000 else 1


def finished(assembly: Assembly, numbering: str, n: int = 0) -> Question:
    """With the repairs that leave its cut a cut."""
    settings = assembly.settings
    assembly.builder.add_terminals(max(0, settings.min_terminals - len(assembly.builder.terminals)))
    if "connected" in settings.assume and not settings.undirected:
        assumptions.repair(assembly.random, assembly.builder, 0, ("connected",), two_way=False)
    return assembly.question(numbering, n)


def _around(*points: int, top: int) -> list[int]:
    """At each point, just past it, and past it by a whole core. Large ones cost more."""
    near = [v for p in points for v in ((p, p + 1, p + p // 8) if p < 5000 else (p + 200,))]
    near += [p for p in points if p == 2**16]
    return sorted({value for value in near if value < top} | {top})


def _many_cores(assembly: Assembly, cores: Cores, optimum: int) -> None:
    while core := cores.any_up_to(assembly.random, optimum):
        assembly.add_core(core)
        optimum -= core.optimum
    for _ in range(optimum):
        assembly.add_path(2)
    assembly.add_ties(assembly.builder.n // 4)


def _many_paths(assembly: Assembly, cores: Cores, optimum: int) -> None:
    for _ in range(optimum):
        assembly.add_path(1)


def _generous(assembly: Assembly, cores: Cores, budget: int) -> Question:
    assembly.add_core(cores.small(assembly.random))
    return finished(assembly, "shuffled").with_budget(budget)


def _hopeless(assembly: Assembly, cores: Cores, budget: int) -> Question:
    instance = _generous(assembly, cores, budget).instance
    s, t = instance.terminals[:2]
    middle = instance.n + 1
    highest = INF if instance.kind is Kind.EDGE else 1
    two_way = assembly.settings.undirected
    edges = [*instance.edges, Edge(s, middle, highest, two_way), Edge(middle, t, highest, two_way)]
    weights = {**instance.vertex_weights, middle: INF} if instance.kind is Kind.VERTEX else {}
    return Question(instance.changed(n=middle, edges=edges, vertex_weights=weights))


def _many_vertices(assembly: Assembly, cores: Cores, n: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    assembly.add_bulk(n - assembly.builder.n)


def _idle_vertices(assembly: Assembly, cores: Cores, n: int) -> Question:
    assembly.add_core(cores.small(assembly.random))
    return finished(assembly, "scattered", n)


def _many_edges(assembly: Assembly, cores: Cores, m: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    acyclic = "acyclic" in assembly.settings.assume
    missing = max(0, m - len(assembly.builder.edges))
    assembly.add_bulk(missing if acyclic else min(missing // 3, 6 * isqrt(m)))
    assembly.add_ties(max(0, m - len(assembly.builder.edges)))


def _many_terminals(assembly: Assembly, cores: Cores, k: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    assembly.add_terminals(k)


def _wide_bundle(assembly: Assembly, cores: Cores, degree: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    assembly.add_bundle(degree)


def _long_path(assembly: Assembly, cores: Cores, depth: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    assembly.add_path(depth - 1)


def _comb(assembly: Assembly, cores: Cores, optimum: int) -> None:
    assembly.add_comb(optimum)


def _heavy_grid(assembly: Assembly, cores: Cores, m: int) -> None:
    assembly.add_grid(isqrt(m // 2), light=10**8)


def _tiny_components(assembly: Assembly, cores: Cores, k: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    while len(assembly.builder.terminals) < k:
        assembly.add_path(1, apart=True)


def _funnel(assembly: Assembly, cores: Cores, k: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    assembly.add_funnel(max(0, k - len(assembly.builder.terminals)), length=10 * k)


def _nearly_tied(assembly: Assembly, cores: Cores, weight: int) -> None:
    """The differences that decide are the ones that a float of that size loses."""
    for _ in range(2):
        plain = cores.small(assembly.random, _FEW_ELEMENTS).instance
        weights = {x: max(1, weight - assembly.random.randint(0, 3)) for x in plain.deletable()}
        if core := cores.solve(plain.reweighed(weights), INF):
            assembly.add_core(core)


def _heavy_bystanders(assembly: Assembly, cores: Cores, weight: int) -> None:
    assembly.add_core(cores.small(assembly.random))
    assembly.add_bundle(assembly.random.choice([1, 2, 4]), weight)


_OPTIMA = [*range(2, 21, 2), 24, 28, 33, 40, 50, 65, 80, 100, 128, 129, 200, 256, 257, 400, 520]
_NUMBERS = sorted({p + more for p in (16, 32, 64, 100, *BREAKING_POINTS) for more in (-1, 0, 1)})
_SIZES = _around(2**7, 2**8, 1000, 2**10, 2**12, 10**4, 2**15, 2**16, 10**5, top=10**6)
_SMALL_SIZES = (16, 24, 32, 48, 64, 96)
_COUNTS = (2**5, 2**6, 2**7, 2**8, 1000, 2**10)
_TENFOLD = (30, 300, 3000, 30_000)

#: A series' place seeds its instances, so a new one comes last.
SERIES = (
    Series("vertices", "", [*_SMALL_SIZES, *_SIZES], _many_vertices),
    Series("edges", "", [*_SMALL_SIZES[2:], *_SIZES], _many_edges),
    Series("vertices", "all but a few idle", _SIZES, _idle_vertices),
    Series("depth", "", _around(*_COUNTS, 2**12, 10**4, 2**15, 2**16, top=100_001), _long_path),
    Series("degree", "", _around(*_COUNTS, 2**12, 10**4, 2**15, 2**16, top=100_001), _wide_bundle),
    Series("terminals", "", _around(2**3, 2**4, *_COUNTS, 2**11, top=2**12 + 9), _many_terminals),
    Series("optimum", "", _OPTIMA, _many_cores),
    Series("optimum", "disjoint paths", [*_OPTIMA[7::2], 1030], _many_paths),
    Series("weight", "", [*_NUMBERS[3::3], 2**53 + 2, 2**55], _nearly_tied, "weights", grows=False),
    Series("weight", "needed by no cheap cut", _NUMBERS, _heavy_bystanders, "weights", grows=False),
    Series("budget", "", [*_NUMBERS, 10**18, 2**62], _generous, grows=False),
    Series(
        "budget",
        "no cut",
        [*_NUMBERS[1::3], 10**18, 2**62, 3 * 2**61],
        _hopeless,
        "undeletable",
        grows=False,
    ),
    Series("optimum", "a comb", _TENFOLD, _comb, "undeletable", since=3),
    Series("terminals", "in tiny components", _TENFOLD[:3], _tiny_components, since=3),
    Series("terminals", "that feed one path", _TENFOLD[:3], _funnel, since=3),
    Series("edges", "a grid with nine-digit weights", _TENFOLD, _heavy_grid, "weights", since=3),
)
AXES = ("optimum", "budget", "vertices", "edges", "terminals", "degree", "depth", "weight")
