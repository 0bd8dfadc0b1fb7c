"""Every answer is judged, whatever it was asked for."""

import shlex
from pathlib import Path

import pytest

from tests.crosscheck.runner.odd import named
from tests.support import posix_only, script


@pytest.mark.parametrize(
    "command", [("--n", 3), pytest.param(("fuzz", "--n", 5), marks=pytest.mark.slow)]
)
@pytest.mark.slow
def test_a_lie_on_the_first_call_is_a_fault_of_a_fresh_process(cli, command):
    report = cli(*command, "--solver", named("wrong_at_first"), "--json", "-").json
    (finding,) = report["discrepancies"]
    assert (finding["fresh"], finding["flaky"]) == (True, False)
    words = shlex.split(finding["replay"])
    assert cli(*words[words.index("replay") :]).code == 1


@pytest.mark.slow
def test_a_time_out_on_one_question_hides_no_lie_on_the_next(cli):
    ladder = "ladder", "--axis", "optimum", "--max-optimum", 2, "--timeout", 0.5
    assert cli(*ladder, "--solver", named("only_decides_and_wrongly")).code == 1


@pytest.mark.parametrize(
    "gate",
    [
        ("--solver", "sat", "--solver", named("slow_then_invalid"), "--max-slowdown", 3),
        ("--solver", named("unlucky_then_invalid"), "--expect", "one-sided", "--min-rate", 0.5),
    ],
)
def test_what_a_gate_asks_again_is_judged(cli, ring, gate):
    report = cli("replay", ring, *gate, "--json", "-").json
    assert "invalid-cut" in [finding["fault"] for finding in report["discrepancies"]]


@pytest.mark.parametrize(("score", "bound"), [("smallness", "1/2"), ("just_above", 10**10)])
@pytest.mark.slow
def test_a_score_above_its_bound_is_a_finding(cli, score, bound):
    assert cli("fuzz", "--n", 100, "--maximize", named(score), "--at-most", bound).code == 1


def test_a_score_may_be_too_large_for_a_float(cli):
    result = cli("fuzz", "--n", 3, "--max-vertices", 4, "--maximize", named("factorial"))
    assert (result.code, "BEST: a score of" in result.out) == (0, True)


@posix_only
@pytest.mark.slow
def test_a_corpus_file_reaches_a_program_as_it_is(cli):
    Path("corpus").mkdir()
    Path("corpus/a.as-is.dmwc").write_text("p dmwc vertex 3 2\nc note\nt 1 2\na 1 3\na 3 2\n")
    program = script(
        "picky",
        """
        import io
        text = sys.stdin.read()
        sys.stdin = io.StringIO(text)
        print("s NO") if "c note" in text else main()
        """,
    )
    assert cli("fuzz", "--n", 0, "--corpus", "corpus", "--command", program).code == 1


@pytest.mark.slow
def test_a_family_is_held_to_the_time_limit(cli):
    result = cli("--n", 5, "--timeout", 1, "--family", named("endless_family"))
    assert "had not returned" in result.refusal()


def test_what_a_family_prints_stays_out_of_the_report(cli):
    assert cli("--n", 3, "--family", named("chatty_family"), "--json", "-").json["instances"] == 3


def test_an_assumption_has_to_be_true_or_false(cli):
    assert "True or False" in cli("--n", 3, "--assume", named("gives_an_array")).refusal()
