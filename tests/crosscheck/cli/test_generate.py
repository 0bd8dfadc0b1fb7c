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


def test_a_second_run_into_a_folder_keeps_the_rows_of_the_first(cli):
    assert cli("generate", "--n", 3, "--out", "set").code == 0
    result = cli("generate", "--set", "small-1", "--max-optimum", 3, "--out", "set")
    assert (result.code, "a part of small-1" in result.out, "checksum" in result.out) == (0, 1, 0)
    named = [line.split("\t")[0] for line in Path("set/optima.tsv").read_text().splitlines()[1:]]
    assert sorted(named) == sorted(path.name for path in Path("set").glob("*.dmwc"))
