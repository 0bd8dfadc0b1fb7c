import pytest

from crosscheck.testing import check_solver
from dmwc_ref import Answer, Status, solve_sat


def test_the_pytest_helper(tmp_path):
    def forgets_a_terminal(instance):
        return solve_sat(instance.changed(terminals=instance.terminals[:2]))

    check_solver(solve_sat, 10, out=tmp_path)
    with pytest.raises(AssertionError, match=r"(?s)invalid-cut.*p dmwc \w+ 3 1\n"):
        check_solver(forgets_a_terminal, out=tmp_path)
    with pytest.raises(AssertionError, match="INCONCLUSIVE"):
        check_solver(lambda instance: Answer(Status.UNKNOWN), out=tmp_path)
