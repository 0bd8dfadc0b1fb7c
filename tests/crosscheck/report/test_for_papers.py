import shutil
import subprocess
from pathlib import Path

import pytest

from crosscheck.report.tex import as_tex

LABELS = ["a_b%", "\\end{x}", 'q"#$', "~^&{"]


@pytest.mark.parametrize(
    ("file", "command"),
    [("cut.dot", "dot -Tsvg"), ("cut.tex", "pdflatex -halt-on-error -no-shell-escape")],
)
def test_a_drawing_compiles_whatever_its_labels(cli, file, command):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"there is no {command.split()[0]}")
    Path("g.tsv").write_text("".join(f"s\t{label}\n{label}\tt\n" for label in LABELS))
    assert cli("solve", "g.tsv", "--no-header", "--terminals", "s,t", "--draw", file).code == 0
    subprocess.run([*command.split(), file], check=True, capture_output=True)


@pytest.mark.parametrize("suffix", [".svg", ".dot", ".tex"])
def test_loops_weights_and_two_way_edges_are_drawn(cli, suffix):
    Path("g.dmwc").write_text("p dmwc edge 3 3\nt 1 2\ne 1 3 7\na 3 2 inf\na 3 3\n")
    assert cli("solve", "g.dmwc", "--draw", f"g{suffix}").code == 0
    signs = {
        ".svg": ["w=7", " C", "undeletable"],
        ".dot": ['dir="both"', "darkgreen", "3 -> 3", 'capacity="inf"'],
        ".tex": ["<->, cut", "loop above", "undeletable"],
    }
    assert [sign for sign in signs[suffix] if sign not in Path(f"g{suffix}").read_text()] == []


@pytest.mark.slow
def test_of_a_large_graph_the_part_around_the_cut_is_drawn(cli):
    edges = "".join(f"a {v} {v + 1} {1 if v == 100 else 2}\n" for v in range(1, 200))
    Path("g.dmwc").write_text(f"p dmwc edge 200 199\nt 1 200\n{edges}")
    cli("solve", "g.dmwc", "--draw", "g.tex")
    assert {"(v100)", "showing"} <= set(Path("g.tex").read_text().split())


def test_letters_that_need_no_package():
    assert as_tex("Ωλ") == r"$\Omega$$\lambda$"
    assert as_tex("þ") == r"{\fontencoding{T1}\selectfont \th{}}"
    assert as_tex("ą") == r"{\fontencoding{T1}\selectfont \k{a}}"
