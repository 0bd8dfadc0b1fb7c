"""One run of Algorithm 1, told in the paper's terms; and the shadows of a cut."""

from collections.abc import Callable, Iterable, Iterator, Set

from crosscheck.wording import counted
from dmwc_fpt.driver import Run
from dmwc_fpt.graph import Graph
from dmwc_fpt.sampling import Phase
from dmwc_fpt.shadows import forward_shadow, reverse_shadow
from dmwc_ref import Instance, Kind, Status
from dmwc_ref.formats.answers import format_vertex

_MOST_SHOWN = 12


def explain(instance: Instance, run: Run) -> Iterator[str]:
    answer = run.answer
    form = run.form
    branch = run.branch
    if form is None or branch is None or branch.cut is None:
        if answer.status is Status.UNKNOWN:
            yield "Algorithm 1 did not finish."
        elif answer.notes["no_by"] == "search":
            yield "No pair of sets Z1, Z2 left a torso with an undirected cut within the budget."
        else:
            yield "A packing of paths rules out every cut, so no sampling was needed."
        return

    by_edge = instance.kind is Kind.EDGE
    owner = {twin: (x, i) for x, twins in form.twins.items() for i, twin in enumerate(twins)}

    def name(v: int) -> str:
        if v not in owner:
            return format_vertex(instance, v) if v <= instance.n else f"e{v - instance.n}"
        element, rank = owner[v]
        return (f"e{element}" if by_edge else format_vertex(instance, element)) + "'" * rank

    def show(vertices: Iterable[int]) -> str:
        return "{" + _abridged([name(v) for v in sorted(vertices)]) + "}"

    g1 = branch.first.graph
    p = branch.first.p
    yield f"p = {p}: every smaller p was ruled out. T = {show(g1.terminals)}."
    if by_edge:
        yield "Edge number i has become a vertex ei, and the old vertices are undeletable."
    if any(len(twins) != 1 for twins in form.twins.values()) or answer.weight != p:
        yield "Weights count in units of their gcd: w units are w twins v, v', ...; 0 is deleted."
    if len(g1.vertices) < len(form.graph.vertices):
        yield f"G1 is the torso on the {len(g1.vertices)} vertices that a cut of size p may need."
    yield from _family("Step 1: I_p", "reverse", branch.first, show)
    yield f"  Z1 = {show(branch.z1)}"
    yield "Steps 2 and 3: G2 is G1 reversed. Z1 is undeletable, and all else taken to be outside S."
    yield from _family("Step 4: I_p of G2", "forward", branch.second, show)
    yield f"  Z2 = {show(branch.z2)}"
    yield f"Step 5: Z = {show(branch.z1 | branch.z2)}"
    arcs = set(branch.torso.arcs())
    added = [f"{name(u)}->{name(v)}" for u, v in sorted(arcs - set(g1.arcs()))]
    yield f"Step 6: the torso has {len(branch.torso.vertices)} vertices and {len(arcs)} arcs."
    yield f"  New arcs: {_abridged(added) or 'none'}"
    yield f"Step 7: the undirected cut is S = {show(branch.cut)}."
    yield f"  In G1 its reverse shadow is {show(reverse_shadow(g1, branch.cut))},"
    yield f"  and its forward shadow is {show(forward_shadow(g1, branch.cut))}."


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


def _family(
    title: str, side: str, phase: Phase, show: Callable[[Iterable[int]], str]
) -> Iterator[str]:
    listed = f", here with the exact {side} shadow in G1:" if phase.shadows else ""
    yield f"{title} has {counted(len(phase.shadows), 'member')}{listed}"
    members = sorted(phase.shadows, key=lambda member: (len(member), sorted(member)))
    yield from (f"  {show(m)}: {show(phase.shadows[m])}" for m in members[:_MOST_SHOWN])
    if len(members) > _MOST_SHOWN:
        yield f"  and {len(members) - _MOST_SHOWN} more"


def _abridged(names: list[str]) -> str:
    more = [f"and {len(names) - _MOST_SHOWN} more"] if len(names) > _MOST_SHOWN else []
    return ", ".join(names[:_MOST_SHOWN] + more)
