"""One instance from start to end: establish the truth, question each contestant, and judge."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from crosscheck import metamorphic
from crosscheck.bench import Bench
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.findings import DISAGREEMENT, ORACLES, Finding
from crosscheck.generators import Case, candidates
from crosscheck.isolation.processes import Result
from crosscheck.judge import Ruling, budgets, judge
from crosscheck.oracles import Truth
from crosscheck.solvers import Contestant
from crosscheck.tally import Doubt, Tally
from dmwc_ref import Answer, Instance, format_instance


def examine(bench: Bench, item: int | Case, only: Iterable[Contestant] | None = None) -> Tally:
    """Try a given case, or the campaign's instance of a given index."""
    tally = Tally()
    tally.counts["tried"] = 1
    bench.oracles.seconds = tally.seconds
    if established := establish(bench, item, tally):
        case, truth = established
        for contestant in bench.plan.contestants if only is None else only:
            _question(bench, contestant, case, truth, tally)
        if tally.answers:
            tally.counts["instances"] = 1
            tally.kinds[case.instance.kind.value] = tally.families[case.family] = 1
            tally.optima[_size_class(truth.optimum)] = 1
    bench.oracles.seconds = defaultdict(float)  # the tally is handed on, and no longer ours
    return tally


def establish(bench: Bench, item: int | Case, tally: Tally) -> tuple[Case, Truth] | None:
    """The case and its truth; or None, with the reason in the tally."""
    oracles, recipe = bench.oracles, bench.plan.recipe
    drawn = candidates(recipe, item) if isinstance(item, int) else iter([item])
    case = next(drawn)
    try:
        sat = oracles.ask("sat", case.instance.with_budget(None))
        while isinstance(item, int) and (sat.weight or 0) > recipe.max_optimum:
            case = next(drawn)
            sat = oracles.ask("sat", case.instance)
        instance = case.instance.with_budget(None)
        truth = oracles.establish(instance, sat)
        oracles.check_known(truth, case.known_optimum)
        if relation := metamorphic.relation_for(case.index):
            oracles.check_relation(instance, truth, relation)
            tally.counts["metamorphic"] += 1
        if bench.plan.certify:
            oracles.certify(instance, truth)
            tally.counts["certified"] += 1
        tally.coverage.update(oracles.traits(instance, truth))
    except DisagreementError as error:
        tally.add_finding(_against_oracles(case, error))
    except NoVerdictError as error:
        tally.add_doubt(Doubt(case.index, ORACLES, str(error), format_instance(case.instance)))
    else:
        return case, truth
    return None


def _question(bench: Bench, contestant: Contestant, case: Case, truth: Truth, tally: Tally) -> None:
    """Ask every question, up to the first that is answered wrongly."""
    name, promise = contestant.name, contestant.promise
    asked = budgets(
        truth.optimum, case.index, "minimize" if promise.approximate else bench.plan.question
    )
    if case.instance.budget is not None and not promise.approximate:
        asked.insert(0, case.instance.budget)
    for budget in dict.fromkeys(asked):
        instance = case.instance.with_budget(budget)
        reply = bench.ask(contestant, instance)
        tally.seconds[name] += reply.seconds
        try:
            ruling = judge(instance, truth.optimum, reply, promise)
        except DisagreementError as error:
            tally.add_finding(_against_oracles(case, error))
            return
        if ruling.inconclusive:
            tally.add_doubt(Doubt(case.index, name, ruling.reason, format_instance(instance)))
            continue
        tally.answers[name] += 1
        if ruling.fault:
            finding = Finding(
                name,
                ruling.fault,
                ruling.signature,
                case.index,
                case.family,
                instance,
                instance,
                "",
            )
            tally.add_finding(_from_file(seen(finding, instance, truth, reply, ruling), case))
            return
        if promise.one_sided:
            tally.misses[name] += ruling.miss
            tally.hits[name] += not ruling.miss and reply.value.status not in ("NO", "UNKNOWN")
        if name == "fpt" and (how := reply.value.notes.get("no_by")):
            tally.coverage[f"fpt_no_by_{how}"] += 1


def seen(
    finding: Finding, instance: Instance, truth: Truth, reply: Result, ruling: Ruling
) -> Finding:
    """A finding as it shows on an instance."""
    return replace(
        finding,
        instance=instance,
        reason=ruling.reason,
        answer=reply.value if isinstance(reply.value, Answer) else None,
        cheapest=truth.cheapest,
        output=reply.output,
    )


def _against_oracles(case: Case, error: DisagreementError) -> Finding:
    instance = case.instance.with_budget(None)
    finding = Finding(
        ORACLES, DISAGREEMENT, error.topic, case.index, case.family, instance, instance, str(error)
    )
    return _from_file(finding, case)


def _from_file(finding: Finding, case: Case) -> Finding:
    """Findings in saved files are reported one by one, and not grouped."""
    return finding if case.file is None else replace(finding, replayed=case.file)


def _size_class(optimum: int | None) -> str:
    if optimum is None or optimum <= 20:
        return "no cut" if optimum is None else str(optimum)
    return f"<{10 ** len(str(optimum))}"
