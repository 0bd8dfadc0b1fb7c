"""The truth about an instance: what two independent oracles agree on, and their cuts bear out."""

import math
import pkgutil
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.truth import metamorphic
from crosscheck.truth.traits import directed_traits
from dmwc_ref import INF, Answer, Instance, Status, verify
from dmwc_ref.highs import TOO_HEAVY

T = TypeVar("T")
ORACLES = {name: f"dmwc_ref:solve_{name}" for name in ("sat", "ilp", "brute")}
#: Checks that rest on more than the instance, so that a smaller one cannot fail them.
KNOWN_OPTIMUM, BEATEN = "known optimum", "beaten"
#: Brute force joins in where it has at most this many sets to try.
_BRUTE_FORCE_SETS = 300
#: Up to so many deletable elements, it stands in for the ILP where the weights are beyond that.
STAND_IN_ELEMENTS = 14


@dataclass(frozen=True, kw_only=True)
class Checks:
    """How the truth is sought, and what guards it beside the oracles' agreement."""

    seconds: float = 60.0
    #: An instance with a larger optimum is not wanted.
    max_optimum: float = INF
    known_optimum: int | None = None
    relation: str | None = None
    certify: bool = False
    traits: bool = False
    #: Whether it may rest on other grounds, where the oracles run out of time.
    any_size: bool = False
    oracles: Mapping[str, str] = field(default_factory=lambda: ORACLES)


@dataclass(frozen=True)
class Truth:
    """``right`` is a right answer to the question with no budget."""

    right: Any
    optimum: int | None = None
    traits: tuple[str, ...] = ()
    #: The guards that it passed, and the time that each method took.
    guards: tuple[str, ...] = ()
    seconds: Mapping[str, float] = field(default_factory=dict)
    #: If not, ``right`` and ``optimum`` are only of the best cut that is known.
    proved: bool = True


def establish(instance: Instance, checks: Checks) -> Truth | None:
    """A cheapest cut, or NO; None if the optimum is too large to be wanted.

    Raises ``DisagreementError`` or ``NoVerdictError`` rather than guess.
    """
    oracles = _Oracles(checks)
    cheapest = oracles.ask("sat", instance)
    if (optimum := cheapest.weight) is not None and optimum > checks.max_optimum:
        return None
    lp, guards, traits = oracles.confirm(instance, cheapest), [], []
    if checks.known_optimum not in (None, optimum):
        said = f"the oracles say {_said(optimum)}, but by construction it is {checks.known_optimum}"
        raise DisagreementError(KNOWN_OPTIMUM, said)
    if checks.relation:
        oracles.check_relation(instance, optimum, checks.relation)
        guards.append("metamorphic")
    if checks.certify:
        oracles.timed("certify", partial(certify, instance, cheapest, checks.seconds / 2))
        guards.append("certified")
    if checks.traits and optimum is not None:
        traits = oracles.timed(
            "coverage", lambda: directed_traits(instance, cheapest, checks.seconds)
        )
        traits += ["lp_gap"] * (lp is not None and optimum - lp > 1 - 1e-6)
    return Truth(cheapest, optimum, tuple(traits), tuple(guards), oracles.seconds)


class _Oracles:
    def __init__(self, checks: Checks) -> None:
        self._checks = checks
        self.seconds: dict[str, float] = {}

    def timed(self, name: str, work: Callable[[], T]) -> T:
        started = time.perf_counter()
        result = work()
        self.seconds[name] = self.seconds.get(name, 0) + time.perf_counter() - started
        return result

    def ask(self, name: str, instance: Instance) -> Answer:
        """One oracle's answer, with its cut verified."""
        oracle = pkgutil.resolve_name(self._checks.oracles[name])
        answer: Answer = self.timed(name, lambda: oracle(instance, time_limit=self._checks.seconds))
        if answer.status is Status.UNKNOWN:
            raise NoVerdictError(f"oracle {name}: {answer.reason}")
        if answer.status is Status.NO:
            return Answer(Status.NO)
        if not (verdict := verify(instance, answer)):
            raise DisagreementError(f"{name}'s cut", f"{name} gave a wrong cut: {verdict.reason}")
        return Answer(Status.CUT, answer.cut, verdict.weight, notes=answer.notes)

    def confirm(self, instance: Instance, sat: Answer) -> float | None:
        """Have the others agree with the SAT oracle. Returns the LP's value."""
        answers, choices = {"sat": sat}, len(instance.deletable())
        sizes = range(min(choices, sat.weight or 0, _BRUTE_FORCE_SETS) + 1)
        brute = sum(math.comb(choices, size) for size in sizes) <= _BRUTE_FORCE_SETS
        try:
            answers["ilp"] = self.ask("ilp", instance)
        except NoVerdictError as error:
            if not (brute := TOO_HEAVY in str(error) and choices <= STAND_IN_ELEMENTS):
                raise
        if brute:
            answers["brute"] = self.ask("brute", instance)
        if len({answer.weight for answer in answers.values()}) > 1:
            said = (f"{name} says {_said(answer.weight)}" for name, answer in answers.items())
            raise DisagreementError("optimum", ", ".join(said))
        return answers["ilp"].notes.get("lp") if "ilp" in answers else None

    def check_relation(self, instance: Instance, optimum: int | None, relation: str) -> None:
        other, factor = metamorphic.transformed(instance, relation)
        self.confirm(other, found := self.ask("sat", other))
        if found.weight != (None if optimum is None else optimum * factor):
            said = f"the oracles say {_said(optimum)}, but after {relation} {_said(found.weight)}"
            raise DisagreementError(relation, said)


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
