"""Files that could be taken for something else are read rightly, or refused with a way out."""

import json
import pickle
import re
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmwc_ref import InputError, minimum_multiway_cut, read_instance, solve
from dmwc_ref.scaling import as_decimal
from tests.dmwc_ref.formats.support import loaded, sketch, zipped

WEIGHED = {"kind": "edge", "weight": "weight"}
EDGES = {"kind": "edge"}
STP = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3 5\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\n"
MATRIX = "%%MatrixMarket matrix "
XML = '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/>{}</graph></graphml>'
TNTP = "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0 1 0\n0 0 1\n0 0 0\n", {}, "0>1 1>2"),
        ("3\n0,1,0\n0,0,1\n0,0,0\n", {}, "0>1 1>2"),
        ("0 1 0\n1 0 1\n0 1 0\n", {"undirected": True}, "0-1 1-2"),
        ("x y z\n0 1 0\n0 0 1\n0 0 0\n", {}, "x>y y>z"),
        ("x y\nx 0 4\ny 0 0\n", WEIGHED, "x>y:4"),
        (",0,1,2\n0,,7,\n1,,,2\n2,,,\n", WEIGHED, "0>1:7 1>2:2"),
        (",A.X,B,C,\na x,0,2,0,\nb,0,0,3,\nc,0,0,0,\n", WEIGHED, "a x>b:2 b>c:3"),
        ("0 2 0\n0 0 3\n0 0 0\n", WEIGHED | {"format": "matrix"}, "0>1:2 1>2:3"),
        ("a b c\nb c\nc\n", {}, "a>b a>c b>c"),
        ("c\na b c\nb c\n", {}, "a>b a>c b>c"),
        ("a: b c\nb: c d\n", {}, "a>b a>c b>c b>d"),
        ("a: b, c\nb: c, d\n", {}, "a>b a>c b>c b>d"),
        ("#\n# GMT today\n#\n1 2 3\n2 3 4\n", {}, "1>2 1>3 2>3 2>4"),
        ("1 2 3\n2 1\n3 1\n", {"format": "adjlist", "undirected": True}, "1-2 1-3"),
        ('{"a": ["b", "c"], "b": ["c"]}', {}, "a>b a>c b>c"),
        ('{"a": {"b": 2}, "b": {"c": {"weight": 3}}}', WEIGHED, "a>b:2 b>c:3"),
        ("1 2 5\n2 3 4\n3 4 2\n", {}, "1>2 2>3 3>4"),
        ("a,old mill\nold\xa0mill\u200b,c\n", {}, "a>old mill old mill>c"),
        ("a old\xa0mill\nold\xa0mill c\n", {}, "a>old\xa0mill old\xa0mill>c"),
        ("a\xa0b\nb\xa0c\n", {}, "a>b b>c"),
        ("from,to,directed\na,b,TRUE\nb,c,0\n", {}, "a>b b-c"),
        ("link_id,x,y\n1,5,6\n2,6,7\n", {}, "5>6 6>7"),
        ("id,gene1,gene2\n7,a,b\n9,b,c\n", {}, "a>b b>c"),
        ("p,q,r\n1,a,b\n2,b,c\n", {"columns": ("r", "q")}, "b>a c>b"),
        ("a pp b\nb pp c\n", {"columns": ("1", "3")}, "a>b b>c"),
        ("x,y\na,b\nb,c\n", {"terminals": ("x", "c")}, "x>y a>b b>c"),
        ("3\n2\n0 1\n1 2\n", {}, "0>1 1>2"),
        ("3 2\n0 1 7\n1 2 8\n", WEIGHED, "0>1:7 1>2:8"),
        ("p edge 3 4\ne 1 2\ne 2 3\n", {}, "1-2 2-3"),
        ("p edge 2 1\ne 1 2 4\ne 2 1 4\n", EDGES, "1-2:4"),
        ("p my_ring.1 2 1\na 1 2 4 9\n", EDGES, "1>2:4"),
        ("p min 2 1\na 1 2 0 4 9\n", EDGES | {"weight": "cost"}, "1>2:9"),
        (
            STP + "SECTION Tree Decomposition\ns td 1 3 3\nb 1 1 2 3\nEND\nEOF\n",
            EDGES,
            "1-2:4 2-3:5",
        ),
        (TNTP + "70 80 5 6 ;\n", EDGES | {"weight": "length"}, "70>80:6"),
        (
            "*Partition p\n*Vertices 1\n1\n*Network n\n*Vertices 2\n*Arcs\n1 2\n*Vector v\n*Vertices 2\n3\n4\n",
            {},
            "1>2",
        ),
        ("*Vertices 3 1\n*Matrix\n2 3\n", WEIGHED, "1-2:2 1-3:3"),
        (
            '*Vertices 2\n*Matrix :1 "x"\n0 1\n0 0\n*Matrix :2 "y"\n0 0\n1 0\n*Edges\n3: 1 2\n',
            {},
            "1>2 2>1 1-2",
        ),
        (MATRIX + "array real symmetric\n2 2\n0\n3\n0\n", WEIGHED, "2-1:3"),
        (MATRIX + "array real skew-symmetric\n3 3\n1\n0\n-2\n", {}, "2-1 3-2"),
        (MATRIX + "coordinate real general\n% 2 2 1\n1 2 5\n", WEIGHED, "1>2:5"),
        (
            "graph [ node [ id 1 x -Inf y NaN ] edge [ source 1 target 1 weight +INF ] ]",
            WEIGHED,
            "1-1:inf",
        ),
        (
            XML.format(
                '<edge source="a" target="b"/><edge source="b" target="a" directed="false"/>'
            ),
            {},
            "a>b b-a",
        ),
        (
            XML.format(
                '<node id="c"><graph edgedefault="undirected"><edge source="a" target="b"/></graph></node>'
            ),
            {},
            "a-b",
        ),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]}',
            {"label": "name"},
            "b-a",
        ),
    ],
)
def test_read_rightly(text, options, expected):
    assert sketch(loaded("x", text, **options).instance) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("0 2 0\n0 0 3\n4 0 0\n", {}, "--format matrix or --format edgelist"),
        ("0 1 0 0\n0 0 1 0\n1 0 0 1\n", {}, "3 rows and 4 columns"),
        (",a,b,c\nb,0,2,0\na,0,0,3\nc,4,0,0\n", {}, "x:2: row 1 is 'b', but column 1 is 'a'"),
        (",a,b,c\nz,0,2,0\nb,0,0,3\nc,4,0,0\n", {}, "x:2: row 1 is 'z', but column 1 is 'a'"),
        ("", {"format": "adjlist"}, "x:1: there is no graph"),
        (",a,b\nb,0,1\na,0,0\n", {"format": "matrix"}, "x:"),
        ("1 2 3\n2 4 3\n3 4 2\n4 1 2\n", {}, "--format adjlist or --format edgelist"),
        ("a b c\nb d e\nc d e\n", {}, "--format adjlist"),
        ("1,1,2,5\n2,2,3,4\n3,1,4,2\n4,4,3,3\n", {}, "--columns 2,3 or --columns 1,2"),
        ("1,a,b\n2,b,c\n", {}, "--columns 2,3"),
        ("cause,effect\na,b\nb,c\n", {}, "x:1: this may be a header or an edge"),
        ("a;b;1.200\nb;c;2,5\n", WEIGHED, "x:1: beside '2,5', the point in '1.200'"),
        ("from;to;weight;km\na;b;1.200;2,5\n", WEIGHED, "may mark thousands"),
        ("from,to,directed\na,b,maybe\n", {}, "x:2: 'directed' must be true or false"),
        ("from,to\na,b\n", {"columns": ("from", "into")}, "there is no column 'into'"),
        ("a,b\n", {"columns": ("1", "3")}, "in columns 1 and 3"),
        (STP, {"columns": ("1", "2")}, "--columns is for an edge list"),
        ("a,b\n", {"label": "name"}, "--label is for"),
        ("digraph {a [x=1]}", {"label": "name"}, "no node has 'name'; they have 'x'"),
        ("3\n5\n0 1\n1 2\n", {}, "x:1: the header says 5 edges"),
        ("3 0 1\np edge 2 1\ne 0 1\n", {}, "x:1: the header says 3 terminals"),
        (STP.replace("T 3\n", ""), {}, "x:8: the header says 2 terminals"),
        ("a pp b\nb pd c\n", {}, "SIF"),
        ("# a\nb 2\n# b\nc 3\n", {}, "LGL"),
        ("1 One\n2 Two\n#\n1 2\n", {}, "Trivial Graph Format"),
        ("dl n=2\ndata:\n0 1\n0 0\n", {}, "UCINET"),
        ("p cnf 2 1\n1 -2 0\n", {}, "CNF"),
        ('{"elements": {"nodes": []}}', {}, "Cytoscape"),
        ('<?xml version="1.0"?><graph/>', {}, "XGMML"),
        (pickle.dumps({}), {}, "pickle"),
        (zipped({"a": "1 2", "b": "2 3"}), {}, "a zip file of 2 files, 'a', 'b'"),
        ("*Vertices 20000000\n1 a\n*Arcs\n1 2\n", {}, "only 1 of 20,000,000"),
    ],
)
def test_refused_with_the_cause(text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded("x", text, **options)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a,Bern\nbern,a\n", "'Bern' and 'bern' are two vertices"),
        ('digraph {"a b" -> "a\xa0b"}', "differ only in case or spacing"),
        ("0 1 0\n1 0 1\n0 1 0\n", "--undirected"),
        ("*Vertices 1\n*Arcs\n*Network two\n*Vertices 2\n", "other networks"),
    ],
)
def test_what_may_surprise_gets_a_note(text, note):
    assert note in " ".join(loaded("x", text).notes)


@pytest.mark.parametrize("text", [STP, "T\n2 1 3\np edge 3 2\ne 1 2\ne 2 3\n"])
def test_the_fields_files_name_their_terminals(text):
    assert loaded("x", text).instance.terminals == (1, 3)


def as_json(data):
    return lambda graph, path: path.write_text(json.dumps(data(graph)))


@pytest.mark.parametrize("graph_class", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gml,
        nx.write_gexf,
        as_json(nx.adjacency_data),
        as_json(nx.node_link_data),
    ],
)
def test_vertices_are_found_by_their_names(graph_class, write, tmp_path):
    graph = nx.path_graph(3, graph_class)
    nx.set_node_attributes(graph, dict(enumerate("abc")), "name")
    write(graph, tmp_path / "x")
    arrow = ">" if graph.is_directed() else "-"
    for options in ({"terminals": "ac"}, {"label": "name"}):
        assert sketch(read_instance(tmp_path / "x", **options)) == f"a{arrow}b b{arrow}c"
    assert sketch(read_instance(tmp_path / "x", terminals="02")) == f"0{arrow}1 1{arrow}2"


def test_a_name_that_could_be_two_vertices_is_not_guessed():
    with pytest.raises(InputError, match="--label name or --label label"):
        loaded("x", "digraph {1 [name=a label=b] 2 [name=b label=a]}", terminals=("a",))
    with pytest.raises(InputError, match="the nearest label is 'a#"):
        loaded("x", "digraph {1 [name=a] 2 [name=a]}", terminals=("a",))


@given(st.integers(0, 10**6), st.sampled_from([" ", ",", "\t", ";"]))
def test_a_matrix_from_numpy_is_the_graph(seed, delimiter):
    random = np.random.default_rng(seed)
    n = random.integers(5, 9)
    matrix = random.integers(0, 4, (n, n)) * (1 - np.eye(n))
    text = "\n".join(delimiter.join(f"{x:.18e}" for x in row) for row in matrix)
    instance = loaded("x", text, **WEIGHED).instance
    assert [(u - 1, v - 1, w) for u, v, w, _ in instance.edges] == [
        (u, v, matrix[u, v]) for u, v in zip(*matrix.nonzero(), strict=True)
    ]


@given(
    st.lists(
        st.sampled_from([1 / 700, 2, 2**63 - 1, sys.float_info.max, 5e-324]) | st.floats(0, 1e20),
        min_size=7,
        max_size=7,
    )
)
def test_computed_weights_give_the_answer_of_the_python_function(weights):
    pairs = ["ax", "xb", "bx", "xc", "cy", "ya", "xy"]
    graph = nx.DiGraph((u, v, {"weight": w}) for (u, v), w in zip(pairs, weights, strict=True))
    text = "".join(f"{u},{v},{w!r}\n" for u, v, w in graph.edges(data="weight"))
    result = loaded("x.csv", text, terminals=tuple("abc"), **WEIGHED)
    answer = solve(result.instance)
    value, _ = minimum_multiway_cut(graph, "abc", kind="edge", weight="weight")
    assert type(value)(as_decimal(answer.weight, result.scale)) == value
