from collections import Counter
from pathlib import Path

import pytest

from crosscheck.check.cut_answers import check_answer
from crosscheck.execute.solver import Promise
from crosscheck.selfcheck.faults import CATALOGUE
from dmwc_ref import read_instance, solve_ilp, solve_sat

#: The others need a ladder, a layout or a part's question, and are caught by ``power``.
WITNESSED = [name for name, f in CATALOGUE.items() if not (f.part or f.axis or f.reads)]


@pytest.mark.parametrize("name", WITNESSED)
def test_each_planted_fault_is_really_wrong(name):
    witness = read_instance(Path(__file__).parent / "witnesses" / f"{name}.dmwc")
    optimum = solve_ilp(witness.with_budget(None)).weight

    def fault_of(solver):
        try:
            return check_answer(witness, optimum, solver(witness), Promise()).fault
        except (IndexError, RecursionError, AssertionError):
            return "crash"

    assert fault_of(CATALOGUE[name].solver)
    assert not fault_of(solve_sat)


@pytest.mark.slow
def test_power_counts_instances_beside_the_baseline(cli):
    faults = "--fault", "lp-rounded-up", "--fault", "directions-ignored"
    result = cli("power", *faults, "--n", 100, "--seeds", 1, "--json", "-")
    assert result.code == 0
    row = result.json["faults"]["lp-rounded-up"]
    assert row["uniform"] == [None]
    assert row["campaign"][0] <= 100


def test_power_fails_if_a_fault_survives(cli):
    result = cli("power", "--fault", "vertices-of-8-bits", "--n", 4, "--seeds", 1)
    assert result.code == 1
    assert "SURVIVED: vertices-of-8-bits" in result.out


def test_each_part_has_three_faults():
    assert min(Counter(fault.part for fault in CATALOGUE.values() if fault.part).values()) >= 3


@pytest.mark.slow
def test_the_faults_with_no_witness_are_caught(cli):
    faults = [word for name in CATALOGUE if name not in WITNESSED for word in ("--fault", name)]
    assert cli("power", *faults, "--seeds", 1, "--no-baseline", "--jobs", 2).code == 0


def test_the_list_has_faults_and_families(cli):
    assert {"lp-rounded-up", "hourglasses"} <= set(cli("power", "--list").out.split())
