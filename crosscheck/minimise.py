"""From a finding to a tiny counterexample: rerun it, then shrink it while the fault persists."""

import time
from contextlib import suppress
from dataclasses import replace

from crosscheck.bench import Bench
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.findings import Finding
from crosscheck.generators.recipe import features_of
from crosscheck.judge import judge
from crosscheck.metamorphic import RELATIONS
from crosscheck.oracles import Truth
from crosscheck.shrink import shrink
from crosscheck.trial import seen
from dmwc_ref import Instance

_RERUNS = 3
#: The count is the bound that repeats from run to run. The clock is for slow solvers.
_MOST_ATTEMPTS, _MOST_SECONDS = 2000, 30


class _EnoughError(Exception):
    """The search has had its share."""


def minimise(bench: Bench, finding: Finding) -> Finding:
    original = finding.instance.with_budget(None)
    again = _oracles_disagree if finding.against_oracles else _solver_fails
    if finding.signature in ("known optimum", "beaten"):  # a smaller instance cannot show these
        return finding
    end, attempts = time.monotonic() + _MOST_SECONDS, 0
    if not all(again(bench, finding, original) for _ in range(_RERUNS)):
        return replace(finding, flaky=True)

    # A smaller instance must still be one that the solver has promised to handle.
    recipe = bench.plan.recipe
    features = {*recipe.features, *features_of(original)}
    allowed = replace(recipe, features=tuple(features), max_vertices=None, max_terminals=None)

    def persists(candidate: Instance) -> bool:
        nonlocal finding, attempts
        if not allowed.admits(candidate):
            return False
        attempts += 1
        if attempts > _MOST_ATTEMPTS or time.monotonic() > end:
            raise _EnoughError
        smaller = again(bench, finding, candidate)
        finding = smaller or finding
        return smaller is not None

    with suppress(_EnoughError):
        shrink(original, persists)
    return replace(finding, flaky=not again(bench, finding, finding.instance.with_budget(None)))


def _solver_fails(bench: Bench, finding: Finding, instance: Instance) -> Finding | None:
    contestant = bench.plan.contestant(finding.solver)
    with suppress(DisagreementError, NoVerdictError):
        truth = Truth(bench.oracles.ask("sat", instance))
        question = instance.with_budget(_same_question(finding, truth.optimum))
        reply = bench.ask(contestant, question)
        ruling = judge(question, truth.optimum, reply, contestant.promise)
        if (ruling.fault, ruling.signature) == (finding.fault, finding.signature):
            truth = bench.oracles.establish(instance, truth.cheapest)  # only now worth the time
            return seen(finding, question, truth, reply, ruling)
    return None


def _same_question(finding: Finding, optimum: int | None) -> int | None:
    """The budget that stands to the new optimum as the finding's stood to the old one."""
    budget, old = finding.instance.budget, finding.cheapest.weight if finding.cheapest else None
    if budget is None or optimum is None:
        return budget
    return max(0, optimum + (-1 if old is None else budget - old))


def _oracles_disagree(bench: Bench, finding: Finding, instance: Instance) -> Finding | None:
    try:
        truth = bench.oracles.establish(instance)
        if finding.signature in RELATIONS:
            bench.oracles.check_relation(instance, truth, finding.signature)
        if bench.plan.certify:
            bench.oracles.certify(instance, truth)
    except DisagreementError as error:
        if error.topic == finding.signature:
            return replace(finding, instance=instance, reason=str(error))
    except NoVerdictError:
        pass
    return None
