"""Which questions to ask about an instance, and whether an answer to one is right."""

from dataclasses import dataclass
from enum import StrEnum

from crosscheck.errors import DisagreementError
from crosscheck.isolation.command import MAX_OUTPUT
from crosscheck.isolation.processes import Ending, Result
from crosscheck.solvers import Promise
from dmwc_ref import INF, Answer, Instance, Status, verify


class Fault(StrEnum):
    INVALID_CUT = "invalid-cut"
    OVER_BUDGET = "over-budget"
    SUBOPTIMAL = "suboptimal"
    WRONG_VALUE = "wrong-value"
    FALSE_NO = "false-no"
    FALSE_YES = "false-yes"
    MALFORMED = "malformed"
    CRASH = "crash"


@dataclass(frozen=True)
class Ruling:
    """Right, unless it has a fault, is inconclusive, or is a miss that the promise allows.

    ``signature`` tells apart the findings of one fault that are plainly different bugs.
    """

    fault: Fault | None = None
    reason: str = ""
    signature: str = ""
    inconclusive: bool = False
    miss: bool = False


def budgets(optimum: int | None, index: int, question: str | None) -> list[int | None]:
    """None to minimize; the optimum and one less to decide, and now and then a loose budget."""
    decide: list[int | None]
    if optimum is None:
        decide = [(0, 1, 3, 8)[index % 4]]
    else:
        decide = [optimum, *([optimum - 1] if optimum else [])]
        decide += [optimum + 1 + index // 3 % 2] if index % 3 == 0 else []
    return [*([] if question == "decide" else [None]), *([] if question == "minimize" else decide)]


def judge(instance: Instance, optimum: int | None, reply: Result, promise: Promise) -> Ruling:
    """Rule on a call. Its value is an answer, or the reason why it is none."""
    if reply.ending is Ending.CRASHED:
        return Ruling(Fault.CRASH, reply.cause, signature=reply.cause)
    if reply.ending is Ending.FLOODED:
        return Ruling(Fault.MALFORMED, f"over {MAX_OUTPUT >> 20} MiB of output", signature="flood")
    if reply.ending is not Ending.RETURNED:
        return Ruling(reason=reply.ending, inconclusive=True)
    if not isinstance(reply.value, Answer):
        return Ruling(Fault.MALFORMED, reply.value)
    return _judge_answer(instance, optimum, reply.value, promise)


def _judge_answer(
    instance: Instance, optimum: int | None, answer: Answer, promise: Promise
) -> Ruling:
    budget = instance.budget
    possible = optimum is not None and optimum <= (INF if budget is None else budget)
    truth = "there is no cut" if optimum is None else f"the optimum is {optimum}"
    match answer.status:
        case Status.UNKNOWN if not promise.one_sided or answer.notes.get("timed_out"):
            return Ruling(reason=answer.reason or "it answered UNKNOWN", inconclusive=True)
        case Status.NO if possible and not promise.one_sided:
            return Ruling(Fault.FALSE_NO, truth)
        case Status.NO | Status.UNKNOWN:
            return Ruling(miss=possible)
        case Status.YES if budget is None:
            return Ruling(Fault.MALFORMED, "YES answers only a question that has a budget")
        case Status.YES:
            return Ruling() if possible else Ruling(Fault.FALSE_YES, truth)
        case Status.VALUE if budget is not None:
            return Ruling(Fault.MALFORMED, "VALUE answers only a question that has no budget")
        case Status.VALUE:
            value = answer.weight or 0
            if optimum is None or value < optimum:
                return Ruling(Fault.WRONG_VALUE, truth)
            fault = Fault.SUBOPTIMAL if promise.approximate else Fault.WRONG_VALUE
            return _judge_weight(value, optimum, promise, fault)

    verdict = verify(instance, answer)
    if verdict.fault:
        return Ruling(Fault(verdict.fault), verdict.reason)
    weight = verdict.weight or 0
    if optimum is None or weight < optimum:
        raise DisagreementError("beaten", f"the oracles say {truth}, but a cut weighs {weight}")
    return _judge_weight(weight, optimum, promise, Fault.SUBOPTIMAL) if budget is None else Ruling()


def _judge_weight(weight: int, optimum: int, promise: Promise, fault: Fault) -> Ruling:
    if weight <= promise.ratio * optimum:
        return Ruling()
    if promise.one_sided:
        return Ruling(miss=True)
    return Ruling(fault, f"its weight is {weight}, but the optimum is {optimum}")
