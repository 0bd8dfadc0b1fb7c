"""A minimum s-t cut, and a multicut of two pairs. The oracles solve each as a multiway cut."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Mapping, Set
from dataclasses import replace
from typing import Any, ClassVar

from crosscheck.check import cut_answers
from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.cut_answers import is_number
from crosscheck.check.presenting import Presented, fits_its_floats, items
from crosscheck.check.system import Figure, Rows, Specification
from crosscheck.execute.io_formats import FORMATS, OUTPUTS
from crosscheck.execute.result import MalformedError
from crosscheck.features.parts.on_graphs import GraphPart, shown
from crosscheck.generate.builder import Builder
from crosscheck.generate.paths import Paths
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import FRACTIONS, NAMES, GeneratorSettings
from crosscheck.oracle.expected import CrossChecks, Expected
from crosscheck.oracle.oracles import establish
from dmwc_ref import INF, Answer, Edge, Instance, Kind, Status, verify
from dmwc_ref.formats.answers import parse_answer, parse_partition
from dmwc_ref.formats.source import Source
from dmwc_ref.partitions import Partition, partition

#: With weights in millionths, each is about this many of them, so that cuts nearly tie.
_NEAR_TIES = ("weights-in-millionths", 10**6)


class _Cut(GraphPart[Answer, Answer], cut_answers.CutSolver):
    features = ("undeletable", "parallel", "loops", "weights")
    extra_features = (NAMES, FRACTIONS)
    both_kinds = True
    own_count_units = True
    uses_oracles = True
    returns = "a set, a number, or None"
    prints = "'s CUT' and then 'v ID...' lines, or 's NO'"
    outputs: ClassVar[tuple[str, ...]] = ("dmwc", "value")

    @abstractmethod
    def as_multiway_cut(self, question: Question) -> Instance: ...

    @abstractmethod
    def arguments(self, pairs: list[tuple[Hashable, Hashable]]) -> tuple[Any, ...]:
        """What a function gets after the graph."""

    def pairs(self, question: Question) -> list[tuple[int, int]]:
        ends = [v for role in self.roles for v in question.marked(role)]
        return list(zip(ends[::2], ends[1::2], strict=True))

    def pose(self, random: Randomness, builder: Builder) -> None:
        super().pose(random, builder)
        role, factor = _NEAR_TIES
        if role in builder.marks:
            for element, weight in builder.instance().deletable().items():
                builder.weigh(element, min(weight, factor) * factor + random.randint(0, 2))

    def makes_sense(self, question: Question) -> bool:
        single = all(len(question.marked(role)) == 1 for role in self.roles)
        if not single or any(s == t for s, t in self.pairs(question)):
            return False
        return fits_its_floats(question)

    def establish(self, question: Question, checks: CrossChecks) -> Expected[Answer] | None:
        role, factor = _NEAR_TIES
        most = checks.max_optimum * (factor if role in dict(question.marks) else 1)
        checks = replace(checks, traits=False, max_optimum=most)
        return establish(self.as_multiway_cut(question), checks)

    def ask(self, function: Callable[..., Any], presented: Presented, question: Question) -> Answer:
        import networkx as nx

        pairs = [(presented.name(s), presented.name(t)) for s, t in self.pairs(question)]
        try:
            value = function(presented.graph, *self.arguments(pairs))
        except (nx.NetworkXUnbounded, nx.NetworkXUnfeasible):
            value = None
        if value is None:
            return Answer(Status.NO)
        if cut_answers.is_number(value):
            return cut_answers.bare_value(presented.weight(value))
        return self.cut_in(value, presented, question)

    def cut_in(self, value: Any, presented: Presented, question: Question) -> Answer:
        return Answer(Status.CUT, presented.elements(value))

    def parse(self, source: Source, question: Question) -> Answer:
        return parse_answer(source)

    def check(self, answer: Answer, spec: Specification[Answer]) -> CheckResult:
        if answer.cut is not None and (flaw := self._flaw(spec.question, answer.cut)):
            return CheckResult(Fault.INVALID_CUT, flaw)
        instance = self.as_multiway_cut(spec.question)
        return cut_answers.check_answer(instance, spec.expected.optimum, answer, spec.promise)

    def _flaw(self, question: Question, cut: frozenset[int]) -> str:
        """Why a set is no cut, in the terms of the pairs."""
        instance = question.instance
        if not cut <= instance.deletable().keys():
            return verify(instance, cut).reason
        for s, t in self.pairs(question):
            is_gone = instance.kind is Kind.VERTEX and s in cut
            if not is_gone and (steps := Paths(instance).shortest([s], cut, [t])):
                route = [u for u, _ in steps] + [t]
                return f"the path {' -> '.join(map(str, route))} survives"
        return ""

    def rows(self, question: Question, answer: Answer | None, right: Answer | None) -> Rows:
        pairs = " and ".join(f"from {s} to {t}" for s, t in self.pairs(question))
        return [
            ("question", f"a cheapest cut {pairs}"),
            ("answered", _told(question.instance, answer)),
            ("right", _told(question.instance, right)),
        ]

    def figures(
        self, question: Question, answer: Answer | None, right: Answer | None
    ) -> list[Figure]:
        figures = []
        if answer and answer.cut is not None:
            blocks = answer.labels if isinstance(answer, Partition) else ()
            caption = "The solver's sides, and their cut" if blocks else "The solver's cut"
            figures.append(Figure(caption, question.instance, answer.cut, "wrong", blocks=blocks))
        if right and right.cut is not None:
            figures.append(Figure("A cheapest cut", question.instance, right.cut))
        return figures


def _told(instance: Instance, answer: Answer | None) -> str:
    if answer is None:
        return ""
    if isinstance(answer, Partition):
        deleted = shown(instance, answer.cut or ())
        return f"the sides {cut_answers.blocks_of(answer)}, which deletes {deleted}"
    if answer.cut is not None:
        return shown(instance, answer.cut)
    if answer.status is Status.VALUE:
        return f"the value {answer.weight}"
    return "no cut" if answer.status is Status.NO else answer.status


class StCut(_Cut):
    part = "st-cut"
    own_solvers = {"crosscheck.features.parts.own_parts:st_cut": "exact"}
    roles = ("source", "sink")
    inputs = tuple(FORMATS)
    outputs = OUTPUTS

    def unasked_features(self, settings: GeneratorSettings) -> tuple[str, ...]:
        """A flow has capacities."""
        return ("weights",) if settings.kind == Kind.EDGE and settings.generator >= 5 else ()

    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        (s,), (t,) = sides(random, builder, most=1)
        for tail, head, share in ((t, s, 0.15), (s, t, 0.05)):
            if random.chance(share):
                builder.join([tail], [head], two_way=random.settings.undirected)
        return {"source": [s], "sink": [t]}

    def makes_sense(self, question: Question) -> bool:
        if not super().makes_sense(question):
            return False
        return set(question.instance.terminals) == set(self.pairs(question)[0])

    def arguments(self, pairs: list[tuple[Hashable, Hashable]]) -> tuple[Any, ...]:
        return pairs[0]

    def cut_in(self, value: Any, presented: Presented, question: Question) -> Answer:
        """Also labels; and in kind edge the source's side, alone or as networkx gives it."""
        instance = question.instance
        ((source, _),) = self.pairs(question)
        if not isinstance(value, Mapping) and instance.kind is Kind.VERTEX:
            return super().cut_in(value, presented, question)
        listed = value if isinstance(value, Mapping) else items(value, "a set of edges or of nodes")
        match listed:
            case [weight, [Set() | list() as side, Set() | list()]] if is_number(weight):
                claimed = cut_answers.bare_value(presented.weight(weight))
                if claimed.status is Status.NO:
                    return claimed
                sides = self._side(presented.vertices(side), question)
                return replace(sides, weight=claimed.weight)
        if self._is_side(listed, isinstance(value, Set), presented, question):
            return self._side(presented.vertices(listed), question)
        if isinstance(listed, list) and all(isinstance(edge, tuple | list) for edge in listed):
            return super().cut_in(listed, presented, question)
        if isinstance(value, Set):
            raise MalformedError(f"expected a set of edges, or the source's side, not {listed[:9]}")
        labels = cut_answers.labels_in(listed, list(presented.graph))
        return partition(instance, labels or [], source)

    def _is_side(self, listed: Any, is_set: bool, presented: Presented, question: Question) -> bool:
        """A list with one entry for each vertex is labels, since a side leaves out the sink."""
        if isinstance(listed, Mapping) or not (listed and all(map(presented.is_node, listed))):
            return False
        return is_set or len(listed) != question.instance.n

    def _side(self, side: frozenset[int], question: Question) -> Partition:
        ((source, _),) = self.pairs(question)
        if source not in side:
            raise MalformedError("the source's side does not hold the source")
        labels = ["S" if v in side else "T" for v in question.instance.vertices]
        return partition(question.instance, labels, source)

    def parse(self, source: Source, question: Question) -> Answer:
        start = question.marked("source")[0]
        return parse_partition(source, question.instance, start) or parse_answer(source)

    def as_multiway_cut(self, question: Question) -> Instance:
        """Nothing enters s or leaves t any more. An edge that did only that is now a loop."""
        ((s, t),) = self.pairs(question)
        edges = []
        for u, v, weight, two_way in question.instance.edges:
            ways = [(u, v), (v, u)] if two_way else [(u, v)]
            useful = [(a, b) for a, b in ways if b != s and a != t]
            tail, head = useful[0] if useful else (s, s)
            edges.append(Edge(tail, head, weight, two_way=len(useful) == 2))
        return question.instance.changed(edges=edges, budget=None)


class TwoPairMulticut(_Cut):
    part = "two-pair-multicut"
    own_solvers = {"crosscheck.features.parts.own_parts:two_pair_cut": "exact"}
    roles = ("source1", "sink1", "source2", "sink2")

    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        """Two terminals, each split into where paths start and where they end; or any pairs."""
        s1, s2 = random.sample(builder.terminals, 2)
        t1 = s2
        t2 = s1
        if random.chance(0.3):
            pool = [*builder.terminals, *random.some(builder.inner, 2, 2)]
            s1, t1 = random.sample(pool, 2)
            s2, t2 = random.sample(pool, 2)
        elif not random.settings.undirected and random.chance(0.8):
            t1, t2 = builder.add(2)
            builder.edges = [
                e._replace(head={s1: t2, s2: t1}.get(e.head, e.head)) for e in builder.edges
            ]
        if builder.kind is Kind.VERTEX and random.allows("undeletable") and random.chance(0.8):
            builder.weights |= dict.fromkeys([s1, t1, s2, t2], INF)
        builder.terminals = []
        return {role: [v] for role, v in zip(self.roles, (s1, t1, s2, t2), strict=True)}

    def makes_sense(self, question: Question) -> bool:
        return super().makes_sense(question) and not question.instance.terminals

    def arguments(self, pairs: list[tuple[Hashable, Hashable]]) -> tuple[Any, ...]:
        return (pairs,)

    def as_multiway_cut(self, question: Question) -> Instance:
        """Two new terminals: the first pair lies on the way there, the second on the way back."""
        instance = question.instance
        (s1, t1), (s2, t2) = self.pairs(question)
        a = instance.n + 1
        b = instance.n + 2
        highest = INF if instance.kind is Kind.EDGE else 1
        ties = [Edge(u, v, highest) for u, v in ((a, s1), (t1, b), (b, s2), (t2, a))]
        return instance.changed(n=b, edges=[*instance.edges, *ties], terminals=[a, b], budget=None)


def sides(random: Randomness, builder: Builder, most: int) -> tuple[list[int], list[int]]:
    """Sources and sinks, which become the only terminals. Mostly the first do reach the second."""
    paths = Paths(builder.instance())
    pool = builder.terminals
    starts = random.some(builder.inner, 3, 3) if builder.inner and random.chance(0.3) else []
    for source in (*starts, *random.sample(pool, len(pool))):
        if reached := sorted(paths.reach([source], frozenset()).intersection(pool) - {source}):
            break
    sinks = random.some(reached or [t for t in pool if t != source], 1, most)
    spare = [v for v in builder.vertices if v != source and v not in sinks]
    sources = [source, *(random.some(spare, 1, most - 1) if random.chance(0.25) else [])]
    builder.terminals = [*sources, *sinks]
    return sources, sinks
