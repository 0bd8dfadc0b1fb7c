"""A reduction rule that is plausible and unsound, and the same rule corrected.

crosscheck part reduction --solver examples.rule:plausible --fail-fast --html report.html  # exits 1
"""

from dmwc_ref import INF, Instance, Kind


def _spare_one(instance: Instance, may_stand_in) -> tuple[Instance, int]:
    """A vertex with one way on need not be deleted: the next one cuts all that it would."""
    if instance.kind is Kind.VERTEX:
        for v in instance.deletable():
            onward = {head for tail, head, _ in instance.arcs() if tail == v} - {v}
            if len(onward) == 1 and may_stand_in(*onward, v):
                return instance.reweighed({v: INF}), 0
    return instance, 0


def plausible(instance: Instance) -> tuple[Instance, int]:
    return _spare_one(instance, lambda following, v: following not in instance.terminals)


def mended(instance: Instance) -> tuple[Instance, int]:
    return _spare_one(
        instance, lambda following, v: instance.weight(following) <= instance.weight(v)
    )
