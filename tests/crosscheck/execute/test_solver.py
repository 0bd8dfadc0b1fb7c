"""What a run says that it tried is the function that users import."""

import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import dmwc_fpt
import dmwc_ref
from crosscheck.execute.solver import BUILT_IN
from tests.support import ROOT

PUBLIC = [
    getattr(package, name)
    for package in (dmwc_fpt, dmwc_ref)
    for name in package.__all__
    if name.startswith("solve")
]
NAMES = {pkgutil.resolve_name(solver.target): name for name, solver in BUILT_IN.items()}


@pytest.mark.parametrize("function", PUBLIC, ids=lambda function: function.__name__)
@pytest.mark.slow
def test_a_broken_public_solver_fails_its_campaign(function, tmp_path):
    for package in ("crosscheck", "dmwc_fpt", "dmwc_ref"):
        shutil.copytree(ROOT / package, tmp_path / package)
    file = tmp_path / Path(function.__code__.co_filename).relative_to(ROOT)
    broken = f"""
def {function.__name__}(instance, **options):
    from dmwc_ref import Answer
    return Answer.from_cut(instance, [])
"""
    file.write_text(file.read_text("utf-8") + broken, "utf-8")
    chosen = [] if function is dmwc_fpt.solve_fpt else ["--solver", NAMES[function]]
    with (tmp_path / "crosscheck/runner/run.py").open("a") as copy:
        copy.write("_MOST_DIAGNOSES = 0\n")  # the suspects would take most of the time
    options = ["--n", "5", "--jobs", "1", "--fail-fast", *chosen]
    command = [sys.executable, "-m", "crosscheck", *options]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    is_an_oracle = NAMES[function] in ("sat", "ilp", "brute")
    assert run.returncode == 1 or (is_an_oracle and run.returncode == 3)
    assert "survives" in run.stdout
