import shutil
import subprocess
from pathlib import Path

import pytest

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
