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


@pytest.mark.slow
def test_a_feature_goes_with_its_folder_and_one_line(tmp_path):
    for package in ("crosscheck", "dmwc_fpt", "dmwc_ref"):
        shutil.copytree(ROOT / package, tmp_path / package)
    shutil.rmtree(tmp_path / "crosscheck/features/bench")
    table = tmp_path / "crosscheck/features/table.py"
    table.write_text(table.read_text().replace('    "bench.feature",\n', ""))

    def code(*words):
        return subprocess.run([sys.executable, "-m", "crosscheck", *words], cwd=tmp_path).returncode

    assert code("--n", "8", "--shard", "1/1", "--json", "r.json") == 0
    assert code("merge", "r.json", "--html", "r.html") == 0
    assert code("generate", "--n", "2", "--out", "drawn") == 0
    assert code("bench", "--set", "small-1") == 2


def test_no_class_outside_the_schema_has_over_20_fields():
    names = [each.name for each in pkgutil.walk_packages(crosscheck.__path__, "crosscheck.")]
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    classes = {each for m in modules for each in vars(m).values() if isinstance(each, type)}
    sizes = {c: len(dataclasses.fields(c)) for c in classes if dataclasses.is_dataclass(c)}
    assert len(sizes) > 30
    assert [c for c in sizes if sizes[c] > 20 and c.__module__.startswith("crosscheck")] == []
