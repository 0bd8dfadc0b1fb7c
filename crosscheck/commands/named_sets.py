"""The instances of a named set that a run may ask."""

from dataclasses import replace

from crosscheck.generate.question import Case
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Preconditions


def part_of_a_set(cases: list[Case], plan: Plan) -> tuple[list[Case], list[str]]:
    """Those that keep to the options that were given; and the others, each with the reason."""
    preconditions = Preconditions.built_in(plan)
    limits = replace(preconditions.given_limits, kind=plan.instances.kind)
    kept = []
    left_out = []
    for case in cases:
        option = preconditions.violation(case.question, limits)
        if (case.known_optimum or 0) < plan.instances.min_optimum:
            option = f"--min-optimum {plan.instances.min_optimum}"
        if (case.known_optimum or 0) > limits.max_optimum:
            option = f"--max-optimum {limits.max_optimum}"
        if option:
            left_out.append(f"{case.name}: it does not keep to {option}")
        else:
            kept.append(case)
    return kept, left_out
