"""The expected result: what two independent oracles agree on, and their cuts bear out."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.generate.packing import by_packing, pruned
from crosscheck.oracle import metamorphic
from crosscheck.oracle.expected import CrossChecks, Expected
from crosscheck.oracle.traits import directed_traits
from dmwc_ref import INF, Answer, Instance, Status, verify
from dmwc_ref.answer import Obstacle
from dmwc_ref.oracles.backends import DEFAULT_BACKEND

#: Checks that rest on more than the instance, so that a smaller one cannot fail them.
KNOWN_OPTIMUM = "known optimum"
BEATEN = "beaten"
#: Brute force joins in where it has at most this many sets to try.
_BRUTE_FORCE_SETS = 300
#: The value of an LP may be off by this much.
_LP_NOISE = 1e-6


def establish(instance: Instance, checks: CrossChecks) -> Expected[Answer] | None:
    """A cheapest cut, or NO; None if the optimum is too large to be wanted.

    Raises ``DisagreementError`` or ``NoVerdictError`` rather than guess.
    """
    if checks.one_oracle:
        bounds = by_packing(instance)
        if bounds.lower == INF:
            return Expected(Answer(Status.NO), is_unconfirmed=True)
        if bounds.lower > checks.max_optimum:
            return None
        lower, upper, cut = bounds if checks.lower_bound_will_do else pruned(instance, bounds)
        if lower == upper or (checks.lower_bound_will_do and upper <= checks.max_optimum):
            known = Answer(Status.CUT, cut, int(upper))
            return Expected(
                known, int(lower), cut, is_unconfirmed=True, is_a_lower_bound=lower < upper
            )

    oracles = _Oracles(checks)
    cheapest = oracles.ask("sat", instance)
    optimum = cheapest.weight
    if optimum is not None and optimum > checks.max_optimum:
        return None
    if checks.one_oracle:
        return Expected(
            cheapest, optimum, cheapest.cut, seconds=oracles.seconds, is_unconfirmed=True
        )
    lp = oracles.confirm(instance, cheapest)
    if checks.known_optimum not in (None, optimum):
        said = f"the oracles say {_said(optimum)}, but by construction it is {checks.known_optimum}"
        raise DisagreementError(KNOWN_OPTIMUM, said)

    cross_checks = oracles.ask_backends(instance, optimum)
    if checks.relation:
        oracles.check_relation(instance, optimum, checks.relation)
        cross_checks.append("metamorphic")
    if checks.certify:
        with oracles.timing("certify"):
            certify(instance, cheapest, checks.seconds / 2)
        cross_checks.append("certified")

    traits = []
    if checks.traits and optimum is not None:
        with oracles.timing("coverage"):
            traits = directed_traits(instance, cheapest, checks.seconds)
        cross_checks.append("traits")
        if lp is not None and optimum - lp > 1 - _LP_NOISE:
            traits.append("lp_gap")
    return Expected(
        cheapest, optimum, cheapest.cut, tuple(traits), tuple(cross_checks), oracles.seconds
    )


def ask_backends(instance: Instance, optimum: int | None, checks: CrossChecks) -> list[str]:
    """The cross-checks for an optimum that was found in another way."""
    return _Oracles(checks).ask_backends(instance, optimum)


class _Oracles:
    def __init__(self, checks: CrossChecks) -> None:
        self._checks = checks
        self.seconds: dict[str, float] = {}

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0) + time.perf_counter() - started

    def ask(self, name: str, instance: Instance) -> Answer:
        """One oracle's answer, with its cut verified."""
        return _verified(name, instance, self._call(name, instance, timed_as=name))

    def confirm(self, instance: Instance, sat: Answer) -> float | None:
        """Have the others agree with the SAT oracle. Returns the LP's value."""
        answers = {"sat": sat}
        choices = len(instance.deletable())
        ilp = self._call("ilp", instance, timed_as="ilp")
        if ilp.obstacle is Obstacle.WEIGHTS:
            answers["branching"] = self.ask("branching", instance)
        else:
            answers["ilp"] = _verified("ilp", instance, ilp)
        if _few_sets(choices, sat.weight or 0):
            answers["brute"] = self.ask("brute", instance)
        if len({answer.weight for answer in answers.values()}) > 1:
            said = (f"{name} says {_said(answer.weight)}" for name, answer in answers.items())
            raise DisagreementError("optimum", ", ".join(said))
        return ilp.notes.get("lp")

    def ask_backends(self, instance: Instance, optimum: int | None) -> list[str]:
        """What came of it, as keys of a report's ``counts``."""
        backends = self._checks.backends
        if self._checks.spot_check and not backends:
            backends = (DEFAULT_BACKEND,)
        return sorted({self._ask_backend(backend, instance, optimum) for backend in backends})

    def _ask_backend(self, backend: str, instance: Instance, optimum: int | None) -> str:
        answer = self._call("ilp", instance, timed_as="pulp", backend=backend)
        culprit = f"the back end {backend}"
        if answer.obstacle is Obstacle.WRONG_BACKEND:
            raise DisagreementError("back end", answer.reason, culprit)
        cut = answer.best_cut if answer.cut is None else answer.cut
        weight = None if cut is None else _verified("ilp", instance, Answer(Status.CUT, cut)).weight
        if weight is not None and (optimum is None or weight < optimum):
            said = f"the oracles say {_said(optimum)}, but {culprit} has a cut of weight {weight}"
            raise DisagreementError("optimum", said)
        if answer.obstacle is Obstacle.WEIGHTS:
            return "pulp_too_heavy"
        if answer.status is Status.UNKNOWN and backend in self._checks.backends:
            raise NoVerdictError(f"--oracle {backend}: {answer.reason}")
        if answer.status is Status.UNKNOWN:
            return "pulp_gave_up"
        if weight != optimum:
            said = f"{culprit} is wrong: it says {_said(weight)}, but a cut weighs {optimum}"
            raise DisagreementError("back end", said, culprit)
        return "pulp"

    def check_relation(self, instance: Instance, optimum: int | None, relation: str) -> None:
        other, factor = metamorphic.transformed(instance, relation)
        found = self.ask("sat", other)
        self.confirm(other, found)
        expected = None if optimum is None else optimum * factor
        if found.weight != expected:
            said = f"the oracles say {_said(optimum)}, but after {relation} {_said(found.weight)}"
            raise DisagreementError(relation, said)

    def _call(self, name: str, instance: Instance, timed_as: str, **options: Any) -> Answer:
        module, function = self._checks.oracles[name].split(":")
        oracle = getattr(import_module(module), function)
        with self.timing(timed_as):
            answer: Answer = oracle(instance, time_limit=self._checks.seconds, **options)
        return answer


def _verified(name: str, instance: Instance, answer: Answer) -> Answer:
    if answer.status is Status.UNKNOWN:
        raise NoVerdictError(f"oracle {name}: {answer.reason}")
    if answer.status is Status.NO:
        return Answer(Status.NO)
    verdict = verify(instance, answer)
    if not verdict:
        raise DisagreementError(f"{name}'s cut", f"{name} gave a wrong cut: {verdict.reason}")
    return Answer(Status.CUT, answer.cut, verdict.weight, notes=answer.notes)


def _few_sets(choices: int, optimum: int) -> bool:
    sizes = range(min(choices, optimum, _BRUTE_FORCE_SETS) + 1)
    return sum(math.comb(choices, size) for size in sizes) <= _BRUTE_FORCE_SETS


def _said(optimum: int | None) -> str:
    return "no cut" if optimum is None else str(optimum)


def certify(instance: Instance, answer: Answer, seconds: float) -> None:
    from dmwc_ref.proofs.checker import NotProvedError
    from dmwc_ref.proofs.prover import OutOfReachError, prove

    try:
        prove(instance, answer, seconds)
    except OutOfReachError as error:
        raise NoVerdictError(f"a proof of the optimum is out of reach: {error}") from None
    except NotProvedError as error:
        raise DisagreementError("proof", f"the optimum cannot be proved: {error}") from None
