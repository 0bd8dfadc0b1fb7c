"""Algorithm 1 told in the paper's terms, pass by pass; and the shadows of a cut."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import count
from typing import NamedTuple

from crosscheck.check.system import Figure
from crosscheck.wording import counted
from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.normal_form import in_units, possible_sizes
from dmwc_fpt.sampling import small_family
from dmwc_fpt.shadows import ExactShadows, forward_shadow, important_family, reverse_shadow
from dmwc_fpt.solver import Pass, algorithm_1
from dmwc_fpt.watching import in_normal_form, sampler_named
from dmwc_ref import INF, Edge, Instance, Kind, verify
from dmwc_ref.deadline import Deadline
from dmwc_ref.formats.answers import format_vertex

_MOST_SHOWN = 12
#: For each p, this many of the passes that fail are told in full.
_FAILURES_TOLD = 3


class Paragraph(NamedTuple):
    lines: list[str]
    #: Every figure of one p has all the vertices, so that each can keep its place.
    figure: Figure | None = None
    is_a_heading: bool = False


def account(
    instance: Instance, p: int | None, sampler: str, seed: int, deadline: Deadline
) -> Iterator[Paragraph]:
    """Of one p, or else of the budget, or else of each p up to the optimum."""
    p = instance.budget if p is None else p
    if p is not None:
        yield from _Telling(instance, p, deadline).paragraphs(sampler, seed)
        return
    if not verify(instance, instance.deletable()):
        yield Paragraph(["Deleting all that can be deleted leaves a path, so there is no cut."])
        return
    weights, unit = in_units(instance.deletable())
    for size in possible_sizes(weights, sum(weights.values())):
        telling = _Telling(instance, unit * size, deadline)
        yield from telling.paragraphs(sampler, seed)
        if telling.solution is not None:
            return


class _Telling:
    def __init__(self, instance: Instance, p: int, deadline: Deadline) -> None:
        self._instance = instance
        self._deadline = deadline
        self._weight = p
        form, self._p = in_normal_form(instance, p)
        self._g1 = form.graph
        self._owners = {v: (x, i) for x, twins in form.twins.items() for i, v in enumerate(twins)}
        self._has_twins = any(len(twins) != 1 for twins in form.twins.values()) or self._p != p
        cuts = (each.cut for each in algorithm_1(self._g1, self._p, small_family, deadline))
        #: Some solution, by which a failure is explained.
        self.solution = next((cut for cut in cuts if cut is not None), None)

    def paragraphs(self, sampler: str, seed: int) -> Iterator[Paragraph]:
        random_set = sampler_named(sampler, seed)
        yield Paragraph([f"p = {self._weight}"], is_a_heading=True)
        yield Paragraph(list(self._setting()), self._figure("G1", self._g1))
        failures = 0
        for each in algorithm_1(self._g1, self._p, random_set, self._deadline):
            if each.cut is not None or failures < _FAILURES_TOLD:
                yield Paragraph([f"Pass {failures + 1}"], is_a_heading=True)
                yield from self._pass(each)
            if each.cut is not None:
                return
            failures += 1
        yield Paragraph([self._ending(failures)])

    def _setting(self) -> Iterator[str]:
        yield f"T = {self._set(self._g1.terminals)}."
        if self._instance.kind is Kind.EDGE:
            yield "Edge number i has become a vertex ei, and the old vertices are undeletable."
        if self._has_twins:
            yield "Weights are divided by their gcd. Weight w then stands as w twins v, v', ..."
        family = important_family(self._g1, self._p, self._deadline)
        yield from self._family("I_p", "reverse", family)

    def _pass(self, own: Pass) -> Iterator[Paragraph]:
        first = dict.fromkeys(own.z1, "z1")
        both = dict.fromkeys(own.z2, "z2") | first
        yield Paragraph([f"Step 1: Z1 = {self._set(own.z1)}"], self._figure("G1", self._g1, first))
        g2 = own.second.graph
        lines = ["Steps 2 and 3: G2 is G1 reversed, with Z1 undeletable."]
        if spared := g2.undeletable - self._g1.undeletable - own.z1:
            lines.append(f"  This sampler has also ruled {self._set(spared)} out of the cut.")
        lines += self._family("Step 4: I_p of G2", "forward", own.second.shadows)
        lines.append(f"  Z2 = {self._set(own.z2)}")
        yield Paragraph(lines, self._figure("G2", g2, both))
        arcs = set(own.torso.arcs())
        new = [f"{self._name(u)}->{self._name(v)}" for u, v in sorted(arcs - set(self._g1.arcs()))]
        lines = [
            f"Step 5: Z = {self._set(own.z1 | own.z2)}",
            f"Step 6: the torso has {len(own.torso.vertices)} vertices and {len(arcs)} arcs.",
            f"  New arcs: {_abridged(new) or 'none'}",
        ]
        yield Paragraph(lines, self._figure("The torso", own.torso, both))
        undirected = self._figure("The torso, undirected", own.torso.underlying(), both, own.cut)
        yield Paragraph(list(self._step_7(own)), undirected)

    def _step_7(self, own: Pass) -> Iterator[str]:
        g1 = self._g1
        if own.cut is not None:
            yield f"Step 7: the undirected cut is S = {self._set(own.cut)}."
            yield f"  In G1 its reverse shadow is {self._set(reverse_shadow(g1, own.cut))},"
            yield f"  and its forward shadow is {self._set(forward_shadow(g1, own.cut))}."
            return
        yield f"Step 7 fails: with no directions, the torso has no cut of size {self._p}."
        if (s := self.solution) is None:
            yield "  Neither has G1, so every pass has to fail."
            return
        z = own.z1 | own.z2
        yield f"  Yet S = {self._set(s)} is a solution."
        if z & s:
            yield f"  Z has taken {self._set(z & s)} out of it."
        for side, shadow in (
            ("reverse", reverse_shadow(g1, s)),
            ("forward", forward_shadow(g1, s)),
        ):
            if shadow - z:
                yield f"  Z leaves {self._set(shadow - z)} of its {side} shadow in the torso."

    def _ending(self, failures: int) -> str:
        if not failures:
            return (
                "No pass is made: for every choice of Z, there are too many disjoint paths to cut."
            )
        failed = "The one pass fails" if failures == 1 else f"All {failures:,} passes fail"
        if self.solution is None:
            return f"{failed}, and there is no cut of weight {self._weight}."
        return f"{failed}, though a cut exists: the sampler has missed it."

    def _family(self, title: str, side: str, shadows: ExactShadows) -> Iterator[str]:
        listed = f", here with the exact {side} shadow in G1:" if shadows else "."
        yield f"{title} has {counted(len(shadows), 'member')}{listed}"
        members = sorted(shadows, key=lambda member: (len(member), sorted(member)))
        for member in members[:_MOST_SHOWN]:
            yield f"  {self._set(member)}: {self._set(shadows[member])}"
        if len(members) > _MOST_SHOWN:
            yield f"  and {len(members) - _MOST_SHOWN} more"

    def _figure(
        self,
        caption: str,
        graph: Graph,
        shades: Mapping[int, str] | None = None,
        cut: Vertices | None = None,
    ) -> Figure:
        number = dict(zip(sorted(self._g1.vertices), count(1)))
        is_undirected = graph.successors is graph.predecessors
        arcs = [(number[u], number[v]) for u, v in graph.arcs() if u < v or not is_undirected]
        drawn = Instance(
            Kind.VERTEX,
            max(1, len(number)),
            [Edge(u, v, 1, is_undirected) for u, v in arcs],
            [number[t] for t in graph.terminals],
            vertex_weights={number[v]: INF for v in graph.undeletable - graph.terminals},
            vertex_labels=[self._name(v) for v in number] or None,
        )
        marked = {number[v] for v in cut or ()}
        return Figure(
            caption, drawn, marked, shades={number[v]: s for v, s in (shades or {}).items()}
        )

    def _name(self, v: int) -> str:
        instance = self._instance
        if v not in self._owners:
            return format_vertex(instance, v) if v <= instance.n else f"e{v - instance.n}"
        element, rank = self._owners[v]
        name = f"e{element}" if instance.kind is Kind.EDGE else format_vertex(instance, element)
        return name + "'" * rank

    def _set(self, vertices: Iterable[int]) -> str:
        return "{" + _abridged([self._name(v) for v in sorted(vertices)]) + "}"


def _abridged(names: list[str]) -> str:
    more = [f"and {len(names) - _MOST_SHOWN} more"] if len(names) > _MOST_SHOWN else []
    return ", ".join(names[:_MOST_SHOWN] + more)


def shades(instance: Instance, cut: Set[int]) -> dict[int, str]:
    """The vertices in a cut's shadows, as the drawing takes them."""
    by_edge = instance.kind is Kind.EDGE
    arcs = [(u, v) for u, v, edge in instance.arcs() if not (by_edge and edge in cut)]
    graph = Graph.of(instance.vertices, arcs, instance.terminals)
    deleted = set() if by_edge else cut
    forward = forward_shadow(graph, deleted)
    reverse = reverse_shadow(graph, deleted)
    named = (("forward", forward), ("reverse", reverse), ("both", forward & reverse))
    return {v: name for name, vertices in named for v in vertices}
