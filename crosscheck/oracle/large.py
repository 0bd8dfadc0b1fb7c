"""The expected result of a user's own instance, which may be beyond the two plain oracles."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

import dmwc_ref
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.generate.paths import Paths
from crosscheck.oracle.expected import CrossChecks, Expected
from crosscheck.oracle.oracles import ask_backends, certify, establish
from dmwc_ref import Answer, Instance, Status, verify

#: What an expected result can rest on instead of the oracles, as a report says it.
GROUNDS = {
    "by_certificate": "by a checked certificate",
    "by_two_methods": "by solve and the ILP oracle in agreement",
    "by_a_cut": "unknown, with a verified cut to beat",
}
_ORACLES_SECONDS = 2.0
#: A model with more rows would use up the oracles' memory while it is being built.
_MOST_ROWS = 10**6


def establish_at_any_size(instance: Instance, checks: CrossChecks) -> Expected[Answer] | None:
    expected = _by_any_means(instance, checks)
    if expected is None or (expected.optimum or 0) > checks.max_optimum:
        return None
    if not expected.proved:
        return expected
    return replace(
        expected,
        cross_checks=(*expected.cross_checks, *ask_backends(instance, expected.optimum, checks)),
    )


def _by_any_means(instance: Instance, checks: CrossChecks) -> Expected[Answer] | None:
    if models_fit := _models_fit(instance):
        with suppress(NoVerdictError):
            return establish(instance, replace(checks, seconds=_ORACLES_SECONDS, backends=()))
    found = dmwc_ref.solve(instance, time_limit=checks.seconds)
    cut = found.best_cut if found.cut is None else found.cut
    if cut is not None and not (verdict := verify(instance, cut)):
        raise DisagreementError("solve's cut", f"solve gave a wrong cut: {verdict.reason}")
    best = Answer(Status.NO) if cut is None else Answer.from_cut(instance, cut)
    expected = Expected(best, best.weight, cut)
    if found.status is not Status.UNKNOWN:
        with suppress(NoVerdictError):
            certify(instance, best, checks.seconds)
            return replace(expected, cross_checks=("by_certificate", "certified"))
        if models_fit and not checks.certify and _ilp_confirms(instance, best, checks.seconds):
            return replace(expected, cross_checks=("by_two_methods",))
    if cut is None or checks.certify or checks.backends:
        raise NoVerdictError("neither the oracles nor a certificate settle it in time")
    return replace(
        expected, cross_checks=("by_a_cut",), proved=False, lower_bound=found.lower_bound or 0
    )


def _models_fit(instance: Instance) -> bool:
    """Each oracle's model has a row for each terminal and each edge that it reaches."""
    if len(instance.terminals) * instance.m <= _MOST_ROWS:
        return True
    paths = Paths(instance)
    degree = Counter(u for u, _, _ in instance.arcs())
    rows = (sum(map(degree.__getitem__, paths.reach([t]))) for t in instance.terminals)
    return all(total <= _MOST_ROWS for total in accumulate(rows))


def _ilp_confirms(instance: Instance, best: Answer, seconds: float) -> bool:
    second = dmwc_ref.solve_ilp(instance, time_limit=seconds)
    if second.status is not Status.UNKNOWN and second.weight != best.weight:
        raise DisagreementError("optimum", f"solve says {best.weight}, ilp {second.weight}")
    return second.status is not Status.UNKNOWN
