"""What is right about a question, and how hard to look for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from dmwc_ref import INF, Instance

Right_co = TypeVar("Right_co", covariant=True)

#: Where each oracle is found, by its name in reports.
ORACLE_FUNCTIONS = {name: f"dmwc_ref:solve_{name}" for name in ("sat", "ilp", "brute")} | {
    "branching": "crosscheck.oracle.branching:solve_by_branching"
}


@dataclass(frozen=True, kw_only=True)
class CrossChecks:
    """How the expected result is sought, and how it is checked beside the oracles' agreement."""

    seconds: float = 60.0
    #: An instance with a larger optimum is not wanted.
    max_optimum: float = INF
    #: Whether the SAT oracle alone will do, or bounds that meet; and whether a lower bound will.
    one_oracle: bool = False
    lower_bound_will_do: bool = False
    #: Whether it has to be sought in a sandbox, since an oracle may crash on it.
    apart: bool = False
    known_optimum: int | None = None
    relation: str | None = None
    certify: bool = False
    traits: bool = False
    #: Whether it may rest on other grounds, where the oracles run out of time.
    any_size: bool = False
    #: PuLP's back ends that the user asked for. Each has to answer.
    backends: tuple[str, ...] = ()
    #: Whether to ask the default back end too, as a check on our own branching.
    spot_check: bool = False
    oracles: Mapping[str, str] = field(default_factory=lambda: ORACLE_FUNCTIONS)


#: For one of very many small instances. Both oracles confirm it before any answer is rejected.
ONE_ORACLE = CrossChecks(one_oracle=True)


@dataclass(frozen=True)
class Expected(Generic[Right_co]):
    """``right`` is a right answer to the question with no budget, in the answers' own form."""

    right: Right_co
    optimum: int | None = None
    #: A cheapest cut, where the question has one.
    cut: frozenset[int] | None = None
    traits: tuple[str, ...] = ()
    #: The cross-checks that it passed, and the time that each method took.
    cross_checks: tuple[str, ...] = ()
    seconds: Mapping[str, float] = field(default_factory=dict)
    #: If not, ``right``, ``optimum`` and ``cut`` are only of the best cut that is known.
    proved: bool = True
    #: No cut is cheaper than this, where the optimum is not proved.
    lower_bound: int = 0
    #: If so, it rests on one oracle, and has to be confirmed before it rejects.
    is_unconfirmed: bool = False
    #: If so, ``optimum`` is only a lower bound. A solver's cut of that weight would prove it.
    is_a_lower_bound: bool = False

    def cut_size(self, instance: Instance) -> int:
        """How many elements of the cut weigh anything."""
        return sum(1 for element in self.cut or () if instance.weight(element))
