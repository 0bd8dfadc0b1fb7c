import pytest

from crosscheck.selfcheck.lemmas.claims import CLAIMS, Scenario
from dmwc_fpt import sampling, separators, shadows, torsos
from dmwc_fpt.undirected import by_lp, by_separators, lp
from dmwc_ref import Instance


@pytest.mark.slow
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
    scenario = Scenario(Instance("vertex", 6, arcs, [1, 2], budget=2))
    holds = {claim.check.__name__: all(claim.check(scenario)) for claim in CLAIMS}
    assert (holds["s_star_as_printed"], holds["s_star_corrected"]) == (False, True)


def test_a_claim_whose_hypothesis_never_held_is_no_pass(cli):
    assert cli("lemmas", "--n", 1).code == 4


@pytest.mark.parametrize(
    ("module", "name", "spoil"),
    [
        (separators, "important_separators", lambda found: found[:1]),
        (shadows, "reverse_shadow", lambda shadow: frozenset()),
        (torsos, "torso", lambda graph: graph.underlying()),
        (by_separators, "multiway_cut_by_separators", lambda cut: None),
        (by_lp, "search_tree_leaves", lambda leaves: [*leaves] * 2),
        (lp, "_search", lambda found: (found[0], None)),
        (sampling, "shadows_inside", lambda z: frozenset()),
    ],
)
@pytest.mark.slow
def test_a_broken_building_block_is_found(cli, monkeypatch, module, name, spoil):
    real = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: spoil(real(*arguments)))
    result = cli("lemmas", "--n", 60)
    assert result.code == 1
    assert "VIOLATED" in result.out
