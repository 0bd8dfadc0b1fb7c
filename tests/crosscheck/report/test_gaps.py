def test_a_pass_names_what_it_did_not_try(cli):
    options = "--solver", "dmwc_ref:solve_sat", "--kind", "edge", "--question", "decide"
    result = cli("--n", 3, *options, "--with", "two-way", "--json", "-")
    assert result.json["not_tried"] == ["weights", "vertex", "minimize"]
    assert "Not tried: weights (--with weights), vertex cuts (--kind vertex)" in result.err


def test_a_replay_names_what_its_files_lack(cli, ring):
    gaps = cli("replay", ring, "--solver", "sat", "--json", "-").json["not_tried"]
    assert gaps == ["undeletable", "parallel", "loops", "weights", "two-way", "edge"]
