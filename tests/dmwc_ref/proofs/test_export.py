"""Each export is solved by an outside solver, and its model is verified as a cut."""

import highspy
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Glucose4

from dmwc_ref import Edge, InputError, Instance, solve_brute, verify
from dmwc_ref.proofs import export
from tests.support import instances, vertex_cover

THIRTEEN_DIGITS = Instance(
    "edge", 3, [Edge(1, 3, 2 * 10**12 + 6), *[Edge(3, 2, 10**12 + 4)] * 2], [1, 2]
)


def weight_of(instance, cut):
    verdict = verify(instance, cut)
    assert verdict, verdict.reason
    return verdict.weight


@given(instances(), st.integers(0, 3))
@example(vertex_cover(5), 4)
def test_cnf(instance, budget):
    question = instance.with_budget(budget)
    clauses = CNF(from_string=export.as_cnf(question)).clauses
    with Glucose4(bootstrap_with=[clause for clause in clauses if clause]) as solver:
        solver.set_phases(instance.elements)  # it deletes whatever it is allowed to
        assert (all(clauses) and solver.solve()) == (solve_brute(question).cut is not None)
        if solve_brute(question).cut is not None:
            assert weight_of(question, {*solver.get_model()} & {*instance.elements}) <= budget


@given(instances())
@example(vertex_cover(5))
@example(THIRTEEN_DIGITS)
def test_wcnf(instance):
    formula, optimum = WCNF(from_string=export.as_wcnf(instance)), solve_brute(instance).weight
    undeletable = set(instance.elements) - instance.deletable().keys()
    assert all([-x] in formula.hard for x in undeletable)
    with RC2(formula) as solver:
        model = solver.compute()
    cut = None if model is None else {*model} & {*instance.elements}
    assert optimum == (None if cut is None else weight_of(instance, cut))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@given(instance=instances())
@example(instance=vertex_cover(7))
@example(instance=THIRTEEN_DIGITS)
@example(instance=Instance("edge", 3, [], [1, 2]))
@example(instance=Instance("vertex", 2, [(1, 2)], [1, 2]))
@example(instance=Instance("edge", 2, [(1, 2)] * 100, [1, 2]))
def test_programs(instance, suffix, tmp_path):
    path = tmp_path / f"program.{suffix}"
    path.write_text(getattr(export, f"as_{suffix}")(instance))
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        assert solve_brute(instance).cut is None
        return
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    cut = {int(name[1:]) for name, value in values if name[0] == "x" and value > 0.5}
    assert weight_of(instance, cut) == solve_brute(instance).weight


@pytest.mark.parametrize("write", [export.as_lp, export.as_mps])
def test_what_a_double_cannot_hold_is_refused(write):
    with pytest.raises(InputError, match="export WCNF"):
        write(Instance("edge", 2, [Edge(1, 2, 2**53 + 1)], [1, 2]))
