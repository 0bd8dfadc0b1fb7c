"""What is held of one answer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum

#: A float that comes from an LP solver is good for this many digits.
_STEADY_DIGITS = 9


class Fault(StrEnum):
    INVALID_CUT = "invalid-cut"
    OVER_BUDGET = "over-budget"
    SUBOPTIMAL = "suboptimal"
    WRONG_VALUE = "wrong-value"
    FALSE_NO = "false-no"
    FALSE_YES = "false-yes"
    MALFORMED = "malformed"
    CRASH = "crash"
    MISSING = "missing"
    EXTRA = "extra"
    UNSOUND = "unsound"
    UNLUCKY = "unlucky"
    SLOWER = "slower"
    TIMEOUT = "timeout"
    REFUTED = "refuted"


@dataclass(frozen=True)
class Extreme:
    """A value that is worth telling, such as the worst ratio. The highest one is kept."""

    #: A whole number with more digits than JSON's readers take is kept as text.
    value: int | float | str
    text: str
    instance: str = ""

    @property
    def number(self) -> Decimal:
        return Decimal(self.value)

    @property
    def merit(self) -> tuple[Decimal, int, str, str]:
        """Among values that differ by a float's noise at most, the smaller instance is better."""
        value = f"{self.value:.{_STEADY_DIGITS}g}" if isinstance(self.value, float) else self.value
        return Decimal(value), -len(self.instance), self.text, self.instance


@dataclass(frozen=True)
class CheckResult:
    """Right, unless it has a fault or is inconclusive."""

    fault: Fault | None = None
    reason: str = ""
    #: Tells apart the findings of one fault that are plainly different bugs.
    signature: str = ""
    inconclusive: bool = False
    #: Where a right answer may be an idle one: whether this one did something.
    hit: bool | None = None
    #: Whether it only said that there is no cut, which a solver can do without solving anything.
    is_no: bool = False
    #: For the solver's scorecard: what is to be summed up, and what may be an extreme.
    amounts: Mapping[str, int] = field(default_factory=dict)
    extremes: Mapping[str, Extreme] = field(default_factory=dict)
    #: The answer's further faults, which count if this one is excused.
    others: tuple["CheckResult", ...] = ()

    @staticmethod
    def of_faults(faults: Iterable["CheckResult"]) -> "CheckResult":
        """All that is wrong with one answer, with the first of each sort. It may be nothing."""
        by_sort: dict[tuple[Fault | None, str], CheckResult] = {}
        for each in (each for check in faults for each in check.faults):
            by_sort.setdefault((each.fault, each.signature), each)
        if not by_sort:
            return CheckResult()
        first, *others = by_sort.values()
        return replace(first, others=tuple(others))

    @property
    def faults(self) -> tuple["CheckResult", ...]:
        return (replace(self, others=()), *self.others) if self.fault else ()


@dataclass(frozen=True)
class Scorecard:
    """The check results on one solver's right answers, summed up."""

    hits: int
    misses: int
    amounts: Mapping[str, int]
    extremes: Mapping[str, Extreme]
