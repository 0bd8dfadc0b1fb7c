"""The torso on a set of vertices. Loops and repeated arcs in an answer make no difference."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.presenting import Presented
from crosscheck.check.system import Figure, Specification
from crosscheck.execute.result import MalformedError
from crosscheck.features.parts.on_graphs import GraphPart, line, lines_after, vertex_set
from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.oracle.definitions import Elements, torso
from crosscheck.oracle.expected import CrossChecks, Expected
from dmwc_ref import Instance
from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Source

_MOST_KEPT = 40


class _Graph(NamedTuple):
    vertices: Elements
    arcs: frozenset[tuple[int, int]]


class Torso(GraphPart[_Graph, _Graph]):
    part = "torso"
    own_solvers = {"dmwc_fpt:torso": "exact"}
    roles = ("kept",)
    returns = "a networkx graph"
    prints = "'s GRAPH', and then 'a U V' or 'e U V' for each edge"

    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        most = random.choice([2, 4, _MOST_KEPT])
        kept = [
            *builder.terminals[: random.choice([0, 8, 8])],
            *random.some(builder.inner, 0, most),
        ]
        builder.terminals = []
        return {"kept": sorted(kept)}

    def establish(self, question: Question, checks: CrossChecks) -> Expected[_Graph]:
        kept = frozenset(question.marked("kept"))
        return Expected(_Graph(kept, torso(question.instance, kept)))

    def ask(self, function: Callable[..., Any], presented: Presented, question: Question) -> _Graph:
        import networkx as nx

        small = function(presented.graph, presented.names(question.marked("kept")))
        if not isinstance(small, nx.Graph):
            raise MalformedError(f"expected {self.returns}, not {quoted(repr(small))}")
        vertex = presented.vertex
        arcs = frozenset((vertex(u), vertex(v)) for u in small for v in small[u] if u != v)
        return _Graph(presented.vertices(small), arcs)

    def parse(self, source: Source, question: Question) -> _Graph:
        """A program need not list the vertices."""
        rows = list(lines_after(source, "GRAPH", "vae", self.prints))
        listed = [ids for key, ids in rows if key == "v"] or [list(question.marked("kept"))]
        arcs = {(ids[0], ids[1]) for key, ids in rows if key != "v"}
        arcs |= {(ids[1], ids[0]) for key, ids in rows if key == "e"}
        vertices = frozenset(v for group in (*listed, *arcs) for v in group)
        return _Graph(vertices, frozenset((u, v) for u, v in arcs if u != v))

    def check(self, answer: _Graph, spec: Specification[_Graph]) -> CheckResult:
        return CheckResult.of_faults(_faults(answer, spec.expected.right))

    def format(self, answer: _Graph) -> str:
        arcs = "".join(line("a", arc) for arc in sorted(answer.arcs))
        return "s GRAPH\n" + line("v", sorted(answer.vertices)) + arcs

    def rows(
        self, question: Question, answer: _Graph | None, right: _Graph | None
    ) -> list[tuple[str, str]]:
        def told(graph: _Graph) -> str:
            arcs = ", ".join(f"{u}->{v}" for u, v in sorted(graph.arcs)[:30])
            return f"{vertex_set(graph.vertices)} with {arcs or 'no arc'}"

        return [
            ("question", f"the torso on {vertex_set(question.marked('kept'))}"),
            ("answered", told(answer) if answer else ""),
            ("right", told(right) if right else ""),
        ]

    def figures(
        self, question: Question, answer: _Graph | None, right: _Graph | None
    ) -> list[Figure]:
        figures = [Figure("The graph", question.instance, {*question.marked("kept")}, noun="kept")]
        if answer and right:
            figures.append(_beside("The solver's torso", answer, right, "wrong"))
            figures.append(_beside("The right torso", right, answer, "right"))
        return figures


def _faults(answer: _Graph, right: _Graph) -> Iterator[CheckResult]:
    for v in sorted(right.vertices - answer.vertices):
        yield CheckResult(Fault.MISSING, f"vertex {v} is missing", "vertex")
    for v in sorted(answer.vertices - right.vertices):
        yield CheckResult(Fault.EXTRA, f"vertex {v} is not one of those to keep", "vertex")
    for u, v in sorted(right.arcs - answer.arcs):
        yield CheckResult(
            Fault.MISSING, f"{u}->{v} is missing: a path avoids the other kept vertices"
        )
    for u, v in sorted(answer.arcs - right.arcs):
        yield CheckResult(Fault.EXTRA, f"{u}->{v} is wrong: no path avoids the other kept vertices")


def _beside(caption: str, graph: _Graph, other: _Graph, style: str) -> Figure:
    """A torso, with the arcs marked that the other lacks."""
    labels = sorted(graph.vertices)
    arcs = sorted(graph.arcs)
    number = {label: v for v, label in enumerate(labels, 1)}
    edges = [(number[u], number[v]) for u, v in arcs]
    instance = Instance("edge", len(labels), edges, [], vertex_labels=labels)
    own = {e for e, arc in enumerate(arcs, 1) if arc not in other.arcs}
    return Figure(caption, instance, own, style, noun="arc alone")
