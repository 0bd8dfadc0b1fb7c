"""The forward and the reverse shadow of a set of vertices, and their exact parts."""

from collections.abc import Callable
from typing import Any, ClassVar

from crosscheck.check.check_result import CheckResult, Fault
from crosscheck.check.presenting import Presented
from crosscheck.check.system import Figure, Rows, Specification
from crosscheck.features.parts.on_graphs import GraphPart, line, lines_after, vertex_set
from crosscheck.generate.builder import Builder
from crosscheck.generate.paths import Paths
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.oracle.definitions import Elements, exact_shadow, shadow
from crosscheck.oracle.expected import CrossChecks, Expected
from dmwc_ref.formats.source import Source


class _Shadow(GraphPart[Elements, Elements]):
    roles = ("cut",)
    has_terminals = True
    returns = "a set of nodes"
    prints = "'s SET' and then 'v ID...' lines"
    side: ClassVar[str]
    exact: ClassVar[bool] = False

    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        """Some vertices at random, and often the whole rim of a ball, which casts a shadow."""
        if random.chance(0.1):
            builder.terminals = builder.terminals[:1]
        inner = set(builder.inner)
        cut = set(random.some(builder.inner, 0, 3))
        if inner and random.chance(0.7):
            paths = Paths(builder.instance(), backwards=random.chance(0.5))
            ball = {random.choice(builder.inner)}
            for _ in range(random.randint(0, 3)):
                ball |= paths.next_to(ball) & inner
            rim = (paths.next_to(ball) & inner) - ball
            # One vertex too many would leave the exact shadow empty.
            cut = rim if self.exact and random.chance(0.7) else cut | rim
        return {"cut": sorted(cut)}

    def makes_sense(self, question: Question) -> bool:
        terminals = set(question.instance.terminals)
        return bool(terminals) and terminals.isdisjoint(_cut(question))

    def ask(
        self, function: Callable[..., Any], presented: Presented, question: Question
    ) -> Elements:
        terminals = presented.names(question.instance.terminals)
        cut = presented.names(_cut(question))
        return presented.vertices(function(presented.graph, terminals, cut))

    def parse(self, source: Source, question: Question) -> Elements:
        return frozenset(v for _, ids in lines_after(source, "SET", "v", self.prints) for v in ids)

    def format(self, answer: Elements) -> str:
        return "s SET\n" + line("v", sorted(answer))

    def establish(self, question: Question, checks: CrossChecks) -> Expected[Elements]:
        definition = exact_shadow if self.exact else shadow
        return Expected(definition(question.instance, _cut(question), self.side == "reverse"))

    def check(self, answer: Elements, spec: Specification[Elements]) -> CheckResult:
        checks = []
        if missing := spec.expected.right - answer:
            reason = f"{min(missing)} is missing: without the cut it {self._tie('no')}"
            if self.exact:
                reason += ", and that takes all of the cut"
            checks.append(CheckResult(Fault.MISSING, reason))
        if extra := answer - spec.expected.right:
            why = self._why_not(spec.question, min(extra))
            reason = f"{min(extra)} is not in the shadow: {why}"
            checks.append(CheckResult(Fault.EXTRA, reason))
        return CheckResult.of_faults(checks)

    def _tie(self, article: str) -> str:
        verb = "reaches" if self.side == "reverse" else "is reached from"
        return f"{verb} {article} terminal"

    def _why_not(self, question: Question, v: int) -> str:
        instance = question.instance
        cut = _cut(question)
        if v not in instance.vertices:
            return "it is no vertex"
        if v in cut:
            return "it is part of the cut"
        if v in instance.terminals:
            return "it is a terminal"
        for spared in sorted(cut):
            if v in shadow(instance, cut - {spared}, self.side == "reverse"):
                return f"the cut parts it from the terminals without {spared} too"
        return f"without the cut it still {self._tie('a')}"

    def rows(self, question: Question, answer: Elements | None, right: Elements | None) -> Rows:
        name = self.part.replace("-", " ")
        return [
            ("question", f"the {name} of {vertex_set(_cut(question))}"),
            ("answered", "" if answer is None else vertex_set(answer)),
            ("right", "" if right is None else vertex_set(right)),
        ]

    def figures(
        self, question: Question, answer: Elements | None, right: Elements | None
    ) -> list[Figure]:
        return [
            Figure(caption, question.instance, _cut(question), shades=dict.fromkeys(z, self.side))
            for caption, z in (("The solver's shadow", answer), ("The right shadow", right))
            if z is not None
        ]


def _cut(question: Question) -> Elements:
    return frozenset(question.marked("cut"))


class ReverseShadow(_Shadow):
    part = "reverse-shadow"
    own_solvers = {"dmwc_fpt:reverse_shadow": "exact"}
    side = "reverse"


class ForwardShadow(_Shadow):
    part = "forward-shadow"
    own_solvers = {"dmwc_fpt:forward_shadow": "exact"}
    side = "forward"


class ExactReverseShadow(ReverseShadow):
    part = "exact-reverse-shadow"
    own_solvers = {"dmwc_fpt:exact_reverse_shadow": "exact"}
    exact = True


class ExactForwardShadow(ForwardShadow):
    part = "exact-forward-shadow"
    own_solvers = {"dmwc_fpt:exact_forward_shadow": "exact"}
    exact = True
