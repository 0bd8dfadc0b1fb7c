"""The manual, followed word for word, but with fewer instances; and the examples."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import dmwc_fpt
import dmwc_ref
from crosscheck.cli import command_line
from crosscheck.execute.solver import BUILT_IN
from crosscheck.generate.versions import FAMILIES
from tests.support import ROOT, posix_only

crosscheck = command_line()
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.mark.slow
@posix_only
@pages_with("sh")
def test_commands_run(page, tmp_path):
    run_lines("".join(blocks(page, "sh")).replace("--n 2000", "--n 24").splitlines(), tmp_path)


def run_lines(lines, tmp_path):
    if any(line.startswith("g++") for line in lines) and not shutil.which("g++"):
        pytest.skip("there is no C++ compiler")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for line in lines:
        run = subprocess.run(line, shell=True, cwd=tmp_path, env=env, capture_output=True)
        assert run.returncode == int(line.endswith("# exits 1")), (line, run.stdout, run.stderr)


@pages_with("python")
@pytest.mark.slow
def test_python_blocks_pass_as_tests(page, tmp_path):
    (tmp_path / "test_page.py").write_text("\n".join(blocks(page, "python")))
    assert subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path).returncode == 0


def test_long_commands_parse():
    text = "".join(block for page in PAGES for block in blocks(page, "bash")).replace("$i", "1")
    commands = [shlex.split(line) for line in re.findall(r"(?<!\()\bcrosscheck (.*)", text)]
    assert len(commands) > 5
    for words in commands:
        command = crosscheck.commands[words.pop(0)] if words[0].isalpha() else crosscheck
        assert not command.make_context("crosscheck", words).args


@every_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path
        assert target.exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [t.lower().replace(".", "").replace(" ", "-") for t in titles]


def test_the_page_of_options_and_the_typed_keywords_are_made_from_the_table():
    files = runpy.run_path(ROOT / ".ci/options_page.py")["FILES"]
    assert [
        name for name, text in files.items() if (ROOT / name).read_text("utf-8") != text()
    ] == []


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("name", ["cpp-repository", "python-repository"])
def test_the_workflow_of_a_new_repository_passes(name, tmp_path):
    if name.startswith("cpp") and not (shutil.which("make") and shutil.which("g++")):
        pytest.skip("there is no make, or no C++ compiler")
    workflow = (ROOT / "examples" / name / ".github/workflows/crosscheck.yml").read_text()
    command = re.findall("run: (.*)", workflow)[-1]
    file = "crosscheck.toml" if name.startswith("cpp") else "pyproject.toml"
    fewer = f"sed -i.old 's/^html.*/n = 60/' {file}"
    run_lines([f"cd examples/{name} && {fewer} && {command} && crosscheck fuzz --n 30"], tmp_path)


def test_every_public_name_is_documented():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    names = [*dmwc_ref.__all__, *dmwc_fpt.__all__, *FAMILIES, *BUILT_IN, *crosscheck.commands]
    assert [name for name in names if not re.search(rf"\b{name}\b", manual)] == []


def commands_in(example):
    text = (ROOT / "examples" / example).read_text()
    lines = re.findall(r"(?m)^[ /]*((?:crosscheck|g\+\+) .*)", text)
    assert lines
    return lines


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("name", ["buggy.py", "gap.py", "solver.cpp", "solver.py", "st_cuts.py"])
def test_the_commands_in_an_example_run(name, tmp_path):
    run_lines(list(map(shortened, commands_in(name))), tmp_path)


def test_the_commands_in_the_example_of_a_rule_are_run_with_the_manual():
    in_the_manual = "".join(blocks(ROOT / "docs/parts.md", "sh")).splitlines()
    assert set(commands_in("rule.py")) <= set(in_the_manual)


def shortened(line):
    """A command that ends at its first finding is run as it stands."""
    if "--fail-fast" in line:
        return line
    return line.replace(" --solver", " --n 60 --solver").replace(" --stream", " --stream --n 60")


@pytest.mark.slow
def test_the_python_example_passes_with_every_feature(cli):
    command = shlex.join([sys.executable, "-S", str(ROOT / "examples/solver.py")])
    assert (
        cli(
            "--n",
            150,
            "--command",
            command,
            "--stream",
            "--with",
            "weights,two-way",
            "--max-optimum",
            10,
        ).code
        == 0
    )
