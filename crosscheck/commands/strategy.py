"""The families as a Hypothesis strategy.

An instance is a campaign's, by its index, with one byte for each vertex and each edge. Nearly
every value leaves its owner alone, but the smallest take it out. So as Hypothesis lowers the
bytes, the instance shrinks.
"""

from hypothesis import assume
from hypothesis import strategies as st

from crosscheck.generate.builder import Builder
from crosscheck.generate.generator import candidates
from crosscheck.generate.user_code import UserCode
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Preconditions
from dmwc_ref import Instance, solve_sat

_DELETED = 0
_SIMPLIFIED = 1
_INDICES = 100_000


@st.composite
def strategy(draw: st.DrawFn, plan: Plan) -> Instance:
    violation = Preconditions(plan, UserCode()).violation

    def small_enough(instance: Instance) -> bool:
        return (solve_sat(instance).weight or 0) <= plan.instances.max_optimum

    drawn = candidates(plan.instances, draw(st.integers(0, _INDICES)), violation=violation)
    builder = Builder.of(next(case for case in drawn if small_enough(case.instance)).question)
    vertices, edges = (
        draw(st.binary(min_size=k, max_size=k)) for k in (builder.n, len(builder.edges))
    )

    builder.edges = [
        edge._replace(weight=1) if fate == _SIMPLIFIED else edge
        for edge, fate in zip(builder.edges, edges, strict=True)
        if fate != _DELETED
    ]
    for v in builder.vertices:
        if vertices[v - 1] == _SIMPLIFIED:
            builder.bypass(v)
    builder.keep([v for v in builder.vertices if vertices[v - 1] > _SIMPLIFIED] or [1])
    assume(not violation(builder.question()) and small_enough(builder.instance()))
    return builder.instance()
