"""The truth about an instance: what two independent oracles agree on, and their cuts bear out."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from crosscheck import metamorphic, solvers
from crosscheck.coverage import directed_traits
from crosscheck.errors import DisagreementError, NoVerdictError, SuiteError
from crosscheck.isolation.processes import Ending, Limits, Nursery
from crosscheck.isolation.sandbox import Sandbox
from dmwc_ref import Answer, Instance, Status, verify

#: Brute force joins in where it has at most this many sets to try.
_BRUTE_FORCE_SETS = 300
#: A tight limit is meant for the solver on trial. The oracles get at least this.
_LEAST_LIMITS = Limits(seconds=60, megabytes=2048)


@dataclass(frozen=True)
class Truth:
    """``cheapest`` is the right answer to *minimize*: a cut, or NO."""

    cheapest: Answer
    lp: float | None = None

    @property
    def optimum(self) -> int | None:
        return self.cheapest.weight


class Oracles:
    """Each method raises ``DisagreementError`` or ``NoVerdictError`` rather than guess."""

    def __init__(self, nursery: Nursery, limits: Limits) -> None:
        targets = [solvers.BUILT_IN[name].target for name in ("sat", "ilp", "brute")]
        self.sandbox = Sandbox(nursery, solvers.preload, *targets)
        self.seconds: dict[str, float] = defaultdict(float)
        self._limits = Limits(
            max(limits.seconds, _LEAST_LIMITS.seconds),
            max(limits.megabytes, _LEAST_LIMITS.megabytes),
        )

    def start(self) -> None:
        if (result := self.sandbox.start()).ending is not Ending.RETURNED:
            raise SuiteError(f"the oracles cannot start: {result.cause}\n{result.output}")

    def ask(self, name: str, instance: Instance) -> Answer:
        """One oracle's answer, with its cut verified."""
        target = solvers.BUILT_IN[name].target
        answer = self._call(name, solvers.call, target, instance, self._limits.seconds)
        if not isinstance(answer, Answer):
            raise DisagreementError(f"{name} is malformed", f"{name}: {answer}")
        if answer.status is Status.UNKNOWN:
            raise NoVerdictError(f"oracle {name}: {answer.reason}")
        if answer.status is not Status.NO and not (verdict := verify(instance, answer)):
            raise DisagreementError(f"{name}'s cut", f"{name} gave a wrong cut: {verdict.reason}")
        return answer

    def establish(self, instance: Instance, sat: Answer | None = None) -> Truth:
        """The optimum. ``sat`` is the SAT oracle's answer, if it has been asked already."""
        answers = {"sat": sat or self.ask("sat", instance), "ilp": self.ask("ilp", instance)}
        choices = len(instance.deletable())
        sizes = range(min(choices, answers["sat"].weight or 0) + 1)
        if sum(math.comb(choices, size) for size in sizes) <= _BRUTE_FORCE_SETS:
            answers["brute"] = self.ask("brute", instance)
        if len({answer.weight for answer in answers.values()}) > 1:
            said = (f"{name} says {_optimum(answer.weight)}" for name, answer in answers.items())
            raise DisagreementError("optimum", ", ".join(said))
        return Truth(answers["sat"], answers["ilp"].notes.get("lp"))

    def check_known(self, truth: Truth, known: int | None) -> None:
        if known not in (None, truth.optimum):
            said = f"the oracles say {_optimum(truth.optimum)}, but by construction it is {known}"
            raise DisagreementError("known optimum", said)

    def check_relation(self, instance: Instance, truth: Truth, relation: str) -> None:
        other, factor = metamorphic.transformed(instance, relation)
        expected = None if truth.optimum is None else truth.optimum * factor
        if (found := self.establish(other).optimum) != expected:
            said = (
                f"the oracles say {_optimum(truth.optimum)}, but after {relation} {_optimum(found)}"
            )
            raise DisagreementError(relation, said)

    def certify(self, instance: Instance, truth: Truth) -> None:
        outcome = self._call("certify", _certify, instance, truth.cheapest, self._limits.seconds)
        if outcome is not None:
            raise (
                outcome
                if isinstance(outcome, NoVerdictError)
                else DisagreementError("proof", outcome)
            )

    def traits(self, instance: Instance, truth: Truth) -> list[str]:
        if truth.optimum is None:
            return []
        seconds = self._limits.seconds
        traits: list[str] = self._call(
            "coverage", directed_traits, instance, truth.cheapest, seconds
        )
        gap = truth.lp is not None and truth.optimum - truth.lp > 1 - 1e-6
        return traits + ["lp_gap"] * gap

    def _call(self, name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        result = self.sandbox.call(self._limits, function, *arguments)
        self.seconds[name] += result.seconds
        if result.ending is Ending.CRASHED:
            raise DisagreementError(f"{name}: {result.cause}", f"{name} crashed:\n{result.output}")
        if result.ending is not Ending.RETURNED:
            raise NoVerdictError(f"oracle {name}: {result.ending}")
        return result.value


def _optimum(weight: int | None) -> str:
    return "no cut" if weight is None else str(weight)


def _certify(instance: Instance, answer: Answer, seconds: float) -> NoVerdictError | str | None:
    from dmwc_ref.proofs.checker import NotProvedError
    from dmwc_ref.proofs.prover import OutOfReachError, prove

    try:
        prove(instance, answer, seconds / 2)
    except OutOfReachError as error:
        return NoVerdictError(f"a proof of the optimum is out of reach: {error}")
    except NotProvedError as error:
        return f"the optimum cannot be proved: {error}"
    return None
