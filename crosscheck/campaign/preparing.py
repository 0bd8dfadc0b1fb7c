"""All that an item needs before a solver is asked: its instance, its companions, their truths."""

from dataclasses import dataclass, field, replace

from crosscheck.instances.companions import companions
from crosscheck.instances.generator import candidates
from crosscheck.instances.question import Case
from crosscheck.trial.admission import Admission, Admitted, Rejected, is_ruled_out
from crosscheck.trial.record import Purpose
from crosscheck.truth.metamorphic import relation_for

#: One instance in so many also goes through PuLP.
_SPOT_CHECK_EVERY = 10


@dataclass(frozen=True)
class Prepared:
    admitted: Admitted | Rejected
    #: Small instances that one oracle has screened.
    companions: list[Admitted] = field(default_factory=list)


def prepare(admission: Admission, item: int | Case) -> Prepared:
    """A given case; or the campaign's instance of a given index, with its companions."""
    plan = admission.plan
    admitted = admit_item(admission, item, Purpose.CHECK)
    if not admitted or isinstance(item, Case) or not plan.subject.uses_oracles:
        return Prepared(admitted)
    drawn = companions(plan, admitted.case, plan.subject.pose, admission.objection)
    screened = [admission.admit(case, admission.terms.screen, Purpose.CHECK) for case in drawn]
    return Prepared(admitted, [companion for companion in screened if companion])


def admit_item(admission: Admission, item: int | Case, purpose: Purpose) -> Admitted | Rejected:
    """For an index, ever smaller instances are drawn, until one is not ruled out."""
    plan = admission.plan

    def admit(case: Case) -> Admitted | Rejected:
        checks = replace(
            admission.terms.guards,
            known_optimum=case.known_optimum,
            relation=relation_for(case.index),
            spot_check=case.file is None and case.index % _SPOT_CHECK_EVERY == 0,
            traits=True,
            any_size=case.file is not None,
        )
        return admission.admit(case, checks, purpose)

    if isinstance(item, Case):
        return admit(item)
    drawn = candidates(plan, item, plan.subject.pose, admission.objection, admission.users)
    return next(each for each in map(admit, drawn) if not is_ruled_out(each))
