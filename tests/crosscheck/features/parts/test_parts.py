"""``crosscheck part``, as the author of a building block would use it."""

import shlex
from itertools import count
from pathlib import Path

import networkx as nx
import pytest

from crosscheck.check.presenting import Presented, legend
from crosscheck.check.system import Specification
from crosscheck.execute.result import MalformedError
from crosscheck.execute.solver import Promise
from crosscheck.features.parts.feature import PARTS
from crosscheck.features.table import CATALOGUE
from crosscheck.generate.generator import candidates
from crosscheck.generate.question import Question
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.oracle.expected import CrossChecks
from dmwc_fpt import important_separators
from dmwc_ref import Instance
from dmwc_ref.formats.source import Source
from tests.support import posix_only, script, violation_of, without_times

DIAMOND = "p dmwc vertex 7 8\nt 1 2\nb 2\na 1 3\na 1 4\na 3 5\na 4 6\na 5 2\na 6 2\na 7 1\na 7 2\n"


def asked(text):
    return Question.parse(Source("question", text))


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.slow
def test_our_own_code_passes(cli, part):
    report = cli("part", part, "--n", 80, "--json", "-").json
    assert (report["exit_code"], report["instances"]) == (0, 80)


@pytest.mark.parametrize("part", PARTS)
def test_a_question_and_its_truth_survive_their_texts(part):
    system = CATALOGUE.systems[part]
    settings = GeneratorSettings(kind="vertex", features=(), max_vertices=12)
    for index in range(10):
        question = next(candidates(settings, index, system.pose, violation_of(settings))).question
        assert asked(question.text) == question
        text = system.format_right(system.establish(question, CrossChecks()).right)
        assert system.format_right(system.parse_right(Source("", text), question)) == text


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("arc_back_means_adjacent", "the optimum is 0"),
        ("candidates_not_filtered", "is no larger and reaches further"),
        ("reverse_shadow_of_each_alone", "is missing: without the cut it reaches no terminal"),
        ("components_are_cliques", "is wrong: no path avoids"),
        ("one_flow_for_both", "but the optimum is 0"),
        ("rule_ignores_directions", "the rule raised the optimum from 0 to 1"),
        ("both_directions_added", "is above the optimum of 1"),
    ],
)
@pytest.mark.slow
def test_a_finding_is_tiny_told_in_its_own_terms_drawn_and_replayed(cli, fault, words):
    from crosscheck.selfcheck.faults import CATALOGUE

    part, solver = CATALOGUE[fault.replace("_", "-")].part, f"crosscheck.selfcheck.faults:{fault}"
    options = "--fail-fast", "--json", "-", "--html", "r.html", "--junit", "r.xml"
    findings = cli("part", part, "--solver", solver, *options).json["discrepancies"]
    (finding,) = [each for each in findings if words in each["reason"]]
    assert finding["vertices"] <= 10
    assert "<svg" in Path("r.html").read_text()
    replay = shlex.split(finding["replay"])
    assert cli(*replay[replay.index("replay") :]).code == 1


@pytest.mark.parametrize(
    ("listed", "reason"),
    [
        ("v 5 6", ""),
        ("", "{5, 6} is missing"),
        ("v 5 6\nv 6 5", "{5, 6} is listed twice"),
        ("v 3 6", "{3, 6} is not important: {5, 6} is no larger and reaches further"),
        ("v 5", "{5} is no separator: a path from 1 survives it"),
        ("v 2", "{2} is no separator: {2} cannot be deleted"),
        ("v 5 6 7", "{5, 6, 7} is too large for the limit of 2"),
    ],
)
def test_what_is_wrong_with_a_list_of_separators(listed, reason):
    system = CATALOGUE.systems["important-separators"]
    question = asked(f"{DIAMOND}q important-separators\nm sources 1\nm sinks 2\n")
    answer = system.parse(Source("", f"s SETS\n{listed}"), question)
    expected = system.establish(question, CrossChecks())
    assert system.check(answer, Specification(question, expected, Promise(), None)).reason == reason


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda graph, s, t: "2", "expected a set of nodes"),
        (lambda graph, s, t: [(1, 3)], "expected a set of nodes"),
        (lambda graph, s, t: count(), "yields without end"),
        (lambda graph, s, t: graph.remove_edge(1, 3), "changed the edges"),
        (lambda graph, s, t: graph.nodes[3].update(seen=True), "changed the nodes"),
    ],
)
def test_a_function_that_misbehaves(function, reason):
    with pytest.raises(MalformedError, match=reason):
        CATALOGUE.systems["st-cut"].call(
            function, asked(f"{DIAMOND}q st-cut\nm source 1\nm sink 2\n"), 1
        )


def test_a_truth_value_is_not_the_weight_of_a_cut():
    question = asked("p dmwc edge 3 1\nt 1 2\na 1 2\nq st-cut\nm source 1\nm sink 2\n")
    call = CATALOGUE.systems["st-cut"].call

    def claiming(weight):
        return lambda graph, source, sink: (weight, ({source}, set(graph) - {source}))

    assert call(claiming(1), question, 1).weight == 1
    with pytest.raises(MalformedError):
        call(claiming(True), question, 1)


def test_that_is_a_finding_even_if_it_always_does(cli):
    result = cli("part", "lower-bound", "--solver", "builtins:repr", "--n", 2)
    assert (result.code, "expected a number" in result.out) == (1, True)


@pytest.mark.slow
def test_networkx_needs_no_adapter(cli):
    flow = "--kind", "edge", "--with", "weights,undeletable", "--solver", "networkx:minimum_cut"
    assert cli("part", "st-cut", "--n", 60, *flow).code == 0
    if nx.__version__ != "3.6.1":
        pytest.skip("the bug is known of networkx 3.6.1")
    solver = "--solver", "networkx.algorithms.connectivity:minimum_st_node_cut"
    result = cli("part", "st-cut", "--assume", "solvable", *solver, "--fail-fast", "--json", "-")
    assert "a 1 3\na 2 1\na 3 2\n" in result.json["discrepancies"][0]["instance"]


@posix_only
@pytest.mark.slow
def test_a_program_takes_part(cli):
    body = """
        lines = [line for line in sys.stdin if line[0] != "q"]
        print("s OFFSET 0", *lines, sep="\\n")
    """
    result = cli("part", "reduction", "--n", 3, "--command", script("idle", body))
    assert (result.code, "never changed an instance" in result.out) == (4, True)
    result = cli("part", "torso", "--n", 6, "--command", script("bare", "print('s GRAPH')"))
    assert (result.code, "is missing" in result.out) == (1, True)


@pytest.mark.slow
def test_a_rule_that_seldom_fires_is_mutated_and_shards_agree_on_it(cli):
    options = "part", "reduction", "--n", 60, "--solver", f"{__name__}:drops_a_rare_dead_end"
    whole = cli(*options, "--json", "-").json
    assert (whole["exit_code"], whole["counts"]["companions"] > 20) == (0, True)
    for shard in (1, 2):
        cli(*options, "--shard", f"{shard}/2", "--json", shard)
    assert without_times(cli("merge", 1, 2, "--json", "-").json) == without_times(whole)


def drops_a_rare_dead_end(instance):
    ends = set(instance.vertices) - {u for u, _, _ in instance.arcs()} - {*instance.terminals}
    rare = [v for v in ends if sum(edge.head == v for edge in instance.edges) in (2, 3)]
    return instance.changed(edges=[e for e in instance.edges if e.head not in rare]), 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("part flow", "'flow' is not one of"),
        ("part torso --kind edge", "about vertices only"),
        ("part torso --with weights", "no use for 'weights'"),
        ("part st-cut --solver fpt", "is a whole solver"),
    ],
)
def test_refusals(cli, arguments, message):
    assert message in cli(*arguments.split()).refusal()


def test_a_finding_shows_the_very_floats_that_were_passed():
    text = (
        "p dmwc edge 3 2\nt 1 2\na 3 2 1000001\na 1 3 1000001\nq st-cut\nm weights-in-millionths\n"
    )
    question = asked(text)
    for u, v, weight in Presented(question).graph.edges(data="weight"):
        assert f"{u} -> {v} weighs {weight!r}" in legend(question)


def with_supersets(graph, sources, sinks, limit):
    right = [frozenset(s) for s in important_separators(graph, sources, sinks, limit)]
    spare = [v for v in graph if v not in sources | sinks]
    return right + [s | {v} for s in right if len(s) < limit for v in spare[:1]]


def supersets_alone(graph, sources, sinks, limit):
    listed = with_supersets(graph, sources, sinks, limit)
    return [s for s in listed if not any(s < other for other in listed)]


@pytest.mark.parametrize("excuse", [("--known", "extra"), ("--expect", "superset")])
def test_listing_more_separators_hides_no_missing_one(cli, excuse):
    run = "part", "important-separators", "--n", 10, "--max-vertices", 8, *excuse, "--json", "-"
    assert cli(*run, "--solver", f"{__name__}:with_supersets").code == 0
    report = cli(*run, "--solver", f"{__name__}:supersets_alone").json
    assert [finding["fault"] for finding in report["discrepancies"]] == ["missing"]


def fault_of(text, function):
    question = asked(text)
    system = CATALOGUE.systems[question.part]
    expected = system.establish(question, CrossChecks())

    def consult(other):
        return system.establish(other, CrossChecks())

    answer = system.call(function, question, 1)
    assert system.figures(question, answer, expected.right)
    check = system.check(answer, Specification(question, expected, Promise(), consult))
    return check.fault and f"{check.fault}: {check.reason}"


FLOW = "p dmwc edge 3 2\nt 1 2\na 1 3 5\na 3 2 2\nq st-cut\nm source 1\nm sink 2\n"
SHADOW = "p dmwc vertex 6 5\nt 1\na 2 3\na 3 1\na 4 1\na 5 1\na 6 5\nm cut 3 5\n"
RULE = "p dmwc vertex 3 2\nt 1 2\nb 0\na 1 3\na 3 2\nq reduction\n"
NO_PATH = Instance("vertex", 2, [], [1, 2])


@pytest.mark.parametrize(
    ("text", "value", "told"),
    [
        (FLOW, {1, 3}, None),
        (FLOW, ["S", "T", "S"], None),
        (FLOW, {1: 0, 2: 1, 3: 0}, None),
        (FLOW, {1}, "suboptimal"),
        (FLOW, (float("inf"), ({1}, {2, 3})), "false-no"),
        (
            SHADOW + "q reverse-shadow",
            {2, 6, 4},
            "4 is not in the shadow: without the cut it still",
        ),
        (SHADOW + "q reverse-shadow", {2, 6, 3}, "it is part of the cut"),
        (SHADOW + "q reverse-shadow", {2, 6, 1}, "it is a terminal"),
        (SHADOW + "q reverse-shadow", {2, 6, 9}, "it is no vertex"),
        (SHADOW + "q exact-reverse-shadow", {2}, "without 5 too"),
        ("p dmwc vertex 2 0\nq torso\nm kept 1", nx.empty_graph([2]), "vertex 1 is missing"),
        ("p dmwc vertex 3 2\nt 1\nb 1\na 2 3\na 3 1\nq covering", [set()], "lacks {2}"),
        (RULE, (NO_PATH, 1), None),
        (RULE, (NO_PATH, 0), "turned NO into YES"),
    ],
)
def test_what_is_held_of_a_parts_answer(text, value, told):
    fault = fault_of(text, lambda *arguments: value)
    assert told in fault if told else fault is None


@pytest.mark.parametrize(
    ("text", "value", "cause"),
    [
        (FLOW, {3}, "does not hold the source"),
        (FLOW, {7}, "a set of edges, or the source's side"),
        (FLOW, {(2, 1)}, "not an edge"),
        (RULE, NO_PATH, "expected .an Instance"),
        ("p dmwc vertex 2 0\nq torso\nm kept 1", {1}, "a networkx graph"),
    ],
)
def test_what_is_no_answer_of_a_part(text, value, cause):
    with pytest.raises(MalformedError, match=cause):
        fault_of(text, lambda *arguments: value)


@pytest.mark.slow
def test_a_rule_with_only_a_duration_is_searched(cli):
    report = cli("part", "reduction", "--duration", 2, "--json", "-").json
    assert (report["exit_code"], report["options"]["mode"]) == (0, "fuzz")


def test_solve_takes_a_saved_question_about_a_cut_as_such(cli):
    Path("flow.dmwc").write_text(FLOW.replace("3 2\nt", "3 3\nt") + "a 2 1 9\n")
    assert cli("solve", "flow.dmwc", "--json", "-").json["weight"] == 2
