from pathlib import Path

from dmwc_ref import read_instance, solve_sat


def test_generate_writes_instances_with_their_optima(cli):
    assert cli("generate", "--n", 12, "--out", "set").code == 0
    rows = [line.split("\t") for line in Path("set/optima.tsv").read_text().splitlines()[1:]]
    assert len(rows) == 12
    for name, _, kind, optimum, *sizes in rows:
        instance = read_instance(Path("set", name))
        assert list(map(int, sizes)) == [instance.n, instance.m, len(instance.terminals)]
        assert (instance.kind, str(solve_sat(instance).weight).lower()) == (kind, optimum)
    assert "already there" in cli("generate", "--seed", 1, "--out", "set").refusal()
