"""Preconditions are kept by repair. networkx and the SAT oracle say whether they hold."""

from pathlib import Path

import networkx as nx
import pytest

from crosscheck.generate.generator import candidates
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.generate.versions import VERSIONS
from dmwc_ref import solve_sat, verify
from tests.support import script, violation_of

HOLDS = {
    "connected": lambda i: nx.is_connected(i.to_networkx().to_undirected()),
    "solvable": lambda i: verify(i, i.deletable()),
    "positive": lambda i: 0 not in i.deletable().values(),
    "acyclic": lambda i: nx.is_directed_acyclic_graph(i.to_networkx(directed=True)),
}


@pytest.mark.parametrize(
    "settings",
    [
        *(GeneratorSettings(assume=(name,)) for name in HOLDS),
        GeneratorSettings(min_terminals=5),
        GeneratorSettings(min_terminals=3, assume=tuple(HOLDS), features=()),
        GeneratorSettings(undirected=True, assume=("connected", "solvable")),
    ],
    ids=lambda settings: ",".join(settings.assume) or "terminals",
)
def test_every_family_stays_and_every_instance_keeps_to_them(settings):
    cases = [
        next(candidates(settings, index, violation=violation_of(settings))) for index in range(150)
    ]
    families = VERSIONS[settings.generator].families
    assert {case.family for case in cases} == {family.name for family in families}
    for case in cases:
        assert len(case.instance.terminals) >= settings.min_terminals
        assert all(HOLDS[name](case.instance) for name in settings.assume)
        if case.known_optimum in range(8):
            assert solve_sat(case.instance).weight == case.known_optimum


def test_the_opening_questions_keep_to_them_too(cli):
    body = """
        lines = sys.stdin.readlines()
        if len(lines[1].split()) < 5:
            open("too few", "w")
        print(answer(lines))
    """
    assert cli("--n", 2, "--command", script("solver", body), "--min-terminals", 4).code == 0
    assert not Path("too few").exists()


def test_a_saved_instance_that_breaks_one_is_refused(cli, ring):
    assert (
        "does not keep to --assume acyclic" in cli("replay", ring, "--assume", "acyclic").refusal()
    )


@pytest.mark.slow
def test_power_says_what_a_precondition_costs(cli):
    options = "--fault", "no-terminal-crashes", "--n", 240, "--seeds", 1, "--no-baseline"
    assert (
        "its preconditions: no-terminal-crashes" in cli("power", *options, "--min-terminals", 2).out
    )
