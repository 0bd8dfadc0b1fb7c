"""Real programs, each with several ways to crash that depend on a number."""

import ctypes
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from crosscheck.execute.crashes import crashed
from crosscheck.execute.sandbox_main import outcome_of
from dmwc_ref import solve_sat
from tests.support import posix_only, script

pytestmark = posix_only

C = """
#include <cassert>
#include <cstdlib>
#include <vector>
int deep(int n) { volatile char pad[64] = {}; return n < 0 ? 0 : deep(n + 1) + pad[0]; }
int main(int, char** argv) {
    int way = atoi(argv[1]), n = atoi(argv[2]);
    std::vector<int> few(n);
    assert(way != 0 || n < 0);
    assert(way != 1);
    if (way == 2) return few.at(n);
    if (way == 3) return few.data()[n];
    if (way == 4) return few.data()[n] + 1;
    return deep(n);
}
"""
RUST = """
fn deep(n: usize) -> usize { if n == 0 { 0 } else { deep(n + 1) + 1 } }
fn main() {
    let given: Vec<usize> = std::env::args().skip(1).map(|a| a.parse().unwrap()).collect();
    let (few, n) = (vec![0; given[1]], given[1]);
    match given[0] {
        0 => println!("{}", few[n]),
        1 => panic!("no cut in {:?}", few),
        _ => println!("{}", deep(n)),
    }
}
"""
JAVA = """
public class Main {
    static int deep(int n) { return n % 2 == 0 ? deep(n + 1) + 1 : other(n); }
    static int other(int n) { return deep(n + 1) + 1; }
    public static void main(String[] given) {
        int way = Integer.parseInt(given[0]), n = Integer.parseInt(given[1]);
        if (way == 0) new java.util.ArrayList<Integer>().get(n);
        if (way == 1) new java.util.ArrayList<Integer>().get(n + 1);
        deep(n);
    }
}
"""
GO = """
package main
import ("os"; "strconv")
func main() {
    n, _ := strconv.Atoi(os.Args[2])
    few := make([]int, n)
    if os.Args[1] == "0" { println(few[n]) }
    if os.Args[1] == "1" { println(few[n+1]) }
    panic("no cut of " + os.Args[2])
}
"""
PYTHON = """
import sys
way, n = map(int, sys.argv[1:])
def deep(n): return deep(n + 1) if n % 2 else other(n)
def other(n): return deep(n + 1)
if way == 0: {}[n]
if way == 1: raise ValueError(f"no cut in {set(range(n))}")
deep(n)
"""
LANGUAGES = [
    (
        "g++ -g -fsanitize=address -o main main.cpp",
        C,
        "./main",
        "main.cpp:9|main.cpp:10|out_of_range|overflow at main.cpp:12|main.cpp:13|stack-overflow",
    ),
    ("rustc main.rs", RUST, "./main", "main.rs:7|main.rs:8|stack overflow"),
    ("javac Main.java", JAVA, "java Main", "Main.java:7|Main.java:8|StackOverflowError"),
    ("go build -o main main.go", GO, "./main", "main.go:7|main.go:8|no cut of N"),
    ("true main.py", PYTHON, f"{sys.executable} main.py", "KeyError|ValueError|RecursionError"),
]


@pytest.mark.parametrize(
    ("build", "source", "command", "causes"), LANGUAGES, ids=["c++", "rust", "java", "go", "python"]
)
@pytest.mark.slow
def test_each_crash_has_one_cause_whatever_the_numbers(build, source, command, causes, tmp_path):
    words = build.split()
    (tmp_path / words[-1]).write_text(source)
    if not shutil.which(words[0]) or subprocess.run(words, cwd=tmp_path).returncode:
        pytest.skip(f"there is no working {words[0]}")

    def cause(way, n):
        run = subprocess.run(
            [*command.split(), str(way), str(n)], cwd=tmp_path, capture_output=True
        )
        return crashed(run.returncode, run.stderr, 0).cause

    for way, expected in enumerate(causes.split("|")):
        (found,) = {cause(way, 3), cause(way, 12)}
        assert expected in found


def test_the_head_the_cause_and_the_tail_of_standard_error_are_kept():
    noise = "".join(f"line {i}\n" for i in range(3000))
    text = f"first\n{noise}thread 'main' panicked at a.rs:1:2:\nboom\n{noise}last\n"
    output = crashed(101, text.encode(), 0).output
    assert all(word in output for word in ("first", "boom", "last"))
    assert len(output) < 1000


@pytest.mark.slow
def test_two_crashes_of_one_exit_code_stay_two_while_they_shrink(cli):
    Path("solver.sh").write_text(
        'i=$(cat)\ncase "$i" in\n'
        '*"vertex "[5-9]" "*) echo "panicked at small.rs:1:1" >&2; exit 101;;\n'
        '*"vertex "??" "*) echo "panicked at large.rs:2:2" >&2; exit 101;; esac\n'
        f'echo "$i" | {script("solver", "main()")}\n'
    )
    options = "--kind", "vertex", "--question", "minimize", "--max-vertices", 14, "--json", "-"
    findings = cli("--n", 12, "--command", "sh solver.sh", *options).json["discrepancies"]
    assert sorted((f["vertices"], f["cause"][-12:]) for f in findings) == [
        (5, "small.rs:1:1"),
        (10, "large.rs:2:2"),
    ]


def test_colours_are_no_part_of_a_cause():
    text = "Traceback (most recent call last):\n"
    text += '  File {0}"a.py"{1}, line {0}3{1}, in f\n{0}KeyError{1}: 1\n'
    plain, coloured = (
        text.format(*codes).encode() for codes in (("", ""), ("\x1b[35m", "\x1b[0m"))
    )
    assert crashed(1, coloured, 0).cause == crashed(1, plain, 0).cause


def native_crashes(instance):
    if instance.n > 3 and instance.kind == "edge":
        ctypes.string_at(0)
    elif instance.n > 3:
        ctypes.memset(0, 0, 1)
    return solve_sat(instance)


def miscalls(instance):
    return solve_sat(instance) if instance.n < 4 else native_crashes(instance, 1)


@pytest.mark.slow
def test_two_native_crashes_of_a_function_are_two_findings(cli):
    run = "--n", 4, "--max-vertices", 8, "--solver", f"{__name__}:native_crashes", "--json", "-"
    assert len(cli(*run).json["discrepancies"]) == 2


def test_the_reason_keeps_the_numbers_that_the_signature_drops(cli):
    result = cli(
        "--max-vertices", 8, "--solver", f"{__name__}:miscalls", "--fail-fast", "--json", "-"
    )
    (finding,) = result.json["discrepancies"]
    assert "takes 1 positional argument but 2" in finding["reason"]
    assert "but 2" not in finding["signature"]


@pytest.mark.parametrize(
    ("printed", "ending", "told"),
    [
        ("a.c:7: f: Assertion `k > 0' failed.", "crashed", "assertion at a.c:7"),
        ("what():  std::bad_alloc", "out of memory", ""),
        ("no luck", "crashed", "CalledProcessError"),
    ],
)
def test_a_function_that_wraps_a_program_has_that_programs_crash(printed, ending, told):
    def wrapper():
        raise subprocess.CalledProcessError(1, "solver", stderr=printed)

    _, result = outcome_of(wrapper)
    assert (result.ending, told in result.cause, printed in result.output) == (ending, True, True)
