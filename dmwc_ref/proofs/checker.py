"""Does a certificate prove an answer? No solver runs, and nothing in the certificate is believed.

A cut must meet every path between two terminals. So a lower bound on the sets that meet some
such paths is a lower bound on the cuts. The paths are walked in the graph, and the bound is
shown by a packing, in whole numbers, or by a DRUP refutation of a formula that is built here.
A branching proof is checked in ``labellings.py``.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import count

from dmwc_ref.answer import Answer, Status
from dmwc_ref.instance import INF, Instance, Kind
from dmwc_ref.proofs.certificate import Certificate, digest
from dmwc_ref.proofs.certificate import NotProvedError as NotProvedError
from dmwc_ref.proofs.labellings import bound_of
from dmwc_ref.proofs.rup import refutes
from dmwc_ref.verifier import verify

MAX_CLAUSES = 2_000_000


def check_answer(instance: Instance, answer: Answer, certificate: Certificate) -> None:
    """Return only if the answer is right: a cheapest cut, a cut within the budget, or NO."""
    if answer.status is Status.CUT and not (verdict := verify(instance, answer)):
        raise NotProvedError(verdict.reason)
    needed = needed_bound(instance, answer)
    claimed = certificate.lower_bound
    if claimed is not None and (needed is None or claimed < needed):
        goal = "that there is no cut" if needed is None else f"a bound of {needed}"
        raise NotProvedError(f"the answer needs {goal}, but the certificate's bound is {claimed}")
    check_bound(instance, certificate)


def needed_bound(instance: Instance, answer: Answer) -> int | None:
    """The lower bound that makes an answer right, in a certificate's terms."""
    if answer.status is Status.NO:
        return None if instance.budget is None else instance.budget + 1
    if answer.status is not Status.CUT or answer.cut is None:
        raise NotProvedError(f"the answer {answer.status} has no cut, and so cannot be proved")
    if instance.budget is not None:  # a cut within the budget is its own proof
        return 0
    return sum(int(instance.weight(x)) for x in answer.cut)


def check_bound(instance: Instance, certificate: Certificate) -> None:
    sets = path_sets(instance, certificate)
    bound = certificate.lower_bound
    if bound is None:
        if all(sets):
            raise NotProvedError("every path has something deletable on it")
    elif certificate.parts:
        shown = bound_of(instance, certificate.parts)
        if shown < bound:
            raise NotProvedError(f"the branching proof shows a bound of {shown}, not {bound}")
    elif certificate.drup is not None and bound > 0:
        _check_refutation(hitting_formula(instance, sets, bound - 1), certificate.drup)
    else:
        _check_packing(instance, sets, certificate.packing or [], certificate.denominator, bound)


def path_sets(instance: Instance, certificate: Certificate) -> list[list[int]]:
    if certificate.instance != digest(instance):
        raise NotProvedError("the certificate was made for another instance")
    return [elements_on(instance, path) for path in certificate.paths]


def elements_on(instance: Instance, path: Sequence[int]) -> list[int]:
    """Walk a path from one terminal to another, and list what can be deleted from it."""
    here = path[0]
    elements = []
    for number in path[1:]:
        if not 1 <= number <= instance.m:
            raise NotProvedError(f"a path uses edge {number}, which the graph lacks")
        tail, head, _, two_way = instance.edges[number - 1]
        can_be_taken = here == tail or (two_way and here == head)
        if not can_be_taken:
            raise NotProvedError(f"a path takes edge {number} from vertex {here}; it cannot")
        here = head if here == tail else tail
        elements.append(number if instance.kind is Kind.EDGE else here)
    if here == path[0] or not instance._terminal_set.issuperset([path[0], here]):
        raise NotProvedError(f"the path from {path[0]} to {here} does not join two terminals")
    return [x for x in dict.fromkeys(elements) if instance.weight(x) != INF]


def hitting_formula(instance: Instance, sets: list[list[int]], budget: int) -> list[list[int]]:
    """Clauses that hold if some elements of total weight within the budget meet every set.

    The elements are variables 1, 2... in order of first appearance. After each of them there is
    a variable for each sum s that they can make: "those chosen so far weigh at least s".
    """
    order = dict.fromkeys(x for members in sets for x in members)
    variable = dict(zip(order, count(1)))
    clauses = [[variable[x] for x in members] for members in sets]
    fresh = count(len(variable) + 1)
    before: dict[int, int] = {}
    for x, chosen in variable.items():
        weight = int(instance.weight(x))
        sums = sorted({*before, *(s + weight for s in (0, *before))})
        after = {s: next(fresh) for s in sums if 0 < s <= budget}
        # A sum that was reached stays reached.
        clauses += [[-before[s], after[s]] for s in before]
        # Choosing x adds its weight to each sum, which must stay within the budget.
        if weight:
            for s in (0, *before):
                clause = [-chosen]
                if s:
                    clause.append(-before[s])
                if s + weight <= budget:
                    clause.append(after[s + weight])
                clauses.append(clause)
        if len(clauses) > MAX_CLAUSES:
            raise NotProvedError(f"the formula would have over {MAX_CLAUSES:,} clauses")
        before = after
    return clauses


def _check_packing(
    instance: Instance, sets: list[list[int]], packing: list[int], denominator: int, bound: int
) -> None:
    if len(packing) != len(sets) or denominator < 1 or any(amount < 0 for amount in packing):
        raise NotProvedError("the packing must give each path an amount from 0 up")
    load: Counter[int] = Counter()
    for members, amount in zip(sets, packing, strict=True):
        load.update(dict.fromkeys(members, amount))
    for x, amount in load.items():
        if amount > int(instance.weight(x)) * denominator:
            raise NotProvedError(f"the packing overloads {instance.kind} {x}")
    if sum(packing) <= (bound - 1) * denominator:  # weights are whole, so a fraction rounds up
        raise NotProvedError(f"the packing is too small for a bound of {bound}")


def _check_refutation(clauses: list[list[int]], drup: list[str]) -> None:
    steps = []
    for number, line in enumerate(drup, 1):
        if not re.fullmatch(r"(d )?(-?[1-9][0-9]{0,8} )*0", line):
            raise NotProvedError(f"line {number} of the DRUP proof is no clause")
        literals = [int(field) for field in line.removeprefix("d").split()[:-1]]
        steps.append((line.startswith("d"), literals))
    if not refutes(clauses, steps):
        raise NotProvedError("the DRUP proof does not refute the formula")
