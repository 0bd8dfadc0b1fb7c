"""What the architecture promises, and import-linter cannot say."""

import dataclasses
import importlib
import pkgutil
import shutil
import subprocess
import sys

import pytest

import crosscheck
from tests.support import ROOT


def without(feature, folder):
    """Runs the command line of a copy that lacks the feature."""
    for package in ("crosscheck", "dmwc_fpt", "dmwc_ref"):
        shutil.copytree(ROOT / package, folder / package)
    shutil.rmtree(folder / "crosscheck/features" / feature)
    table = folder / "crosscheck/features/table.py"
    table.write_text(table.read_text().replace(f'    "{feature}.feature",\n', ""))

    def run(words):
        command = [sys.executable, "-m", "crosscheck", *words.split()]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    ("feature", "use"),
    [
        ("parts", "part torso"),
        ("fuzz", "fuzz"),
        ("gates", "--max-slowdown 2 --baseline sat"),
        ("ladder", "ladder"),
        ("bench", "bench --set small-1"),
        ("dask", "--scheduler nowhere"),
    ],
)
def test_a_feature_goes_with_its_folder_and_one_line(tmp_path, feature, use):
    run = without(feature, tmp_path)
    assert run("--help").returncode == 0
    assert run("--n 8 --shard 1/1 --json r.json").returncode == 0
    assert run("merge r.json --html r.html").returncode == 0
    assert run("generate --n 2 --out drawn").returncode == 0
    assert "No such" in run(use).stderr


@pytest.mark.slow
def test_with_no_large_instances_the_time_gate_is_not_met(tmp_path):
    outcome = without("ladder", tmp_path)("--n 20 --solver sat --baseline sat --max-slowdown 9")
    assert outcome.returncode == 4
    assert "too small" in outcome.stdout


def test_no_class_outside_the_schema_has_over_20_fields():
    names = [each.name for each in pkgutil.walk_packages(crosscheck.__path__, "crosscheck.")]
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    classes = {each for m in modules for each in vars(m).values() if isinstance(each, type)}
    sizes = {c: len(dataclasses.fields(c)) for c in classes if dataclasses.is_dataclass(c)}
    assert len(sizes) > 30
    assert [c for c in sizes if sizes[c] > 20 and c.__module__.startswith("crosscheck")] == []
