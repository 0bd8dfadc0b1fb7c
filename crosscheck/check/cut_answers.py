"""An answer that is a cut, a value or NO: the forms that it takes, and the check of it."""

import operator
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from numbers import Real
from typing import Any

from crosscheck.check.check_result import CheckResult, Extreme, Fault, Scorecard
from crosscheck.check.system import SystemUnderTest
from crosscheck.errors import DisagreementError
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.generate.settings import LARGEST_TOTAL
from crosscheck.oracle.oracles import BEATEN
from dmwc_ref import INF, Answer, Instance, Status, format_answer, verify
from dmwc_ref.answer import Obstacle
from dmwc_ref.errors import quoted
from dmwc_ref.partitions import Partition

#: The key of an approximation's extreme.
WORST_RATIO = "worst ratio"
#: The note of a VALUE that came as a bare number, and so answers *minimize* whatever was asked.
BARE = "bare"


class CutSolver(SystemUnderTest[Answer, Answer]):
    """A whole solver, or a part that answers with a cut."""

    heaviest = LARGEST_TOTAL
    promises = ("exact", "one-sided", "approx")
    idle_text = "gave no answer that could be checked"

    def format(self, answer: Answer) -> str:
        return format_answer(answer)

    def counts_hits(self, promise: Promise) -> bool:
        return promise.one_sided

    def scores(self, card: Scorecard) -> list[str]:
        texts = [card.extremes[WORST_RATIO].text] if WORST_RATIO in card.extremes else []
        if card.hits or card.misses:
            texts.append(f"missed {card.misses:,} of {card.misses + card.hits:,} cuts")
        return texts


def plain(answer: Answer) -> Answer:
    """A function's ``Answer`` in plain types, which are all that may leave its sandbox."""
    try:
        status = Status(answer.status)
        cut = None if answer.cut is None else frozenset(map(operator.index, answer.cut))
        weight = None if answer.weight is None else int(answer.weight)
    except (TypeError, ValueError, OverflowError):
        shown = quoted(repr(answer), 200)
        raise MalformedError(f"an Answer holds a Status and whole numbers, not {shown}") from None
    if weight != answer.weight:
        raise MalformedError(f"a weight is a whole number, not {quoted(answer.weight)}")
    if status is Status.CUT and cut is None:
        raise MalformedError("an Answer of status CUT lacks its cut")
    if status is Status.VALUE and weight is None:
        raise MalformedError("an Answer of status VALUE lacks its weight")
    return Answer(
        status,
        cut if status is Status.CUT else None,
        weight,
        reason=str(answer.reason),
        notes={key: note for key, note in answer.notes.items() if type(note) in (str, float, bool)},
        obstacle=answer.obstacle if isinstance(answer.obstacle, Obstacle) else None,
    )


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def bare_value(number: Any) -> Answer:
    """The optimum as a number alone; infinity says that there is no cut."""
    if number == INF:
        return Answer(Status.NO)
    if not (number >= 0 and number == int(number)):
        raise MalformedError(f"a value is a whole number from 0 up, not {quoted(number)}")
    return Answer(Status.VALUE, weight=int(number), notes={BARE: True})


def labels_in(value: Any, vertices: Sequence[Hashable]) -> list[str] | None:
    """A label for each vertex, if the value is a list, an array or a dictionary of such."""
    if isinstance(value, Mapping):
        if missing := [v for v in vertices if v not in value]:
            raise MalformedError(f"the labels leave out vertex {missing[0]!r}")
        value = [value[v] for v in vertices]
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return None
    if len(value) != len(vertices):
        raise MalformedError(f"{len(value)} labels for {len(vertices)} vertices; each needs one")
    return ["_".join(str(label).replace(";", ",").split()) or "''" for label in value]


def blocks_of(answer: Partition) -> str:
    """A partition in words.

    >>> blocks_of(Partition(Status.CUT, labels=("a", "b", "a")))
    'a: {1, 3}, b: {2}'
    """
    blocks: dict[str, list[str]] = {}
    for v, label in enumerate(answer.labels, 1):
        blocks.setdefault(label, []).append(str(v))
    return ", ".join(f"{label}: {{{', '.join(members)}}}" for label, members in blocks.items())


def check_answer(
    instance: Instance, optimum: int | None, answer: Answer, promise: Promise, proved: bool = True
) -> CheckResult:
    """If the optimum is not ``proved``, it is only the weight of some cut."""
    instance = _as_answered(instance, answer)
    budget = instance.budget
    possible = optimum is not None and optimum <= (INF if budget is None else budget)
    fact = _fact(optimum, proved)
    match answer.status:
        case Status.UNKNOWN if not promise.one_sided or answer.obstacle is Obstacle.TIME:
            return CheckResult(reason=answer.reason or "it answered UNKNOWN", inconclusive=True)
        case Status.NO if possible and not promise.one_sided:
            return CheckResult(Fault.FALSE_NO, fact)
        case Status.NO | Status.UNKNOWN:
            return CheckResult(hit=False if possible else None, is_no=True)
        case Status.YES if budget is None:
            return CheckResult(Fault.MALFORMED, "YES answers only a question that has a budget")
        case Status.YES:
            return CheckResult(hit=True) if possible else CheckResult(Fault.FALSE_YES, fact)
        case Status.VALUE if budget is not None:
            return CheckResult(Fault.MALFORMED, "VALUE answers only a question that has no budget")
        case Status.VALUE:
            value = answer.weight or 0
            if optimum is None or value < optimum:
                return CheckResult(Fault.WRONG_VALUE, fact)
            fault = Fault.SUBOPTIMAL if promise.approximate else Fault.WRONG_VALUE
            return _check_weight(value, optimum, promise, fault, fact)

    verdict = verify(instance, answer)
    if verdict.fault:
        checks = [CheckResult(Fault(verdict.fault), verdict.reason)]
        if verdict.fault == "wrong-value":  # the cut itself may be too costly as well
            checks.append(check_answer(instance, optimum, replace(answer, weight=None), promise))
        if verdict.fault == "over-budget" and answer.weight not in (None, verdict.weight):
            checks.append(
                CheckResult(Fault.WRONG_VALUE, verify(instance.with_budget(None), answer).reason)
            )
        return CheckResult.of_faults(checks)
    weight = verdict.weight or 0
    if optimum is None or weight < optimum:
        raise DisagreementError(BEATEN, f"the oracles say {fact}, but a cut weighs {weight}")
    if budget is not None:
        return CheckResult(hit=True)
    return _check_weight(weight, optimum, promise, Fault.SUBOPTIMAL, fact)


def check_by_bounds(
    instance: Instance, least: int, known: int, answer: Answer, promise: Promise
) -> CheckResult:
    """The optimum is from ``least`` to ``known``. That rejects some answers, and accepts a few."""
    instance = _as_answered(instance, answer)
    budget = instance.budget
    too_low = f"no cut weighs less than {least}"
    if answer.status is Status.VALUE and budget is None and (answer.weight or 0) < least:
        return CheckResult(Fault.WRONG_VALUE, too_low)
    if answer.status is Status.YES and budget is not None and budget < least:
        return CheckResult(Fault.FALSE_YES, too_low)
    if answer.status is Status.NO and budget is not None and budget < least:
        return CheckResult(is_no=True)
    if answer.status is Status.CUT and (verdict := verify(instance, answer)):
        known = min(known, verdict.weight or 0)
    check = check_answer(instance, known, answer, promise, proved=False)
    claims_less = check.fault is Fault.WRONG_VALUE and (answer.weight or 0) < known
    if check.fault is Fault.FALSE_YES or (claims_less and answer.status is Status.VALUE):
        check = CheckResult()
    if check.fault or check.inconclusive or (instance.budget is not None and check.hit):
        return check
    return CheckResult(reason=f"the optimum is unknown, and at most {known}", inconclusive=True)


def _as_answered(instance: Instance, answer: Answer) -> Instance:
    """Labels and bare numbers cannot say NO. Beyond the budget, they claim to be the optimum."""
    if instance.budget is None:
        return instance
    if isinstance(answer, Partition):
        is_within = sum(map(instance.weight, answer.cut or ())) <= instance.budget
        return instance if is_within else instance.with_budget(None)
    return instance.with_budget(None) if answer.notes.get(BARE) else instance


def _fact(optimum: int | None, proved: bool) -> str:
    if optimum is None:
        return "there is no cut"
    return f"the optimum is {optimum}" if proved else f"there is a cut of {optimum}"


def _check_weight(
    weight: int, optimum: int, promise: Promise, fault: Fault, fact: str
) -> CheckResult:
    if weight > optimum and weight > promise.ratio * optimum:
        if promise.one_sided:
            return CheckResult(hit=False)
        return CheckResult(fault, f"its weight is {weight}, but {fact}")
    check = CheckResult(hit=True)
    if promise.approximate and optimum:
        ratio = Fraction(weight, optimum)
        text = f"had a worst ratio of {float(ratio):.4g}: {weight} for an optimum of {optimum}"
        check = replace(check, extremes={WORST_RATIO: Extreme(float(ratio), text)})
    return check
