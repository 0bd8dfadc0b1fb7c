import shutil
import subprocess
from pathlib import Path

import pytest

from tests.crosscheck.features.fuzz.coverage import elsewhere
from tests.support import ROOT, posix_only

pytestmark = [pytest.mark.slow, posix_only]
#: These ignore their input, so their coverage has to stay as it is.
STEADY = {
    "a destructor at exit": "std::vector<std::string> names;\nvoid run() {}",
    "two threads": (
        "std::atomic<unsigned> sink;\n"
        "void work() { for (int i = 0; i < 30000; i++) if (i % 3) sink += i; else sink--; }\n"
        "void run() { std::thread a(work), b(work); a.join(); b.join(); }"
    ),
    "errno": "void run() { if (errno) __builtin_trap(); }",
}
HEADERS = "".join(
    f"#include <{h}>\n" for h in ["atomic", "cerrno", "cstdio", "string", "thread", "vector"]
)
SOLVER = ROOT / "examples/solver.cpp"


def search(cli, *options):
    result = cli("fuzz", "--jobs", 1, "--max-optimum", 4, *options, "--json", "-")
    assert result.code == 0
    return result.json["search"]


def build(cli, compiler, *arguments):
    if not shutil.which(compiler):
        pytest.skip(f"there is no {compiler}")
    flags = cli("fuzz", "--cflags").out.split()
    subprocess.run([compiler, "-std=c++17", "-O2", "-pthread", *flags, *arguments], check=True)


@pytest.mark.parametrize(
    "name", ["in_a_thread", "in_a_fork", "in_a_new_interpreter", "after_a_recursion_error"]
)
def test_no_line_that_ran_is_listed(cli, name):
    found = search(cli, "--n", 2, "--solver", f"{elsewhere.__name__}:{name}")
    listed = {line for lines in found["never_ran"].values() for line in lines}
    ran = {f.__code__.co_firstlineno + 1 for f in (elsewhere.work, elsewhere.at_import)}
    assert listed.isdisjoint(ran)
    assert bool(listed) != bool(found["untraced"])


def test_what_is_unsteady_is_left_out_and_named(cli):
    assert search(cli, "--n", 30, "--solver", f"{elsewhere.__name__}:by_chance")["unsteady"]


@pytest.mark.parametrize("name", STEADY)
def test_a_steady_program_has_steady_coverage(cli, name):
    main = 'int main() { run(); puts("s VALUE 0"); }'
    Path("p.cpp").write_text(f"{HEADERS}{STEADY[name]}\n{main}\n")
    build(cli, "g++", "p.cpp", "-o", "p")
    found = search(cli, "--part", "lower-bound", "--n", 60, "--command", "./p")
    assert 0 < found["curves"][0][-1]["branches"] < 60


def test_a_shared_library_repeats_and_has_its_lines_listed(cli):
    Path("library.cpp").write_text(
        SOLVER.read_text().replace("int main() {", "void serve() {")
        + "int unused(int x) {\n  return 3 * x;\n}\n"
    )
    Path("main.cpp").write_text("void serve();\nint main() { serve(); }\n")
    build(cli, "g++", "-shared", "-fPIC", "library.cpp", "-o", "libsolver.so")
    build(cli, "g++", "main.cpp", "./libsolver.so", "-o", "p")
    first, second = (search(cli, "--n", 150, "--command", "./p", "--stream") for _ in range(2))
    assert first["curves"][0][-1]["branches"] == second["curves"][0][-1]["branches"]
    lines = Path("library.cpp").read_text().splitlines()
    listed = [lines[number - 1] for number in first["never_ran"]["library.cpp"]]
    assert "  return 3 * x;" in listed
    assert len(listed) < 12
    taken, in_all = first["branches"]["./p"]
    assert in_all / 2 < taken < in_all


def test_a_static_program_of_clang_is_not_blamed(cli):
    build(cli, "clang++", "-static", SOLVER, "-o", "p")
    assert search(cli, "--n", 40, "--command", "./p", "--stream")["blind"] == []


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_no_line_of_the_example_that_ran_is_listed(cli, compiler):
    build(cli, compiler, SOLVER, "-o", "p")
    (numbers,) = search(cli, "--n", 150, "--command", "./p", "--stream")["never_ran"].values()
    lines = SOLVER.read_text().splitlines()
    assert [lines[n - 1] for n in numbers if lines[n - 1].endswith(("{", "}"))] == []


def test_code_that_is_sent_elsewhere_gets_no_probes(cli):
    Path("sends.py").write_text(
        "import cloudpickle, subprocess, sys\n"
        "from dmwc_ref import solve_sat\n"
        "def solve(instance):\n"
        "    def work():\n"
        "        return 1\n"
        "    run = 'import pickle, sys; pickle.load(sys.stdin.buffer)()'\n"
        "    code = cloudpickle.dumps(work)\n"
        "    subprocess.run([sys.executable, '-c', run], input=code, check=True)\n"
        "    return solve_sat(instance)\n"
    )
    assert search(cli, "--n", 3, "--solver", "sends:solve")["blind"] == ["sends:solve"]
