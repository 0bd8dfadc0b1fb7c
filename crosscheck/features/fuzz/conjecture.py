"""A conjecture under test: a score of an instance, which is sought to be high."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

from crosscheck.check.check_result import CheckResult, Extreme, Fault, Scorecard
from crosscheck.check.cut_answers import is_number
from crosscheck.check.numbers import as_number, called, status_line
from crosscheck.check.system import Specification, SystemUnderTest
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.generate.question import CONJECTURE, Question
from crosscheck.oracle.expected import CrossChecks, Expected
from dmwc_ref import INF
from dmwc_ref.formats.source import Source

#: The key of the extreme that is the best instance.
BEST = "best"
#: A float may come from an LP solver, so it counts as higher only by more than this share.
_NOISE = Fraction(1, 10**9)
_NOT_APPLICABLE = "s NONE\n"
#: Python reads no whole number of more digits from JSON.
_MOST_DIGITS = 4000
_DIGITS_SHOWN = 30


class Score(NamedTuple):
    #: None where the conjecture says nothing of the instance. All but a float are exact.
    value: Fraction | float | None


class Conjecture(SystemUnderTest[Score, None]):
    part = CONJECTURE
    own_solvers = {}
    takes_any_instance = True
    uses_oracles = False
    returns = "a number, or None"
    prints = "'s VALUE X'"
    idle_text = "returned None for every instance"

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> Score:
        value = called(function, question.instance)
        if value is None:
            return Score(None)
        if isinstance(value, Rational) and is_number(value):
            return Score(Fraction(int(value.numerator), int(value.denominator)))
        if abs(number := as_number(value)) == INF:
            raise MalformedError("a score is finite; return None where it does not apply")
        return Score(Fraction(number) if isinstance(number, int) else number)

    def parse(self, source: Source, question: Question) -> Score:
        return Score(None if source.text == _NOT_APPLICABLE else Fraction(Decimal(_field(source))))

    def format(self, answer: Score) -> str:
        return _NOT_APPLICABLE if answer.value is None else f"s VALUE {spelled(answer.value)}\n"

    def establish(self, question: Question, checks: CrossChecks) -> Expected[None]:
        return Expected(None)

    def check(self, answer: Score, spec: Specification[None]) -> CheckResult:
        if answer.value is None:
            return CheckResult(hit=False)
        extremes = {BEST: Extreme(_as_stored(answer.value), f"reached {spelled(answer.value)}")}
        bound = spec.promise.threshold
        if bound is not None and is_above(answer.value, Fraction(bound)):
            reason = f"its score is {spelled(answer.value)}, which is above {bound}"
            return CheckResult(Fault.REFUTED, reason, extremes=extremes)
        return CheckResult(hit=True, extremes=extremes)

    def counts_hits(self, promise: Promise) -> bool:
        return True

    def scores(self, card: Scorecard) -> list[str]:
        return [f"applied to {card.hits:,} of {card.hits + card.misses:,} instances"]

    def format_right(self, right: None) -> str:
        return ""

    def parse_right(self, source: Source, question: Question) -> None:
        return None


def is_above(value: Fraction | float, bound: Fraction) -> bool:
    margin = _NOISE * max(Fraction(1), abs(bound)) if isinstance(value, float) else 0
    return Fraction(value) > bound + margin


def spelled(score: Fraction | Decimal | float) -> str:
    """A whole number in full, unless it is huge; any other to ten digits.

    >>> spelled(10**10 + 5), spelled(Fraction(5, 3)), spelled(3 * 10**400)
    ('10000000005', '1.666666667', '3e+400')
    """
    exact = Fraction(score)
    number = Decimal(exact.numerator) / exact.denominator
    if exact.denominator == 1 and number.adjusted() < _DIGITS_SHOWN:
        return str(exact.numerator)
    return f"{Decimal(f'{number:.10g}').normalize():g}"


def _as_stored(score: Fraction | float) -> int | float | str:
    if isinstance(score, float) or (score.denominator > 1 and abs(score) < 2**53):
        return float(score)
    whole = round(score)
    return whole if Decimal(whole).adjusted() < _MOST_DIGITS else str(Decimal(whole))


def _field(source: Source) -> str:
    return status_line(source, "VALUE", "'s VALUE X'")[1]
