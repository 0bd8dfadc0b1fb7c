"""A few trivial questions before a campaign, so that a wrong command line is told at once."""

from crosscheck.bench import Bench
from crosscheck.isolation.processes import Ending
from crosscheck.judge import budgets
from dmwc_ref import Answer, Edge, InputError, Instance, Kind
from dmwc_ref.errors import quoted
from dmwc_ref.formats.answers import EXPECTED


def probe(bench: Bench, _: None = None) -> None:
    """Refuse at once a contestant that cannot start, or that answers no trivial question."""
    plan = bench.plan
    bench.oracles.start()
    for contestant in plan.contestants:
        replies = []
        for instance in _trivial_instances(bench):
            replies.append(reply := bench.ask(contestant, instance))
            garbled = reply.ending is Ending.RETURNED and not isinstance(reply.value, Answer)
            # A signal or an exception is a bug in a solver that may well speak the format.
            if not garbled and not (contestant.argv and reply.cause.startswith("exit code")):
                break
        else:
            reply = replies[0]
            option = "--command" if contestant.argv else "--solver"
            expected = f"exit code 0 and {EXPECTED}" if contestant.argv else "an Answer"
            printed = f"printed {quoted(reply.output, 400)}" if reply.output else "printed nothing"
            said = (
                f"it {printed} ({reply.cause or 'exit code 0'})" if contestant.argv else reply.value
            )
            raise InputError(
                f"{option} {quoted(contestant.name, 200)} gave no answer to any of {len(replies)} "
                f"trivial instances: {said}; expected {expected}"
            )


def _trivial_instances(bench: Bench) -> list[Instance]:
    recipe, question = bench.plan.recipe, bench.plan.question
    return [
        Instance(
            kind, 3, [Edge(u, v, 1, recipe.undirected) for u, v in arcs], [1, 2], budget=budget
        )
        for kind in ([Kind(recipe.kind)] if recipe.kind else Kind)
        for arcs in ([(1, 3), (3, 2)], [(1, 3)])
        for budget in budgets(1, 1, question)[:2]
    ]
