"""``solve``, ``verify`` and ``export``."""

import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from crosscheck.report import scene
from dmwc_ref import Answer, format_instance
from tests.support import DATA, ROOT, SHADED, hard_cover, outside_cases, start, vertex_cover

TOWNS = ROOT / "tests/dmwc_ref/formats/samples/towns.csv"


def saved(name, content):
    text = content if isinstance(content, str) else format_instance(content)
    Path(name).write_text(text, "utf-8")
    return name


@pytest.mark.parametrize("method", ["auto", "sat", "ilp", "fpt", "brute", "approx"])
def test_what_solve_prints_verify_accepts(cli, method):
    graph = TOWNS, "--terminals", "Zürich,Chur", "--kind", "edge", "--weight", "weight"
    result = cli("solve", *graph, "--method", method, "--json", "a.json")
    assert result.code == 0
    assert "edgelist, 5 vertices, 8 edges, directed, 2 terminals" in result.err
    answer = json.loads(Path("a.json").read_text())
    assert (answer["status"], answer["weight"]) == ("CUT", 11)
    assert ["Chur", "Zürich"] in answer["cut"]
    assert cli("verify", *graph, saved("answer", result.out)).code == 0
    assert cli("verify", *graph, "answer", "--budget", 10).code == 1


@pytest.mark.parametrize("case", outside_cases())
def test_outside_optima(cli, case):
    terminals = ["--terminals", case["terminals"]] * (case["terminals"] != "-")
    result = cli("solve", DATA / case["file"], "--kind", case["kind"], *terminals, "--json", "-")
    assert (result.code, result.json["weight"]) == (0, int(case["optimum"]))


def test_standard_input_and_a_terminal_that_knows_only_ascii():
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    with TOWNS.open() as file:
        process = start("solve", "-", "--terminals", "Bern,Chur", stdin=file, env=env)
        out, _ = process.communicate()
    assert (process.returncode, out) == (0, "c weight 2\ns CUT\nv Z\\xfcrich Basel\n")


def test_a_rejected_cut_gets_its_path(cli):
    result = cli("verify", TOWNS, saved("answer", "s CUT\nv Basel\n"), "--terminals", "Bern,Chur")
    assert (result.code, result.out) == (1, "INVALID: the path Chur -> Zürich -> Bern survives\n")


def test_a_bare_no_is_inconclusive(cli, ring):
    assert cli("verify", ring, saved("answer", "s NO\n")).code == 4


@pytest.mark.parametrize(("budget", "weight"), [("0.3", 0.3), ("0.29", None)])
def test_weights_and_budgets_are_in_the_files_units(cli, budget, weight):
    graph = saved("g.csv", "a,b,0.1\nb,a,0.2\n"), "--terminals", "a,b", "--kind", "edge"
    result = cli("solve", *graph, "--weight", 3, "--budget", budget, "--json", "-")
    assert (result.code, result.json["weight"]) == (0, weight)


@pytest.mark.parametrize(
    ("options", "cut"),
    [
        (["--terminals", "a,b,c"], None),
        (["--terminals", "a,b,c", "--deletable-terminals"], ["b"]),
        (["--pairs", "a,c,d,e"], ["b"]),
    ],
)
def test_variants_of_the_problem(cli, options, cut):
    graph = saved("g.csv", "a,b\nb,c\nd,b\nb,e\n")
    assert cli("solve", graph, *options, "--json", "-").json["cut"] == cut


@pytest.mark.parametrize("budget", [[], ["--budget", 4]])
def test_a_certificate_is_accepted_only_as_it_was_made(cli, budget):
    graph = saved("g.dmwc", vertex_cover(6)), *budget
    answer = saved("answer", cli("solve", *graph, "--certificate", "proof").out)
    proof = Path("proof").read_text()
    assert cli("verify", *graph, answer, "--certificate", "proof").out.startswith("PROVED")

    other = saved("other.dmwc", vertex_cover(6).changed(n=13)), *budget
    assert cli("verify", *other, answer, "--certificate", "proof").code == 1
    for forged in (proof[:-40], proof.replace('"lower_bound": 5', '"lower_bound": 6')):
        assert cli("verify", *graph, answer, "--certificate", saved("forged", forged)).code == 1


def test_a_proof_is_exported_for_another_checker(cli):
    import dratify

    graph = saved("g.dmwc", vertex_cover(6))
    cli("solve", graph, "--certificate", "proof")
    assert cli("export", graph, "f.cnf", "f.drup", "--certificate", "proof").code == 0
    formula = dratify.parse_dimacs(Path("f.cnf").read_text())
    assert dratify.check_proof(formula, Path("f.drup").read_text(), check_rat=False).ok


def test_a_proof_out_of_reach_is_not_reported_as_proved(cli, monkeypatch):
    monkeypatch.setattr("dmwc_ref.proofs.prover._MOST_CONFLICTS", 0)
    monkeypatch.setattr("dmwc_ref.proofs.prover.branching_proof", lambda *arguments: None)
    result = cli("solve", saved("g.dmwc", vertex_cover(6)), "--certificate", "proof")
    assert result.code == 4
    assert "NOT PROVED" in result.err
    assert not Path("proof").exists()


def test_out_of_time_it_shows_progress_and_marks_its_bounds_as_unproved(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.cli.common.console._FIRST_TICK", 0.1)
    result = cli("solve", saved("g.dmwc", hard_cover()), "--timeout", 1)
    assert result.code == 4
    assert "still solving" in result.err
    assert all(words in result.out for words in ("c UNPROVED", "c lower bound", "s UNKNOWN"))


def test_explain_and_draw(cli):
    result = cli("solve", saved("g", SHADED), "--method", "fpt", "--explain", "--draw", "g.svg")
    for words in ("{5}: {3, 4}", "Z1 = {3, 4}", "Z2 = ", "torso has 3 vertices", "S = {5}"):
        assert words in result.out
    assert "reverse" in Path("g.svg").read_text()
    assert cli("verify", "g", saved("answer", result.out)).code == 0


def test_an_edge_bends_around_a_vertex_in_its_way():
    assert scene._control(0, 200, 0, [100j]) == 100
    assert abs(scene._control(0, 200, 0, [100]).imag) > 40


def test_labels_stay_text_in_a_drawing(cli):
    graph = saved("g.csv", "a,<i>&\n<i>&,b\n")
    assert cli("solve", graph, "--terminals", "a,b", "--draw", "g.svg").code == 0
    assert "<i>&" in "".join(ElementTree.parse("g.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", TOWNS], "--terminals"),
        (["solve", TOWNS, "--terminals", "Bern,Chru"], "the nearest label is 'Chur'"),
        (["solve", "ring.dmwc", "--format", "gml"], "ring.dmwc:1: expected"),
        (["solve", "ring.dmwc", "--budget", "-1"], "--budget"),
        (["solve", "ring.dmwc", "--explain"], "--method fpt"),
        (["solve", "ring.dmwc", "--json", "ring.dmwc"], "also an input"),
        (["verify", "ring.dmwc", "ring.dmwc"], "ring.dmwc:1: expected 's CUT'"),
        (["export", "ring.dmwc", "f.cnf"], "--budget"),
    ],
)
def test_refusals(cli, ring, arguments, message):
    assert message in cli(*arguments).refusal()


def test_vertices_on_no_edge_cost_nothing(cli):
    Path("x").write_text("p dmwc vertex 20000000 2\nt 1 2\na 1 19999999\na 19999999 2\n")
    Path("answer").write_text(cli("solve", "x", "--certificate", "proof").out)
    assert "v 19999999" in Path("answer").read_text()
    assert cli("verify", "x", "answer").out.startswith("VALID")
    assert cli("verify", "x", "answer", "--certificate", "proof").out.startswith("PROVED")
    assert "on no edge" in cli("export", "x", "x.lp").refusal()


def test_the_time_limit_covers_reading():
    with start("solve", "-", "--timeout", "0.1", "--json", "-", stdin=subprocess.PIPE) as process:
        assert process.wait(60) == 4
        assert json.loads(process.stdout.read())["status"] == "UNKNOWN"


def test_columns_and_labels_can_be_chosen(cli):
    Path("x.csv").write_text("a,pp,b\nb,pp,c\n")
    Path("x.dot").write_text("digraph {1 [town=a] 2 [town=b] 3 [town=c] 1 -> 2 -> 3}")
    for options in (["x.csv", "--columns", "1,3"], ["x.dot", "--label", "town"]):
        assert cli("solve", *options, "--terminals", "a,c", "--json", "-").json["cut"] == ["b"]


@pytest.mark.parametrize(
    ("answer", "code"),
    [("s CUT\ne 3 2\n", 0), ("s CUT\ne 2 3\n", 2), ("a b a\n", 0), ("a a a\n", 1), ("2\n", 4)],
)
def test_verify_takes_the_ends_of_edges_and_bare_labels(cli, answer, code):
    graph = saved("g.dmwc", "p dmwc edge 3 3\nt 1 2\ne 1 3\na 3 2\na 3 2\n")
    assert cli("verify", graph, saved("answer.txt", answer)).code == code


def test_a_back_end_is_asked_and_weights_beyond_it_are_refused(cli):
    ilp = "--method", "ilp"
    assert cli("solve", saved("g.dmwc", SHADED), *ilp, "--backend", "HiGHS").out.endswith("v 5\n")
    heavy = saved("h.dmwc", f"p dmwc edge 2 2\nt 1 2\na 1 2 {2**60}\na 2 1 {2**60 + 1}\n")
    assert "--method sat has no such limit" in cli("solve", heavy, *ilp).refusal()


def test_a_wrong_cut_is_never_printed(cli, monkeypatch):
    monkeypatch.setattr("dmwc_ref.solve_sat", lambda i, time_limit: Answer.from_cut(i, []))
    result = cli("solve", saved("g.dmwc", SHADED), "--method", "sat")
    assert (result.code, result.out) == (3, "")
