"""``power`` and ``lemmas``: the suite's examinations of itself and of the paper."""

from pathlib import Path

import pytest

from crosscheck.faults import CATALOGUE
from crosscheck.isolation.processes import Ending, Result
from crosscheck.judge import judge
from crosscheck.lemmas.claims import CLAIMS, Subject
from crosscheck.solvers import Promise
from dmwc_fpt import sampling, separators, shadows, torsos, undirected
from dmwc_ref import Instance, read_instance, solve_ilp, solve_sat


@pytest.mark.parametrize("name", CATALOGUE)
def test_each_planted_fault_is_really_wrong(name):
    witness = read_instance(Path(__file__).parent / "witnesses" / f"{name}.dmwc")
    optimum = solve_ilp(witness.with_budget(None)).weight

    def fault_of(solver):
        try:
            return judge(
                witness, optimum, Result(Ending.RETURNED, solver(witness)), Promise()
            ).fault
        except (IndexError, RecursionError, AssertionError):
            return "crash"

    assert fault_of(CATALOGUE[name].solver)
    assert not fault_of(solve_sat)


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


def test_lemmas_hold_and_the_gap_is_found_and_shrunk(cli):
    result = cli("lemmas", "--n", 400, "--json", "-")
    assert result.code == 0
    rows = result.json["claims"]
    assert all(row["held"] for row in rows)
    (gap,) = (row for row in rows if row["label"] == "Sec 5")
    assert gap["status"] == "known gap"
    assert int(gap["witness"].split()[3]) <= 7


def test_the_gap_of_section_5():
    arcs = [(2, 3), (3, 4), (3, 5), (4, 6), (5, 2), (5, 6), (6, 1)]
    subject = Subject(Instance("vertex", 6, arcs, [1, 2], budget=2))
    holds = {claim.check.__name__: all(claim.check(subject)) for claim in CLAIMS}
    assert (holds["s_star_as_printed"], holds["s_star_corrected"]) == (False, True)


def test_a_claim_whose_hypothesis_never_held_is_no_pass(cli):
    assert cli("lemmas", "--n", 1).code == 4


@pytest.mark.parametrize(
    ("module", "name", "spoil"),
    [
        (separators, "important_separators", lambda found: found[:1]),
        (shadows, "reverse_shadow", lambda shadow: frozenset()),
        (torsos, "torso", lambda graph: graph.underlying()),
        (undirected, "undirected_multiway_cut", lambda cut: None),
        (sampling, "shadows_inside", lambda z: frozenset()),
    ],
)
def test_a_broken_building_block_is_found(cli, monkeypatch, module, name, spoil):
    real = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: spoil(real(*arguments)))
    result = cli("lemmas", "--n", 60)
    assert result.code == 1
    assert "VIOLATED" in result.out
