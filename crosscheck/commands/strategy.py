"""The families as a Hypothesis strategy.

An instance is a campaign's, by its index, with one byte for each vertex and each edge. Nearly
every value leaves its owner alone, but the smallest take it out. So as Hypothesis lowers the
bytes, the instance shrinks.
"""

from hypothesis import assume
from hypothesis import strategies as st

from crosscheck.instances.generator import candidates
from crosscheck.instances.sketch import Sketch
from crosscheck.instances.user_code import UserCode
from crosscheck.trial.admission import Options
from crosscheck.trial.plan import Plan
from dmwc_ref import Instance, solve_sat

_DELETED = 0
_SIMPLIFIED = 1
_INDICES = 100_000


@st.composite
def strategy(draw: st.DrawFn, plan: Plan) -> Instance:
    objection = Options(plan, UserCode()).objection

    def small_enough(instance: Instance) -> bool:
        return (solve_sat(instance).weight or 0) <= plan.max_optimum

    drawn = candidates(plan, draw(st.integers(0, _INDICES)), objection=objection)
    sketch = Sketch.of(next(case for case in drawn if small_enough(case.instance)).question)
    vertices, edges = (
        draw(st.binary(min_size=k, max_size=k)) for k in (sketch.n, len(sketch.edges))
    )

    sketch.edges = [
        edge._replace(weight=1) if fate == _SIMPLIFIED else edge
        for edge, fate in zip(sketch.edges, edges, strict=True)
        if fate != _DELETED
    ]
    for v in sketch.vertices:
        if vertices[v - 1] == _SIMPLIFIED:
            sketch.bypass(v)
    sketch.keep([v for v in sketch.vertices if vertices[v - 1] > _SIMPLIFIED] or [1])
    assume(not objection(sketch.question()) and small_enough(sketch.instance()))
    return sketch.instance()
