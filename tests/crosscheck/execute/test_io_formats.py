"""Programs as they are: common formats in, and labels or a value out."""

import shlex
import shutil
from contextlib import nullcontext
from pathlib import Path

import pytest

from crosscheck.commands.catalogue import Context
from crosscheck.commands.planning import plan_of
from crosscheck.execute.io_formats import IOFormat
from crosscheck.features.table import CATALOGUE
from crosscheck.generate.question import Question
from crosscheck.options.choices import Choices
from crosscheck.runner.plan import Mode
from crosscheck.runner.preconditions import Preconditions
from dmwc_ref import Edge, InputError, Instance
from dmwc_ref.formats.source import Source
from tests.support import posix_only, script

pytestmark = posix_only

#: It reads METIS and terminals from 0, and prints the optimum with SLIP added if that is over 1.
FROM_METIS = """
    _, *rows = open(sys.argv[1]).read().splitlines()
    edges = [f"e {u} {v}" for u, row in enumerate(rows, 1) for v in row.split() if u < int(v)]
    terminals = " ".join(str(int(t) + 1) for t in sys.argv[3::2])
    cut = answer([f"p dmwc edge {len(rows)} {len(edges)}", f"t {terminals}", *edges]).split()[3:]
    print(f"time=3 cut={len(cut) + SLIP * (len(cut) > 1)} done")
"""


@pytest.mark.parametrize("slip", [0, 1])
@pytest.mark.slow
def test_metis_in_and_a_value_out(cli, slip):
    program = script("cutter", FROM_METIS.replace("SLIP", str(slip)))
    io = "--input", "metis", "--output", "value", "--match", r"cut=(\d+)"
    result = cli(
        "--n", 6, "--max-optimum", 4, "--command", f"{program} {{}} '-t {{terminal0}}'", *io
    )
    assert result.code == slip
    assert len(list(Path().glob("crosscheck-findings/*.input"))) == slip


def test_lemon_reads_dimacs(cli):
    if not shutil.which("dimacs-solver"):
        pytest.skip("there is no dimacs-solver of LEMON's")
    io = "--input", "dimacs", "--output", "value", "--match", r"Max flow value: (\d+)"
    command = "sh -c 'dimacs-solver -long 2>&1'"
    assert (
        cli("part", "st-cut", "--n", 20, "--with", "weights", "--command", command, *io).code == 0
    )


@pytest.mark.parametrize(("labels", "code"), [("1 2 deleted deleted 1", 0), ("1 2 1 2 1", 1)])
def test_verify_takes_labels(cli, ring, labels, code):
    Path("answer").write_text(f"s LABELS\nl {labels}\n")
    assert cli("verify", ring, "answer").code == code


@pytest.mark.slow
def test_scipy_passes_within_its_32_bits(cli):
    options = "--kind", "edge", "--with", "weights", "--max-weight", 10**9, "--n", 60
    assert cli("part", "st-cut", *options, "--solver", "examples.st_cuts:by_scipy").code == 0


@pytest.mark.parametrize(
    ("command", "name", "given", "most"),
    [
        ("campaign", "metis", {}, 2**31 - 1),
        ("campaign", "metis", {"max_weight": 2**40}, 2**40),
        ("part", "dimacs", {}, 2**31 - 1),
    ],
)
def test_what_a_format_rules_out_is_asked_only_by_name(command, name, given, most):
    options = {"commands": ("true {terminals}",), "input": name, "families": ("my:family",)}
    part = "st-cut" if command == "part" else ""
    choices = Choices(command, CATALOGUE.options[command], options | given)
    plan = plan_of(Context(choices, CATALOGUE), Mode(), part=part)
    assert plan.instances.max_weight == most
    assert {"parallel", "loops"}.isdisjoint(plan.instances.features)
    no_edge = Question(Instance("edge", 2, [], [1, 2]))
    assert bool(Preconditions.built_in(plan).violation(no_edge)) == (name == "metis")


@posix_only
def test_matches_that_differ_are_refused_with_a_pattern_for_the_last(cli, ring):
    run = "replay", ring, "--command", "sh -c 'echo cut=11; echo cut=2'", "--output", "value"
    message = cli(*run, "--match", r"cut=(\d+)").refusal()
    assert "'11', '2'" in message
    assert cli(*run, "--match", shlex.split(message)[-1]).code == 0


#: It reads weighted METIS, and writes a cut of the edges, as numbered there, to a file.
TO_A_FILE = """
    _, *rows = open(sys.argv[1]).read().splitlines()
    rows = [zip(row.split()[::2], row.split()[1::2]) for row in rows]
    edges = [f"e {u} {v} {w}" for u, row in enumerate(rows, 1) for v, w in row if u < int(v)]
    terminals = sys.argv[2].replace(",", " ")
    text = answer([f"p dmwc edge {len(rows)} {len(edges)}", f"t {terminals}", *edges])
    open(sys.argv[3], "w").write(text)
"""


def test_weights_go_in_and_the_edges_of_a_cut_come_back_renumbered(cli):
    Path("g.dmwc").write_text("p dmwc edge 3 2\nt 1 2\ne 3 2 1\ne 1 3 2\n")
    program = script("solve.py", TO_A_FILE)
    replay = "replay", "g.dmwc", "--input", "metis", "--command"
    assert cli(*replay, program + " {} {terminals} {answer}").code == 0
    assert "wrote no file" in cli(*replay, "true {} {terminals} {answer}").refusal()


def test_the_text_of_a_maximum_flow():
    instance = Instance("edge", 3, [Edge(1, 3, 7), Edge(3, 2, 4)], [1, 2])
    question = Question(instance, "st-cut", (("source", (1,)), ("sink", (2,))))
    text = "p max 3 2\nn 1 s\nn 2 t\na 1 3 7\na 3 2 4\n"
    assert IOFormat("dimacs").written(question).text == text


@pytest.mark.parametrize(
    ("io", "printed", "ours"),
    [
        (IOFormat(output="labels"), "[0, 1, 0]\n", "s LABELS\nl 0 1 0\n"),
        (IOFormat(output="value"), "inf\n", "s NO\n"),
        (IOFormat(output="value"), "1.2e1\n", "s VALUE 12\n"),
        (IOFormat(output="value"), "twelve\n", None),
        (IOFormat(output="value", match=r"cut=(\d+)"), "12\n", None),
    ],
)
def test_a_bare_output(io, printed, ours):
    with nullcontext() if ours else pytest.raises(InputError):
        assert io.as_our_answer(Source("output", printed)).text == ours
