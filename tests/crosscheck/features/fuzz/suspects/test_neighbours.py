import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.crosscheck.features.fuzz.suspects import guilty
from tests.crosscheck.rogues import as_function
from tests.support import ENV, ROOT, start

GUILTY_LINE = guilty.drop_a_parallel_edge.__code__.co_firstlineno + 4
TWO_ARCS = "p dmwc edge 2 2\nt 1 2\na 1 2\na 1 2\n"


@pytest.fixture
def replay(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.features.fuzz.suspects.neighbours._MOST_NEIGHBOURS", 120)
    monkeypatch.setattr("crosscheck.runner.run._MOST_DIAGNOSES", 1)
    Path("two.dmwc").write_text(TWO_ARCS)
    return lambda *options: cli("replay", "two.dmwc", "--question", "minimize", *options)


def test_a_finding_names_its_guilty_line_in_every_report(replay, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(ROOT))
    result = replay("--solver", f"{guilty.__name__}:solve", "--json", "-", "--html", "r.html")
    finding = result.json["discrepancies"][0]
    suspect = finding["suspect_code"][0]
    assert (suspect["function"], suspect["file"]) == ("drop_a_parallel_edge", guilty.__file__)
    assert GUILTY_LINE in suspect["lines"]
    assert finding["passes"].startswith(("without the arc 1 -> 2", "with the arc 2 -> 1"))
    assert finding["printed"] == "<b>2 edges</b>\n::error::on the side\n"
    place = f"file=tests/crosscheck/features/fuzz/suspects/guilty.py,line={suspect['lines'][0]},"
    assert f"\n::error {place}" in result.err
    assert "\n::error::" not in result.err
    page = Path("r.html").read_text()
    assert "# the guilty line" in page
    assert "<b>" not in page


def test_where_nothing_stands_out_there_is_no_suspect(replay):
    result = replay("--solver", f"{guilty.__name__}:always_no", "--json", "-")
    assert result.json["discrepancies"][0]["suspect_code"] == []
    assert "  suspects " not in result.err


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("g++") or not shutil.which("addr2line"), reason="no g++")
def test_a_program_has_suspects_too(cli, replay):
    guard = "void guard(int edges) {\n  if (edges == 2)\n    __builtin_trap();\n}\n"
    Path("guard.cpp").write_text(
        f"#include <cstdio>\n{guard}int main() {{\n  int n, m;\n"
        '  if (scanf("p dmwc %*s %d %d", &n, &m) == 2) guard(m);\n  puts("s VALUE 0");\n}\n'
    )
    subprocess.run(
        ["g++", *cli("fuzz", "--cflags").out.split(), "-o", "p", "guard.cpp"], check=True
    )
    Path("two.dmwc").write_text("p dmwc edge 3 2\nt 1 2\na 1 3\na 2 3\n")
    findings = replay("--command", "./p", "--json", "-").json["discrepancies"]
    (crash,) = [finding for finding in findings if finding["fault"] == "crash"]
    suspect = crash["suspect_code"][0]
    assert (suspect["file"], suspect["function"], suspect["lines"][0]) == ("guard.cpp", "guard", 4)


@pytest.mark.parametrize(
    ("name", "expression", "value"),
    [("raises", "secret", "42"), ("solve", "instance.m + 40", "42")],
)
@pytest.mark.slow
def test_the_debugger_stops_in_the_solver(replay, name, expression, value):
    options = "--solver", f"{guilty.__name__}:{name}", "--pdb"
    process = start("replay", "two.dmwc", *options, stdin=subprocess.PIPE)
    out, _ = process.communicate(f"p {expression}\nq\n")
    assert f"(Pdb) {value}" in out
    assert process.returncode == 1


def test_for_a_program_the_debugger_is_a_command(replay):
    program = shlex.join(["sh", "-c", "grep -c '^a' >&2; echo s NO"])
    command = replay("--command", program, "--pdb").out.splitlines()[-1]
    run = subprocess.run(command, shell=True, capture_output=True, text=True, env=ENV)
    assert (run.stdout, run.stderr) == ("s NO\n", "2\n")


def test_a_question_that_ran_out_of_time_is_told_with_its_answer(replay):
    Path("two.dmwc").write_text(TWO_ARCS.replace("2 2", "4 2"))
    result = replay(*as_function("hangs"), "--timeout", 0.2)
    told = " ".join(result.out.split())
    assert "4 vertices and 2 edges; question: minimize; right: s CUT" in told


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("g++") or not shutil.which("addr2line"), reason="no g++")
def test_a_program_with_no_lines_is_told_so(cli, replay):
    Path("zero.cpp").write_text('#include <cstdio>\nint main() { puts("s VALUE 0"); }\n')
    flags = cli("fuzz", "--cflags").out.split()
    subprocess.run(["g++", *flags, "-g0", "-o", "p", "zero.cpp"], check=True)
    assert "no line information" in replay("--command", "./p").out
