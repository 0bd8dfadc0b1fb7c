"""RandomSet, the step that the paper is about: sets Z that cover the shadow of an unknown set S.

Call a set Z *good* for S if it avoids S, and holds every vertex that has an important separator
from the terminals inside S. For each thin set S of at most p vertices, Theorem 4.11 promises a good
Z in a finite family, and Theorem 4.10 that a random Z is good with some probability. Here every
such S is tried. The budget of a question is p.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import combinations, islice
from math import comb
from typing import Any, NamedTuple

from crosscheck.check import rates
from crosscheck.check.check_result import CheckResult, Extreme, Fault
from crosscheck.check.presenting import Presented, iterable
from crosscheck.check.rates import LOWEST_RATE, PROOF
from crosscheck.check.system import Figure, Rows, Specification
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.features.parts.on_graphs import RANDOM, GraphPart, line, lines_after, vertex_set
from crosscheck.generate.builder import Builder
from crosscheck.generate.paths import Paths
from crosscheck.generate.question import Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.oracle.definitions import Elements, important_separators, is_thin
from crosscheck.oracle.expected import CrossChecks, Expected
from dmwc_ref import Instance
from dmwc_ref.formats.source import Source

#: A larger graph is cut down to the vertices nearest to its terminals.
_MOST_VERTICES = 24
_CUT_DOWN_TO = 14
#: p grows up to here, while there are few enough sets S, and sets Z in the family of Theorem 4.11.
_LARGEST_LIMIT = 3
_MOST_SETS = 700
_LARGEST_FAMILY = 3000
#: How many sets are drawn from a random sampler.
_SAMPLES = 256
#: A family with more sets is taken to have no end.
_MOST_YIELDED = 300_000
#: One run may test a billion sets S, and still blame an honest sampler less than once in 10^6 runs.
_CHANCE_PER_SET = rates.FALSE_ALARM / 10**9
_MOST_SHOWN = 6

#: How often each set Z came.
_Family = Counter[Elements]


class _Demand(NamedTuple):
    """A thin set S, and what a good Z must hold."""

    s: Elements
    needed: Elements
    #: Members of I_p with their exact shadows: those inside S, and those whose shadow meets S.
    chosen: dict[Elements, Elements]
    avoided: dict[Elements, Elements]
    #: The proof of Theorem 4.10 needs a fair coin to fall right for each of those shadows.
    coins: int

    def is_met_by(self, z: Elements) -> bool:
        return self.needed <= z and z.isdisjoint(self.s)


@dataclass(frozen=True)
class _Demands:
    """For each p that can be asked about."""

    by_limit: dict[int, list[_Demand]]


class Covering(GraphPart[_Family, _Demands | None]):
    part = "covering"
    own_solvers = {
        "crosscheck.features.parts.own_samplers:small_family": "exact",
        "crosscheck.features.parts.own_samplers:splitter_family": "exact",
        "crosscheck.features.parts.own_samplers:coin_flips": "one-sided",
        "crosscheck.features.parts.own_samplers:sparse_flips": "one-sided",
    }
    has_terminals = True
    checks_rates = True
    promises = ("exact", "one-sided")
    returns = "sets of nodes"
    prints = "'s SETS' and then one line 'v ID...' for each set"

    def mark(self, random: Randomness, builder: Builder) -> dict[str, list[int]]:
        if builder.n > _MOST_VERTICES or random.chance(0.5):
            backwards = Paths(builder.instance(), backwards=True)
            nearest = backwards.search(builder.terminals[: max(4, random.settings.min_terminals)])
            builder.keep(list(dict.fromkeys([*nearest, *builder.vertices]))[:_CUT_DOWN_TO])
        return {}

    def makes_sense(self, question: Question) -> bool:
        instance = question.instance
        sets = _subsets(len(instance.deletable()), question.budget or 1)
        return bool(instance.terminals) and sets <= 100 * _MOST_SETS

    def questions(
        self,
        case: Case,
        expected: Expected[_Demands | None],
        settings: GeneratorSettings,
        promise: Promise,
    ) -> list[Question]:
        marks = [mark for mark in case.question.marks if mark[0] != RANDOM]
        if promise.one_sided:
            marks.append((RANDOM, ()))
        question = replace(case.question, marks=tuple(marks), verbatim=None)
        limits = list(expected.right.by_limit) if expected.right else [1]
        return [question.with_budget(limit) for limit in limits[-2:]]

    def ask(
        self, function: Callable[..., Any], presented: Presented, question: Question
    ) -> _Family:
        terminals = presented.names(question.instance.terminals)
        sets = iterable(function(presented.graph, terminals, question.budget), self.returns)
        is_random = RANDOM in dict(question.marks)
        most = _SAMPLES if is_random else _MOST_YIELDED + 1
        numbered = cache(presented.vertices)  # a random sampler mostly repeats itself
        family = Counter(
            numbered(frozenset(z)) if isinstance(z, set | frozenset) else presented.vertices(z)
            for z in islice(sets, most)
        )
        if is_random and family.total() < _SAMPLES:
            cause = (
                f"it stopped after {family.total()} sets, but a random sampler yields without end"
            )
            raise MalformedError(cause)
        if family.total() > _MOST_YIELDED:
            cause = f"it yields without end: over {_MOST_YIELDED:,} sets"
            raise MalformedError(f"{cause}; for a random sampler, say --expect one-sided")
        return family

    def parse(self, source: Source, question: Question) -> _Family:
        return Counter(frozenset(ids) for _, ids in lines_after(source, "SETS", "v", self.prints))

    def format(self, answer: _Family) -> str:
        return "s SETS\n" + "".join(
            line("v", sorted(z)) for z in islice(answer.elements(), _SAMPLES * 20)
        )

    def establish(self, question: Question, checks: CrossChecks) -> Expected[_Demands | None]:
        instance = question.instance
        if question.budget is not None:
            shadows = _exact_shadows(instance, question.budget)
            return Expected(
                _Demands({question.budget: _demands(instance, question.budget, shadows)})
            )
        by_limit: dict[int, list[_Demand]] = {}
        for limit in range(int(min(_LARGEST_LIMIT, checks.max_optimum)) + 1):
            if limit > 1 and _subsets(len(instance.deletable()), limit) > _MOST_SETS:
                break
            shadows = _exact_shadows(instance, limit)
            if limit > 1 and _subsets(len(set(shadows.values())), 2**limit) > _LARGEST_FAMILY:
                break
            by_limit[limit] = _demands(instance, limit, shadows)
        return Expected(_Demands(by_limit))

    def check(self, answer: _Family, spec: Specification[_Demands | None]) -> CheckResult:
        inner = set(spec.question.instance.vertices) - set(spec.question.instance.terminals)
        checks = [
            CheckResult(Fault.EXTRA, f"a set Z holds {min(z - inner)}, a terminal or no vertex")
            for z in answer
            if not z <= inner
        ]
        assert spec.expected.right
        demands = spec.expected.right.by_limit[spec.question.budget or 0]
        of_the_sets = CheckResult()
        if spec.promise.one_sided and answer:
            of_the_sets = _check_rates(demands, answer, spec.promise)
        elif unmet := _first_unmet(demands, answer):
            of_the_sets = CheckResult(Fault.MISSING, _what_went_wrong(unmet, answer))
        return CheckResult.of_faults([*checks, of_the_sets]) if checks else of_the_sets

    def format_right(self, right: _Demands | None) -> str:
        return ""

    def parse_right(self, source: Source, question: Question) -> _Demands | None:
        return self.establish(question, CrossChecks()).right

    def rows(self, question: Question, answer: _Family | None, right: _Demands | None) -> Rows:
        sets = ", ".join(map(vertex_set, islice(answer or (), 2 * _MOST_SHOWN)))
        if answer and len(answer) > 2 * _MOST_SHOWN:
            sets += f", and {len(answer) - 2 * _MOST_SHOWN} more"
        return [
            ("question", f"sets Z for the thin sets of up to {question.budget} vertices"),
            ("answered", "" if answer is None else sets or "no set"),
        ]

    def figures(
        self, question: Question, answer: _Family | None, right: _Demands | None
    ) -> list[Figure]:
        if answer is None or right is None:
            return []
        demands = right.by_limit[question.budget or 0]
        worst = min(demands, key=lambda demand: _successes(demand, answer) << demand.coins)

        def figure(caption: str, z: Elements, style: str) -> Figure:
            shades = dict.fromkeys(z, "reverse")
            return Figure(caption, question.instance, worst.s, style, shades=shades, noun="set S")

        figures = [
            figure(f"S = {vertex_set(worst.s)}, and what Z must hold", worst.needed, "right")
        ]
        for z in _nearest_misses(worst, answer)[:3]:
            figures.append(figure(f"Z = {vertex_set(z)} {_flaw(worst, z)}", z, "wrong"))
        return figures


def _subsets(count: int, largest: int) -> int:
    return sum(comb(count, size) for size in range(min(count, largest) + 1))


def _exact_shadows(instance: Instance, limit: int) -> dict[Elements, Elements]:
    """Each member of I_p, with the vertices whose important separator it is (Lemma 4.7)."""
    terminals = set(instance.terminals)
    shadows: dict[Elements, Elements] = {}
    for v in set(instance.vertices) - terminals:
        for member in important_separators(instance, {v}, terminals, limit):
            shadows[member] = shadows.get(member, frozenset()) | {v}
    return shadows


def _demands(instance: Instance, limit: int, shadows: dict[Elements, Elements]) -> list[_Demand]:
    backwards = Paths(instance, backwards=True)
    deletable = sorted(instance.deletable())
    demands = []
    for size in range(min(limit, len(deletable)) + 1):
        for s in map(frozenset, combinations(deletable, size)):
            if is_thin(backwards, instance.terminals, s):
                chosen = {member: shadow for member, shadow in shadows.items() if member <= s}
                avoided = {member: shadow for member, shadow in shadows.items() if shadow & s}
                needed = frozenset().union(*chosen.values())
                coins = len(set(chosen.values())) + len(set(avoided.values()))
                demands.append(_Demand(s, needed, chosen, avoided, coins))
    return demands


def _first_unmet(demands: Iterable[_Demand], family: _Family) -> _Demand | None:
    return next((demand for demand in demands if not any(map(demand.is_met_by, family))), None)


def _successes(demand: _Demand, family: _Family) -> int:
    return sum(map(family.__getitem__, filter(demand.is_met_by, family)))


def _check_rates(demands: list[_Demand], family: _Family, promise: Promise) -> CheckResult:
    samples = family.total()
    measured = [(_successes(demand, family), demand) for demand in demands]

    def told(successes: int, demand: _Demand) -> str:
        rate = rates.with_interval(successes, samples)
        return f"{rate} for S = {vertex_set(demand.s)}, where the proof gives 1/{2**demand.coins}"

    def is_under(successes: int, rate: float) -> bool:
        return rates.is_significantly_under_at_once(successes, samples, rate, _CHANCE_PER_SET)

    if promise.threshold:
        for successes, demand in measured:
            least = (
                0.5**demand.coins
                if promise.threshold == PROOF
                else Fraction(promise.threshold or 0)
            )
            if is_under(successes, float(least)):
                reason = f"its rate of success is {told(successes, demand)}\n{_grounds(demand)}\n"
                return CheckResult(Fault.UNLUCKY, reason + _what_went_wrong(demand, family))

    # Among equal rates, the one of which the proof expects most says most.
    successes, demand = min(measured, key=lambda row: (row[0], row[1].coins))
    height = -successes / samples + 0.5**demand.coins / samples**2
    extremes = {LOWEST_RATE: Extreme(height, f"had a lowest rate of {told(successes, demand)}")}
    successes, demand = min(measured, key=lambda row: (row[0] + 1) << row[1].coins)
    if is_under(successes, 0.5**demand.coins):
        text = f"fell significantly below the proof of Theorem 4.10: {told(successes, demand)}"
        extremes["below the proof"] = Extreme(-((successes + 1) << demand.coins), text)
    return CheckResult(extremes=extremes)


def _grounds(demand: _Demand) -> str:
    """The coins behind the proof's bound."""
    lines = [f"the proof flips a coin for each exact shadow, and {demand.coins} must fall right:"]
    for verb, members in (("take", demand.chosen), ("leave", demand.avoided)):
        for member in sorted(members, key=sorted)[:_MOST_SHOWN]:
            shadow = vertex_set(members[member])
            lines.append(f"  {verb} {shadow}, the shadow of the separator {vertex_set(member)}")
        if len(members) > _MOST_SHOWN:
            lines.append(f"  {verb} those of {len(members) - _MOST_SHOWN} more separators")
    return "\n".join(lines)


def _nearest_misses(demand: _Demand, family: _Family) -> list[Elements]:
    misses = [z for z in family if not demand.is_met_by(z)]
    return sorted(misses, key=lambda z: (len(demand.needed - z) + len(z & demand.s), sorted(z)))


def _flaw(demand: _Demand, z: Elements) -> str:
    flaws = []
    if z & demand.s:
        flaws.append(f"meets S in {vertex_set(z & demand.s)}")
    if demand.needed - z:
        flaws.append(f"lacks {vertex_set(demand.needed - z)}")
    return " and ".join(flaws)


def _what_went_wrong(demand: _Demand, family: _Family) -> str:
    lines = [
        f"S = {vertex_set(demand.s)} is thin, and needs a Z that avoids "
        f"it and holds {vertex_set(demand.needed)}"
    ]
    misses = _nearest_misses(demand, family)
    lines += [f"Z = {vertex_set(z)} {_flaw(demand, z)}" for z in misses[:_MOST_SHOWN]]
    if len(misses) > _MOST_SHOWN:
        lines.append(f"and {len(misses) - _MOST_SHOWN} more sets are further off")
    return "\n".join(lines)
