import re
import shutil
import subprocess
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmwc_ref import InputError
from tests.dmwc_ref.formats.support import assert_read_or_refused, loaded, sketch

NAMES = ["a", "b", "c", "1", "-2.5", '"a"', '"x y"', '"x" + " y"', '"q\\"r"', "é", "<b>", '"node"']
NAMES += ["<<i>h</i>>", '"lo\\\nng"', '"{;->"', '"/* no */"', "Nodes"]
GAPS = [" ", " ", " ", "\n", "\t", " /* -> ] */ ", " // }\n", "\n# 1\n"]
#: Graphviz's own reading: for each graph, a line for each node and edge.
DUMP = r"""BEG_G {print("graph")} N {print("n|", name)} E {print("e|", tail.name, "|", head.name, "|", aget($, "weight"))}"""


def program(random):
    arrow = random.choice(["->", "--"])

    def attributes():
        weight = f"weight = {random.randint(2, 9)}"
        return random.choice(
            ["", "", f"[ {weight} ]", f'[ name = "]" ; {weight} , ] [ label = <a> ]', "[ ]"]
        )

    def end(depth):
        if depth < 3 and random.random() < 0.25:
            return [random.choice(["", "subgraph", "subgraph s", "SubGraph t"]), *body(depth + 1)]
        nodes = [random.choice(NAMES), random.choice(["", "", "", ": p", ": p : n"])]
        return nodes + [",", random.choice(NAMES)] * (random.random() < 0.1)

    def body(depth):
        tokens = ["{"]
        for _ in range(random.randint(0, 5 - depth)):
            if random.random() < 0.2:
                tokens.append(
                    random.choice(
                        [f"edge [weight={random.randint(2, 9)}]", "rank = same", "NODE [x=1]"]
                    )
                )
            else:
                tokens += end(depth)
                for _ in range(random.randint(0, 2)):
                    tokens += [arrow, *end(depth)]
                tokens.append(attributes())
            tokens.append(";")
        return [*tokens, "}"]

    head = [
        random.choice(["", "strict"]),
        "digraph" if arrow == "->" else "graph",
        random.choice(["", "G"]),
    ]
    return " ".join(head) + "".join(token + random.choice(GAPS) for token in body(0)) + "\n"


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_the_graph_is_the_one_that_graphviz_reads():
    for seed in range(300):
        text = program(Random(seed))
        dump = subprocess.run(
            ["gvpr", DUMP], input=text, capture_output=True, text=True, check=True
        )
        rows = [line.split("|") for line in dump.stdout.splitlines()]
        weight = "weight" if any(row[0] == "e" and row[3] for row in rows) else None
        instance = loaded("x", text, kind="edge", weight=weight).instance
        ends = list if "digraph" in text else sorted
        assert sorted(instance.vertex_labels) == sorted(row[1] for row in rows if row[0] == "n"), (
            text
        )
        assert sorted(
            (ends(map(instance.label, e[:2])), e.weight) for e in instance.edges
        ) == sorted((ends(row[1:3]), int(row[3] or 1)) for row in rows if row[0] == "e"), text


@given(st.randoms(use_true_random=True))
def test_a_damaged_program_is_read_or_refused(random):
    text = list(program(random))
    for _ in range(3):
        text[random.randrange(len(text))] = random.choice(["", *'"<>[]{}\\/*#=,:+-'])
    assert_read_or_refused("x", "".join(text), format="dot")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { a -> b -> {c -> d} [weight=2] }", "a>b:2 c>d b>c:2 b>d:2"),
        ("strict graph { a -- b [weight=2]; b -- a [weight=3] }", "a-b:3"),
        ("digraph { a -> b [key=1] a -> b [key=1 weight=2] a -> b }", "a>b:2 a>b"),
        ("digraph {" + "{" * 90 + "a -> b [weight=2]" + "}" * 91, "a>b:2"),
    ],
)
def test_edges_are_numbered_in_the_order_of_the_file(text, expected):
    assert sketch(loaded("x", text, kind="edge", weight="weight").instance) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "digraph {\na -- b\n}",
            "x:2: not well-formed DOT, or truncated: expected '->' in this kind",
        ),
        (
            "digraph {\na ->",
            "x:2: not well-formed DOT, or truncated: expected a name, but the file ends",
        ),
        ("digraph {a}\ndigraph {b}", "x:2: not well-formed DOT, or truncated: expected the end"),
        ("digraph {a [=1]}", "expected attributes like"),
        ("digraph " + "{" * 5000, "nested more than 100 deep"),
        (
            "digraph { {%s} -> {%s} }" % ((" ".join(map(str, range(4000))),) * 2),
            "16,000,000 more edges",
        ),
    ],
    ids=range(6),
)
def test_errors_name_the_line(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded("x", text)
