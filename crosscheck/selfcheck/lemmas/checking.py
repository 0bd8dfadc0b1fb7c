"""Try every claim on small instances, and shrink a violation."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from itertools import permutations
from random import Random

from crosscheck.generate.generator import candidates
from crosscheck.generate.question import Question
from crosscheck.generate.settings import GeneratorSettings, features_of
from crosscheck.generate.simplifications import simplest
from crosscheck.selfcheck.lemmas.claims import CLAIMS, Claim, Scenario
from dmwc_ref import INF, Instance

for _section in (
    "section_2_3",
    "step_7",
    "section_4",
    "section_5",
    "appendix",
):  # in the table's order
    import_module(f"{__package__}.{_section}")

#: The gaps show on few instances, and are cheap to look for, so Section 5 sees more of them.
_EXTRA_FOR_SECTION_5 = 7

_MOST_VERTICES = 9


@dataclass
class Row:
    claim: Claim
    held: int = 0
    violations: int = 0
    witness: Instance | None = None

    @property
    def status(self) -> str:
        if self.claim.gap and self.held:
            return "known gap" if self.violations else "known gap, not met"
        if self.violations:
            return "VIOLATED"
        return "holds" if self.held else "inconclusive"


def check_claims(seed: int, n: int, advance: Callable[[], None] = lambda: None) -> list[Row]:
    rows = [Row(claim) for claim in CLAIMS]
    section_5 = [row for row in rows if row.claim.check.__module__.endswith("section_5")]
    for index in range(n):
        _try(rows, _small_instance(seed, index))
        for extra in range(_EXTRA_FOR_SECTION_5):
            _try(section_5, _dense_instance(Random(f"{seed}/{index}/{extra}"), loose=True))
        advance()
    for row in rows:
        row.witness = row.witness and _shrunk(row.claim, row.witness)
    return rows


def _try(rows: list[Row], instance: Instance) -> None:
    scenario = Scenario(instance)
    for row in rows:
        outcomes = _outcomes(row.claim, scenario)
        row.held += len(outcomes)
        if False in outcomes:
            row.violations += outcomes.count(False)
            row.witness = min(row.witness or instance, instance, key=lambda i: (i.n, i.m))


def _outcomes(claim: Claim, scenario: Scenario) -> list[bool]:
    try:
        return list(claim.check(scenario))
    except Exception:
        if claim.gap:  # these use only the definitions, so the fault is the check's own
            raise
        return [False]  # a building block that raises is broken too


def _shrunk(claim: Claim, witness: Instance) -> Instance:
    def violates(instance: Instance) -> bool:
        return len(instance.terminals) > 1 and False in _outcomes(claim, Scenario(instance))

    start = Question(witness.with_budget(None))
    small = simplest(start, lambda q: violates(q.instance.with_budget(witness.budget))).instance
    tighter = (small.with_budget(p) for p in range(witness.budget or 0))
    return next(filter(violates, tighter), small.with_budget(witness.budget))


def _small_instance(seed: int, index: int) -> Instance:
    random = Random(f"{seed}/{index}")
    if index % 2:
        return _dense_instance(random, loose=False)
    settings = GeneratorSettings(
        generator=1,
        seed=seed,
        kind="vertex",
        features=("undeletable",),
        max_vertices=_MOST_VERTICES,
    )
    drawn = (case.instance for case in candidates(settings, index))
    fitting = (i for i in drawn if i.n <= _MOST_VERTICES and features_of(i) <= {"undeletable"})
    return next(i for i in fitting if len(i.terminals) > 1).with_budget(random.randint(0, 4))


def _dense_instance(random: Random, loose: bool) -> Instance:
    """With a loose budget, minimal solutions of different sizes compete."""
    k = random.choice([2, 2, 3])
    n = k + random.randint(3, 5)
    density = random.uniform(0.25, 0.55)
    pairs = [(u, v) for u, v in permutations(range(1, n + 1), 2) if max(u, v) > k]
    arcs = [pair for pair in pairs if random.random() < density]
    undeletable = {v: INF for v in range(k + 1, n + 1) if random.random() < 0.1}
    budget = n - k if loose else random.randint(1, 4)
    return Instance("vertex", n, arcs, range(1, k + 1), vertex_weights=undeletable, budget=budget)
